//! One level of a floor plan, from its figures to its elements.

use super::doors::{Doors, Doorway};
use super::{enclosure, openings, places, walls};
use crate::import::bounds::Bounds;
use crate::import::elements::{floors, obstacles};
use crate::import::error::Result;
use crate::import::layer::{Figure, Layer, Shape};
use crate::import::line::{self, Line};
use crate::import::progress::Progress;
use crate::import::reading::counted;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::scene::Element;

/// Metres of floor round a plan that encloses none.
const MARGIN: f64 = 2.0;
/// Square metres of wall too small to be meant.
const CRUMB: f64 = 0.005;
/// Metres from the edge of a floor with no walls within which a door leads out.
const ON_EDGE: f64 = 0.2;

/// A level's figures, by role.
#[derive(Default)]
pub(super) struct Drawn<'a> {
    walls: Vec<&'a Figure>,
    doors: Vec<&'a Figure>,
    floors: Vec<&'a Figure>,
    obstacles: Vec<&'a Figure>,
    exits: Vec<&'a Figure>,
    crowds: Vec<&'a Figure>,
    details: Vec<&'a Figure>,
}

impl<'a> Drawn<'a> {
    pub(super) fn on(level: usize, layers: &'a [Layer]) -> Self {
        let mut drawn = Self::default();
        for layer in layers {
            let figures = layer.figures.iter().filter(|it| it.level == level);
            match layer.role {
                Role::Wall => drawn.walls.extend(figures),
                Role::Door => drawn.doors.extend(figures),
                Role::Obstacle => drawn.obstacles.extend(figures),
                Role::Exit => drawn.exits.extend(figures),
                Role::Crowd => drawn.crowds.extend(figures),
                Role::Detail => drawn.details.extend(figures),
                // Symbols that have strayed onto a floor's layer, such as drains, are not floor.
                Role::Floor if figures.clone().any(|it| it.symbol.is_none()) => {
                    drawn
                        .floors
                        .extend(figures.filter(|it| it.symbol.is_none()));
                }
                Role::Floor => drawn.floors.extend(figures),
                Role::Ignore => {}
            }
        }
        drawn
    }
}

pub(super) struct Storey {
    pub(super) elements: Vec<Element>,
    /// The ways through its outer wall.
    pub(super) openings: Vec<Line>,
}

impl Storey {
    pub(super) fn build(
        mut drawn: Drawn,
        notes: &mut Vec<String>,
        stop: &Progress,
    ) -> Result<Self> {
        let (stated, voids) = stated_floor(&drawn.floors);
        let mut shell = Shell::of(&drawn, stated.is_empty(), stop)?;
        if shell.enclosed.is_empty() && stated.is_empty() && !drawn.details.is_empty() {
            notes.push("The walls enclose nothing, so thin lines were taken for walls too.".into());
            drawn.walls.append(&mut drawn.details);
            shell = Shell::of(&drawn, true, stop)?;
        }
        notes.append(&mut shell.notes);
        let standing = places::obstacles(&drawn.obstacles);
        let mut floor = stated.or(&shell.enclosed).minus(&voids);
        if floor.is_empty() {
            let points = standing
                .iter()
                .flat_map(|it| it.kind.points().map(Into::into));
            if let Some(bounds) = Bounds::of(shell.walls.points().chain(points)) {
                notes.push(
                    "The plan encloses no ground, so the floor is a rectangle round it.".into(),
                );
                floor = Region::within(bounds.grown(MARGIN).ring());
            }
        }
        if shell.enclosed.is_empty() {
            let edge = floor.rings();
            let is_on_edge = |[a, b]: &Doorway| {
                edge.iter()
                    .any(|ring| line::distance(ring, a.midpoint(*b)) < ON_EDGE)
            };
            shell.openings.extend(
                shell
                    .doorways
                    .into_iter()
                    .filter(is_on_edge)
                    .map(Line::from),
            );
        }
        let mut elements = floors(&floor);
        let height = drawn
            .walls
            .iter()
            .filter_map(|it| it.height)
            .reduce(f64::max);
        elements.extend(obstacles(&shell.walls, Some("wall"), height));
        let reach = floor.bounds();
        elements.extend(standing.into_iter().filter(|it| {
            let bounds = Bounds::of(it.kind.points().map(Into::into));
            bounds
                .zip(reach)
                .is_some_and(|(a, b)| a.meets(b.grown(-0.05)))
        }));
        elements.extend(places::exits(&drawn.exits, &floor, notes));
        elements.extend(places::crowds(&drawn.crowds, notes));
        Ok(Self {
            elements,
            openings: shell.openings,
        })
    }
}

/// What the floor's figures cover, and the holes in them that no other fills.
fn stated_floor(figures: &[&Figure]) -> (Region, Region) {
    let (mut areas, mut lines) = (Vec::new(), Vec::new());
    for figure in figures {
        match &figure.shape {
            Shape::Area(region) => areas.push(region),
            Shape::Line { points, .. } => lines.push(points.clone()),
        }
    }
    let filled: Vec<Region> = areas.iter().map(|area| area.filled()).collect();
    let areas = Region::union(areas);
    let rings = line::join(lines).into_iter().filter(|it| line::is_ring(it));
    let outlined: Vec<Region> = rings.map(Region::within).collect();
    let voids = Region::union(&filled).minus(&areas);
    (Region::union(outlined.iter().chain([&areas])), voids)
}

/// The walls, with their doors open, and what they enclose.
struct Shell {
    walls: Region,
    enclosed: Region,
    doorways: Vec<Doorway>,
    openings: Vec<Line>,
    notes: Vec<String>,
}

impl Shell {
    fn of(drawn: &Drawn, drop_strays: bool, progress: &Progress) -> Result<Self> {
        let mut notes = Vec::new();
        let (doors, figures) = Doors::find(&drawn.doors, &drawn.walls, &drawn.details);
        progress.go_on()?;
        let mut shut = walls::solid(&figures);
        if drop_strays {
            let others = drawn.details.iter().chain(&drawn.doors).copied();
            let strays;
            (shut, strays) = walls::without_strays(&shut, others);
            if strays > 0 {
                let strays = counted(strays, "small shape");
                notes.push(format!("Left out: {strays} beside the building."));
            }
        }
        progress.go_on()?;
        let shut = walls::with_cores(&shut, &figures, &doors.swept());
        let doorways = doors.doorways(&shut);
        // Between the two leaves of a door, a crumb of wall may be left.
        let walls = (shut.minus(&doors.cuts(&doorways, &shut))).only(|it| it.area() > CRUMB);
        progress.go_on()?;
        let enclosed = match shut.is_empty() {
            true => Region::default(),
            false => enclosure::of(&shut.or(&doors.seals(&doorways)), progress)?,
        };
        let lines = drawn.details.iter().flat_map(|figure| figure.lines());
        let lines: Vec<Line> = lines.chain(doors.glazing().iter().cloned()).collect();
        let (openings, windows) = openings::of(&enclosed, &walls, &doorways, &lines);
        if !windows.is_empty() {
            let count = counted(windows.len(), "gap");
            notes.push(format!("Taken for windows: {count} in the outer wall."));
        }
        Ok(Self {
            walls: Region::union(windows.iter().chain([&walls])),
            enclosed,
            doorways,
            openings,
            notes,
        })
    }
}
