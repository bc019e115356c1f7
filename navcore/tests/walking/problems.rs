//! What `check` finds, and where `scatter` puts people.

use crowdsketch_navcore::{check, scatter};
use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, scene, scene_with, stored, with};
use crate::trial::{Trial, Variant};

fn messages(more: &[Value], timeline: Value) -> Vec<String> {
    let elements = [floor(20.0, 10.0), across("exit", "east", 20.0, [0.0, 10.0])];
    let problems = check(&scene_with(
        [&elements, more].concat(),
        json!({"timeline": timeline}),
    ))
    .problems;
    problems
        .into_iter()
        .map(|problem| problem.message)
        .collect()
}

#[test]
fn the_area_is_that_of_the_ground_right_up_to_its_walls() {
    let fence = with(
        across("barrier", "fence", 15.0, [0.0, 5.0]),
        json!({"width": 0.2}),
    );
    let found = check(&scene([
        floor(20.0, 10.0),
        block([-5.0, -5.0, 2.0, 15.0]),
        block([5.0, 5.0, 8.0, 7.0]),
        block([6.0, 5.0, 9.0, 7.0]),
        fence,
    ]));
    assert_eq!(
        (found.walkable_m2, found.bounds),
        (180.0 - 8.0 - 1.0, Some([2.0, 0.0, 20.0, 10.0]))
    );
}

#[test]
fn problems_say_where_what_and_what_to_do() {
    let entrance = with(
        across("entrance", "north gate", 5.0, [4.0, 6.0]),
        json!({"count": 5}),
    );
    let hall = with(block([3.0, 3.0, 7.0, 7.0]), json!({"name": "ticket hall"}));
    assert_eq!(
        messages(&[entrance, hall], json!([])),
        [
            r#"entrance "north gate" at (5.0, 5.0) is inside obstacle "ticket hall". Move it onto the floor."#
        ]
    );
    assert!(
        messages(&[crowd([0.0, 0.0, 2.0, 2.0], 500)], json!([]))[0]
            .contains("has 500 people, and only")
    );
    assert!(
        messages(&[across("exit", "lost", 30.0, [0.0, 2.0])], json!([]))[0]
            .contains("is not on walkable ground")
    );
    assert!(
        check(&stored("hard/sealed-room")).problems[0]
            .message
            .contains(r#"crowd "shut in""#)
    );
}

#[test]
fn a_door_that_opens_again_is_no_problem_and_one_that_stays_shut_is() {
    let elements = [
        with(
            across("entrance", "west", 0.0, [0.0, 10.0]),
            json!({"rate": 1}),
        ),
        across("barrier", "door", 10.0, [0.0, 10.0]),
    ];
    assert_eq!(
        messages(&elements, json!([{"element": "door", "until": 40}])),
        [""; 0]
    );
    assert!(
        messages(&elements, json!([{"element": "door", "from": 40}]))[0].contains("has no way out")
    );
}

#[test]
fn a_fault_at_the_end_of_the_longest_timeline_is_found() {
    let west = with(
        across("entrance", "west", 0.0, [0.0, 10.0]),
        json!({"rate": 1}),
    );
    let mut elements = vec![west, across("counter", "late", 30.0, [0.0, 2.0])];
    elements.extend(
        (0..20_000)
            .map(|_| across("counter", "", 5.0, [0.0, 0.5]))
            .map(|it| with(it, json!({"name": null}))),
    );
    let change = |at: u32| json!({"element": "west", "from": at, "set": {"rate": 1 + at % 3}});
    let late = json!({"element": "late", "from": 19_000.5});
    assert_eq!(
        messages(&elements, (1..20_000).map(change).chain([late]).collect()),
        [
            r#"counter "late" at (30.0, 1.0) is not on walkable ground. Move it onto the floor, clear of walls and barriers."#
        ]
    );
}

#[test]
fn the_stored_scenes_that_work_have_no_problems() {
    for name in [
        "hard/only-door-shut-for-a-while",
        "hard/repeated-points-and-slivers",
        "hard/slit-narrower-than-a-body",
        "measured/narrow-gate",
    ] {
        assert_eq!(check(&stored(name)).problems, [], "{name}");
    }
}

#[test]
fn scattered_people_all_have_a_way_out() {
    let mut scene = scene([
        floor(20.0, 10.0),
        across("exit", "east", 20.0, [0.0, 10.0]),
        across("barrier", "wall", 10.0, [0.0, 10.0]),
    ]);
    assert!(
        scatter(&scene, 5000)
            .unwrap_err()
            .to_string()
            .contains("people fit")
    );
    scene.elements.extend(scatter(&scene, 100).unwrap());
    assert_eq!(Trial::run(&scene, Variant(0), 100.0).summary.left, 100);
}

#[test]
fn a_scene_with_no_ground_runs_to_an_honest_end() {
    let nowhere = scene([
        json!({"kind": "crowd", "positions": [[1, 1], [2, 2]]}),
        across("exit", "east", 5.0, [0.0, 2.0]),
    ]);
    let simulation = crowdsketch_navcore::Simulation::new(&nowhere).unwrap();
    assert!(simulation.is_finished() && simulation.summary().stuck == 2);
    assert!(check(&nowhere).problems[0].message.contains("no ground"));
}
