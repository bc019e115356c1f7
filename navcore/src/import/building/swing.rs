//! Finds the arcs that show how doors swing, whatever kind of curve they were drawn with.

use std::ops::RangeInclusive;

use glam::DVec2;

use crate::geometry::Rect;
use crate::geometry::line::{self, Line};

/// Metres across a door's leaf.
const LEAF: RangeInclusive<f64> = 0.45..=1.6;
/// Radians that it is drawn open: 10° to 140°.
const OPEN: RangeInclusive<f64> = 0.17..=2.45;
/// Metres along the leaf of a door whose swing is drawn straight, which is more easily mistaken.
const STRAIGHT_LEAF: RangeInclusive<f64> = 0.62..=1.6;
/// Radians that such a door is drawn open.
const STRAIGHT_OPEN: RangeInclusive<f64> = 0.3..=1.65;

#[derive(Clone, Copy, Debug)]
pub(super) struct Swing {
    pub(super) hinge: DVec2,
    /// Where the leaf's edge is when shut and when open, in either order.
    pub(super) ends: [DVec2; 2],
}

impl Swing {
    /// It holds every segment that may be the leaf.
    pub(super) fn bounds(&self) -> Rect {
        Rect::round(self.hinge, 1.3 * LEAF.end())
    }

    pub(super) fn radius(self) -> f64 {
        self.hinge.distance(self.ends[0])
    }

    /// Radians.
    pub(super) fn angle(self) -> f64 {
        (self.ends[0] - self.hinge)
            .angle_to(self.ends[1] - self.hinge)
            .abs()
    }

    /// Finds the swings of a door that is two strokes, a leaf and a straight swing, which meet at the `tip`. The open end is first.
    pub(super) fn of_strokes(tip: DVec2, [a, b]: [DVec2; 2]) -> impl Iterator<Item = Self> {
        let swings = [[a, b], [b, a]].map(|[hinge, shut]| Self {
            hinge,
            ends: [tip, shut],
        });
        swings.into_iter().filter(|it| {
            let shut = it.hinge.distance(it.ends[1]);
            STRAIGHT_LEAF.contains(&shut)
                && (it.radius() / shut - 1.0).abs() < 0.15
                && STRAIGHT_OPEN.contains(&it.angle())
        })
    }

    /// A point on the floor that the leaf passes over.
    pub(super) fn swept(self) -> DVec2 {
        self.hinge.lerp(self.ends[0].midpoint(self.ends[1]), 0.7)
    }

    /// Whether a segment lies along the leaf in one of its two positions.
    pub(super) fn is_leaf(self, end: DVec2, segment: [DVec2; 2]) -> bool {
        let on_it = |along| line::distance(&segment, self.hinge.lerp(end, along)) < 0.07;
        let near = |point: &DVec2| point.distance(self.hinge) < 1.2 * end.distance(self.hinge);
        on_it(0.35) && on_it(0.65) && segment.iter().all(near)
    }
}

pub(super) fn in_line(line: &Line) -> Vec<Swing> {
    let mut swings = arcs(line);
    swings.retain(|it| LEAF.contains(&it.radius()));
    swings
}

/// Returns the radii of the quarter circles in a line, whatever their size.
pub(in crate::import) fn swing_radii(line: &Line) -> impl Iterator<Item = f64> + use<> {
    let quarters = arcs(line)
        .into_iter()
        .filter(|it| (1.2..1.95).contains(&it.angle()));
    quarters.map(Swing::radius)
}

fn arcs(line: &Line) -> Vec<Swing> {
    let mut points = line.clone();
    points.dedup_by(|a, b| a.distance(*b) < 1e-4);
    if line::is_ring(&points) {
        // A ring may begin in the middle of its arc, but its longest side is no part of that.
        points.pop();
        let length = |&at: &usize| points[at].distance(points[(at + 1) % points.len()]);
        let longest = (0..points.len()).max_by(|a, b| length(a).total_cmp(&length(b)));
        points.rotate_left(longest.unwrap_or(0));
        points.push(points[0]);
    }
    let mut swings = Vec::new();
    let mut start = 0;
    for end in 1..points.len() {
        let goes_on = points.get(end + 1).is_some_and(|&next| {
            let (before, after) = (points[end] - points[end - 1], next - points[end]);
            let growth = after.length() / before.length();
            (0.005..0.55).contains(&before.angle_to(after).abs()) && (0.3..3.3).contains(&growth)
        });
        if !goes_on {
            swings.extend(fit(&points[start..=end]));
            start = end;
        }
    }
    swings
}

fn fit(arc: &[DVec2]) -> Option<Swing> {
    if arc.len() < 4 {
        return None;
    }
    let (first, last) = (arc[0], arc[arc.len() - 1]);
    let (b, c) = (arc[arc.len() / 2] - first, last - first);
    let offset = (b * c.length_squared() - c * b.length_squared()).perp() / (2.0 * b.perp_dot(c));
    let (hinge, radius) = (first + offset, offset.length());
    let is_round = |point: &DVec2| (point.distance(hinge) / radius - 1.0).abs() < 0.05;
    let is_door = OPEN.contains(&(line::length(arc) / radius));
    (is_door && arc.iter().all(is_round)).then_some(Swing {
        hinge,
        ends: [first, last],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swing_is_found_in_the_line_that_also_draws_its_leaf() {
        let hinge = DVec2::new(3.0, 4.0);
        let mut door = vec![hinge];
        door.extend(line::arc(
            hinge,
            [DVec2::X * 0.9, DVec2::Y * 0.9],
            1.0,
            -1.5,
        ));
        let swings = in_line(&door);
        assert_eq!(swings.len(), 1);
        assert!(swings[0].hinge.distance(hinge) < 1e-9);
    }
}
