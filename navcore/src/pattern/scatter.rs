//! A scatter as dense as its example, whose people keep the same distance from each other.
//!
//! One square tile is made, and laid side by side as often as it takes. It begins as a grid that is
//! shaken well, so that even a small part of it has the right density. Then points that are too close
//! push each other away, until neighbours are as far apart as in the example.

use glam::{DVec2, IVec2, Vec2};

use super::example::{Example, mean};
use crate::geometry::Bounds;
use crate::rng::KeyedRng;

/// Metres of pitch for an example of one point: a person to every 2 m².
const USUAL_PITCH: f64 = std::f64::consts::SQRT_2;
/// Pitches between neighbours, on average, if the example is one point.
const LONE_DISTANCE: f64 = 0.7;
/// The most pitches between neighbours, on average, that disorder allows.
const WIDEST_DISTANCE: f64 = 0.92;
/// Metres between two people, unless the example is tighter on average.
const ELBOW_ROOM: f64 = 0.4;
/// The fewest points along a side of the tile.
const SHORTEST_SIDE: f64 = 32.0;
/// The most points along a side of the tile, however large the example.
const LONGEST_SIDE: f64 = 96.0;
/// Pitches that a point of the grid is shaken by, each way.
const SHAKE: f64 = 0.65;
/// Squares of the grid that are searched for a point's neighbours, each way.
const SEARCHED: i32 = 3;
/// Rounds of pushing, and the pitches by which the distance that is kept may grow in one.
const ROUNDS: usize = 60;
const GROWTH: f64 = 0.04;

pub(super) struct Scatter {
    /// Metres. Each point has a square of this side to itself.
    pub pitch: f64,
    /// Metres between neighbours: the least, and the mean.
    distances: [f64; 2],
    example: Vec<DVec2>,
}

impl Scatter {
    pub fn read(example: &Example, apart: f64) -> Self {
        let mut pitch = example.pitch().unwrap_or(USUAL_PITCH);
        let (least, mut usual) = match example.nearest.first() {
            Some(&least) => (least, mean(example.nearest.iter().copied())),
            None => (0.0, LONE_DISTANCE * pitch),
        };
        // Points at the edge lack neighbours, so an example may ask for the impossible. Both figures give way.
        let excess = usual / (WIDEST_DISTANCE * pitch);
        if excess > 1.0 {
            pitch *= libm::cbrt(excess);
            usual = WIDEST_DISTANCE * pitch;
        }
        Self {
            pitch,
            distances: [least.max(apart).max(ELBOW_ROOM).min(0.9 * usual), usual],
            example: example.points.clone(),
        }
    }

    pub fn over(&self, bounds: Bounds, rng: &mut KeyedRng) -> Vec<Vec2> {
        let low = self.example.iter().copied().fold(DVec2::MAX, DVec2::min);
        let high = self.example.iter().copied().fold(DVec2::MIN, DVec2::max);
        let side = ((high - low).max_element() / self.pitch + 4.0).ceil();
        let side = side.clamp(SHORTEST_SIDE, LONGEST_SIDE);
        let corner = low.midpoint(high) - side * self.pitch / 2.0;
        let in_pitches = |point: DVec2| (point - corner) / self.pitch;
        let mut tile = Tile::shaken(side as i32, rng);
        (self.example.iter()).for_each(|&point| tile.pin(in_pitches(point)));
        tile.loosen(self.distances.map(|metres| metres / self.pitch));

        let tile_of = |point: Vec2, margin: f64| {
            let tiles = (in_pitches(point.as_dvec2()) + margin) / side;
            tiles.floor().as_ivec2()
        };
        let margin = f64::from(SEARCHED);
        let (first, last) = (tile_of(bounds.low, -margin), tile_of(bounds.high, margin));
        let mut points = Vec::new();
        for copy in squares(first, last) {
            let all = tile.points.iter().zip(&tile.is_pinned);
            let new = all.filter(|(_, is_pinned)| copy != IVec2::ZERO || !**is_pinned);
            let laid =
                new.map(|(point, _)| corner + (*point + copy.as_dvec2() * side) * self.pitch);
            points.extend(laid.map(|at| at.as_vec2()).filter(|&at| bounds.holds(at)));
        }
        points
    }
}

/// In pitches. Its opposite sides meet.
struct Tile {
    side: i32,
    /// The points, listed by the square that each began in.
    points: Vec<DVec2>,
    /// The example's own points stay where they are.
    is_pinned: Vec<bool>,
}

impl Tile {
    fn shaken(side: i32, rng: &mut KeyedRng) -> Self {
        let shaken = |square: IVec2| {
            square.as_dvec2() + 0.5 + SHAKE * (2.0 * rng.in_unit_square().as_dvec2() - 1.0)
        };
        let points: Vec<DVec2> = squares(IVec2::ZERO, IVec2::splat(side - 1))
            .map(shaken)
            .collect();
        Self {
            side,
            is_pinned: vec![false; points.len()],
            points,
        }
    }

    fn square(&self, index: usize) -> IVec2 {
        IVec2::new(index as i32 % self.side, index as i32 / self.side)
    }

    /// Puts the nearest loose point there.
    fn pin(&mut self, at: DVec2) {
        let distance = |index: usize| self.points[index].distance(at);
        let loose = (0..self.points.len()).filter(|&index| !self.is_pinned[index]);
        let nearest = loose.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        if let Some(index) = nearest.filter(|&index| distance(index) < f64::from(SEARCHED)) {
            (self.points[index], self.is_pinned[index]) = (at, true);
        }
    }

    /// The way to a point from each of those round it.
    fn ways_to(&self, index: usize) -> impl Iterator<Item = DVec2> {
        let (own, side) = (self.square(index), IVec2::splat(self.side));
        let others = squares(own - SEARCHED, own + SEARCHED).filter(move |&other| other != own);
        others.map(move |other| {
            let wrapped = other.rem_euclid(side);
            let point = self.points[(wrapped.y * side.x + wrapped.x) as usize];
            self.points[index] - point - (other - wrapped).as_dvec2()
        })
    }

    fn loosen(&mut self, [least, usual]: [f64; 2]) {
        let mut kept = least;
        for _ in 0..ROUNDS {
            let (mut total, mut deepest) = (0.0, 0.0f64);
            for index in 0..self.points.len() {
                let (mut nearest, mut push) = (f64::MAX, DVec2::ZERO);
                for way in self.ways_to(index) {
                    nearest = nearest.min(way.length_squared());
                    if way.length_squared() < kept * kept {
                        push += way.normalize_or(DVec2::X) * (kept - way.length());
                    }
                }
                total += nearest.sqrt();
                if !self.is_pinned[index] {
                    deepest = deepest.max(kept - nearest.sqrt());
                    self.points[index] += 0.7 * push;
                }
            }
            let lacking = usual - total / self.points.len() as f64;
            if lacking < 0.005 && deepest < 0.02 {
                break;
            }
            kept = (kept + lacking.clamp(0.0, GROWTH)).min(usual);
        }
    }
}

/// Row by row, from the first to the last.
fn squares(first: IVec2, last: IVec2) -> impl Iterator<Item = IVec2> {
    (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
}
