//! The spots in a circle that people come to and leave one by one.

use glam::Vec2;

use super::gather::Circle;
use crate::clock::steps;
use crate::mesh::{Mesh, Place};

/// Steps for which a spot stays someone's after they were last looked at. So nobody has to give one back.
const KEPT_FOR: u32 = steps(1.5);

#[derive(Clone, Debug)]
pub(super) struct SharedSpots {
    pub circle: Circle,
    /// Metres from the anchor to the outermost spot that is on offer.
    pub reach: f32,
    anchor: Option<Place>,
    /// From the anchor outwards. They are found as they are needed.
    spots: Vec<Vec2>,
    /// How many people they were found for.
    room: usize,
    /// The step from which each spot is free.
    free_from: Vec<u32>,
}

impl SharedSpots {
    pub fn new(circle: Circle) -> Self {
        Self {
            circle,
            reach: 0.0,
            anchor: None,
            spots: Vec::new(),
            room: 0,
            free_from: Vec::new(),
        }
    }

    pub fn forget_ground(&mut self) {
        (self.anchor, self.room) = (None, 0);
    }

    /// The ground nearest the centre that the first comer could walk to.
    pub fn anchor(&mut self, mesh: &Mesh, approach: Place) -> Option<Place> {
        let nearest = || self.circle.anchor(mesh, mesh.island(approach.triangle));
        self.anchor = self.anchor.or_else(nearest);
        self.anchor
    }

    /// A free spot on the far side, so that nobody has to pass those who stand, and its number.
    pub fn take(
        &mut self,
        mesh: &Mesh,
        anchor: Place,
        from: Vec2,
        step: u32,
    ) -> Option<(usize, Vec2)> {
        let people = 1 + self.free_from.iter().filter(|&&free| free > step).count();
        if people > self.room {
            self.room = 2 * people;
            self.spots = self.circle.spots(mesh, anchor, self.room);
            let known = self.spots.len().max(self.free_from.len());
            self.free_from.resize(known, 0);
        }
        let filled = self.circle.filled(people);
        let inside = (self.spots).partition_point(|spot| spot.distance(anchor.at) <= filled);
        let on_offer = &self.spots[..inside.max(people).min(self.spots.len())];
        self.reach = on_offer.last()?.distance(anchor.at);
        let beyond = from + (anchor.at - from).normalize_or_zero() * Circle::span(self.reach);
        let distance = |spot: &(usize, Vec2)| spot.1.distance_squared(beyond);
        (on_offer.iter().copied().enumerate())
            .filter(|&(spot_number, _)| self.free_from[spot_number] <= step)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn keep(&mut self, spot_number: usize, step: u32) {
        self.free_from[spot_number] = step + KEPT_FOR;
    }
}
