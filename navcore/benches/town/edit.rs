//! How long a new barrier takes to reach the crowd, by the way that the window takes.

use std::sync::Arc;
use std::time::Instant;

use crowdsketch_navcore::scene::{Element, Scene};
use crowdsketch_navcore::{Playback, STEP};
use serde_json::json;

/// Metres.
const LENGTH: f64 = 12.0;
const BARRIERS: usize = 9;

/// Milliseconds.
pub struct Latency {
    /// For the mesh, the routes, and putting everyone on the new ground.
    pub edit: f64,
    /// For that and the next step, in which the first people turn.
    pub with_step: f64,
}

/// Draws barriers across the paths of walkers, some seconds apart.
pub fn latencies(mut scene: Scene) -> Vec<Latency> {
    let mut playback = Playback::new(Arc::new(scene.clone())).expect("the scene is well formed");
    let mut times = Vec::new();
    for round in 1..=BARRIERS {
        let now = 3.3 * round as f64;
        playback.seek(now);
        let people = playback.simulation().snapshot().people;
        let Some(walker) = people.get(people.len() * round / (BARRIERS + 1)) else {
            break;
        };
        let ([x, y], [east, north]) = (walker.position, walker.heading.map(f64::from));
        let line = [-0.5, 0.5].map(|end| {
            [
                x + east - north * end * LENGTH,
                y + north + east * end * LENGTH,
            ]
        });
        let barrier = json!({"kind": "barrier", "line": line});
        let barrier: Element = serde_json::from_value(barrier).expect("the barrier is well formed");
        scene.add(barrier, playback.simulation().time());
        let edited = Arc::new(scene.clone());

        let began = Instant::now();
        playback.set_scene(edited).expect("the edit is well formed");
        let edit = 1e3 * began.elapsed().as_secs_f64();
        playback.seek(now + STEP);
        let with_step = 1e3 * began.elapsed().as_secs_f64();
        times.push(Latency { edit, with_step });
    }
    times
}
