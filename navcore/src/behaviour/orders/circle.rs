//! People wait in a circle, or round it when it is full.

use std::f32::consts::PI;

use glam::Vec2;

use crate::behaviour::person::{PersonMut, StepContext};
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
    centre: Vec2,
    radius: f32,
    storey: f32,
    /// The ground nearest the centre. Every spot is in sight of it.
    pub anchor: Option<Place>,
    /// Metres from the anchor to the outermost spot that is on offer.
    pub reach: f32,
}

impl Circle {
    pub fn new(centre: Vec2, radius: f32, storey: f32) -> Self {
        Self {
            centre,
            radius,
            storey,
            anchor: None,
            reach: 0.0,
        }
    }

    pub fn holds(&self, body: &Body) -> bool {
        body.at.distance(self.centre) < self.radius && same_storey(body.storey, self.storey)
    }

    /// Gives the anchor. If there is none yet, it is looked for on this island.
    pub fn anchor_on(&mut self, mesh: &Mesh, island: u32) -> Option<Place> {
        let is_on_it = |place: Place| mesh.island(place.triangle) == island;
        let nearest = || mesh.nearest(self.centre, self.storey, f32::MAX, is_on_it);
        self.anchor = self.anchor.or_else(nearest);
        self.anchor
    }

    /// Metres from the anchor that so many people fill, unless they overflow.
    pub fn filled(&self, count: usize) -> f32 {
        (self.radius - 0.4).min((count as f32 / (PI * LEAST_DENSITY)).sqrt())
    }

    /// Metres from where people choose their spot to the far side.
    pub fn span(&self) -> f32 {
        2.0 * self.reach + CHOOSING
    }

    /// Whether someone is near enough to choose their spot.
    pub fn is_at_hand(&self, mesh: &Mesh, anchor: Place, from: Place) -> bool {
        mesh.island(from.triangle) == mesh.island(anchor.triangle)
            && from.at.distance(anchor.at) < self.reach + CHOOSING
            && mesh.sees(from, anchor.at, self.storey)
    }

    /// Gives enough spots for so many people, from the anchor outwards.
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

    /// Leads a person to the circle, and then to their spot once they have one.
    pub fn lead(&self, context: &mut StepContext, person: &mut PersonMut) {
        let Some(anchor) = self.anchor else {
            return person.give_up();
        };
        let (at, pace) = (person.body.at, person.state.speed);
        let role = &mut person.state.role;
        if let Some(spot) = role.spot {
            let is_inside = at.distance(anchor.at) < self.reach.max(self.radius - 0.2) + 0.1;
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
