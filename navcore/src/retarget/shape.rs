//! A line or a ring, as a body with a middle, a size and a direction.

use glam::{DMat2, DVec2};

use crate::geometry::polyline::{nearest_on, to_millimetre};
use crate::geometry::{encloses, sides};
use crate::scene::{Kind, Point};

#[derive(Clone)]
pub(super) struct DrawnShape {
    pub points: Vec<DVec2>,
    pub is_ring: bool,
    /// The centre of its box.
    pub centre: DVec2,
    /// The direction of its box's longer side.
    pub axis: DVec2,
    /// Metres along the axis, and across it.
    pub size: DVec2,
    /// Whether its sides mostly run along its box, as those of a circle do not.
    pub is_square: bool,
}

impl DrawnShape {
    pub fn new(points: &[Point], is_ring: bool) -> Self {
        let points: Vec<DVec2> = points.iter().map(|&point| point.into()).collect();
        let grain = grain(edges(&points, is_ring));
        let first = points.first().copied().unwrap_or_default();
        let longest = edges(&points, is_ring).map(|[a, b]| b - a);
        let longest = longest.max_by(|a, b| a.length().total_cmp(&b.length()));
        let axis = grain.unwrap_or(longest.unwrap_or_default().normalize_or(DVec2::X));
        let seen = || (points.iter()).map(|&at| turned(axis).transpose() * (at - first));
        let [low, high] = [DVec2::min, DVec2::max].map(|pick| seen().fold(DVec2::ZERO, pick));
        let size = high - low;
        let is_upright = size.y > size.x;
        Self {
            centre: first + axis.rotate(low.midpoint(high)),
            axis: if is_upright { axis.perp() } else { axis },
            size: DVec2::new(size.max_element(), size.min_element()),
            is_square: grain.is_some(),
            points,
            is_ring,
        }
    }

    /// An element's outline, or else its line, or else its people.
    pub fn of(kind: &Kind) -> Self {
        match (kind.outline(), kind.line()) {
            ([], []) => Self::new(&Vec::from_iter(kind.points()), false),
            ([], line) => Self::new(line, false),
            (outline, _) => Self::new(outline, true),
        }
    }

    pub fn radius(&self) -> f64 {
        self.size.length() / 2.0
    }

    pub fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        edges(&self.points, self.is_ring)
    }

    pub fn holds(&self, point: DVec2) -> bool {
        self.is_ring && encloses(&self.points, point)
    }

    /// A point inside it is its own nearest.
    pub fn nearest(&self, to: DVec2) -> DVec2 {
        if self.holds(to) {
            return to;
        }
        least(self.edges().map(|edge| nearest_on(edge, to)), |at| {
            at.distance(to)
        })
        .unwrap_or(self.centre)
    }

    pub fn gap(&self, to: DVec2) -> f64 {
        self.nearest(to).distance(to)
    }

    /// Gives the points inside it of a grid over its box, with so many along a side, and the area that each stands for.
    pub fn samples(&self, side: u32) -> (Vec<DVec2>, f64) {
        let count = f64::from(side);
        let squares =
            (0..side * side).map(|index| DVec2::new((index % side).into(), (index / side).into()));
        let grid = squares
            .map(|at| self.centre + self.axis.rotate(((at + 0.5) / count - 0.5) * self.size));
        (
            grid.filter(|&at| self.holds(at)).collect(),
            self.size.element_product() / (count * count),
        )
    }
}

fn edges(points: &[DVec2], is_ring: bool) -> impl Iterator<Item = [DVec2; 2]> {
    sides(points).take(points.len().saturating_sub(usize::from(!is_ring)))
}

/// A direction that most of the edges run along or across, if there is one.
pub(super) fn grain(edges: impl Iterator<Item = [DVec2; 2]>) -> Option<DVec2> {
    // Four times their angle is the same for all four sides of a rectangle.
    let twice = |direction: DVec2| direction.rotate(direction);
    let ways: Vec<DVec2> = edges.map(|[a, b]| b - a).collect();
    let folded = |way: &DVec2| twice(twice(way.normalize_or_zero())) * way.length();
    let sum: DVec2 = ways.iter().map(folded).sum();
    let length: f64 = ways.iter().map(|way| way.length()).sum();
    // One edge's own direction, which a few slanting ones do not tilt as they would the mean.
    let typical = least(&ways, |way| {
        0.9 * way.length() * sum.length() - folded(way).dot(sum)
    })?;
    typical
        .try_normalize()
        .filter(|_| sum.length() > 0.5 * length)
}

/// The rotation that takes east to a direction.
pub(super) fn turned(direction: DVec2) -> DMat2 {
    DMat2::from_cols(direction, direction.perp())
}

/// Whichever of the ways along and across `axis` is nearest a direction.
pub(super) fn squared(direction: DVec2, axis: DVec2) -> DVec2 {
    let ways = [axis, -axis, axis.perp(), -axis.perp()];
    least(ways, |way| -way.dot(direction)).unwrap_or(axis)
}

/// Sixteen directions, by how far they turn from one.
pub(super) fn round_from(direction: DVec2) -> impl Iterator<Item = DVec2> {
    (1..=16).map(move |index: i32| {
        let sixteenths = f64::from(index / 2 * (1 - 2 * (index % 2)));
        let (sine, cosine) = libm::sincos(sixteenths * std::f64::consts::TAU / 16.0);
        direction.rotate(DVec2::new(cosine, sine))
    })
}

/// The first item with the least `key`.
pub(super) fn least<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    let keyed = items.into_iter().map(|item| (key(&item), item));
    keyed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

/// To the millimetre, as it is saved.
pub(super) fn saved(point: DVec2) -> Point {
    point.map(to_millimetre).into()
}

/// The turn, scale and shift that take some points nearest to others.
pub(super) struct Similarity {
    middles: [DVec2; 2],
    /// Nothing if the points say nothing of it, as one alone does.
    pub turn: Option<DMat2>,
    scale: f64,
    /// Up to 1, for a perfect fit.
    pub agreement: f64,
}

impl Similarity {
    /// Each pair has a weight. The first points go through `mirror` before they are turned.
    pub fn fit(pairs: &[([DVec2; 2], f64)], mirror: DMat2) -> Self {
        let total: f64 = pairs.iter().map(|pair| pair.1).sum();
        let middles = [0, 1].map(|side| {
            let weighted = pairs
                .iter()
                .map(|(ends, weight)| ends[side] * (weight / total));
            weighted.sum::<DVec2>()
        });
        let (mut turn, mut spreads) = (DVec2::ZERO, DVec2::ZERO);
        for &([from, to], weight) in pairs {
            let (from, to) = (mirror * (from - middles[0]), to - middles[1]);
            turn += DVec2::new(from.dot(to), from.perp_dot(to)) * (weight / total);
            spreads += DVec2::new(from.length_squared(), to.length_squared()) * (weight / total);
        }
        let is_spread = spreads.min_element() > 1e-9;
        let spreads = if is_spread { spreads } else { DVec2::ONE };
        Self {
            middles,
            turn: (turn.try_normalize().filter(|_| is_spread)).map(|turn| turned(turn) * mirror),
            scale: (spreads.y / spreads.x).sqrt(),
            agreement: turn.length() / spreads.element_product().sqrt(),
        }
    }

    /// `turn` serves if it has none of its own.
    pub fn apply(&self, point: DVec2, turn: DMat2) -> DVec2 {
        self.middles[1] + self.turn.unwrap_or(turn) * (point - self.middles[0]) * self.scale
    }
}
