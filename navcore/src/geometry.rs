//! Segments, lines, rings and boxes in the plane.
//!
//! What is public works in a scene's own coordinates, in double precision. The rest of this file
//! serves the step, in single precision.

pub mod outline;
pub mod polyline;

#[cfg(feature = "import")]
pub(crate) mod line;
mod rect;
mod walkable;

use glam::{DVec2, Vec2};

pub use rect::Rect;

pub(crate) type Segment = [Vec2; 2];

pub(crate) fn nearest_on([a, b]: Segment, point: Vec2) -> Vec2 {
    let along = b - a;
    let share = (point - a).dot(along) / along.length_squared().max(1e-12);
    a + along * share.clamp(0.0, 1.0)
}

pub(crate) fn distance_to(segment: Segment, point: Vec2) -> f32 {
    nearest_on(segment, point).distance(point)
}

/// The share of `path` after which it crosses `line`. A point on a line counts as lying to its
/// right, so a walk that stops on the line, or passes through one of its joints, crosses once.
pub(crate) fn crossing(path: Segment, line: Segment) -> Option<f32> {
    let sides = |[a, b]: Segment, ends: Segment| ends.map(|end| (b - a).perp_dot(end - a));
    let [before, after] = sides(line, path);
    let [first, last] = sides(path, line);
    ((before > 0.0) != (after > 0.0) && (first > 0.0) != (last > 0.0))
        .then(|| before / (before - after))
}

pub(crate) fn gap_between(a: Segment, b: Segment) -> f32 {
    if crossing(a, b).is_some() {
        return 0.0;
    }
    let from_ends =
        |ends: Segment, other| distance_to(other, ends[0]).min(distance_to(other, ends[1]));
    from_ends(a, b).min(from_ends(b, a))
}

pub(crate) fn segments<T: Copy>(line: &[T]) -> impl Iterator<Item = [T; 2]> {
    line.windows(2).map(|pair| [pair[0], pair[1]])
}

/// A ring's sides, the closing one too.
pub(crate) fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    let next = ring.iter().cycle().skip(1);
    ring.iter().zip(next).map(|(&a, &b)| [a, b])
}

/// How often the ring winds round the point, counting anticlockwise turns as positive.
pub(crate) fn winding<T: Copy + Into<DVec2>>(ring: &[T], point: T) -> i32 {
    let point: DVec2 = point.into();
    let turn = |side: [T; 2]| {
        let [a, b] = side.map(|end| end.into() - point);
        match (a.y <= 0.0, b.y <= 0.0) {
            (true, false) if a.perp_dot(b) > 0.0 => 1,
            (false, true) if a.perp_dot(b) < 0.0 => -1,
            _ => 0,
        }
    };
    sides(ring).map(turn).sum()
}

/// Whatever a ring winds round is inside it, so both halves of a bow tie are.
pub(crate) fn encloses<T: Copy + Into<DVec2>>(ring: &[T], point: T) -> bool {
    winding(ring, point) != 0
}

/// An upright box. The box round no points holds nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Bounds {
    pub fn round(points: impl IntoIterator<Item = Vec2>) -> Self {
        let empty = Self {
            low: Vec2::MAX,
            high: Vec2::MIN,
        };
        points.into_iter().fold(empty, |bounds, point| Self {
            low: bounds.low.min(point),
            high: bounds.high.max(point),
        })
    }

    pub fn grown(self, margin: f32) -> Self {
        Self {
            low: self.low - margin,
            high: self.high + margin,
        }
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    pub fn size(self) -> Vec2 {
        (self.high - self.low).max(Vec2::ZERO)
    }

    pub fn area(self) -> f32 {
        self.size().element_product()
    }

    pub fn holds(self, point: Vec2) -> bool {
        point.cmpge(self.low).all() && point.cmple(self.high).all()
    }

    pub fn meets(self, other: Self) -> bool {
        other.high.cmpge(self.low).all() && other.low.cmple(self.high).all()
    }

    #[inline]
    pub fn is_met_by(self, [a, b]: Segment) -> bool {
        let (across, half) = ((b - a).perp(), self.size() / 2.0);
        self.meets(Self::round([a, b]))
            && across.dot(self.low + half - a).abs() <= across.abs().dot(half)
    }
}

impl From<Bounds> for rstar::AABB<[f64; 2]> {
    fn from(Bounds { low, high }: Bounds) -> Self {
        Self::from_corners(low.as_dvec2().into(), high.as_dvec2().into())
    }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    #[test]
    fn a_walk_that_stops_on_a_joint_of_a_line_crosses_it_once() {
        let line = [vec2(0.0, -1.0), vec2(0.0, 0.0), vec2(0.0, 1.0)];
        let walk = [vec2(-1.0, 0.0), vec2(0.0, 0.0), vec2(1.0, 0.0)];
        let crossings = segments(&walk)
            .flat_map(|step| segments(&line).filter_map(move |part| crossing(step, part)));
        assert_eq!(crossings.count(), 1);
    }

    #[test]
    fn both_halves_of_a_bow_tie_are_inside() {
        let tie = [[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]];
        assert!(encloses(&tie, [0.5, 2.0]) && encloses(&tie, [3.5, 2.0]));
        assert!(!encloses(&tie, [2.0, 0.5]));
    }
}
