//! Storeys and stairs.

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Simulation, check, scatter};
use serde_json::{Value, json};

use crate::plans::{across, crowd, floor, rectangle, scene_with, with};
use crate::trial::{Trial, Variant};

/// Three storeys, listed out of order, whose two flights lie one above the other.
pub fn tower(more: &[Value], mut rest: Value) -> Scene {
    let on = |level: &str, element| with(element, json!({"level": level}));
    let flight = |from: &str, to: &str| {
        on(
            from,
            json!({"kind": "stairs", "line": [[4, 2], [4, 3.2]], "top": {"level": to, "line": [[8, 3.2], [8, 2]]}}),
        )
    };
    let mut elements = vec![
        on("street", across("exit", "door", 14.0, [7.0, 9.0])),
        flight("street", "first"),
        flight("first", "second"),
    ];
    elements.extend(["street", "first", "second"].map(|level| on(level, floor(14.0, 10.0))));
    rest["levels"] = json!([{"name": "second", "elevation": 6}, {"name": "street", "elevation": 0}, {"name": "first", "elevation": 3}]);
    scene_with([&elements, more].concat(), rest)
}

#[test]
fn people_on_every_storey_come_down_the_stairs_and_out() {
    let mut scene = tower(&[], json!({}));
    scene.elements.extend(scatter(&scene, 90).unwrap());
    let found = check(&scene);
    assert_eq!(
        (found.levels, found.walkable_m2, found.problems),
        (3, 420.0, vec![])
    );
    let mut simulation = Simulation::new(&scene).unwrap();
    let mut levels = vec![Vec::new(); 90];
    while !simulation.is_finished() {
        simulation.snapshot().people.iter().for_each(|person| {
            levels[person.id as usize].push(scene.level_name(person.level.into()))
        });
        simulation.step();
    }
    assert_eq!(simulation.summary().left, 90);
    levels.iter_mut().for_each(Vec::dedup);
    assert_eq!(
        levels
            .iter()
            .filter(|levels| **levels == ["second", "first", "street"])
            .count(),
        30
    );
}

#[test]
fn people_on_different_storeys_do_not_meet() {
    let walker = json!({"kind": "crowd", "level": "street", "positions": [[1, 8]]});
    let above = with(
        crowd([0.0, 6.0, 14.0, 10.0], 150),
        json!({"level": "first", "delay": 1000}),
    );
    let track = |more: &[Value]| {
        Trial::run(&tower(more, json!({})), Variant(1), 30.0)
            .tracks
            .swap_remove(0)
    };
    assert_eq!(track(&[walker.clone(), above]), track(&[walker]));
}

#[test]
fn a_group_is_sent_to_another_storey() {
    let people = ["street", "first"]
        .map(|level| with(crowd([9.0, 5.0, 12.0, 9.0], 10), json!({"level": level})));
    let order = json!({"do": "wait", "level": "second", "centre": [3, 7], "radius": 2});
    let group = json!({"groups": [{"level": "street", "lasso": rectangle([0.0, 0.0, 14.0, 10.0]), "orders": [order]}]});
    let trial = Trial::run(&tower(&people, group), Variant(0), 200.0);
    assert!(trial.is_finished && trial.summary.left == 10);
    assert!(trial.last.people.iter().all(|person| person.level == 0
        && (person.position[0] - 3.0).hypot(person.position[1] - 7.0) < 2.0));
}

#[test]
fn stairs_that_cannot_be_used_are_told_why() {
    let problems = |foot: f64, top: f64| {
        let line = |x: f64| json!([[x, 6], [x, 7]]);
        let stairs = json!({"kind": "stairs", "name": "ladder", "level": "street", "line": line(foot), "top": {"level": "first", "line": line(top)}});
        let problems = check(&tower(&[stairs], json!({}))).problems;
        Vec::from_iter(problems.into_iter().map(|problem| problem.message))
    };
    assert_eq!(problems(8.0, 12.0), [""; 0]);
    for (foot, top, expected) in [
        (
            12.0,
            17.0,
            r#"at (17.0, 6.5) has no floor before its top, on level "first". Draw a floor"#,
        ),
        (
            10.0,
            14.0,
            r#"at (14.0, 6.5) has no floor before its top, on level "first". Draw a floor"#,
        ),
        (
            -3.0,
            2.0,
            r#"at (-3.0, 6.5) has no floor before its foot, on level "street". Draw a floor"#,
        ),
        (
            10.0,
            10.2,
            "at (10.0, 6.0) cannot be climbed. Draw its two lines facing each other",
        ),
    ] {
        let problems = problems(foot, top);
        assert!(
            problems.len() == 1
                && problems[0].starts_with(&format!("stairs \"ladder\" {expected}")),
            "{problems:?}"
        );
    }
}
