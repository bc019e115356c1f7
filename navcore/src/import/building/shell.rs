//! One level's walls with their doors open, what they enclose, and the ways through them.

use glam::DVec2;

use super::doors::{Doors, Doorway};
use super::faces::Faces;
use super::storey::Drawn;
use super::{ROOM_WALL, enclosure, openings, walls};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::error::Result;
use crate::import::opening::{Opening, ShutReason};
use crate::import::reading::counted;
use crate::import::region::Region;
use crate::nearby::Nearby;
use crate::progress::Progress;

/// Square metres of wall too small to be meant.
const CRUMB: f64 = 0.005;
/// Metres from the edge of a floor with no walls within which a door leads out.
const ON_EDGE: f64 = 0.2;
/// The share of a building's area that the floor outside its walls may have, and still be out of doors.
const APRONS: f64 = 0.25;

pub(super) struct Shell {
    pub(super) walls: Region,
    pub(super) enclosed: Region,
    pub(super) doorways: Vec<Doorway>,
    openings: Vec<Opening>,
    pub(super) notes: Vec<String>,
}

impl Shell {
    pub(super) fn of(drawn: &Drawn, drop_strays: bool, progress: &Progress) -> Result<Self> {
        let mut notes = Vec::new();
        let (doors, figures) = Doors::find(&drawn.doors, &drawn.walls, &drawn.details);
        progress.go_on()?;
        let mut shut = walls::solid(&figures);
        if drop_strays {
            let leaves = doors.leaves();
            let others = drawn
                .details
                .iter()
                .chain(&drawn.doors)
                .copied()
                .chain(&leaves);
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
        let sealed = shut.or(&doors.seals(&doorways));
        let enclosed = match shut.is_empty() || figures.iter().all(|it| it.tag == Some(ROOM_WALL)) {
            true => Region::default(),
            false => enclosure::of(&sealed, &walls, progress)?,
        };
        let lines = drawn.details.iter().flat_map(|figure| figure.lines());
        let lines: Vec<Line> = lines.chain(doors.glazing().iter().cloned()).collect();
        let mut openings = openings::of(&enclosed, &walls, &doorways, &lines);
        if openings
            .iter()
            .any(|it| it.doubt == Some(ShutReason::NoDoor))
        {
            // A leaf is often drawn a little short of its jamb.
            let rooms = enclosed.minus(&sealed.grown(0.1));
            openings::open_porches(&mut openings, &rooms, &doorways);
        }
        let windows = openings
            .iter()
            .filter(|it| it.doubt == Some(ShutReason::Window))
            .count();
        if windows > 0 {
            let count = counted(windows, "gap");
            notes.push(format!("Taken for windows: {count} in the outer wall."));
        }
        Ok(Self {
            walls,
            enclosed,
            doorways,
            openings,
            notes,
        })
    }

    /// Returns its doors and gaps, without those that are `named` exits. Only the edge of the whole floor leads out.
    pub(super) fn all_openings(&self, floor: &Region, named: &[Opening]) -> Vec<Opening> {
        let edge = Faces::of(&floor.filled());
        let is_on_edge = |at: DVec2, reach| {
            edge.nearest(at, 0.0)
                .is_some_and(|it| line::distance(&it, at) < reach)
        };
        let mut openings = self.openings.clone();
        // A slab often reaches a little beyond the walls, as a step or a terrace does.
        let has_more = floor.minus(&self.enclosed).area() > APRONS * self.enclosed.area();
        for opening in openings
            .iter_mut()
            .filter(|it| has_more && !is_on_edge(it.middle().into(), 1.0))
        {
            opening.doubt_that(ShutReason::MoreFloor);
        }
        let outer = Nearby::new(openings.clone(), |it| Rect::of(it.line.iter().copied()));
        for &[a, b] in &self.doorways {
            let middle = a.midpoint(b);
            let mut near = outer.meeting(Rect::round(middle, 1.0));
            if near
                .any(|it| it.distance(middle.into()) < 0.8 && it.doubt != Some(ShutReason::Window))
            {
                continue;
            }
            openings.push(
                match !self.enclosed.contains(middle) && is_on_edge(middle, ON_EDGE) {
                    true => Opening::exit(&[a, b], None),
                    false => Opening::door([a, b]),
                },
            );
        }
        openings.retain(|it| {
            !it.filling.is_empty() && it.is_exit
                || named.iter().all(|exit| exit.distance(it.middle()) > 0.5)
        });
        openings
    }
}
