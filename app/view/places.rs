//! Where things are drawn that the scene gives no single place for. Tools hit them at the same places.

use crowdsketch_navcore::scene::{Kind, Point, Scene};
use glam::DVec2;
use kurbo::{CubicBez, ParamCurve};

use super::picture::OrderShape;

/// Straight pieces in each leg of a storyboard's curve.
pub(super) const LEG_PIECES: usize = 24;
/// How far a leg bows to its left, as a share of its length.
const BOW: f64 = 0.1;

/// The middle of an element: half way along its line, or well inside its outline.
pub fn anchor(kind: &Kind) -> Option<Point> {
    halfway(kind.line())
        .or_else(|| middle_of_widest_row(kind))
        .or_else(|| {
            let [low, high] = corners(kind.points())?;
            Some(low.midpoint(high).into())
        })
}

/// The middle of the widest stretch inside an outline, half way up it.
fn middle_of_widest_row(kind: &Kind) -> Option<Point> {
    let [low, high] = corners(kind.outline().iter().copied())?;
    let y = low.y.midpoint(high.y);
    let rings = std::iter::once(kind.outline()).chain(kind.holes().iter().map(Vec::as_slice));
    let mut crossings: Vec<f64> = rings
        .flat_map(edges)
        .filter(|(a, b)| (a.y > y) != (b.y > y))
        .map(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
        .collect();
    crossings.sort_by(f64::total_cmp);
    let rows = crossings
        .as_chunks()
        .0
        .iter()
        .map(|[west, east]| ([west.midpoint(*east), y], east - west));
    rows.max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(middle, _)| middle)
}

/// The corners of stairs in turn: the two of their foot, and the two of their top.
pub(super) fn flight(kind: &Kind) -> Option<[DVec2; 4]> {
    let Kind::Stairs(stairs) = kind else {
        return None;
    };
    let ends = |line: &[Point]| Some([*line.first()?, *line.last()?].map(DVec2::from));
    let ([a, b], [c, d]) = (ends(&stairs.line)?, ends(&stairs.top.line)?);
    // The sides must not cross, even where the flight turns a corner.
    let is_crossed = a.distance(d) + b.distance(c) >= a.distance(c) + b.distance(d);
    Some(if is_crossed {
        [a, b, d, c]
    } else {
        [a, b, c, d]
    })
}

/// The sides of a ring, with the one that closes it.
pub(super) fn edges(ring: &[Point]) -> impl Iterator<Item = (DVec2, DVec2)> {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(a, b)| (DVec2::from(*a), DVec2::from(*b)))
}

/// The south-west and north-east corners of the box round some points.
pub(super) fn corners(points: impl Iterator<Item = Point>) -> Option<[DVec2; 2]> {
    points
        .map(|point| [DVec2::from(point); 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

pub fn length(line: &[Point]) -> f64 {
    line.windows(2)
        .map(|pair| DVec2::from(pair[0]).distance(pair[1].into()))
        .sum()
}

/// The place `distance` metres along a line, and the line's direction there.
pub(super) fn along(line: &[Point], mut distance: f64) -> Option<(DVec2, DVec2)> {
    let mut reached = (DVec2::from(*line.first()?), DVec2::X);
    for pair in line.windows(2) {
        let (start, end) = (DVec2::from(pair[0]), DVec2::from(pair[1]));
        let Some(direction) = (end - start).try_normalize() else {
            continue;
        };
        let length = start.distance(end);
        if distance <= length {
            return Some((start + direction * distance.max(0.0), direction));
        }
        distance -= length;
        reached = (end, direction);
    }
    Some(reached)
}

/// The place half way along a line.
pub fn halfway(line: &[Point]) -> Option<Point> {
    along(line, length(line) / 2.0).map(|(place, _)| place.into())
}

/// A storyboard's curve, from its entrance through its stops to its exit, as they are at `time`.
pub fn storyboard_line(scene: &Scene, index: usize, time: f64) -> Vec<Point> {
    let Some(saved) = scene.storyboards.get(index) else {
        return Vec::new();
    };
    let (storyboards, elements) = (scene.storyboards_at(time), scene.elements_at(time));
    let storyboard = storyboards
        .iter()
        .find(|(other, _)| *other == index)
        .map_or(saved, |(_, now)| now);
    let place = |name: &String| {
        let now = elements
            .iter()
            .map(|(_, element)| &**element)
            .find(|element| element.name.as_ref() == Some(name));
        anchor(&now.or_else(|| scene.element(name))?.kind)
    };
    let names = std::iter::once(&storyboard.from)
        .chain(&storyboard.stops)
        .chain(&storyboard.to);
    let stops: Vec<DVec2> = names.filter_map(place).map(DVec2::from).collect();
    // Storyboards from one entrance bow by different amounts, so that none hides another.
    let earlier = scene.storyboards[..index]
        .iter()
        .filter(|other| other.from == storyboard.from)
        .count();
    let bow = BOW * (1.0 + earlier as f64).sqrt() * if earlier % 2 == 0 { 1.0 } else { -1.0 };
    let mut line = Vec::from_iter(stops.first().map(|start| start.to_array()));
    for pair in stops.windows(2) {
        let (start, leg) = (pair[0], pair[1] - pair[0]);
        let control =
            |share: f64, bow: f64| <(f64, f64)>::from(start + leg * share + leg.perp() * bow);
        let curve = CubicBez::new(
            control(0.0, 0.0),
            control(0.3, bow),
            control(0.7, bow),
            control(1.0, 0.0),
        );
        line.extend(
            (1..=LEG_PIECES)
                .map(|piece| curve.eval(piece as f64 / LEG_PIECES as f64))
                .map(|at| [at.x, at.y]),
        );
    }
    line
}

impl OrderShape {
    /// The middle of the order's icon.
    pub fn icon_at(&self) -> Option<Point> {
        match self {
            Self::Path { line } => halfway(line),
            Self::Clock { centre, radius, .. } => Some([centre[0], centre[1] + radius]),
            Self::Arrow { tail, .. } => Some(*tail),
        }
    }
}

#[cfg(test)]
mod tests {
    use crowdsketch_navcore::scene::Area;

    use super::*;

    #[test]
    fn half_way_is_by_length_whatever_the_points() {
        assert_eq!(
            halfway(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 9.0]]),
            Some([1.0, 4.0])
        );
        assert_eq!(halfway(&[[2.0, 3.0], [2.0, 3.0]]), Some([2.0, 3.0]));
        assert_eq!(halfway(&[]), None);
    }

    #[test]
    fn the_label_of_a_horseshoe_lies_on_it() {
        let mut area = Area::default();
        area.outline = vec![
            [0., 0.],
            [10., 0.],
            [10., 10.],
            [7., 10.],
            [7., 2.],
            [1., 2.],
            [1., 10.],
            [0., 10.],
        ];
        assert_eq!(anchor(&Kind::Area(area)), Some([8.5, 5.0]));
    }
}
