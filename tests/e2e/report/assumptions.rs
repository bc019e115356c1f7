//! The assumptions say what the runs really did.

use serde_json::{Value, json};

use super::{Report, add_batch, case};
use crate::sandbox::Sandbox;

const SOURCES: &str = "Where they come from";
const ORDERS: &str = "Orders and triggers";

fn report(scene: &Value, until: &str) -> Report {
    let sandbox = Sandbox::new();
    add_batch(&sandbox, "a", scene, &["--runs=1", "--until", until]);
    Report::of(&sandbox, &["a"])
}

#[track_caller]
fn assert_states(report: &Report, row: &str, facts: &[&str]) {
    let cell = &report.row(row)[0];
    for fact in facts {
        assert!(cell.contains(fact), "no {fact:?} in {cell:?}");
    }
}

#[test]
fn people_who_are_ordered_out_before_their_delay_are_said_to_run_at_once() {
    let report = report(&case("evacuate-before-a-delay"), "200");
    assert!(report.variants[0]["clearance_s"]["mean"].as_f64().unwrap() < 60.0);
    assert_states(
        &report,
        SOURCES,
        &["50 people, running at once", "overrides their delay"],
    );
    assert!(!report.page.contains("setting off after"));
    let facts = [
        "Group “all”, 50 people circled at 0 s: evacuate",
        "least time, queues included",
        "run where there is room",
        "same limits at doors and stairs",
    ];
    assert_states(&report, ORDERS, &facts);
}

#[test]
fn a_delay_is_stated_as_far_as_it_held() {
    let with = |field: &str, value: Value, until| {
        let mut scene = case("evacuate-before-a-delay");
        scene["elements"][1]["count"] = json!(3);
        scene["groups"][0][field] = value;
        report(&scene, until)
    };
    let delay = "setting off after 60 to 120 s";
    let half = with("lasso", json!([[0, 0], [15, 0], [15, 30], [0, 30]]), "1");
    assert_states(&half, SOURCES, &[delay, "those in group “all” run at once"]);
    assert_states(&with("at", json!(30), "31"), SOURCES, &["running at 30 s"]);
    assert_states(
        &with("at", json!(61), "62"),
        SOURCES,
        &[delay, "run at 61 s"],
    );

    let aside = with("lasso", json!([[0, 0], [1, 0], [1, 30], [0, 30]]), "1");
    assert_states(&aside, ORDERS, &["nobody circled"]);
    let too_late = with("at", json!(30), "10");
    assert_states(&too_late, ORDERS, &["no run got that far"]);
    for report in [aside, too_late] {
        assert!(report.row(SOURCES)[0].ends_with(delay));
    }
}

#[test]
fn a_trigger_overrides_a_delay_too() {
    let mut scene = case("evacuate-before-a-delay");
    let lasso = scene["groups"][0]["lasso"].take();
    scene["groups"] = json!([]);
    let orders = json!([{"do": "evacuate", "exit": "x", "at": 5}]);
    let trigger = json!({"kind": "trigger", "name": "bell", "outline": lasso, "orders": orders});
    scene["elements"].as_array_mut().unwrap().push(trigger);
    let report = report(&scene, "200");
    assert!(report.variants[0]["clearance_s"]["mean"].as_f64().unwrap() < 60.0);
    assert_states(&report, SOURCES, &["running at 5 s", "trigger “bell”"]);
    assert_states(
        &report,
        ORDERS,
        &["Trigger “bell”", "evacuate by “x” at 5 s"],
    );
}

#[test]
fn every_setting_that_shapes_a_run_is_listed() {
    let mut scene = case("until-gap");
    scene["elements"][1]["exits"] = json!({"out": 3, "side": 1});
    let square = json!([[8, 1], [11, 1], [11, 4], [8, 4]]);
    let elements = scene["elements"].as_array_mut().unwrap();
    elements.extend([
        json!({"kind": "exit", "name": "side", "line": [[4, 10], [6, 10]]}),
        json!({"kind": "area", "name": "bar", "outline": square, "stay": {"lognormal": [20, 5]}, "visit": 10}),
        json!({"kind": "paint", "outline": square, "cost": 2}),
    ]);
    let gate = |it: u32| json!({"kind": "gate", "name": format!("g{it}"), "line": [[15, it], [15, it + 1]], "rate": 0.5});
    elements.extend((0..10).map(gate));
    scene["storyboards"] = json!([{"from": "in", "share": 25, "stops": ["bar"], "to": "side"}]);
    scene["timeline"] = json!([
        {"element": "g0", "from": 2, "until": 4, "set": {"rate": 0.25}},
        {"element": "bar", "from": 90}
    ]);
    scene["groups"] = json!([{"at": 1, "lasso": square, "orders": [
        {"do": "follow", "line": [[9, 2], [9, 8]]},
        {"do": "wait", "centre": [9, 8], "radius": 1.5, "seconds": 20},
        {"do": "evacuate", "exit": "side", "at": 3, "now": true}
    ]}]);
    let report = report(&scene, "5");
    for (row, fact) in [
        (
            SOURCES,
            "50 people over 20 s from 0 s and 50 people over 20 s from 5 min",
        ),
        (SOURCES, "bound for “out” (75%) and “side” (25%)"),
        (ORDERS, "follow a path of 6 m"),
        (
            ORDERS,
            "and wait 20 s; then evacuate by “side” at 3 s, dropping the orders before",
        ),
        ("Gates", "Gate “g9”: 0.5 a second"),
        ("Stops", "a stay of 20 ± 5 s (lognormal), visited by 10%"),
        (
            "Storyboards",
            "25% of “in” call at “bar”, then leave by “side”",
        ),
        ("Flows and paint", "a metre feels like 2 m"),
        (
            "Changes on the timeline",
            "Gate “g0” has a rate of 0.25 a second from 2 s until 4 s",
        ),
        (
            "Changes on the timeline",
            "Area “bar” is there from 90 s (no run got that far)",
        ),
    ] {
        assert_states(&report, row, &[fact]);
    }
}
