//! The walls round a place, and what they hide from it.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use crowdsketch_navcore::geometry::outline::Rings;
use crowdsketch_navcore::geometry::polyline;
use crowdsketch_navcore::scene::Point;
use glam::DVec2;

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
pub struct Walls(HashMap<[i32; 2], Vec<[DVec2; 2]>>);

impl Walls {
    pub fn round(floor: &[Rings]) -> Self {
        let mut bins: HashMap<_, Vec<_>> = HashMap::new();
        for (from, to) in floor
            .iter()
            .flatten()
            .flat_map(|ring| polyline::sides(ring))
        {
            for bin in bins_near(from, to) {
                bins.entry(bin).or_default().push([from, to]);
            }
        }
        Self(bins)
    }

    pub fn seen_from(&self, place: Point) -> Outlook {
        let walls = self.0.get(&place.map(bin)).map_or(&[][..], Vec::as_slice);
        let relative = walls
            .iter()
            .map(|wall| wall.map(|end| end - DVec2::from(place)));
        let near = relative.filter(|&wall| {
            polyline::nearest_on(wall, DVec2::ZERO).length_squared() < REACH * REACH
        });
        Outlook(near.map(|[from, to]| (from, to - from)).collect())
    }
}

fn bin(metres: f64) -> i32 {
    (metres / BIN).floor() as i32
}

fn bins_near(from: DVec2, to: DVec2) -> BTreeSet<[i32; 2]> {
    let pieces = (from.distance(to) / BIN).ceil().max(1.0);
    let point = |piece: u32| from + (to - from) * (f64::from(piece) / pieces);
    let mut bins = BTreeSet::new();
    for [a, b] in (0..pieces as u32).map(|piece| [point(piece), point(piece + 1)]) {
        let (low, high) = (a.min(b) - REACH, a.max(b) + REACH);
        for x in bin(low.x)..=bin(high.x) {
            bins.extend((bin(low.y)..=bin(high.y)).map(|y| [x, y]));
        }
    }
    bins
}

/// The walls within reach of a place: where each begins, from that place, and the way to its end.
pub struct Outlook(Vec<(DVec2, DVec2)>);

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
        for &(from, along) in &self.0 {
            let turn = DVec2::from(offset).perp_dot(along);
            let (out, on_wall) = (
                from.perp_dot(along) / turn,
                from.perp_dot(offset.into()) / turn,
            );
            if out >= 0.0 && out < clear && (on_wall - 0.5).abs() <= 0.5 + OVERLAP {
                clear = out;
            }
        }
        clear
    }
}
