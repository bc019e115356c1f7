//! Walls, gaps and the faults that the soak has found.

use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, rectangle, scene, scene_with, with};
use crate::trial::{Trial, Variant};

/// A wall across a room at x = 10, with one gap.
fn room_with_gap(gap: f64, depth: f64, more: &[Value]) -> Vec<Value> {
    let exits = [
        across("exit", "west", 0.0, [0.0, 6.0]),
        across("exit", "east", 20.0, [0.0, 6.0]),
    ];
    let walls = [
        floor(20.0, 6.0),
        block([10.0, -1.0, 10.0 + depth, 3.0]),
        block([10.0, 3.0 + gap, 10.0 + depth, 7.0]),
    ];
    [&walls[..], &exits, more].concat()
}

fn bound(bounds: [f64; 4], count: usize, exit: &str) -> Value {
    with(crowd(bounds, count), json!({"exits": {exit: 1}}))
}

#[test]
fn people_from_either_side_do_not_wedge_in_a_narrow_door() {
    let scene = scene(room_with_gap(
        0.5,
        0.3,
        &[bound([5.0, 0.0, 9.8, 6.0], 60, "east")],
    ));
    assert!((0..8).all(|seed| Trial::run(&scene, Variant(seed), 300.0).clears(60) < 150.0));
}

#[test]
fn two_crowds_get_through_a_gap_too_narrow_to_pass_in() {
    let scene = scene(room_with_gap(
        0.38,
        1.5,
        &[
            bound([5.0, 0.0, 9.8, 6.0], 12, "east"),
            bound([12.0, 0.0, 16.0, 6.0], 12, "west"),
        ],
    ));
    for seed in 0..4 {
        let trial = Trial::run(&scene, Variant(seed), 900.0);
        assert_eq!(
            [trial.summary.exits["east"], trial.summary.exits["west"]],
            [12, 12],
            "seed {seed}: {:?}",
            trial.last.people
        );
    }
}

#[test]
fn two_dense_streams_get_round_one_corner() {
    let north = json!({"kind": "exit", "name": "north", "line": [[15, 18], [17.5, 18]]});
    let streams = [
        bound([2.0, 0.0, 13.0, 2.5], 50, "north"),
        bound([15.0, 5.0, 17.5, 16.0], 50, "west"),
    ];
    let street = [
        floor(17.5, 18.0),
        block([-1.0, 2.5, 15.0, 19.0]),
        north,
        across("exit", "west", 0.0, [0.0, 2.5]),
    ];
    let scene = scene([&street[..], &streams].concat());
    let times: Vec<f64> = (0..4)
        .map(|seed| Trial::run(&scene, Variant(seed), 400.0).clears(100))
        .collect();
    assert!(times.iter().all(|&time| time < 200.0), "{times:?}");
}

#[test]
fn people_whose_exit_is_out_of_reach_take_another() {
    let scene = scene(room_with_gap(
        0.3,
        0.3,
        &[bound([5.0, 0.0, 9.8, 6.0], 10, "east")],
    ));
    assert_eq!(
        Trial::run(&scene, Variant(1), 100.0).summary.exits["west"],
        10
    );
}

#[test]
fn floors_that_touch_are_one_however_they_are_turned() {
    let corridor = json!({"kind": "floor", "outline": rectangle([7.0, 2.1, 20.0, 4.3])});
    let scene = scene([
        floor(7.0, 7.0),
        corridor,
        across("exit", "out", 20.0, [2.1, 4.3]),
        crowd([0.0, 0.0, 5.0, 5.0], 3),
    ]);
    assert!((0..12).all(|seed| Trial::run(&scene, Variant(seed), 60.0).summary.left == 3));
}

#[test]
fn people_under_a_new_barrier_step_to_its_nearer_side() {
    let standing = json!({"kind": "crowd", "positions": [[4.9, 1], [5.1, 3]], "delay": 100});
    let barrier = with(
        across("barrier", "new", 5.0, [0.0, 4.0]),
        json!({"width": 0.6}),
    );
    let trial = Trial::run(
        &scene_with(
            [floor(10.0, 4.0), standing, barrier],
            json!({"timeline": [{"element": "new", "from": 1}]}),
        ),
        Variant(1),
        2.0,
    );
    let [west, east] = [0, 1].map(|id| trial.tracks[id].at(1.0).unwrap().x);
    assert!(
        (4.5..4.7).contains(&west) && (5.3..5.5).contains(&east),
        "{west}, {east}"
    );
}

#[test]
fn people_who_are_heaped_up_by_a_wide_barrier_part_within_two_seconds() {
    let barrier = with(
        across("barrier", "new", 5.0, [0.0, 3.0]),
        json!({"width": 4}),
    );
    let elements = [
        floor(12.0, 3.0),
        across("exit", "west", 0.0, [0.0, 3.0]),
        across("exit", "east", 12.0, [0.0, 3.0]),
        crowd([2.0, 0.0, 8.0, 3.0], 50),
        barrier,
    ];
    let scene = scene_with(
        elements,
        json!({"timeline": [{"element": "new", "from": 0.5}]}),
    );
    assert!((0..6).all(|seed| Trial::run(&scene, Variant(seed), 100.0).summary.left == 50));
}

#[test]
fn a_new_barrier_never_pushes_anyone_through_the_wall_of_their_cell() {
    let cell = json!({"kind": "barrier", "line": [[2, 1], [3.2, 1], [3.2, 2.2], [2, 2.2], [2, 1]], "width": 0.02});
    let barrier = with(
        across("barrier", "new", 2.95, [0.0, 4.0]),
        json!({"width": 0.7}),
    );
    let elements = [
        floor(10.0, 4.0),
        across("exit", "out", 10.0, [0.0, 4.0]),
        cell,
        json!({"kind": "crowd", "positions": [[3, 1.6]]}),
        barrier,
    ];
    let trial = Trial::run(
        &scene_with(
            elements,
            json!({"timeline": [{"element": "new", "from": 1}]}),
        ),
        Variant(0),
        60.0,
    );
    assert_eq!(trial.summary.stuck, 1);
}

#[test]
fn whoever_is_about_to_walk_into_a_new_barrier_turns_in_the_next_step() {
    let walkers = json!({"kind": "crowd", "positions": [[1, 10], [1, 2], [1, 18]]});
    let barrier = across("barrier", "new", 5.0, [7.0, 14.0]);
    let open = [
        floor(40.0, 20.0),
        across("exit", "out", 40.0, [0.0, 20.0]),
        walkers,
    ];
    let timeline = json!({"timeline": [{"element": "new", "from": 1.5}]});
    let fenced = scene_with([&open[..], &[barrier]].concat(), timeline);
    let [open, fenced] = [scene(open), fenced].map(|it| Trial::run(&it, Variant(0), 60.0));
    let turned = |time| fenced.tracks[0].at(time).unwrap().y - open.tracks[0].at(time).unwrap().y;
    assert!(turned(1.5) == 0.0 && turned(1.6) < -0.02, "{}", turned(1.6));
    assert_eq!(fenced.summary.left, 3);
    for id in [1, 2] {
        assert!((fenced.tracks[id].length() - open.tracks[id].length()).abs() < 0.01);
    }
}
