//! Finding ground by its coordinates.

use glam::Vec2;

use super::{CLEARANCE, Mesh, NONE, Place, Triangle, same_storey};
use crate::geometry::{Bounds, Segment, nearest_on};

/// The part of a line that lies in one triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub triangle: u32,
    pub part: Segment,
    /// The whole stretch of the line, from wall to wall, that it is part of.
    pub span: Segment,
    pub storey: f32,
    /// Metres that a route adds for ending here.
    pub toll: f32,
}

impl Triangle {
    fn holds(&self, point: Vec2) -> bool {
        (0..3).all(|side| {
            let [a, b] = self.side(side);
            (b - a).perp_dot(point - a) >= 0.0
        })
    }

    fn nearest(&self, point: Vec2) -> Vec2 {
        if self.holds(point) {
            return point;
        }
        let on_sides = [0, 1, 2].map(|side| nearest_on(self.side(side), point));
        let nearer = |a: Vec2, b: Vec2| {
            if a.distance_squared(point) <= b.distance_squared(point) {
                a
            } else {
                b
            }
        };
        nearer(nearer(on_sides[0], on_sides[1]), on_sides[2])
    }

    /// The shares of the segment between which it is inside.
    fn clip(&self, [from, to]: Segment) -> Option<[f32; 2]> {
        let [mut enters, mut leaves] = [0.0f32, 1.0];
        for [a, b] in [0, 1, 2].map(|side| self.side(side)) {
            let [before, after] = [from, to].map(|end| (b - a).perp_dot(end - a));
            match (before < 0.0, after < 0.0) {
                (true, true) => return None,
                (true, false) => enters = enters.max(before / (before - after)),
                (false, true) => leaves = leaves.min(before / (before - after)),
                (false, false) => {}
            }
        }
        (enters < leaves).then_some([enters, leaves])
    }
}

impl Mesh {
    /// The triangles of all storeys whose boxes meet this one, in order.
    pub fn within(&self, bounds: Bounds) -> Vec<u32> {
        self.meeting(bounds, self.bins.candidates(bounds))
    }

    /// Like [`within`](Self::within), but only on one storey's floor and all stairs.
    pub fn within_on(&self, bounds: Bounds, storey: f32) -> Vec<u32> {
        self.meeting(bounds, self.candidates_on(bounds, storey))
    }

    /// All levels share the bins, so a search of all of them would slow with each level of a tower.
    pub(super) fn candidates_on(&self, bounds: Bounds, storey: f32) -> impl Iterator<Item = u32> {
        let (starts, rank) = (&self.floor_starts, storey.round() as usize);
        let floor = (starts.windows(2).nth(rank)).map_or(0..0, |ends| ends[0]..ends[1]);
        let stairs = starts[starts.len() - 1]..NONE;
        self.bins.candidates_among(bounds, [floor, stairs])
    }

    fn meeting(&self, bounds: Bounds, candidates: impl Iterator<Item = u32>) -> Vec<u32> {
        let meets = |&index: &u32| Bounds::round(self.triangle(index).corners).meets(bounds);
        let mut found: Vec<u32> = candidates.filter(meets).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Whether the triangle is floor, and not stairs, on this storey.
    pub fn is_floor_of(&self, index: u32, storey: f32) -> bool {
        let triangle = self.triangle(index);
        same_storey(triangle.storey, storey) && self.surface(triangle).flight.is_none()
    }

    /// Whether any of a triangle may be at this height.
    pub fn may_be_on(&self, index: u32, storey: f32) -> bool {
        let triangle = self.triangle(index);
        match self.surface(triangle).flight {
            Some(flight) => [storey.floor(), storey.ceil()]
                .iter()
                .all(|&end| flight.reaches(end)),
            None => same_storey(triangle.storey, storey),
        }
    }

    /// How high the steps are at a point, if it lies on a flight that begins or ends on a storey. Of two, the nearer.
    pub fn steps_at(&self, at: Vec2, storey: f32) -> Option<f32> {
        let heights = (self.candidates_on(Bounds::round([at]), storey)).filter_map(|index| {
            let triangle = self.triangle(index);
            let flight = self.surface(triangle).flight?;
            (flight.reaches(storey) && triangle.holds(at)).then(|| flight.storey_at(at))
        });
        heights.min_by(|a, b| (a - storey).abs().total_cmp(&(b - storey).abs()))
    }

    /// The open ground at a point.
    pub fn locate(&self, at: Vec2, storey: f32) -> Option<Place> {
        let places = self
            .candidates_on(Bounds::round([at]), storey)
            .map(|triangle| Place { at, triangle });
        places.into_iter().find(|&place| {
            let triangle = self.triangle(place.triangle);
            !triangle.closed && triangle.holds(at) && same_storey(self.storey(place), storey)
        })
    }

    /// The nearest open ground, no further than `limit`, that `suits`.
    pub fn nearest(
        &self,
        to: Vec2,
        storey: f32,
        limit: f32,
        mut suits: impl FnMut(Place) -> bool,
    ) -> Option<Place> {
        if let Some(place) = self.locate(to, storey).filter(|&place| suits(place)) {
            return Some(place);
        }
        let Bounds { low, high } = self.bins.bounds;
        let farthest = limit
            .min((to - low).abs().max((to - high).abs()).length())
            .min(1e6);
        let (mut searched, mut radius) = (-1.0, farthest.min(0.5));
        while searched < farthest {
            let triangles = self
                .within_on(Bounds::round([to]).grown(radius), storey)
                .into_iter();
            let mut places: Vec<(f32, Place)> = triangles
                .filter(|&triangle| !self.triangle(triangle).closed)
                .map(|triangle| self.nearest_in(triangle, to))
                .filter(|&place| same_storey(self.storey(place), storey))
                .map(|place| (place.at.distance(to), place))
                .filter(|&(distance, _)| searched < distance && distance <= radius)
                .collect();
            places.sort_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, place)) = places.into_iter().find(|&(_, place)| suits(place)) {
                return Some(place);
            }
            (searched, radius) = (radius, farthest.min(radius * 3.0));
        }
        None
    }

    /// The nearest ground to stand on, however far. A slit will do for someone who is in it, or if there is nothing else.
    pub fn footing(&self, to: Vec2, storey: f32) -> Option<Place> {
        let within = |limit: f32| {
            let roomy = self.nearest(to, storey, limit, |place| self.is_roomy(place.triangle));
            roomy.or_else(|| self.nearest(to, storey, limit, |_| true))
        };
        within(1.5 * CLEARANCE).or_else(|| within(f32::MAX))
    }

    /// A millimetre inside the triangle, where rounding cannot put it out.
    pub fn nearest_in(&self, index: u32, to: Vec2) -> Place {
        let triangle = self.triangle(index);
        Place {
            at: triangle.nearest(to).move_towards(triangle.centre(), 0.001),
            triangle: index,
        }
    }

    /// A piece that is one point.
    pub fn piece_at(&self, place: Place) -> Piece {
        Piece {
            triangle: place.triangle,
            part: [place.at; 2],
            span: [place.at; 2],
            storey: self.storey(place),
            toll: 0.0,
        }
    }

    /// The parts of a segment that lie on a storey's floor, open or closed.
    pub fn pieces(&self, segment: Segment, storey: f32) -> Vec<Piece> {
        let triangles = self.within_on(Bounds::round(segment), storey).into_iter();
        let mut parts: Vec<(u32, [f32; 2])> = triangles
            .filter(|&index| self.is_floor_of(index, storey))
            .filter_map(|index| Some((index, self.triangle(index).clip(segment)?)))
            .collect();
        parts.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        let at = |share: f32| segment[0].lerp(segment[1], share);
        let length = segment[0].distance(segment[1]);
        let runs = parts.chunk_by(|a, b| (b.1[0] - a.1[1]) * length < 0.01);
        runs.flat_map(|run| {
            let span = [run[0].1[0], run[run.len() - 1].1[1]].map(at);
            run.iter().map(move |&(triangle, shares)| Piece {
                triangle,
                part: shares.map(at),
                span,
                storey,
                toll: 0.0,
            })
        })
        .collect()
    }
}
