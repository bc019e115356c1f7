//! Orders to groups.

use crowdsketch_navcore::Activity;
use glam::DVec2;
use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, rectangle, scene_with, with};
use crate::trial::{Track, Trial, Variant, mean};

/// People who are circled. They come first, so theirs are the lowest ids.
const SIZE: usize = 30;
const START: [f64; 4] = [3.0, 3.0, 10.0, 9.0];

/// A square with 30 people in its south-west and 20 bystanders in its north, all bound for the east.
fn run(more: &[Value], mut rest: Value, orders: Value, until: f64) -> Trial {
    let east = |bounds, count| with(crowd(bounds, count), json!({"exits": {"east": 1}}));
    let elements = [
        floor(60.0, 40.0),
        across("exit", "east", 60.0, [18.0, 22.0]),
        across("exit", "west", 0.0, [28.0, 32.0]),
        east(START, SIZE),
        east([20.0, 34.0, 30.0, 40.0], 20),
    ];
    let group = json!({"lasso": rectangle([2.0, 2.0, 11.0, 10.0]), "orders": orders});
    rest["groups"] = [group]
        .into_iter()
        .chain(rest["groups"].as_array().cloned().unwrap_or_default())
        .collect();
    Trial::run(
        &scene_with([&elements, more].concat(), rest),
        Variant(1),
        until,
    )
}

fn members(trial: &Trial) -> &[Track] {
    &trial.tracks[..SIZE]
}

fn middle_and_spread(trial: &Trial, time: f64) -> (DVec2, f64) {
    let places: Vec<DVec2> = members(trial)
        .iter()
        .map(|track| track.at(time).unwrap())
        .collect();
    let middle = places.iter().sum::<DVec2>() / SIZE as f64;
    (
        middle,
        mean(places.iter().map(|place| place.distance_squared(middle))).sqrt(),
    )
}

fn passes(trial: &Trial, point: [f64; 2], metres: f64) -> bool {
    members(trial).iter().all(|track| {
        track
            .points
            .iter()
            .any(|at| at.distance(point.into()) < metres)
    })
}

#[test]
fn a_group_follows_a_line_in_shape_waits_in_a_clock_and_resumes_its_journey() {
    let orders = json!([
        {"do": "follow", "line": [[7, 6], [30, 6], [30, 22]]},
        {"do": "wait", "centre": [24, 24], "radius": 3.5, "seconds": 20},
    ]);
    let trial = run(&[], json!({}), orders, 300.0);
    let start = middle_and_spread(&trial, 0.0).1;
    for time in [5.0, 10.0, 15.0, 22.0, 26.0] {
        let (middle, spread) = middle_and_spread(&trial, time);
        assert!(
            (middle.y - 6.0).abs().min((middle.x - 30.0).abs()) < 1.5,
            "at {time} s the middle is at {middle}"
        );
        assert!(
            (0.6..1.4).contains(&(spread / start)),
            "at {time} s the spread is {spread}, from {start}"
        );
    }
    let is_inside = |track: &Track, time| {
        track
            .at(time)
            .is_some_and(|at| at.distance(DVec2::new(24.0, 24.0)) < 3.5)
    };
    let gathered = (0..1000).filter(|&step| {
        members(&trial)
            .iter()
            .all(|track| is_inside(track, f64::from(step) / 10.0))
    });
    assert!((200..300).contains(&gathered.count()));
    assert_eq!(trial.summary.exits["east"], 50);
    assert!(
        trial.tracks[SIZE..].iter().all(|track| track.end() < 60.0),
        "bystanders carry on"
    );
}

#[test]
fn a_group_goes_round_a_new_barrier_and_rejoins_its_path() {
    let fence = across("barrier", "fence", 25.0, [0.0, 16.0]);
    let line = json!([{"do": "follow", "line": [[7, 6], [50, 6]]}]);
    let trial = run(
        &[fence],
        json!({"timeline": [{"element": "fence", "from": 5}]}),
        line,
        300.0,
    );
    assert!(
        passes(&trial, [25.0, 18.0], 4.0)
            && passes(&trial, [40.0, 6.0], 4.0)
            && passes(&trial, [50.0, 6.0], 5.0)
    );
    assert_eq!(trial.summary.left, 50);
}

#[test]
fn a_group_files_through_a_door_on_its_path_even_if_the_path_ends_in_a_wall() {
    let walls = [
        block([20.0, -1.0, 20.3, 5.5]),
        block([20.0, 6.5, 20.3, 30.0]),
        block([35.0, 0.0, 45.0, 12.0]),
    ];
    let trial = run(
        &walls,
        json!({}),
        json!([{"do": "follow", "line": [[7, 6], [36, 6]]}]),
        130.0,
    );
    assert_eq!(trial.crossings([[20.1, 5.5], [20.1, 6.5]]).len(), SIZE);
    assert!(passes(&trial, [34.0, 6.0], 5.5));
    assert_eq!(trial.summary.left, 50);
}

#[test]
fn a_group_joins_a_line_where_it_is_nearest_but_walks_a_whole_loop() {
    let from_middle = run(
        &[],
        json!({}),
        json!([{"do": "follow", "line": [[7, 30], [7, 6], [30, 6]]}]),
        300.0,
    );
    assert!(
        members(&from_middle)
            .iter()
            .all(|track| track.at(15.0).unwrap().y < 11.0)
    );
    let round = run(
        &[],
        json!({}),
        json!([{"do": "follow", "line": [[9, 6], [30, 6], [30, 20], [7, 20], [6.5, 6]]}]),
        300.0,
    );
    assert!(passes(&round, [30.0, 20.0], 6.0));
}

#[test]
fn evacuees_run_to_the_nearest_exit_by_walking_or_to_the_one_that_is_named() {
    let to_nearest = |more: &[Value]| run(more, json!({}), json!([{"do": "evacuate"}]), 300.0);
    let trial = to_nearest(&[]);
    assert_eq!(trial.summary.exits["west"], 30);
    let speed = mean(
        members(&trial)
            .iter()
            .map(|track| track.length() / track.end()),
    );
    assert!((1.8..3.0).contains(&speed), "{speed}");
    assert_eq!(
        to_nearest(&[block([-1.0, 24.0, 50.0, 25.0])]).summary.exits["west"],
        0
    );
    assert_eq!(
        run(
            &[],
            json!({}),
            json!([{"do": "evacuate", "exit": "east"}]),
            300.0
        )
        .summary
        .exits["west"],
        0
    );
}

#[test]
fn a_wait_with_no_end_lasts_until_the_next_order_and_else_ends_the_run() {
    let wait = json!({"do": "wait", "centre": [14, 8], "radius": 1});
    let trial = run(&[], json!({}), json!([wait]), 300.0);
    assert!(trial.is_finished && trial.summary.stuck == 0 && trial.summary.remaining == 30);
    assert!(
        trial
            .last
            .people
            .iter()
            .all(|person| person.activity == Activity::Waiting)
    );
    let (middle, spread) = middle_and_spread(&trial, trial.last.time);
    assert!(
        middle.distance(DVec2::new(14.0, 8.0)) < 1.0 && spread < 2.0,
        "they stand round the full circle"
    );
    let trial = run(
        &[],
        json!({}),
        json!([wait, {"do": "evacuate", "at": 100}]),
        300.0,
    );
    assert!(
        members(&trial)
            .iter()
            .all(|track| (100.0..130.0).contains(&track.end()))
    );
}

#[test]
fn a_group_that_cannot_reach_its_line_resumes_its_journey() {
    let trial = run(
        &[block([40.0, 0.0, 60.0, 10.0])],
        json!({}),
        json!([{"do": "follow", "line": [[45, 3], [55, 3]], "at": 38}, {"do": "follow", "line": [[45, 5], [55, 5]]}]),
        300.0,
    );
    assert_eq!(trial.summary.left, 50);
}

#[test]
fn an_order_for_now_drops_those_before_it() {
    let orders = json!([{"do": "follow", "line": [[7, 6], [50, 6]]}, {"do": "wait", "centre": [50, 6], "radius": 3}, {"do": "evacuate", "at": 4, "now": true}]);
    let trial = run(&[], json!({}), orders, 300.0);
    assert!(members(&trial).iter().all(|track| track.end() < 35.0));
}

#[test]
fn a_later_lasso_takes_people_from_an_earlier_group_and_one_with_no_orders_changes_nothing() {
    let wait = json!([{"do": "wait", "centre": [7, 6], "radius": 4}]);
    let later = |orders: Value| json!({"groups": [{"at": 10, "lasso": rectangle([0.0, 0.0, 7.0, 12.0]), "orders": orders}]});
    let idle = run(&[], later(json!([])), wait.clone(), 20.0);
    assert_eq!(idle.tracks, run(&[], json!({}), wait.clone(), 20.0).tracks);
    let taken = members(&idle)
        .iter()
        .filter(|track| track.at(10.0).unwrap().x < 7.0)
        .count() as u64;
    let trial = run(&[], later(json!([{"do": "evacuate"}])), wait, 300.0);
    assert!(
        taken > 5 && trial.summary.exits["west"] == taken && trial.summary.remaining == 30 - taken
    );
}

#[test]
fn each_of_many_groups_waits_in_its_own_clock_while_the_others_leave() {
    let patch = |n: u32| {
        let (x, y) = (f64::from(n % 6 * 10), f64::from(n / 6 * 10));
        [x + 3.0, y + 3.0, x + 7.0, y + 7.0]
    };
    let clock = |n: u32| DVec2::new(patch(n)[0] + 4.0, patch(n)[1] + 4.0);
    let group = |n: u32| {
        let order = match n % 2 {
            0 => json!({"do": "evacuate"}),
            _ => json!({"do": "wait", "centre": clock(n).to_array(), "radius": 1.5}),
        };
        json!({"lasso": rectangle(patch(n)), "orders": [order]})
    };
    let mut elements = vec![floor(60.0, 40.0), across("exit", "west", 0.0, [0.0, 40.0])];
    elements.extend((0..24).map(|n| crowd(patch(n), 5)));
    let groups: Vec<Value> = (0..24).map(group).collect();
    let scene = scene_with(elements, json!({"groups": groups}));
    let trial = Trial::run(&scene, Variant(1), 120.0);
    assert_eq!((trial.summary.left, trial.summary.remaining), (60, 60));
    for (n, tracks) in (0..).zip(trial.tracks.chunks(5)).skip(1).step_by(2) {
        let is_waiting = |track: &Track| {
            (track.at(trial.last.time)).is_some_and(|at| at.distance(clock(n)) < 1.8)
        };
        assert!(tracks.iter().all(is_waiting), "group {n}");
    }
}
