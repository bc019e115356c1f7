//! Putting everyone back on the ground after it has changed.

use super::population::Population;
use super::steering::LOOK_EVERY;
use crate::mesh::{Mesh, NONE, Place};
use crate::route::{OUTDATED, Routes};

/// Metres that people go out of their way, so as not to be shut in a chink.
const A_STEP: f32 = 1.5;
/// Metres that are searched for ground in plain sight, before ground round a corner will do.
const IN_SIGHT: f32 = 30.0;

impl Population {
    /// Whoever is under something new steps to its nearer side, but never through a wall that was there before.
    pub fn resettle(&mut self, old: &Mesh, new: &Mesh) {
        self.crowd.change_each(|body, walker| {
            let was = walker.place(body);
            let storey = body.storey.round();
            let in_sight = |place: Place| was.triangle != NONE && old.sees(was, place.at, storey);
            let connected = |place: Place| {
                let before = old.locate(place.at, storey);
                before.is_some_and(|before| old.island(before.triangle) == old.island(was.triangle))
            };
            let place = (new.locate(was.at, body.storey))
                .or_else(|| {
                    new.nearest(was.at, storey, A_STEP, |place| {
                        new.is_roomy(place.triangle) && in_sight(place)
                    })
                })
                .or_else(|| new.nearest(was.at, storey, IN_SIGHT, in_sight))
                .or_else(|| new.nearest(was.at, storey, IN_SIGHT, connected))
                .or_else(|| new.footing(was.at, storey));
            walker.triangle = place.map_or(NONE, |place| place.triangle);
            if let Some(place) = place {
                (body.at, body.storey) = (place.at, new.storey(place));
            }
            (walker.from, walker.clear_for) = (walker.place(body), 0.0);
        });
        self.crowd.sort();
    }

    /// Has everyone think again. With `anew`, their targets have lost their meaning, and some routes are gone.
    /// Those whose route is still there then take turns over the next few steps, so that no step is long.
    pub fn rouse(&mut self, anew: bool, routes: &Routes, step: u32) {
        for walker in &mut self.crowd.walkers {
            let walks_on = walker.group == NONE
                && walker.triangle != NONE
                && walker.target != NONE
                && routes.wish(walker.route).is_some();
            if anew && walks_on {
                let turn = step.wrapping_add(walker.id) % LOOK_EVERY;
                walker.wake = walker.wake.min(step + (LOOK_EVERY - turn) % LOOK_EVERY);
                walker.target = OUTDATED;
                continue;
            }
            walker.wake = 0;
            if anew {
                (walker.route, walker.target) = (NONE, NONE);
            }
        }
    }
}
