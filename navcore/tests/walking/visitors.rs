//! Walks that someone steers through the crowd.

use std::sync::Arc;

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Playback, Simulation, Snapshot};
use glam::DVec2;
use serde_json::{Value, json};

use crate::plans::{across, floor, scene_with, with};

fn corridor(walks: Value) -> Scene {
    let elements = vec![
        floor(30.0, 4.0),
        with(
            across("entrance", "west", 0.0, [0.0, 4.0]),
            json!({"count": 40, "rate": 2}),
        ),
        across("counter", "half way", 15.0, [0.0, 4.0]),
        across("exit", "east", 30.0, [0.0, 4.0]),
    ];
    scene_with(elements, json!({"walks": walks}))
}

fn film(scene: &Scene, seconds: usize) -> Vec<Snapshot> {
    let mut simulation = Simulation::new(scene).unwrap();
    let next = |_| {
        simulation.step();
        simulation.snapshot()
    };
    (0..seconds * 10).map(next).collect()
}

#[test]
fn people_keep_clear_of_a_visitor_whom_no_figure_counts() {
    let walk = json!([{"start": [29, 2], "until": 40, "moves": [[0, -1.4, 0, 270]]}]);
    let (with, without) = (film(&corridor(walk), 70), film(&corridor(json!([])), 70));
    let nearest = |crowd: &[Snapshot]| {
        let gaps = with.iter().zip(crowd).flat_map(|(mine, theirs)| {
            mine.visitors.iter().flat_map(|visitor| {
                let at = DVec2::from(visitor.position);
                theirs
                    .people
                    .iter()
                    .map(move |person| at.distance(person.position.into()))
            })
        });
        gaps.fold(f64::INFINITY, f64::min)
    };
    let (kept, unaware) = (nearest(&with), nearest(&without));
    // Two bodies touch at about 0.4 m. A crowd that did not see the visitor would walk into them.
    assert!(kept > 0.4 && unaware < 0.4, "{kept} and {unaware}");
    assert!(with[398].visitors[0].position[0] < 1.0 && with[399].visitors.is_empty());
    for Snapshot {
        summary, people, ..
    } in &with
    {
        assert_eq!(summary.remaining, people.len() as u64);
        assert_eq!(summary.spawned, summary.left + summary.remaining);
    }
    let end = &with[699].summary;
    assert_eq!((end.left, end.counters["half way"]), (40, 40));
}

#[test]
fn a_wall_stops_a_visitor_who_is_not_stuck_and_keeps_no_run_from_ending() {
    let scene = corridor(json!([{"start": [20, 2], "moves": [[0, 0, 3, 0]]}]));
    let mut simulation = Simulation::new(&scene).unwrap();
    while !simulation.is_finished() {
        simulation.step();
        assert!(simulation.time() < 100.0);
    }
    let end = simulation.snapshot();
    assert!((3.6..3.85).contains(&end.visitors[0].position[1]));
    assert_eq!((end.summary.left, end.summary.stuck), (40, 0));
}

#[test]
fn stairs_carry_a_visitor_up_without_a_jolt() {
    let stairs = json!({"kind": "stairs", "line": [[4, 2], [4, 4]], "top": {"level": "up", "line": [[9, 2], [9, 4]]}});
    let upper = with(floor(14.0, 6.0), json!({"level": "up"}));
    let scene = scene_with(
        vec![floor(14.0, 6.0), upper, stairs],
        json!({
            "levels": [{"name": "down"}, {"name": "up", "elevation": 3}],
            "walks": [{"start": [2, 3], "moves": [[0, 1.4, 0, 90]]}],
        }),
    );
    let mut before = 0.0;
    for snapshot in film(&scene, 20) {
        let visitor = snapshot.visitors[0];
        let height = scene.elevation(visitor.level.into()) as f32 + visitor.rise;
        assert!((-1e-4..0.1).contains(&(height - before)), "{height}");
        assert!(visitor.rise == 0.0 || (height - before - visitor.climb * 0.1).abs() < 1e-3);
        before = height;
    }
    assert_eq!(before, 3.0);
}

#[test]
fn a_walk_that_is_steered_as_it_goes_scrubs_as_a_fresh_run_has_it() {
    let mut scene = corridor(json!([{"at": 2, "start": [6, 2]}]));
    let mut playback = Playback::new(Arc::new(corridor(json!([])))).unwrap();
    for step in 20..90 {
        let time = f64::from(step) / 10.0;
        playback.seek(time + f64::from(step % 3) / 10.0);
        scene.walks[0].moves.push([time, -0.5, time.sin(), 0.0]);
        scene.walks[0].until = (step == 89).then_some(9.0);
        playback.set_scene(Arc::new(scene.clone())).unwrap();
    }
    let fresh = film(&scene, 10);
    for step in [100, 35, 89, 20, 61] {
        playback.seek(step as f64 / 10.0);
        let (shown, fresh) = (playback.simulation().snapshot(), &fresh[step - 1]);
        assert!(shown.people == fresh.people && shown.visitors == fresh.visitors);
    }
}

#[test]
fn a_malformed_walk_is_refused_with_its_number_and_its_cause() {
    for (walk, cause) in [
        (json!({"level": "roof"}), "no level \"roof\""),
        (json!({"at": 5, "until": 4}), "`until`"),
        (json!({"moves": [[2, 0, 0, 0], [1, 0, 0, 0]]}), "move 2"),
        (json!({"moves": [[2, 99, 0, 0]]}), "at most 10 m/s"),
    ] {
        let walks = [with(json!({"start": [1, 1]}), walk)];
        let file = json!({"version": 1, "elements": [], "walks": walks}).to_string();
        let error = Scene::from_bytes(file.as_bytes()).unwrap_err().to_string();
        assert!(error.contains("walk 1") && error.contains(cause), "{error}");
    }
}
