//! The other navigator and the other motion models keep the promises that our own do.

use crowdsketch_navcore::scene::{Motion, Navigator, Scene};
use crowdsketch_navcore::{Playback, Simulation, scatter};
use glam::Vec2;
use serde_json::json;

use crate::levels::tower;
use crate::plans::{across, block, crowd, floor, rectangle, scene, scene_with, stored, with};
use crate::trial::{Trial, Variant};

pub type Method = (Navigator, Option<Motion>);

const GRID: Method = (Navigator::Grid, None);
/// Our own, then each of the others alone, then together.
pub const ALL: [Method; 6] = [
    (Navigator::Navmesh, None),
    GRID,
    (Navigator::Navmesh, Some(Motion::SocialForce)),
    (Navigator::Navmesh, Some(Motion::Orca)),
    (Navigator::Grid, Some(Motion::SocialForce)),
    (Navigator::Grid, Some(Motion::Orca)),
];

pub fn by(method: Method, scene: &Scene) -> Scene {
    let mut scene = scene.clone();
    (scene.navigator, scene.motion) = method;
    scene
}

/// An audited run by each of the other methods alone.
fn by_each_other(scene: &Scene, until: f64) -> impl Iterator<Item = (Method, Trial)> {
    ALL[1..4].iter().map(move |&method| {
        let trial = Trial::attempt(&by(method, scene), Variant(1), until);
        let trial = trial.unwrap_or_else(|fault| panic!("{method:?}: {fault}"));
        (method, trial)
    })
}

#[test]
fn each_method_empties_one_door_in_a_way_of_its_own_with_nobody_through_a_wall() {
    let mut runs = Vec::new();
    for method in ALL {
        let trial = Trial::run(
            &by(method, &stored("guidelines/one-door")),
            Variant(0),
            300.0,
        );
        assert_eq!(trial.summary.left, 100, "{method:?}");
        assert_eq!(trial.crossings([[8.15, 2.0], [8.15, 3.0]]).len(), 100);
        assert!(!runs.contains(&trial.tracks), "{method:?}");
        runs.push(trial.tracks);
    }
}

#[test]
fn each_method_gets_everyone_out_of_the_hard_scenes() {
    let scenes = [
        ("only-door-shut-for-a-while", 40),
        ("street-closed-ahead", 30),
        ("two-on-one-spot", 2),
        ("standing-by-the-wall", 1),
        ("exit-behind-a-standing-row", 1),
        ("head-on-in-a-narrow-passage", 8),
        ("slit-narrower-than-a-body", 20),
        ("self-crossing-outlines", 30),
        ("repeated-points-and-slivers", 30),
        ("coordinates-in-the-millions", 40),
        ("sealed-room", 5),
    ];
    let mut failures = Vec::new();
    for (name, people) in scenes {
        for (method, trial) in by_each_other(&stored(&format!("hard/{name}")), 300.0) {
            failures.extend((trial.summary.left != people).then_some((name, method)));
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn each_method_brings_people_down_two_flights_of_stairs() {
    let mut scene = tower(&[], json!({}));
    scene.elements.extend(scatter(&scene, 45).unwrap());
    for (method, trial) in by_each_other(&scene, 300.0) {
        assert_eq!(trial.summary.left, 45, "{method:?}");
    }
}

#[test]
fn a_gate_keeps_its_rate_under_each_method() {
    let gate = with(
        across("gate", "gate", 8.0, [0.0, 3.0]),
        json!({"rate": 0.5}),
    );
    let exit = across("exit", "out", 12.0, [0.0, 3.0]);
    let scene = scene([
        floor(12.0, 3.0),
        gate,
        exit,
        crowd([1.0, 0.0, 7.0, 3.0], 30),
    ]);
    for (method, trial) in by_each_other(&scene, 200.0) {
        let flow = trial.flow([[8.0, 0.0], [8.0, 3.0]]);
        let is_right = trial.summary.left == 30 && (0.45..0.52).contains(&flow);
        assert!(is_right, "{method:?}: {flow}");
    }
}

#[test]
fn orders_and_stops_are_carried_out_under_each_method() {
    let elements = [
        floor(30.0, 20.0),
        block([12.0, 2.0, 14.0, 6.0]),
        across("exit", "east", 30.0, [8.0, 12.0]),
        json!({"kind": "area", "outline": rectangle([1.0, 15.0, 6.0, 19.0]), "stay": 3, "visit": 100}),
        crowd([2.0, 2.0, 7.0, 6.0], 12),
    ];
    let orders = json!([
        {"do": "follow", "line": [[5, 4], [22, 4]]},
        {"do": "wait", "centre": [22, 15], "radius": 2.5, "seconds": 5},
    ]);
    let group = json!({"lasso": rectangle([1.0, 1.0, 8.0, 7.0]), "orders": orders});
    let scene = scene_with(elements, json!({"groups": [group]}));
    for (method, trial) in by_each_other(&scene, 200.0) {
        assert_eq!(trial.summary.left, 12, "{method:?}");
        for track in &trial.tracks {
            let mut way = track.points.iter();
            for place in [[20.0, 4.0], [22.0, 15.0], [3.5, 17.0]] {
                let is_passed = way.any(|at| at.distance(place.into()) < 3.5);
                assert!(is_passed, "{method:?}: {place:?}");
            }
        }
    }
}

#[test]
fn each_method_gives_one_run_whatever_the_threads_the_edits_and_the_scrubbing() {
    let exit = across("exit", "out", 30.0, [9.0, 11.0]);
    let before = scene([floor(30.0, 20.0), exit, crowd([0.0, 0.0, 25.0, 20.0], 600)]);
    let fence = scene([across("barrier", "fence", 20.0, [4.0, 16.0])]);
    for method in &ALL[1..4] {
        let mut scene = by(*method, &before);
        let mut playback = Playback::new(before.clone().into()).unwrap();
        playback.seek(0.5);
        playback.set_scene(scene.clone().into()).unwrap();
        playback.seek(2.5);
        scene.add(fence.elements[0].clone(), 1.2);
        playback.set_scene(scene.clone().into()).unwrap();
        playback.seek(2.0);
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let fresh = alone.unwrap().install(|| {
            let mut simulation = Simulation::new(&scene).unwrap();
            (0..20).for_each(|_| simulation.step());
            simulation.snapshot().people
        });
        assert!(
            playback.simulation().snapshot().people == fresh,
            "{method:?}"
        );
    }
}

#[test]
fn the_flow_field_points_straight_at_the_goal_or_at_the_corner_before_it() {
    let exit = across("exit", "out", 20.0, [0.0, 2.0]);
    let scene = scene([floor(20.0, 20.0), block([10.0, -1.0, 10.3, 12.0]), exit]);
    let field = |scene: &Scene| Simulation::new(scene).unwrap().flow_field(None);
    assert!(field(&scene).is_none());
    let field = field(&by(GRID, &scene)).unwrap();
    for (from, to) in [([14.1, 16.1], [19.8, 1.9]), ([2.1, 9.1], [9.9, 12.1])] {
        let direction = Vec2::from(field.direction(from, 0).unwrap());
        let straight = (Vec2::from(to) - glam::DVec2::from(from).as_vec2()).normalize();
        assert!(direction.dot(straight) > 0.998, "{from:?}: {direction}");
    }
    assert_eq!(field.direction([10.15, 5.0], 0), None);
}

#[test]
fn the_grid_heeds_paint_and_one_way_flows() {
    let south = rectangle([8.0, 0.0, 12.0, 3.0]);
    let deterrents = [
        json!({"kind": "counter", "outline": south}),
        json!({"kind": "paint", "outline": south, "cost": 20}),
        json!({"kind": "flow", "line": [[12, 1.5], [8, 1.5]], "width": 3.4}),
    ];
    let by_the_north = deterrents.map(|deterrent| {
        let scene = scene([
            floor(20.0, 10.0),
            block([8.0, 3.0, 12.0, 7.0]),
            across("exit", "out", 20.0, [0.0, 3.0]),
            crowd([1.0, 0.0, 4.0, 3.0], 6),
            deterrent,
        ]);
        let trial = Trial::run(&by(GRID, &scene), Variant(2), 100.0);
        trial.crossings([[10.0, 7.0], [10.0, 10.0]]).len()
    });
    assert_eq!(by_the_north, [0, 6, 6]);
}

#[test]
fn on_the_grid_people_turn_back_only_once_they_see_a_closure() {
    let elements = [
        floor(50.0, 12.0),
        block([5.0, 4.0, 45.0, 8.0]),
        across("exit", "east", 50.0, [0.0, 4.0]),
        crowd([6.0, 0.0, 10.0, 4.0], 5),
        across("barrier", "fence", 40.0, [0.0, 4.0]),
    ];
    let rest = json!({"knowledge": {"sight": 10}, "timeline": [{"element": "fence", "from": 1}]});
    let trial = Trial::run(&by(GRID, &scene_with(elements, rest)), Variant(1), 200.0);
    let reach = |x: f64| trial.crossings([[x, 0.0], [x, 4.0]]).len();
    assert_eq!((trial.summary.left, reach(29.0), reach(32.0)), (5, 5, 0));
}
