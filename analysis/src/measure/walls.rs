//! The walls round a place, and what they hide from it.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use crowdsketch_navcore::scene::Point;

use crate::outline::Rings;
use crate::polyline;

/// Metres within which a person adds to the density.
pub const REACH: f64 = 2.0;
/// Metres along the side of the squares that walls are sorted into.
const BIN: f64 = 4.0;
/// Lines of sight that find the floor round a place.
static RAYS: LazyLock<[Point; 256]> = LazyLock::new(|| {
    std::array::from_fn(|ray| {
        let (y, x) = (TAU * (ray as f64 + 0.5) / 256.0).sin_cos();
        [x * REACH, y * REACH]
    })
});

/// What a person counts for, from the square of their distance: 1 on the spot, and 0 out of reach.
pub fn weight(distance_squared: f64) -> f64 {
    let nearness = 1.0 - distance_squared / (REACH * REACH);
    if nearness > 0.0 {
        nearness * nearness
    } else {
        0.0
    }
}

/// One level's walls, by the squares from which they may be within reach.
pub struct Walls(HashMap<[i32; 2], Vec<[Point; 2]>>);

impl Walls {
    pub fn round(floor: &[Rings]) -> Self {
        let mut bins: HashMap<_, Vec<_>> = HashMap::new();
        for ring in floor.iter().flatten() {
            for side in polyline::closed(ring).windows(2) {
                for bin in bins_near(side) {
                    bins.entry(bin).or_default().push([side[0], side[1]]);
                }
            }
        }
        Self(bins)
    }

    pub fn seen_from(&self, place: Point) -> Outlook {
        let walls = self.0.get(&place.map(bin)).map_or(&[][..], Vec::as_slice);
        let mut near = Vec::new();
        for [from, to] in walls {
            let from = [from[0] - place[0], from[1] - place[1]];
            let along = [to[0] - place[0] - from[0], to[1] - place[1] - from[1]];
            let share = (-dot(from, along) / dot(along, along)).clamp(0.0, 1.0);
            let nearest = [from[0] + along[0] * share, from[1] + along[1] * share];
            if dot(nearest, nearest) < REACH * REACH {
                near.push(Wall { from, along });
            }
        }
        Outlook(near)
    }
}

fn bin(metres: f64) -> i32 {
    (metres / BIN).floor() as i32
}

fn bins_near(side: &[Point]) -> Vec<[i32; 2]> {
    let pieces = (polyline::length(side) / BIN).ceil().max(1.0);
    let point = |piece: u32| {
        let share = f64::from(piece) / pieces;
        [0, 1].map(|axis| side[0][axis] + (side[1][axis] - side[0][axis]) * share)
    };
    let mut bins = Vec::new();
    for piece in 0..pieces as u32 {
        let [low, high] = polyline::corners([point(piece), point(piece + 1)]);
        for x in bin(low.x - REACH)..=bin(high.x + REACH) {
            bins.extend((bin(low.y - REACH)..=bin(high.y + REACH)).map(|y| [x, y]));
        }
    }
    bins.sort_unstable();
    bins.dedup();
    bins
}

struct Wall {
    from: Point,
    along: Point,
}

/// The walls within reach of a place, with that place as their origin.
pub struct Outlook(Vec<Wall>);

impl Outlook {
    pub fn sees(&self, offset: Point) -> bool {
        self.0.is_empty() || self.clear_share(offset) > 1.0
    }

    /// Square metres of floor in sight, each counted by its [`weight`].
    pub fn room(&self) -> f64 {
        const OPEN: f64 = PI * REACH * REACH / 3.0;
        if self.0.is_empty() {
            return OPEN;
        }
        let share_in_sight = |ray: &Point| {
            let clear = self.clear_share(*ray).min(1.0);
            1.0 - (1.0 - clear * clear).powi(3)
        };
        OPEN * RAYS.iter().map(share_in_sight).sum::<f64>() / RAYS.len() as f64
    }

    /// How many times `offset` one can go before meeting a wall.
    fn clear_share(&self, offset: Point) -> f64 {
        // A line through the very corner between two walls must meet one of them.
        const OVERLAP: f64 = 1e-9;
        let mut clear = f64::INFINITY;
        for wall in &self.0 {
            let turn = cross(offset, wall.along);
            let (out, on_wall) = (
                cross(wall.from, wall.along) / turn,
                cross(wall.from, offset) / turn,
            );
            if out >= 0.0 && out < clear && (on_wall - 0.5).abs() <= 0.5 + OVERLAP {
                clear = out;
            }
        }
        clear
    }
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
