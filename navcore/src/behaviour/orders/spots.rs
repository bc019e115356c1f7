//! Who gets which spot in a circle. The far side fills first, so that nobody has to pass those who stand.

use glam::Vec2;
use rstar::RTree;

use super::circle::Circle;
use crate::behaviour::population::Population;
use crate::clock::steps;
use crate::mesh::Mesh;

/// Steps for which a shared spot stays someone's after they were last looked at. So nobody has to give one back.
const KEPT_FOR: u32 = steps(1.5);

/// The spots of a group, whose number is known beforehand.
#[derive(Clone, Debug, Default)]
pub(super) struct GroupSpots {
    free: RTree<[f32; 2]>,
    /// The direction in which the group comes in.
    towards: Vec2,
}

impl GroupSpots {
    /// Lays out the spots. Those who have arrived stay where they are, and the others choose again.
    pub fn new(
        mesh: &Mesh,
        circle: &mut Circle,
        people: &mut Population,
        members: &[usize],
    ) -> Self {
        let island_of = |&member: &usize| mesh.island(people.crowd.walkers[member].triangle);
        let mut islands: Vec<u32> = members.iter().map(island_of).collect();
        islands.sort_unstable();
        let most = islands.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let Some(anchor) = most.and_then(|run| circle.anchor_on(mesh, run[0])) else {
            return Self::default();
        };
        let spots = circle.spots(mesh, anchor, members.len());
        let distances = spots.iter().map(|spot| spot.distance(anchor.at));
        circle.reach = distances.fold(0.0, f32::max);
        let mut spots = Self {
            free: RTree::bulk_load(spots.iter().map(Vec2::to_array).collect()),
            towards: Vec2::ZERO,
        };
        for &member in members {
            let person = people.person(member);
            let (at, role) = (person.body.at, &mut person.state.role);
            role.spot = (role.has_arrived && spots.take_nearest(at).is_some()).then_some(at);
        }
        spots
    }

    fn take_nearest(&mut self, to: Vec2) -> Option<Vec2> {
        (self.free.pop_nearest_neighbor(&to.to_array())).map(Vec2::from)
    }

    /// Gives a spot to each member who has come near.
    pub fn hand_out(
        &mut self,
        mesh: &Mesh,
        circle: &Circle,
        people: &mut Population,
        members: &[usize],
    ) {
        let Some(anchor) = circle.anchor else { return };
        let is_choosing = |&member: &usize| {
            let (body, walker) = people.crowd.get(member);
            people.state(walker).role.spot.is_none()
                && circle.is_at_hand(mesh, anchor, walker.place(body))
        };
        let mut choosing: Vec<usize> = members.iter().copied().filter(is_choosing).collect();
        if self.towards == Vec2::ZERO && !choosing.is_empty() {
            self.towards =
                (anchor.at - people.middle_and_spread(&choosing).0).normalize_or(Vec2::X);
        }
        let depth = |&member: &usize| self.towards.dot(people.crowd.bodies[member].at);
        choosing.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        // With spots to spare, there is no need to go far in.
        let pull = (members.len() as f32 / self.free.size().max(1) as f32).min(1.0);
        for member in choosing {
            let person = people.person(member);
            let beyond = person.body.at + self.towards * circle.span() * pull;
            person.state.role.spot = self.take_nearest(beyond).or(Some(anchor.at));
        }
    }
}

/// The spots of a trigger's circle, which people come to and leave one by one.
#[derive(Clone, Debug, Default)]
pub(super) struct SharedSpots {
    /// The spots from the anchor outwards. They are found as they are needed.
    spots: Vec<Vec2>,
    /// How many people they were found for on the present ground.
    pub room: usize,
    /// The step from which each spot is free.
    free_from: Vec<u32>,
}

impl SharedSpots {
    /// Gives the number of a free spot, and where it is.
    pub fn take(
        &mut self,
        mesh: &Mesh,
        circle: &mut Circle,
        from: Vec2,
        step: u32,
    ) -> Option<(usize, Vec2)> {
        let anchor = circle.anchor?;
        let people = 1 + self.free_from.iter().filter(|&&free| free > step).count();
        if people > self.room {
            self.room = 2 * people;
            self.spots = circle.spots(mesh, anchor, self.room);
            let known = self.spots.len().max(self.free_from.len());
            self.free_from.resize(known, 0);
        }
        let filled = circle.filled(people);
        let inside = (self.spots).partition_point(|spot| spot.distance(anchor.at) <= filled);
        let on_offer = &self.spots[..inside.max(people).min(self.spots.len())];
        circle.reach = on_offer.last()?.distance(anchor.at);
        let beyond = from + (anchor.at - from).normalize_or_zero() * circle.span();
        let distance = |spot: &(usize, Vec2)| spot.1.distance_squared(beyond);
        (on_offer.iter().copied().enumerate())
            .filter(|&(number, _)| self.free_from[number] <= step)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn keep(&mut self, number: usize, step: u32) {
        self.free_from[number] = step + KEPT_FOR;
    }
}
