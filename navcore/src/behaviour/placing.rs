//! Setting people down: where they are listed, in the pattern of an example, or spread evenly and at random.

use glam::{IVec2, Vec2};

use crate::geometry::{Bounds, encloses};
use crate::mesh::{Mesh, NONE, Place};
use crate::pattern;
use crate::rng::{KeyedRng, Purpose};
use crate::scene::Crowd;
use crate::site::Fixture;

/// Metres between two scattered people that are tried for, at most.
const WIDEST_SPACING: f32 = 1.0;
/// Metres between two scattered people that are accepted, at least.
const CLOSEST_SPACING: f32 = 0.27;
/// Tries in a row that find no room, after which people stand closer.
const MISSES: u32 = 60;
/// People to a square metre that no outline holds.
const TOO_DENSE: f64 = 12.0;
/// The most people that an example's pattern may put in the box round its outline.
pub(crate) const LARGEST_FILL: f64 = 1e7;

/// Ground to scatter people over: the parts of some triangles that lie inside an outline, if there is one.
pub(crate) struct Plot<'a> {
    mesh: &'a Mesh,
    outline: &'a [Vec2],
    holes: &'a [Vec<Vec2>],
    storey: f32,
    /// Each triangle, with the area up to and including it.
    triangles: Vec<(u32, f64)>,
}

impl<'a> Plot<'a> {
    pub fn new(
        mesh: &'a Mesh,
        triangles: impl Iterator<Item = u32>,
        outline: &'a [Vec2],
        storey: f32,
    ) -> Self {
        let mut area = 0.0;
        let summed = |index| {
            area += f64::from(mesh.triangle(index).area().max(0.0));
            (index, area)
        };
        Self {
            mesh,
            outline,
            holes: &[],
            storey,
            triangles: triangles
                .filter(|&index| mesh.is_floor_of(index, storey) && mesh.is_roomy(index))
                .map(summed)
                .collect(),
        }
    }

    /// The ground in a crowd's outline.
    fn of(mesh: &'a Mesh, crowd: &'a Fixture) -> Self {
        let triangles = mesh.within_on(crowd.bounds, crowd.storey).into_iter();
        Self {
            holes: &crowd.holes,
            ..Self::new(mesh, triangles, &crowd.outline, crowd.storey)
        }
    }

    /// Square metres of its whole triangles.
    pub fn area(&self) -> f64 {
        self.triangles.last().map_or(0.0, |last| last.1)
    }

    /// A random place in whichever is smaller, its triangles or its outline's box, if that is on the plot.
    fn random_place(&self, bounds: Option<Bounds>, rng: &mut KeyedRng) -> Option<Place> {
        let place = match bounds {
            Some(bounds) => self.mesh.locate(
                bounds.low + bounds.size() * rng.in_unit_square(),
                self.storey,
            )?,
            None => {
                let area = rng.unit() * self.area();
                let (triangle, _) = *self
                    .triangles
                    .get(self.triangles.partition_point(|triangle| triangle.1 < area))?;
                let [a, b, c] = self.mesh.triangle(triangle).corners;
                let shares = rng.in_unit_square();
                let shares = if shares.element_sum() > 1.0 {
                    1.0 - shares
                } else {
                    shares
                };
                Place {
                    at: a + (b - a) * shares.x + (c - a) * shares.y,
                    triangle,
                }
            }
        };
        let is_listed = self
            .triangles
            .binary_search_by_key(&place.triangle, |triangle| triangle.0)
            .is_ok();
        let is_in_hole = || self.holes.iter().any(|hole| encloses(hole, place.at));
        let is_inside = || self.outline.is_empty() || encloses(self.outline, place.at);
        (is_listed && is_inside() && !is_in_hole()).then_some(place)
    }
}

/// Up to `count` places, clear of each other and of those who stand there already. Fewer if no more fit.
pub(crate) fn scatter(
    plot: &Plot,
    count: u64,
    standing: impl Iterator<Item = Vec2>,
    rng: &mut KeyedRng,
) -> Vec<Place> {
    const TRIALS: usize = 2000;
    let outline_box = Bounds::round(plot.outline.iter().copied());
    let bounds = (!plot.outline.is_empty() && f64::from(outline_box.area()) < plot.area())
        .then_some(outline_box);
    let hits = (0..TRIALS)
        .filter_map(|_| plot.random_place(bounds, rng))
        .count();
    let area =
        bounds.map_or(plot.area(), |bounds| bounds.area().into()) * hits as f64 / TRIALS as f64;
    if hits == 0 {
        return Vec::new();
    }
    let count = (count as usize).min((TOO_DENSE * area) as usize + 1);
    // Random throws jam at about 0.83 of the mean distance, so this leaves them room.
    let mut spacing =
        (0.7 * (area / count as f64).sqrt() as f32).clamp(CLOSEST_SPACING, WIDEST_SPACING);
    let mut taken = PointHash::new(count, spacing);
    standing
        .filter(|&at| plot.outline.is_empty() || outline_box.grown(spacing).holds(at))
        .for_each(|at| taken.add(at));
    let (mut places, mut misses) = (Vec::new(), 0);
    while places.len() < count && misses < 10 * MISSES {
        let Some(place) = plot.random_place(bounds, rng) else {
            continue;
        };
        if taken.is_clear(place.at, spacing) {
            taken.add(place.at);
            places.push(place);
            misses = 0;
        } else if misses == MISSES && spacing > CLOSEST_SPACING {
            (spacing, misses) = (CLOSEST_SPACING.max(0.9 * spacing), 0);
        } else {
            misses += 1;
        }
    }
    places
}

/// Where a crowd's people stand. Someone who is listed off the ground stands on the nearest.
pub(crate) fn place_crowd(
    mesh: &Mesh,
    fixture: &Fixture,
    crowd: &Crowd,
    standing: impl Iterator<Item = Vec2> + Clone,
    rng: &mut KeyedRng,
) -> Vec<Place> {
    if let Some(count) = crowd.count {
        let plot = Plot::of(mesh, fixture);
        let may_fit = count as f64 <= TOO_DENSE * plot.area() + 1.0;
        let places = may_fit.then(|| scatter(&plot, count, standing.clone(), rng));
        // How many fit is told to the user, so it must hold for every seed.
        let packed = || {
            let mut rng = KeyedRng::new(0, Purpose::Placing, [0, 0]);
            scatter(&plot, count, standing, &mut rng)
        };
        let places = places.filter(|places| places.len() as u64 == count);
        return places.unwrap_or_else(packed);
    }
    if !crowd.example.is_empty() {
        return fill(mesh, fixture, crowd, standing, rng);
    }
    let on_ground = |&position| {
        let at = mesh.frame.local(position);
        mesh.footing(at, fixture.storey)
            .unwrap_or(Place { at, triangle: NONE })
    };
    crowd.positions.iter().map(on_ground).collect()
}

/// The box round the ground that a crowd's outline may hold.
fn ground_round(mesh: &Mesh, fixture: &Fixture) -> Bounds {
    let triangles = mesh.within_on(fixture.bounds, fixture.storey).into_iter();
    let ground = Bounds::round(triangles.flat_map(|index| mesh.triangle(index).corners));
    Bounds {
        low: ground.low.max(fixture.bounds.low),
        high: ground.high.min(fixture.bounds.high),
    }
}

/// Whether a crowd's example would bring more people than the limit. Then only the example itself is set down.
pub(crate) fn overfills(mesh: &Mesh, fixture: &Fixture, crowd: &Crowd) -> bool {
    let area = || f64::from(ground_round(mesh, fixture).area());
    pattern::density(&crowd.example).is_some_and(|density| area() * density > LARGEST_FILL)
}

/// Holes and those who stand there already take people out of the pattern, and move nobody else.
fn fill(
    mesh: &Mesh,
    fixture: &Fixture,
    crowd: &Crowd,
    standing: impl Iterator<Item = Vec2>,
    rng: &mut KeyedRng,
) -> Vec<Place> {
    let ground = |at: Vec2| {
        let place = mesh.locate(at, fixture.storey).filter(|place| {
            mesh.is_floor_of(place.triangle, fixture.storey) && mesh.is_roomy(place.triangle)
        });
        place.filter(|_| fixture.holds(at, fixture.storey))
    };
    let is_free = |people: &[Vec2]| {
        let sees = |first: Place, at: Vec2| ground(at).is_some() && mesh.reach(first, at).is_some();
        ground(people[0]).is_some_and(|first| people[1..].iter().all(|&at| sees(first, at)))
    };
    let bounds = match overfills(mesh, fixture, crowd) {
        true => Bounds::round([]),
        false => ground_round(mesh, fixture),
    };
    let example = mesh.frame.all_local(&crowd.example);
    let points = pattern::fill(&example, bounds, is_free, rng);
    let mut taken = PointHash::new(points.len(), pattern::CLOSEST);
    standing
        .filter(|&at| fixture.bounds.grown(pattern::CLOSEST).holds(at))
        .for_each(|at| taken.add(at));
    let mut places = Vec::with_capacity(points.len());
    for place in points.into_iter().filter_map(ground) {
        if taken.is_clear(place.at, pattern::CLOSEST) && !fixture.has_hole_at(place.at) {
            taken.add(place.at);
            places.push(place);
        }
    }
    places
}

/// Points in a hash table of squares.
struct PointHash {
    square: f32,
    /// For each bucket, its last point.
    last: Vec<u32>,
    /// Each point, with the one before it in its bucket.
    points: Vec<(Vec2, u32)>,
}

impl PointHash {
    fn new(count: usize, square: f32) -> Self {
        Self {
            square,
            last: vec![NONE; (2 * count).max(1024).next_power_of_two()],
            points: Vec::new(),
        }
    }

    fn bucket(&self, at: Vec2, step: IVec2) -> usize {
        let square = (at / self.square).floor().as_ivec2().wrapping_add(step);
        square.y.wrapping_mul(0x1E37_79B1).wrapping_add(square.x) as usize & (self.last.len() - 1)
    }

    fn add(&mut self, at: Vec2) {
        let bucket = self.bucket(at, IVec2::ZERO);
        let before = std::mem::replace(&mut self.last[bucket], self.points.len() as u32);
        self.points.push((at, before));
    }

    fn is_clear(&self, at: Vec2, spacing: f32) -> bool {
        let buckets = (0..9).map(|index| self.bucket(at, IVec2::new(index % 3 - 1, index / 3 - 1)));
        let chain = |bucket: usize| {
            std::iter::successors(self.points.get(self.last[bucket] as usize), |point| {
                self.points.get(point.1 as usize)
            })
        };
        buckets
            .flat_map(chain)
            .all(|point| point.0.distance_squared(at) >= spacing * spacing)
    }
}
