//! A group gathers in a circle, or round it when it is full.

use std::f32::consts::PI;

use glam::Vec2;
use rstar::RTree;

use super::person::{PersonMut, StepContext};
use super::population::Population;
use super::state::OrderRole;
use crate::clock::steps;
use crate::mesh::{Mesh, Place, same_storey};
use crate::motion::Body;
use crate::route::{Goal, Prefer};

/// People per square metre in a full circle.
const FULL_DENSITY: f32 = 2.2;
/// The fewest people per square metre that a roomy circle is filled with.
const LEAST_DENSITY: f32 = 0.4;
/// Metres from the outermost spot at which members choose theirs.
const CHOOSING: f32 = 2.5;
/// The turn from one seed of a sunflower to the next, which spreads them evenly.
const GOLDEN_TURN: Vec2 = Vec2::new(-0.737_368_9, 0.675_490_3);

#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    pub centre: Vec2,
    pub radius: f32,
    pub storey: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Gathering {
    pub circle: Circle,
    anchor: Option<Place>,
    free_spots: RTree<[f32; 2]>,
    /// Metres from the anchor to the outermost spot.
    reach: f32,
    /// The side that the group comes from fills last, so that nobody has to pass those who stand.
    towards: Vec2,
}

impl Gathering {
    pub fn new(mesh: &Mesh, circle: Circle, people: &mut Population, members: &[usize]) -> Self {
        let mut gathering = Self {
            circle,
            anchor: None,
            free_spots: RTree::new(),
            reach: 0.0,
            towards: Vec2::ZERO,
        };
        members
            .iter()
            .for_each(|&member| people.person(member).state.role = OrderRole::default());
        gathering.lay_on(mesh, people, members);
        gathering
    }

    /// Lays out the spots. Those who have arrived stay where they are, and the others choose again.
    pub fn lay_on(&mut self, mesh: &Mesh, people: &mut Population, members: &[usize]) {
        let mut islands: Vec<u32> = members
            .iter()
            .map(|&member| mesh.island(people.crowd.walkers[member].triangle))
            .collect();
        islands.sort_unstable();
        let island = islands
            .chunk_by(|a, b| a == b)
            .max_by_key(|run| run.len())
            .map(|run| run[0]);
        self.anchor = island.and_then(|island| self.circle.anchor(mesh, island));
        let Some(anchor) = self.anchor else { return };
        let spots = self.circle.spots(mesh, anchor, members.len());
        self.free_spots = RTree::bulk_load(spots.iter().map(Vec2::to_array).collect());
        self.reach = spots
            .iter()
            .map(|spot| spot.distance(anchor.at))
            .fold(0.0, f32::max);
        self.towards = Vec2::ZERO;
        for &member in members {
            let person = people.person(member);
            let at = person.body.at;
            person.state.role.spot = person
                .state
                .role
                .has_arrived
                .then(|| self.take_spot_nearest(at).map(|_| at))
                .flatten();
        }
    }

    fn take_spot_nearest(&mut self, to: Vec2) -> Option<Vec2> {
        (self.free_spots.pop_nearest_neighbor(&to.to_array())).map(Vec2::from)
    }

    pub fn lead_on(
        &mut self,
        context: &mut StepContext,
        people: &mut Population,
        members: &[usize],
    ) {
        let Some(anchor) = self.anchor else {
            return members
                .iter()
                .for_each(|&member| people.person(member).give_up());
        };
        self.hand_out_spots(&context.site.mesh, anchor, people, members);
        for &member in members {
            self.circle
                .lead(context, anchor, self.reach, &mut people.person(member));
        }
    }

    fn hand_out_spots(
        &mut self,
        mesh: &Mesh,
        anchor: Place,
        people: &mut Population,
        members: &[usize],
    ) {
        let is_choosing = |&member: &usize| {
            let (body, walker) = (&people.crowd.bodies[member], &people.crowd.walkers[member]);
            people.state(walker).role.spot.is_none()
                && self
                    .circle
                    .is_at_hand(mesh, anchor, self.reach, walker.place(body))
        };
        let mut choosing: Vec<usize> = members.iter().copied().filter(is_choosing).collect();
        if self.towards == Vec2::ZERO && !choosing.is_empty() {
            self.towards =
                (anchor.at - people.middle_and_spread(&choosing).0).normalize_or(Vec2::X);
        }
        let towards = self.towards;
        choosing.sort_by(|&a, &b| {
            towards
                .dot(people.crowd.bodies[b].at)
                .total_cmp(&towards.dot(people.crowd.bodies[a].at))
        });
        // With spots to spare, there is no need to go far in.
        let pull = (members.len() as f32 / self.free_spots.size().max(1) as f32).min(1.0);
        for member in choosing {
            let person = people.person(member);
            let at = person.body.at;
            let beyond = at + towards * Circle::span(self.reach) * pull;
            person.state.role.spot = self.take_spot_nearest(beyond).or(Some(anchor.at));
        }
    }
}

/// Every spot is in sight of an `anchor`, and within `reach` metres of it.
impl Circle {
    pub fn holds(&self, body: &Body) -> bool {
        body.at.distance(self.centre) < self.radius && same_storey(body.storey, self.storey)
    }

    /// The ground of an island that is nearest the centre.
    pub fn anchor(&self, mesh: &Mesh, island: u32) -> Option<Place> {
        mesh.nearest(self.centre, self.storey, f32::MAX, |place| {
            mesh.island(place.triangle) == island
        })
    }

    /// Metres from the anchor that so many people fill, unless they overflow.
    pub fn filled(&self, count: usize) -> f32 {
        (self.radius - 0.4).min((count as f32 / (PI * LEAST_DENSITY)).sqrt())
    }

    /// Metres from where people choose their spot to the far side.
    pub fn span(reach: f32) -> f32 {
        2.0 * reach + CHOOSING
    }

    /// Whether someone is near enough to choose their spot.
    pub fn is_at_hand(&self, mesh: &Mesh, anchor: Place, reach: f32, from: Place) -> bool {
        mesh.island(from.triangle) == mesh.island(anchor.triangle)
            && from.at.distance(anchor.at) < reach + CHOOSING
            && mesh.sees(from, anchor.at, self.storey)
    }

    /// Enough for so many people, from the anchor outwards.
    pub fn spots(&self, mesh: &Mesh, anchor: Place, count: usize) -> Vec<Vec2> {
        let filled = self.filled(count);
        let mut spots = Vec::new();
        let mut direction = Vec2::X;
        for seed in 0..(300 * count + 1000).min(300_000) {
            let distance = (seed as f32 / (PI * FULL_DENSITY)).sqrt();
            if distance > filled && spots.len() >= count {
                break;
            }
            direction = direction.rotate(GOLDEN_TURN).normalize();
            let spot = anchor.at + direction * distance;
            spots.extend(mesh.sees(anchor, spot, self.storey).then_some(spot));
        }
        spots
    }

    pub fn lead(
        &self,
        context: &mut StepContext,
        anchor: Place,
        reach: f32,
        person: &mut PersonMut,
    ) {
        let (at, pace) = (person.body.at, person.state.speed);
        let role = &mut person.state.role;
        if let Some(spot) = role.spot {
            let is_inside = at.distance(anchor.at) < reach.max(self.radius - 0.2) + 0.1;
            let is_hemmed_in = person.walker.slow_for > steps(if is_inside { 1.5 } else { 6.0 });
            if role.has_arrived {
                role.has_arrived = spot.distance(at) < 1.0;
            } else if spot.distance(at) < 0.25 || is_hemmed_in {
                (role.has_arrived, role.spot) = (true, Some(at));
            }
        }
        let role = *role;
        let in_sight = || {
            role.spot
                .filter(|&spot| context.site.mesh.sees(person.place(), spot, self.storey))
        };
        if role.has_arrived {
            person.stand();
        } else if let Some(spot) = in_sight() {
            person.walk_to(spot, pace);
        } else if role.spot.is_some() && at.distance(anchor.at) < 0.5 {
            (person.state.role.has_arrived, person.state.role.spot) = (true, Some(at));
        } else if !person.head_for(context, Goal::spot(anchor), Prefer::Shortest, pace) {
            person.give_up();
        }
    }
}
