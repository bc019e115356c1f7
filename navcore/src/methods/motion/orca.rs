//! Optimal reciprocal collision avoidance, by the crate `dodgy_2d`. Everything is measured from
//! the walker.

use std::borrow::Cow;

use dodgy_2d::{Agent, AvoidanceOptions, Obstacle};
use glam::Vec2;
use rayon::prelude::*;

use super::situation::{BATCH, STEP, Situation, offset};
use crate::geometry::distance_to;
use crate::mesh::{Mesh, NONE, Place};
use crate::motion::Body;

/// Metres within which others are avoided.
pub const REACH: f32 = 2.0;
const MOST_NEIGHBOURS: usize = 10;
/// Metres a second at which even those who mean to stand step aside.
const STEPPING_ASIDE: f32 = 1.0;
const OPTIONS: AvoidanceOptions = AvoidanceOptions {
    // The mesh's walls are grown by half a body already.
    obstacle_margin: 0.005,
    time_horizon: 1.0,
    obstacle_time_horizon: 2.0 * STEP,
};

pub fn step(bodies: &[Body], situations: &[Situation], mesh: &Mesh) -> Vec<Place> {
    let everyone = situations.par_iter().with_min_len(BATCH).enumerate();
    let end = |(index, situation): (usize, &Situation)| match situation.place.triangle {
        NONE => situation.place,
        _ => mesh.slide(
            situation.place,
            velocity(index, situation, bodies, mesh) * STEP,
        ),
    };
    everyone.map(end).collect()
}

fn velocity(index: usize, situation: &Situation, bodies: &[Body], mesh: &Mesh) -> Vec2 {
    let body = &bodies[index];
    let neighbour = |&other: &usize| {
        let mut at = offset(index, other, body.at, bodies[other].at);
        // Of two who would be on one spot after this step, the crate picks a way out at random.
        if (body.velocity - bodies[other].velocity).distance_squared(at / STEP) < 1e-8 {
            at *= 1.01;
        }
        Cow::Owned(agent(&bodies[other], at))
    };
    let nearest = situation.neighbours.iter().take(MOST_NEIGHBOURS);
    let neighbours: Vec<Cow<Agent>> = nearest.map(neighbour).collect();
    if neighbours.is_empty() {
        return situation.desired;
    }
    let top_speed = situation.desired.length().max(STEPPING_ASIDE);
    let walls = mesh.walls_near(situation.place.triangle).iter();
    let obstacles: Vec<Cow<Obstacle>> = walls
        .filter(|&&wall| distance_to(wall, body.at) < top_speed * OPTIONS.obstacle_time_horizon)
        .map(|&[a, b]| {
            // The crate has the ground on the right.
            let vertices = vec![foreign(b - body.at), foreign(a - body.at)];
            Cow::Owned(Obstacle::Open { vertices })
        })
        .collect();
    let velocity = agent(body, Vec2::ZERO).compute_avoiding_velocity(
        &neighbours,
        &obstacles,
        foreign(situation.desired),
        top_speed,
        STEP,
        &OPTIONS,
    );
    match velocity.is_finite() {
        true => Vec2::from(velocity.to_array()).clamp_length_max(top_speed),
        false => Vec2::ZERO,
    }
}

fn agent(body: &Body, at: Vec2) -> Agent {
    Agent {
        position: foreign(at),
        velocity: foreign(body.velocity),
        radius: body.radius,
        avoidance_responsibility: 1.0,
    }
}

/// The crate has another version of `glam`.
fn foreign(vector: Vec2) -> dodgy_2d::Vec2 {
    vector.to_array().into()
}
