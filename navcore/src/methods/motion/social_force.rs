//! The social force model, in the form with body forces that Helbing, Farkas and Vicsek gave it.
//!
//! Forces are given for each kilogram of a person of 80 kg. They are stiff, so a step is cut into
//! shorter ones.

use glam::Vec2;
use rayon::prelude::*;

use super::situation::{BATCH, STEP, Situation, offset};
use crate::geometry::nearest_on;
use crate::mesh::{CLEARANCE, Mesh, NONE, Place};
use crate::motion::Body;

/// Metres between two centres at the start of a step, beyond which there is next to no force during it.
pub const REACH: f32 = 1.3;
const SUBSTEPS: u32 = 10;
const SUBSTEP: f32 = STEP / SUBSTEPS as f32;
/// Seconds in which a walker regains the velocity that they desire.
const RELAXATION: f32 = 0.5;
/// The repulsion between two who just touch: 2,000 N.
const REPULSION: f32 = 25.0;
/// Metres over which it falls to 1/e.
const RANGE: f32 = 0.08;
/// For each metre of overlap: 120,000 N.
const STIFFNESS: f32 = 1500.0;
/// For each metre of overlap and each metre a second of slip: 240,000 N.
const FRICTION: f32 = 3000.0;
/// The share of a slip that one contact may take away in a substep. More would overshoot.
const MOST_GRIP: f32 = 0.2;
/// No force makes anyone faster than so many times their desired speed, or than so many metres a second if that is more.
const TOP_SPEED: f32 = 1.3;

#[derive(Clone, Copy)]
struct State {
    place: Place,
    velocity: Vec2,
}

pub fn step(bodies: &[Body], situations: &[Situation], mesh: &Mesh) -> Vec<Place> {
    let start = |(body, situation): (&Body, &Situation)| State {
        place: situation.place,
        velocity: body.velocity,
    };
    let mut states: Vec<State> = bodies.iter().zip(situations).map(start).collect();
    for _ in 0..SUBSTEPS {
        let everyone = situations.par_iter().with_min_len(BATCH).enumerate();
        states = everyone
            .map(|(index, situation)| substep(index, situation, &states, bodies, mesh))
            .collect();
    }
    states.into_iter().map(|state| state.place).collect()
}

fn substep(
    index: usize,
    situation: &Situation,
    states: &[State],
    bodies: &[Body],
    mesh: &Mesh,
) -> State {
    let (State { place, velocity }, body) = (states[index], &bodies[index]);
    if place.triangle == NONE {
        return states[index];
    }
    let mut force = (situation.desired - velocity) / RELAXATION + from_walls(body, place, mesh);
    for &other in &situation.neighbours {
        let (towards, distance) =
            offset(index, other, place.at, states[other].place.at).normalize_and_length();
        let overlap = body.radius + bodies[other].radius - distance;
        let grip = (FRICTION * overlap.max(0.0)).min(MOST_GRIP / SUBSTEP);
        let slip = (states[other].velocity - velocity).dot(towards.perp());
        force += towards.perp() * grip * slip - towards * repulsion(overlap);
    }
    let top_speed = TOP_SPEED * situation.desired.length().max(1.0);
    let wanted = (velocity + force * SUBSTEP).clamp_length_max(top_speed);
    let to = mesh.slide(place, wanted * SUBSTEP);
    // Far from the origin a substep is rounded coarsely, so only a wall may change the velocity.
    let moved = (to.at - place.at) / SUBSTEP;
    let has_met_a_wall = moved.distance_squared(wanted) > 0.01;
    State {
        place: to,
        velocity: if has_met_a_wall { moved } else { wanted },
    }
}

fn repulsion(overlap: f32) -> f32 {
    REPULSION * libm::expf(overlap / RANGE) + STIFFNESS * overlap.max(0.0)
}

/// From the nearest wall on each side. Walls turn a walker but never hold them back, or else
/// nobody could enter a narrow door alone, or reach an exit that lies on a wall.
fn from_walls(body: &Body, place: Place, mesh: &Mesh) -> Vec2 {
    let facing = body.want.normalize_or(Vec2::X);
    let mut nearest = [(f32::INFINITY, Vec2::ZERO); 2];
    for wall in mesh.walls_near(place.triangle) {
        let wall = wall.map(|end| end - place.at);
        let inwards = (wall[1] - wall[0]).perp();
        let (towards, distance) = nearest_on(wall, Vec2::ZERO).normalize_and_length();
        let away = match distance > 0.01 {
            true => -towards,
            false => inwards.normalize_or_zero(),
        };
        let side = &mut nearest[usize::from(facing.perp_dot(away) < 0.0)];
        if distance < side.0 && away.dot(inwards) > 0.0 {
            *side = (distance, away);
        }
    }
    let [left, right] =
        nearest.map(|(distance, away)| away * repulsion(body.radius - CLEARANCE - distance));
    left + right - body.want * (left + right).dot(body.want).min(0.0)
}
