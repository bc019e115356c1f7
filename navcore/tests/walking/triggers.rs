//! Orders to whoever enters a trigger.

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Activity, Playback, STEP, Simulation};
use glam::DVec2;
use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, rectangle, scene_with, with};
use crate::trial::{Track, Trial, Variant};

const PEOPLE: u64 = 30;
const CIRCLE: [f64; 2] = [25.0, 24.0];

/// People cross a hall from west to east, and through a trigger on their way.
fn hall(orders: Value, more: &[Value], rest: Value) -> Scene {
    let stream = json!({"count": PEOPLE, "rate": 1, "exits": {"east": 1}});
    let band = rectangle([10.0, 0.0, 13.0, 30.0]);
    let elements = [
        floor(50.0, 30.0),
        with(across("entrance", "west", 0.0, [8.0, 12.0]), stream),
        across("exit", "east", 50.0, [8.0, 12.0]),
        across("exit", "side", 0.0, [25.0, 29.0]),
        json!({"kind": "trigger", "name": "sign", "outline": band, "orders": orders}),
    ];
    scene_with([&elements, more].concat(), rest)
}

fn run(orders: Value, more: &[Value], rest: Value) -> Trial {
    Trial::run(&hall(orders, more, rest), Variant(2), 400.0)
}

fn wait(seconds: Value) -> Value {
    json!({"do": "wait", "centre": CIRCLE, "radius": 3, "seconds": seconds})
}

fn seconds_near(track: &Track, point: [f64; 2], metres: f64) -> f64 {
    let near = |at: &&DVec2| at.distance(point.into()) < metres;
    track.points.iter().filter(near).count() as f64 * STEP
}

#[test]
fn each_follows_the_path_round_a_wall_waits_their_own_time_and_goes_on() {
    let path = json!({"do": "follow", "line": [[12, 10], [16, 3], [34, 3], [34, 18]]});
    let kiosk = block([22.0, 0.0, 25.0, 6.0]);
    let trial = run(json!([path, wait(json!(10))]), &[kiosk], json!({}));
    assert_eq!(trial.summary.exits["east"], PEOPLE);
    for track in &trial.tracks {
        assert!(seconds_near(track, [34.0, 3.0], 3.0) > 0.0);
        let waited = seconds_near(track, CIRCLE, 3.0);
        assert!((10.0..25.0).contains(&waited), "{waited}");
    }
}

#[test]
fn it_acts_once_on_those_whom_it_sends_back_through_itself() {
    let back = json!({"do": "follow", "line": [[14, 14], [14, 22], [4, 22]]});
    let trial = run(json!([back]), &[], json!({}));
    assert_eq!(trial.summary.exits["east"], PEOPLE);
    let line = [[11.5, 0.0], [11.5, 30.0]];
    assert!((trial.tracks.iter()).all(|track| track.crossings(line).count() == 3));
}

#[test]
fn it_acts_only_while_it_exists_and_on_those_who_stand_in_it_then() {
    let audience = with(crowd([10.5, 15.0, 12.5, 20.0], 8), json!({"delay": 1000}));
    let timeline = json!({"timeline": [{"element": "sign", "from": 20, "until": 25}]});
    let scene = hall(
        json!([{"do": "evacuate", "exit": "side"}]),
        &[audience],
        timeline,
    );
    let trial = Trial::run(&scene, Variant(1), 400.0);
    let was_in_it = |track: &&Track| {
        let places = (201..=250).filter_map(|step| track.at(f64::from(step) * STEP));
        places.into_iter().any(|at| (10.0..13.0).contains(&at.x))
    };
    let caught = trial.tracks.iter().filter(was_in_it).count() as u64;
    assert!((12..20).contains(&caught), "{caught}");
    assert_eq!(trial.summary.exits["side"], caught);
    assert_eq!(trial.summary.left, PEOPLE + 8);
    let running = Trial::run(&scene, Variant(1), 21.0).last.people;
    let audience = running.iter().filter(|person| person.id < 8);
    let states: Vec<_> = audience.map(|it| (it.activity, it.trigger)).collect();
    assert_eq!(states, [(Activity::Running, Some(4)); 8]);
}

#[test]
fn nobody_steps_over_a_thin_one() {
    let thin = json!({"kind": "trigger", "outline": rectangle([5.0, 0.0, 5.01, 30.0]),
        "orders": [{"do": "evacuate", "exit": "side"}]});
    let trial = run(json!([]), &[thin], json!({}));
    assert_eq!(trial.summary.exits["side"], PEOPLE);
}

#[test]
fn a_wait_with_no_end_lasts_until_another_order_or_the_end_of_the_trigger() {
    let held = run(json!([wait(Value::Null)]), &[], json!({}));
    assert!(held.is_finished && held.summary.stuck == 0 && held.closest > 0.25);
    let is_in_circle = |track: &Track| track.points.last().unwrap().distance(CIRCLE.into()) < 3.3;
    assert!(held.summary.remaining == PEOPLE && held.tracks.iter().all(is_in_circle));

    let later = json!({"do": "evacuate", "at": 100});
    let changed = json!({"orders": [wait(Value::Null), {"do": "evacuate"}]});
    for (orders, timeline) in [
        (json!([wait(Value::Null), later]), json!([])),
        (
            json!([wait(Value::Null)]),
            json!([{"element": "sign", "until": 100}]),
        ),
        (
            json!([wait(Value::Null)]),
            json!([{"element": "sign", "from": 100, "set": changed}]),
        ),
    ] {
        let trial = run(orders, &[], json!({"timeline": timeline}));
        assert!(trial.clears(PEOPLE) < 160.0);
        assert!(trial.tracks.iter().all(|track| track.end() > 105.0));
    }
}

#[test]
fn more_people_than_its_circle_holds_wait_round_it() {
    let mut scene = hall(
        json!([{"do": "wait", "centre": CIRCLE, "radius": 1, "seconds": 30}]),
        &[crowd([1.0, 5.0, 9.0, 15.0], 100)],
        json!({}),
    );
    scene.erase(3, 0.0);
    let trial = Trial::run(&scene, Variant(3), 400.0);
    assert_eq!(trial.summary.left, PEOPLE + 100);
    assert!((trial.tracks.iter()).all(|track| seconds_near(track, CIRCLE, 8.0) >= 30.0));
}

#[test]
fn it_takes_people_from_their_group_unless_they_flee() {
    let grouped = |orders: Value| {
        let group = json!({"lasso": rectangle([0.0, 14.0, 9.0, 22.0]), "orders": orders});
        let members = with(crowd([2.0, 15.0, 8.0, 21.0], 10), json!({"delay": 1000}));
        let scene = hall(
            json!([wait(json!(5))]),
            &[members],
            json!({"groups": [group]}),
        );
        let trial = Trial::run(&scene, Variant(1), 90.0);
        let members = trial.tracks[..10].iter();
        let waited = |track: &&Track| seconds_near(track, CIRCLE, 3.0) >= 5.0;
        members.filter(waited).count()
    };
    let march = json!({"do": "follow", "line": [[5, 18], [45, 15]]});
    assert_eq!(grouped(json!([march, {"do": "evacuate"}])), 10);
    assert_eq!(grouped(json!([{"do": "evacuate", "exit": "east"}])), 0);
}

#[test]
fn an_order_that_cannot_be_carried_out_is_skipped() {
    let outside = json!({"do": "follow", "line": [[100, 100], [120, 100]]});
    let trial = run(
        json!([outside, {"do": "evacuate", "exit": "side"}]),
        &[],
        json!({}),
    );
    assert_eq!(trial.summary.exits["side"], PEOPLE);
}

#[test]
fn orders_that_are_changed_while_it_plays_give_the_run_that_is_saved() {
    let mut scene = hall(json!([wait(json!(20))]), &[], json!({}));
    let mut playback = Playback::new(scene.clone().into()).unwrap();
    playback.seek(35.0);
    let other = hall(
        json!([wait(json!(3)), {"do": "evacuate", "exit": "side"}]),
        &[],
        json!({}),
    );
    scene.change(4, other.elements[4].kind.clone(), 35.0);
    scene.rename("side", "back door").unwrap();
    scene.rename("back door", "side").unwrap();
    playback.set_scene(scene.clone().into()).unwrap();
    playback.seek(55.0);
    let mut fresh = Simulation::new(&scene).unwrap();
    (0..550).for_each(|_| fresh.step());
    assert_eq!(
        fresh.snapshot().people,
        playback.simulation().snapshot().people
    );
    assert!(fresh.summary().exits["side"] > 0);
    scene.erase(3, 0.0);
    assert_eq!(scene.validate(), Ok(()));
}
