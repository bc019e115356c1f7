//! Where things are drawn that the scene gives no single place for. Tools hit them at the same places.

use crowdsketch_navcore::scene::{Kind, Point, Scene};
use glam::DVec2;
use kurbo::{CubicBez, ParamCurve};

use super::picture::OrderShape;
use crate::polyline::{corners, halfway, sides};

/// Straight pieces in each leg of a storyboard's curve.
pub(super) const LEG_PIECES: usize = 24;
/// How far a leg bows to its left, as a share of its length.
const BOW: f64 = 0.1;

/// The middle of an element: half way along its line, or well inside its outline.
pub fn anchor(kind: &Kind) -> Option<Point> {
    halfway(kind.line())
        .or_else(|| middle_of_widest_row(kind))
        .or_else(|| {
            let [low, high] = corners(kind.points());
            kind.points().next().map(|_| low.midpoint(high).into())
        })
}

/// The middle of the widest stretch inside an outline, half way up it.
fn middle_of_widest_row(kind: &Kind) -> Option<Point> {
    let [low, high] = corners(kind.outline().iter().copied());
    let y = low.y.midpoint(high.y);
    let rings = std::iter::once(kind.outline()).chain(kind.holes().iter().map(Vec::as_slice));
    let mut crossings: Vec<f64> = rings
        .flat_map(sides)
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
