//! Entrances, exits, gates, flows, paint, areas and counters.

use serde_json::{Value, json};

use crate::audit::is_inside;
use crate::plans::{across, block, crowd, floor, rectangle, scene, scene_with, with};
use crate::trial::{Track, Trial, Variant};

/// A hall 40 m by 20 m, which people cross from west to east.
fn hall(entrance: Value, more: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let fixed = [
        floor(40.0, 20.0),
        with(across("entrance", "west", 0.0, [8.0, 12.0]), entrance),
        across("exit", "east", 40.0, [8.0, 12.0]),
    ];
    fixed.into_iter().chain(more).collect()
}

fn run(elements: Vec<Value>, rest: Value) -> Trial {
    let trial = Trial::run(&scene_with(elements, rest), Variant(1), 900.0);
    assert!(
        trial.is_finished && trial.summary.remaining == 0,
        "{:?}",
        trial.summary
    );
    trial
}

fn seconds_in(track: &Track, bounds: [f64; 4]) -> f64 {
    track
        .points
        .iter()
        .filter(|&&point| is_inside(&rectangle(bounds), point))
        .count() as f64
        / 10.0
}

fn area(name: &str, bounds: [f64; 4], fields: Value) -> Value {
    with(
        json!({"kind": "area", "name": name, "outline": rectangle(bounds)}),
        fields,
    )
}

const KIOSK: [f64; 4] = [14.0, 15.0, 22.0, 20.0];
const BAR: [f64; 4] = [24.0, 0.0, 32.0, 5.0];

fn callers(trial: &Trial, bounds: [f64; 4]) -> usize {
    trial
        .tracks
        .iter()
        .filter(|track| seconds_in(track, bounds) >= 9.9)
        .count()
}

#[test]
fn weights_are_assigned_in_turn() {
    let trial = run(
        hall(
            json!({"count": 8, "rate": 1, "exits": {"east": 3, "corner": 1}}),
            [across("exit", "corner", 40.0, [0.0, 2.0])],
        ),
        json!({}),
    );
    assert_eq!(
        [trial.summary.exits["east"], trial.summary.exits["corner"]],
        [6, 2]
    );
}

#[test]
fn people_walk_over_an_exit_that_is_not_theirs() {
    let trial = run(
        hall(
            json!({"count": 10, "rate": 1, "exits": {"east": 1}}),
            [across("exit", "hatch", 20.0, [0.0, 20.0])],
        ),
        json!({}),
    );
    assert_eq!(trial.summary.exits["hatch"], 0);
}

#[test]
fn arrivals_are_evenly_spaced_and_follow_changes_of_rate() {
    let starts = |trial: Trial| {
        trial
            .tracks
            .iter()
            .map(|track| track.steps().next().unwrap().0)
            .collect::<Vec<_>>()
    };
    let near = |times: Vec<f64>, right: &[f64]| {
        times.len() == right.len()
            && times
                .iter()
                .zip(right)
                .all(|(time, right)| (time - right).abs() < 0.15)
    };
    let trains = json!({"arrivals": [{"at": 5, "count": 4, "over": 8}, {"at": 30, "count": 2}]});
    assert!(near(
        starts(run(hall(trains, []), json!({}))),
        &[5.0, 7.0, 9.0, 11.0, 30.0, 30.0]
    ));
    let faster = json!({"timeline": [{"element": "west", "from": 4, "set": {"rate": 2}}]});
    assert!(near(
        starts(run(hall(json!({"count": 5, "rate": 0.5}), []), faster)),
        &[0.0, 2.0, 4.0, 4.5, 5.0]
    ));
}

#[test]
fn those_for_whom_an_entrance_has_no_room_wait_outside() {
    let summary = Trial::run(
        &scene(hall(json!({"count": 1000, "rate": 100}), [])),
        Variant(0),
        20.0,
    )
    .summary;
    assert!((50..300).contains(&summary.spawned), "{summary:?}");
    assert_eq!(summary.spawned + summary.waiting_outside, 1000);
}

#[test]
fn a_run_ends_although_its_entrance_is_blocked_for_good() {
    let trial = Trial::run(
        &scene(hall(
            json!({"count": 500, "rate": 50}),
            [across("barrier", "wall", 3.0, [0.0, 20.0])],
        )),
        Variant(0),
        900.0,
    );
    assert!(trial.is_finished && trial.summary.waiting_outside > 0);
    assert_eq!(trial.summary.stuck, trial.summary.spawned);
}

#[test]
fn an_exit_sketched_a_little_outside_the_floor_works_and_a_barrier_on_it_shuts_it() {
    let left = |x: f64, more: &[Value]| {
        let elements = [
            floor(10.0, 4.0),
            across("exit", "out", x, [0.0, 4.0]),
            crowd([0.0, 0.0, 4.0, 4.0], 5),
        ];
        Trial::run(&scene([&elements, more].concat()), Variant(2), 60.0)
            .summary
            .left
    };
    let shutter = with(
        across("barrier", "shutter", 10.0, [0.0, 4.0]),
        json!({"width": 0}),
    );
    assert_eq!(
        [left(10.2, &[]), left(12.0, &[]), left(10.0, &[shutter])],
        [5, 0, 0]
    );
}

#[test]
fn people_who_start_inside_an_exit_leave_even_if_it_holds_the_whole_floor() {
    let exit = json!({"kind": "exit", "outline": rectangle([-5.0, -5.0, 15.0, 15.0])});
    let trial = Trial::run(
        &scene([floor(10.0, 10.0), exit, crowd([0.0, 0.0, 9.0, 9.0], 5)]),
        Variant(0),
        10.0,
    );
    assert_eq!(trial.clears(5), 0.1);
}

#[test]
fn a_gate_passes_its_rate_and_never_more() {
    for (rate, x) in [(0.3, 20.0), (1.0, 20.0), (3.0, 20.0), (0.5, 40.0)] {
        let gate = with(
            across("gate", "tickets", x, [0.0, 20.0]),
            json!({"rate": rate}),
        );
        let trial = run(hall(json!({"count": 80, "rate": 5}), [gate]), json!({}));
        let mut times: Vec<f64> = if x < 40.0 {
            trial.crossings([[x, 0.0], [x, 20.0]])
        } else {
            trial.tracks.iter().map(Track::end).collect()
        };
        times.sort_by(f64::total_cmp);
        assert!(
            59.0 / (times[69] - times[10]) > 0.9 * rate,
            "rate {rate}: {times:?}"
        );
        assert!(
            times
                .windows(11)
                .all(|run| run[10] - run[0] > 10.0 / rate - 0.2),
            "rate {rate}: {times:?}"
        );
    }
}

#[test]
fn a_queue_at_a_slow_gate_is_not_stuck_and_sends_some_to_a_quicker_one() {
    let gate =
        |name, line, rate: f64| with(across("gate", name, 20.0, line), json!({"rate": rate}));
    let wall = [
        block([19.8, -1.0, 20.2, 9.0]),
        block([19.8, 11.0, 20.2, 17.0]),
        block([19.8, 19.0, 20.2, 21.0]),
    ];
    let gates = |far: f64| {
        hall(
            json!({"count": 100, "rate": 2}),
            wall.clone().into_iter().chain([
                gate("near", [9.0, 11.0], 0.02),
                gate("far", [17.0, 19.0], far),
            ]),
        )
    };
    let shut = Trial::run(&scene(gates(0.0)), Variant(0), 400.0);
    assert_eq!((shut.summary.stuck, shut.is_finished), (0, false));
    assert!(shut.crossings([[20.0, 17.0], [20.0, 19.0]]).is_empty());
    let far = Trial::run(&scene(gates(2.0)), Variant(0), 200.0)
        .crossings([[20.0, 17.0], [20.0, 19.0]])
        .len();
    assert!(far > 75, "{far}");
}

#[test]
fn nobody_walks_against_a_flow_where_there_is_another_way() {
    let against = json!({"kind": "flow", "line": [[28, 10], [12, 10]], "width": 4});
    let walls = [
        block([12.0, -1.0, 28.0, 8.0]),
        block([12.0, 12.0, 28.0, 18.0]),
    ];
    let through = |more: &[Value]| {
        run(
            hall(json!({"count": 60, "rate": 2}), [&walls, more].concat()),
            json!({}),
        )
        .crossings([[20.0, 8.0], [20.0, 12.0]])
        .len()
    };
    let no_other_way = block([19.0, 17.0, 21.0, 21.0]);
    assert_eq!(
        [
            through(&[]),
            through(std::slice::from_ref(&against)),
            through(&[against, no_other_way])
        ],
        [60, 0, 60]
    );
}

#[test]
fn a_flow_draws_people_along_it_by_its_strength() {
    let along = |strength: f64| {
        let flow = json!({"kind": "flow", "line": [[3, 12], [12, 17], [28, 17], [37, 12]], "strength": strength});
        run(hall(json!({"count": 30, "rate": 0.7}), [flow]), json!({}))
            .crossings([[20.0, 15.5], [20.0, 18.5]])
            .len()
    };
    assert!(along(0.0) == 0 && along(1.0) >= 27);
}

#[test]
fn paint_repels_or_attracts() {
    let on_paint = |bounds: [f64; 4], cost: f64| {
        let well_inside = [bounds[0], bounds[1] + 0.2, bounds[2], bounds[3] - 0.2];
        let paint = json!({"kind": "paint", "outline": rectangle(bounds), "cost": cost});
        let trial = run(hall(json!({"count": 30, "rate": 1}), [paint]), json!({}));
        trial
            .tracks
            .iter()
            .filter(|track| seconds_in(track, well_inside) > 3.0)
            .count()
    };
    let (lawn, carpet) = ([12.0, 5.0, 28.0, 15.0], [4.0, 15.0, 36.0, 18.0]);
    assert_eq!(
        [
            on_paint(lawn, 1.0),
            on_paint(lawn, 4.0),
            on_paint(carpet, 1.0),
            on_paint(carpet, 0.4)
        ],
        [30, 0, 0, 30]
    );
}

#[test]
fn a_storyboard_is_taken_by_its_share_with_its_stops_in_turn() {
    let stops = [
        area("kiosk", KIOSK, json!({"stay": 10})),
        area("bar", BAR, json!({"stay": 10, "behaviour": "wander"})),
    ];
    let story = json!({"storyboards": [{"from": "west", "share": 30, "stops": ["bar", "kiosk"], "to": "east"}]});
    let trial = run(hall(json!({"count": 100, "rate": 2}), stops), story);
    assert_eq!([callers(&trial, KIOSK), callers(&trial, BAR)], [30, 30]);
    for track in trial
        .tracks
        .iter()
        .filter(|track| seconds_in(track, KIOSK) > 0.0)
    {
        let steps_in = |bounds| {
            track
                .steps()
                .filter(move |(_, [from, _])| is_inside(&rectangle(bounds), *from))
        };
        let still = |bounds| {
            steps_in(bounds)
                .filter(|(_, [from, to])| from == to)
                .count()
        };
        assert!(steps_in(BAR).next().unwrap().0 < steps_in(KIOSK).next().unwrap().0);
        assert!(
            still(KIOSK) > 40 && still(BAR) < 40,
            "those who wait stand, and those who wander do not"
        );
        assert!(seconds_in(track, KIOSK) < 30.0);
    }
}

#[test]
fn people_on_their_way_follow_a_change_to_their_storyboard() {
    let stops = [
        area("kiosk", KIOSK, json!({"stay": 10})),
        area("bar", BAR, json!({"stay": 10})),
    ];
    let rest = json!({
        "storyboards": [{"name": "coffee", "from": "west", "share": 100, "stops": ["kiosk"]}],
        "timeline": [{"element": "coffee", "from": 6, "set": {"stops": ["bar"]}}],
    });
    let trial = run(hall(json!({"count": 10, "rate": 2}), stops), rest);
    assert_eq!([callers(&trial, KIOSK), callers(&trial, BAR)], [0, 10]);
}

#[test]
fn an_area_is_visited_by_its_share_of_those_with_no_storyboard() {
    let elements = hall(
        json!({"count": 80, "rate": 2}),
        [area("kiosk", KIOSK, json!({"stay": 10, "visit": 25}))],
    );
    assert_eq!(
        callers(
            &run(
                elements,
                json!({"storyboards": [{"from": "west", "share": 50}]})
            ),
            KIOSK
        ),
        10
    );
}

#[test]
fn counters_count_crossings_and_entries_even_on_the_edge_of_the_floor() {
    let lines = [("in", 0.0), ("middle", 20.0), ("out", 40.0)]
        .map(|(name, x)| across("counter", name, x, [0.0, 20.0]));
    let zones = [("zone", [10.0, 0.0, 30.0, 20.0]), ("aside", BAR)].map(
        |(name, bounds)| json!({"kind": "counter", "name": name, "outline": rectangle(bounds)}),
    );
    let trial = run(
        hall(
            json!({"count": 40, "rate": 2}),
            lines.into_iter().chain(zones),
        ),
        json!({}),
    );
    assert_eq!(
        json!(trial.summary.counters),
        json!({"aside": 0, "in": 40, "middle": 40, "out": 40, "zone": 40})
    );
}

#[test]
fn a_crowd_sets_off_after_its_delay_at_its_speed() {
    let walker = json!({"kind": "crowd", "positions": [[10, 10]], "delay": 20, "speed": 0.5});
    let trial = run(hall(json!({"count": 0}), [walker]), json!({}));
    assert_eq!(trial.tracks[0].at(20.0), trial.tracks[0].at(0.0));
    assert!((trial.clears(1) - 80.0).abs() < 0.6, "{}", trial.clears(1));
}

#[test]
fn an_outline_that_is_walked_through_in_a_moment_counts_everyone() {
    let strip = |name, x: f64| json!({"kind": "counter", "name": name, "outline": rectangle([x, 0.0, x + 0.8, 4.0])});
    let scene = scene([
        floor(12.0, 4.0),
        crowd([1.0, 0.0, 4.0, 4.0], 10),
        across("exit", "out", 12.0, [0.0, 4.0]),
        strip("mat", 6.0),
        strip("porch", 11.2),
    ]);
    let counters = Trial::run(&scene, Variant(0), 60.0).summary.counters;
    assert_eq!(json!(counters), json!({"mat": 10, "porch": 10}));
}
