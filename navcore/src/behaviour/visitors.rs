//! Those who are steered by hand, one for each of the scene's walks.
//!
//! A visitor is a walker like any other, so people avoid them, walls stop them and stairs carry
//! them. They have no journey, join no group, and pass gates, counters and exits unnoticed.

use std::sync::Arc;

use glam::Vec2;

use super::population::Population;
use super::state::{Gain, Journey, PersonState};
use crate::clock::{NEVER, seconds, steps};
use crate::mesh::{Mesh, Place};
use crate::motion::{Body, Walker};
use crate::scene::{MOST_WALKS, Scene, Walk};

/// The id of the first walk's visitor. The crowd's own ids, and so its random numbers, stay as they were.
const FIRST_ID: u32 = u32::MAX - 2 * MOST_WALKS as u32;
/// Metres. Bodies are soft, and brush past each other too closely for an eye. So a visitor takes
/// more room than anyone, which also gives them the right of way.
const RADIUS: f32 = 0.34;
/// Metres ahead that a visitor aims.
const AIM: f32 = 3.0;
/// Metres from others at which a visitor appears, if there is such a place close by.
const ELBOW_ROOM: f32 = 0.6;

impl Walker {
    /// The index of the walk that they take, if they are a visitor.
    pub fn walk(&self) -> Option<u32> {
        self.id.checked_sub(FIRST_ID)
    }

    pub fn is_visitor(&self) -> bool {
        self.walk().is_some()
    }
}

fn is_under_way(walk: &Walk, step: u32) -> bool {
    (steps(walk.at)..walk.until.map_or(NEVER, steps)).contains(&step)
}

impl Population {
    /// Brings in the visitors whose walks begin at this step, and takes out those whose walks end.
    pub fn change_visitors(&mut self, scene: &Scene, mesh: &Mesh, step: u32) {
        for (id, walk) in (FIRST_ID..).zip(&scene.walks) {
            if walk.until.map(steps) == Some(step) {
                if let Some(index) = self.index_of(id) {
                    self.release(index);
                    self.crowd.sort();
                }
            } else if steps(walk.at) == step {
                self.let_in(id, walk, scene.storey_of(walk.level.as_deref()), mesh, step);
            }
        }
    }

    pub fn steer_visitors(&mut self, scene: &Scene, step: u32) {
        let walks = (FIRST_ID..).zip(&scene.walks);
        for (id, walk) in walks.filter(|(_, walk)| is_under_way(walk, step)) {
            let Some(index) = self.index_of(id) else {
                continue;
            };
            let [_, east, north, _] = walk.move_at(seconds(step)).unwrap_or_default();
            let velocity = Vec2::new(east as f32, north as f32);
            let mut person = self.person(index);
            let at = person.body.at;
            person.walk_to(at + velocity.normalize_or_zero() * AIM, velocity.length());
            // Whoever walks into a wall on purpose is in no deadlock, and is not stuck.
            person.state.note_progress(at, step);
        }
    }

    fn index_of(&self, id: u32) -> Option<usize> {
        self.crowd.iter().position(|(_, walker)| walker.id == id)
    }

    fn let_in(&mut self, id: u32, walk: &Walk, storey: f32, mesh: &Mesh, step: u32) {
        let Some(nearest) = mesh.footing(mesh.frame.local(walk.start), storey) else {
            return;
        };
        let is_free = |place: &Place| {
            let mut is_free = true;
            self.crowd
                .near(place.at, storey, ELBOW_ROOM, |_| is_free = false);
            is_free
        };
        // Outwards along the spiral of a sunflower's seeds, to 2 m.
        let mut spiral = (0..64).map(|seed| {
            let (sine, cosine) = libm::sincosf(2.4 * seed as f32);
            mesh.slide(
                nearest,
                Vec2::new(cosine, sine) * 0.25 * (seed as f32).sqrt(),
            )
        });
        let place = spiral.find(is_free).unwrap_or(nearest);
        let body = Body {
            at: place.at,
            radius: RADIUS,
            storey: mesh.storey(place),
            ..Body::default()
        };
        let arrival = Gain { at: place.at, step };
        let state = PersonState::new(0.0, NEVER, Journey::default(), Arc::default(), arrival);
        self.add_as(id, body, place.triangle, state);
        self.crowd.sort();
    }
}
