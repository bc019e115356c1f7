//! Putting everyone back on the ground after it has changed.

use super::population::Population;
use crate::mesh::{Mesh, NONE, Place};

/// Metres that are searched for ground in plain sight, before ground round a corner will do.
const IN_SIGHT: f32 = 30.0;

impl Population {
    /// Whoever is under something new steps to its nearer side, but never through a wall that was there before.
    pub fn resettle(&mut self, old: &Mesh, new: &Mesh) {
        for (body, walker) in self.crowd.bodies.iter_mut().zip(&mut self.crowd.walkers) {
            let was = walker.place(body);
            let storey = body.storey.round();
            let is_roomy = |place: &Place| new.is_roomy(place.triangle);
            let in_sight = |place: Place| {
                is_roomy(&place) && was.triangle != NONE && old.sees(was, place.at, storey)
            };
            let connected = |place: Place| {
                let before = old.locate(place.at, storey);
                is_roomy(&place)
                    && before.is_some_and(|before| {
                        old.island(before.triangle) == old.island(was.triangle)
                    })
            };
            let stays = new.locate(was.at, body.storey);
            let place = (stays.filter(is_roomy))
                .or_else(|| new.nearest(was.at, storey, IN_SIGHT, in_sight))
                .or(stays)
                .or_else(|| new.nearest(was.at, storey, IN_SIGHT, connected))
                .or_else(|| new.footing(was.at, storey));
            walker.triangle = place.map_or(NONE, |place| place.triangle);
            if let Some(place) = place {
                (body.at, body.storey) = (place.at, new.storey(place));
            }
            walker.from = walker.place(body);
        }
        self.crowd.sort();
    }

    /// Has everyone think again. With `anew`, the routes that they had are gone.
    pub fn rouse(&mut self, anew: bool) {
        for walker in &mut self.crowd.walkers {
            walker.wake = 0;
            if anew {
                (walker.route, walker.target) = (NONE, NONE);
            }
        }
    }
}
