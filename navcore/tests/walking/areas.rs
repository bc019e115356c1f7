//! Areas that are crowded or cluttered, and crowds that lock.

use crowdsketch_navcore::scene::Scene;
use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, rectangle, scene, stored, with};
use crate::trial::{Track, Trial, Variant};

fn visited(area: [f64; 4], stay: f64, people: usize, more: &[Value]) -> Scene {
    let own = [
        floor(30.0, 16.0),
        with(
            across("entrance", "in", 0.0, [6.0, 10.0]),
            json!({"count": people, "rate": 2}),
        ),
        json!({"kind": "area", "outline": rectangle(area), "stay": stay, "visit": 100}),
        across("exit", "out", 30.0, [0.0, 4.0]),
    ];
    scene([&own, more].concat())
}

#[test]
fn an_area_fills_behind_its_walls_too() {
    let screen = [block([19.5, 3.0, 20.5, 16.0])];
    let trial = Trial::run(
        &visited([12.0, 4.0, 28.0, 16.0], 999.0, 200, &screen),
        Variant(1),
        170.0,
    );
    let places: Vec<_> = trial.tracks.iter().filter_map(|it| it.at(170.0)).collect();
    assert!(places.iter().all(|at| at.x > 12.0 && at.y > 4.0));
    let behind = places.iter().filter(|at| at.x > 20.0).count();
    assert!((75..=135).contains(&behind), "{behind}");
}

#[test]
fn those_who_wait_for_an_area_get_in_about_in_the_order_that_they_came() {
    let trial = Trial::run(
        &visited([14.0, 14.0, 15.5, 15.5], 20.0, 60, &[]),
        Variant(2),
        600.0,
    );
    assert_eq!((trial.summary.left, trial.summary.locked), (60, 0));
    let last_of = |tracks: &[Track]| tracks.iter().map(Track::end).fold(0.0, f64::max);
    let first_of = |tracks: &[Track]| tracks.iter().map(Track::end).fold(f64::MAX, f64::min);
    assert!(last_of(&trial.tracks[..15]) < first_of(&trial.tracks[45..]));
}

#[test]
fn an_area_that_people_only_pass_through_holds_nobody_up() {
    let trial = Trial::run(
        &visited([14.0, 7.0, 16.0, 9.0], 0.0, 60, &[]),
        Variant(1),
        600.0,
    );
    assert!(trial.clears(60) < 80.0, "{:?}", trial.summary);
}

#[test]
fn a_crowd_that_has_all_but_locked_is_reported_and_a_long_queue_is_not() {
    let bound = |bounds, exit: &str| with(crowd(bounds, 300), json!({"exits": {exit: 1}}));
    let passage = scene([
        floor(44.0, 8.0),
        block([18.0, -1.0, 26.0, 3.6]),
        block([18.0, 4.4, 26.0, 9.0]),
        across("exit", "west", 0.0, [0.0, 8.0]),
        across("exit", "east", 44.0, [0.0, 8.0]),
        bound([2.0, 0.0, 17.0, 8.0], "east"),
        bound([27.0, 0.0, 42.0, 8.0], "west"),
    ]);
    let summary = Trial::run(&passage, Variant(1), 200.0).summary;
    assert!(summary.locked > 50, "{summary:?}");
    for name in [
        "cases/gate-on-exit",
        "cases/exit-on-wall",
        "cases/full-landing",
    ] {
        assert_eq!(
            Trial::run(&stored(name), Variant(1), 200.0).summary.locked,
            0,
            "{name}"
        );
    }
}
