//! How wide a drawing's doors are in its own units, from which its scale can be checked or guessed.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::building::swing_radii;
use super::reading::DOOR_WIDTH;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::nearby::Nearby;

/// Metres across the doors that are believed.
const WIDTHS: RangeInclusive<f64> = 0.6..=1.25;
/// The size to which a drawing is brought while it is looked at.
const SIZE: f64 = 100.0;
/// The most lines that are looked at.
const MOST_LINES: usize = 20_000;

pub(super) struct Doors {
    /// In order.
    widths: Vec<f64>,
    /// Whether they are swings on a layer of doors.
    pub(super) are_sure: bool,
}

impl Doors {
    /// Measures doors by the swings among the `doors` or else among the `others`, or else by the gaps in those.
    pub(super) fn among(doors: &[&Line], others: &[&Line], size: f64) -> Self {
        let joined = |lines: &[&Line]| {
            let sized = |line: &&Line| line.iter().map(|&at| at * (SIZE / size)).collect::<Line>();
            let lines = lines.iter().take(MOST_LINES).map(sized);
            line::join(
                lines
                    .filter(|it| it.iter().all(|at| at.abs().max_element() < 1e12))
                    .collect(),
            )
        };
        let mut widths = Vec::from_iter(joined(doors).iter().flat_map(swing_radii));
        let are_sure = !widths.is_empty();
        if !are_sure {
            let others = joined(others);
            widths.extend(others.iter().flat_map(swing_radii));
            if widths.is_empty() {
                widths = gaps(&others);
            }
        }
        widths.iter_mut().for_each(|width| *width *= size / SIZE);
        widths.sort_by(f64::total_cmp);
        Self { widths, are_sure }
    }

    /// How many are of a door's width at so many metres per unit.
    pub(super) fn fitting(&self, scale: f64) -> usize {
        self.widths
            .iter()
            .filter(|&it| WIDTHS.contains(&(it * scale)))
            .count()
    }

    /// Whether several, and most, are.
    pub(super) fn agree_on(&self, scale: f64) -> bool {
        self.fitting(scale) > 1 && 2 * self.fitting(scale) > self.widths.len()
    }

    /// Units across the middle one.
    pub(super) fn usual(&self) -> Option<f64> {
        self.widths.get(self.widths.len() / 2).copied()
    }

    /// The metres per unit that they agree on.
    pub(super) fn scale(&self) -> Option<f64> {
        self.usual()
            .map(|width| DOOR_WIDTH / width)
            .filter(|&it| self.agree_on(it))
    }
}

/// From each loose end straight on to the next corner or end.
fn gaps(lines: &[Line]) -> Vec<f64> {
    let corners = Nearby::new(lines.iter().flatten().copied(), |&at| Rect::of([at]));
    let open = lines.iter().filter(|line| !line::is_ring(line));
    let ends = open.flat_map(|it| [[it[1], it[0]], [it[it.len() - 2], it[it.len() - 1]]]);
    let segments = Nearby::new(lines.iter().flat_map(|it| line::segments(it)), |&it| {
        Rect::of(it)
    });
    let gap = |[before, end]: [DVec2; 2]| {
        let onward = (end - before).try_normalize()?;
        let touched = segments
            .meeting(Rect::round(end, 0.01))
            .filter(|it| line::distance(*it, end) < 0.01);
        let reach = Rect::of([end, end + onward * SIZE / 4.0]).filter(|_| touched.count() < 2)?;
        let offsets = corners
            .meeting(reach.grown(0.1))
            .map(|&corner| corner - end);
        let ahead = offsets
            .filter(|it| it.dot(onward) > 0.01 && it.perp_dot(onward).abs() < 0.02 * it.length());
        ahead.map(DVec2::length).reduce(f64::min)
    };
    ends.take(1000).filter_map(gap).collect()
}
