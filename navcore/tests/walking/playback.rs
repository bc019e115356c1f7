//! The same scene gives the same run, however it is come by.

use std::sync::Arc;

use crowdsketch_navcore::scene::{Action, Barrier, Element, Group, Kind, Order, Scene};
use crowdsketch_navcore::{Person, Playback, Simulation, Summary};
use serde_json::json;

use crate::plans::{Chance, crowd, rectangle, with};
use crate::soak::random_scene;

fn state(simulation: &Simulation) -> (f64, Vec<Person>, Summary) {
    let snapshot = simulation.snapshot();
    (snapshot.time, snapshot.people, snapshot.summary)
}

fn fresh_run(scene: &Scene, time: f64) -> (f64, Vec<Person>, Summary) {
    let mut simulation = Simulation::new(scene).unwrap();
    while simulation.time() < time - 0.05 {
        simulation.step();
    }
    state(&simulation)
}

fn edit(scene: &mut Scene, chance: &mut Chance, time: f64) {
    let whole = scene.bounds().unwrap();
    let line = vec![chance.point(whole), chance.point(whole)];
    match chance.below(5) {
        0 | 1 => {
            let mut barrier = Barrier::default();
            barrier.line = line;
            scene.add(Element::new(Kind::Barrier(barrier)), time);
        }
        2 => scene.erase(1 + chance.below(scene.elements.len() - 1), time),
        3 => scene.groups.push(Group::new(
            scene.unused_name("group"),
            time,
            rectangle([0.0, 0.0, line[0][0], whole[3]]),
        )),
        _ => {
            let mut order = Order::new(Action::Follow { line });
            (order.at, order.now) = (Some(time), chance.below(2) == 0);
            scene
                .groups
                .last_mut()
                .into_iter()
                .for_each(|group| group.orders.push(order.clone()));
        }
    }
}

#[test]
fn live_edits_and_scrubbing_show_what_a_fresh_run_does() {
    for seed in 0..25 {
        let (mut scene, mut chance) = (random_scene(seed), Chance(seed));
        let mut playback = Playback::new(Arc::new(scene.clone())).unwrap();
        let mut time = 0.0f64;
        for _ in 0..10 {
            time = (time * 10.0 + [0.0, 0.0, 7.0, 30.0, 64.0, -23.0][chance.below(6)])
                .round()
                .max(0.0)
                / 10.0;
            playback.seek(time);
            let lag = [0.0, 0.0, 0.7][chance.below(3)];
            edit(&mut scene, &mut chance, (time - lag).max(0.0));
            playback.set_scene(Arc::new(scene.clone())).unwrap();
            playback.seek(time);
            assert!(
                state(playback.simulation()) == fresh_run(&scene, time),
                "seed {seed} at {time} s"
            );
        }
    }
}

#[test]
fn an_edit_leaves_what_was_seen_before_it_alone() {
    for seed in 0..25 {
        let (mut scene, mut chance) = (random_scene(seed), Chance(seed));
        let seen = fresh_run(&scene, 9.9).1;
        (0..4).for_each(|_| edit(&mut scene, &mut chance, 10.0));
        assert!(fresh_run(&scene, 9.9).1 == seen, "seed {seed}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for seed in 0..4 {
        let mut scene = random_scene(seed);
        // A wide floor beside the random one holds enough people to be shared out among threads.
        let square = [-60.0, -30.0, 0.0, 40.0];
        let more = [
            json!({"kind": "floor", "outline": rectangle(square)}),
            with(
                crowd(square, 4500),
                json!({"exits": {"east": 1, "west": 1}}),
            ),
        ];
        scene
            .elements
            .extend(more.map(|element| serde_json::from_value::<Element>(element).unwrap()));
        let on_threads = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| fresh_run(&scene, 12.0))
        };
        assert!(on_threads(1) == on_threads(3), "seed {seed}");
    }
}

#[test]
fn another_seed_gives_another_run() {
    let mut scene = random_scene(0);
    let first = fresh_run(&scene, 1.0);
    scene.seed = 1;
    assert!(fresh_run(&scene, 1.0) != first);
}
