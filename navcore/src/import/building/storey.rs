//! One level of a floor plan, from its figures to its elements.

use glam::DVec2;

use super::places;
use super::shell::Shell;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::elements::{floors, obstacles};
use crate::import::error::Result;
use crate::import::layer::{Figure, Layer, Shape};
use crate::import::opening::Opening;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::nearby::Nearby;
use crate::progress::Progress;
use crate::scene::Element;

/// Metres of floor round a plan that encloses none.
const MARGIN: f64 = 2.0;
/// Metres across a crack between two rooms that are meant to touch.
const SEAM: f64 = 0.04;
/// Square metres below which what the walls enclose may be only a part of the building.
const SMALLEST: f64 = 30.0;

/// A level's figures, by role.
#[derive(Default)]
pub(super) struct Drawn<'a> {
    pub(super) walls: Vec<&'a Figure>,
    pub(super) doors: Vec<&'a Figure>,
    floors: Vec<&'a Figure>,
    obstacles: Vec<&'a Figure>,
    exits: Vec<&'a Figure>,
    crowds: Vec<&'a Figure>,
    pub(super) details: Vec<&'a Figure>,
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

    /// Whether the walls only add to other lines, as new partitions do to an old shell.
    fn walls_are_a_patch(&self) -> bool {
        let lines = |figures: &[&Figure]| Vec::from_iter(figures.iter().flat_map(|it| it.lines()));
        let (walls, details) = (line::join(lines(&self.walls)), lines(&self.details));
        let area =
            |lines: &[Line]| Rect::of(lines.iter().flatten().copied()).map_or(0.0, Rect::area);
        let near = Nearby::new(details.iter().flat_map(|it| line::segments(it)), |&it| {
            Rect::of(it)
        });
        let is_on_one = |at: DVec2| {
            near.meeting(Rect::round(at, 0.05))
                .any(|it| it[0].distance(it[1]) > 5.0 && line::distance(it, at) < 0.05)
        };
        let leans =
            |it: &&Line| !line::is_ring(it) && (is_on_one(it[0]) || is_on_one(it[it.len() - 1]));
        area(&details) > 3.0 * area(&walls) && 2 * walls.iter().filter(leans).count() > walls.len()
    }
}

pub(super) struct Storey {
    pub(super) elements: Vec<Element>,
    /// The exits that it draws as such.
    pub(super) named: Vec<Opening>,
    /// Its doors, and the gaps in its outer wall.
    pub(super) openings: Vec<Opening>,
    pub(super) floor: Region,
    pub(super) has_doors: bool,
}

impl Storey {
    pub(super) fn build(
        mut drawn: Drawn,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<Self> {
        let (mut stated, mut voids) = stated_floor(&drawn.floors);
        if !drawn.doors.is_empty() {
            stated = stated.bridged(SEAM);
            voids = voids.only(|void| void.thickness() > SEAM);
        }
        let mut shell = Shell::of(&drawn, stated.is_empty(), progress)?;
        let area = shell.enclosed.area();
        if stated.is_empty()
            && !drawn.details.is_empty()
            && (area < SMALLEST || drawn.walls_are_a_patch())
        {
            drawn.walls.append(&mut drawn.details);
            let wider = Shell::of(&drawn, true, progress)?;
            if area == 0.0 || wider.enclosed.area() > 3.0 * area {
                notes.push("The walls alone enclose no building, so the other lines were taken for walls too.".into());
                shell = wider;
            }
        }
        notes.append(&mut shell.notes);
        let standing = places::obstacles(&drawn.obstacles);
        let mut floor = stated.or(&shell.enclosed).minus(&voids);
        if floor.is_empty() {
            let points = standing
                .iter()
                .flat_map(|it| it.kind.points().map(Into::into));
            if let Some(bounds) = Rect::of(shell.walls.points().chain(points)) {
                notes.push(
                    "The plan encloses no ground, so the floor is a rectangle round it.".into(),
                );
                floor = Region::within(bounds.grown(MARGIN).ring());
            }
        }
        let named = places::exits(&drawn.exits, &floor, notes);
        let openings = shell.all_openings(&floor, &named);
        let mut elements = floors(&floor);
        let height = drawn
            .walls
            .iter()
            .filter_map(|it| it.height)
            .reduce(f64::max);
        elements.extend(obstacles(&shell.walls, Some("wall"), height));
        let reach = floor.bounds();
        elements.extend(standing.into_iter().filter(|it| {
            let bounds = Rect::of(it.kind.points().map(Into::into));
            bounds
                .zip(reach)
                .is_some_and(|(a, b)| a.meets(b.grown(-0.05)))
        }));
        elements.extend(places::crowds(&drawn.crowds, notes));
        Ok(Self {
            elements,
            named,
            openings,
            floor,
            has_doors: !shell.doorways.is_empty(),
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
