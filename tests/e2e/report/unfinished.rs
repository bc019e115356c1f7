//! Runs that did not serve all their people leave no figure that they could change.

use serde_json::{Value, json};

use super::{Report, add_batch, case};
use crate::batch::{room, sandbox_with};
use crate::sandbox::Sandbox;

/// Asserts that a batch of two runs, and a single run, have no clearance time. Gives the report.
#[track_caller]
fn report_with_no_time(scene: &Value, flags: &[&str]) -> Report {
    let sandbox = Sandbox::new();
    add_batch(&sandbox, "a", scene, &[&["--runs=2"], flags].concat());
    let report = Report::of(&sandbox, &["a"]);
    let figures = &report.variants[0];
    assert_eq!(figures["unfinished"], 2);
    assert_eq!(figures["clearance_s"], Value::Null);
    assert_eq!(figures["cleared_s"], json!({"ground": null}));
    report.says("“a” has no clearance time.");
    for row in [
        "Mean",
        "95th percentile",
        "Journey, mean",
        "Time in queues, mean",
    ] {
        assert_eq!(report.row(row), ["Not known"]);
    }
    assert!(report.row("Person-minutes above 2 per m²")[0].starts_with("At least"));

    let run = |more: &[&str]| {
        sandbox
            .run(&[&["run", "scene.json"], flags, more].concat())
            .succeeds()
    };
    assert_eq!(run(&["--json"]).json()["clearance_s"], Value::Null);
    assert!(
        run(&[])
            .stdout
            .contains("Clearance time:  none, since people are")
    );
    report
}

#[test]
fn people_who_never_got_in_leave_no_clearance_time() {
    let report = report_with_no_time(&case("left-outside"), &[]);
    report.says("people waiting outside. An entrance was shut");
    assert!(report.variants[0]["unserved"]["waiting_outside"].as_u64() > Some(0));
    assert!(report.row("People")[0].starts_with("600 "));
}

#[test]
fn a_lull_between_two_arrivals_is_no_clearance() {
    let report = report_with_no_time(&case("until-gap"), &["--until=200"]);
    report.says("50 people yet to come. The time limit of 3 min 20 s was too short");
    assert_eq!(
        report.variants[0]["unserved"],
        json!({"inside": 0, "waiting_outside": 0, "yet_to_come": 50})
    );
    assert_eq!(report.row("out"), ["At least 50"]);

    let run = sandbox_with(&case("until-gap")).run(&["run", "scene.json", "--until=200", "--json"]);
    assert_eq!(
        run.json()["yet_to_come"],
        json!({"people": 50, "from": ["in"]})
    );
}

#[test]
fn people_whose_entrance_is_not_there_for_them_are_never_served() {
    let mut scene = case("until-gap");
    scene["timeline"] = json!([{"element": "in", "from": 250}]);
    report_with_no_time(&scene, &[]).says("50 people yet to come. An entrance was shut");

    let mut scene = case("left-outside");
    scene["elements"][1]["rate"] = json!(0.1);
    report_with_no_time(&scene, &[]).says("594 people yet to come. An entrance was shut");
}

#[test]
fn a_crowd_that_appears_later_and_an_entrance_that_never_stops_are_yet_to_come() {
    let mut scene = room(3, 1.0);
    scene["elements"][2] = json!({"kind": "crowd", "outline": [[0, 0], [4, 0], [4, 4], [0, 4]],
        "example": [[1, 1], [2, 1], [3, 1], [1, 3], [2, 3], [3, 3]]});
    let late = json!({"kind": "crowd", "name": "late", "positions": [[1, 1], [2, 2]]});
    scene["elements"].as_array_mut().unwrap().push(late);
    scene["timeline"] = json!([{"element": "late", "from": 100}]);
    report_with_no_time(&scene, &["--until=60"]).says("2 people yet to come");

    let mut scene = room(3, 1.0);
    scene["elements"][2] = json!({"kind": "entrance", "line": [[0, 0], [0, 6]], "rate": 0.01});
    let report = report_with_no_time(&scene, &["--until=60"]);
    report.says("more people yet to come. The scene goes on without end");
    assert_eq!(report.variants[0]["unserved"]["yet_to_come"], Value::Null);
}

#[test]
fn people_with_no_way_out_leave_no_clearance_time() {
    let mut scene = room(3, 1.0);
    let fence = json!({"kind": "barrier", "line": [[9, 0], [9, 6]]});
    scene["elements"].as_array_mut().unwrap().push(fence);
    report_with_no_time(&scene, &[]).says("3 people still inside. People were stuck");
}

#[test]
fn a_time_limit_takes_nothing_from_runs_that_served_everyone() {
    let (sandbox, mut scene) = (Sandbox::new(), room(3, 1.0));
    scene["timeline"] = json!([{"element": "door", "until": 500}]);
    add_batch(&sandbox, "a", &scene, &["--runs=2", "--until=60"]);
    let report = Report::of(&sandbox, &["a"]);
    assert_eq!(report.variants[0]["unfinished"], 0);
    report.says("“a” clears in");
    assert!(!report.page.contains("At least") && !report.page.contains("Not known"));
}

#[test]
fn dropping_its_slow_runs_never_makes_a_variant_the_quicker() {
    let sandbox = Sandbox::new();
    for name in ["drilled", "undrilled"] {
        let scene = case(&format!("until-{name}"));
        add_batch(&sandbox, name, &scene, &["--runs=60", "--until=120"]);
    }
    for (names, undrilled) in [(["drilled", "undrilled"], 1), (["undrilled", "drilled"], 0)] {
        let report = Report::of(&sandbox, &names);
        let headline = report.said.lines().next().unwrap();
        assert!(
            headline.starts_with("“undrilled” clears later")
                || headline.contains("cannot be compared"),
            "{headline}"
        );
        let figures = &report.variants[undrilled];
        assert!((1..60).contains(&figures["unfinished"].as_u64().unwrap()));
        assert_eq!(figures["clearance_s"], Value::Null);
        assert_eq!(report.row("Journey, mean")[undrilled], "Not known");
    }
}

#[test]
fn an_unfinished_variant_can_be_shown_to_be_slower_and_never_to_be_quicker() {
    let (sandbox, mut scene) = (Sandbox::new(), room(3, 1.0));
    add_batch(&sandbox, "prompt", &scene, &["--runs=3"]);
    add_batch(&sandbox, "stopped", &scene, &["--runs=3", "--until=1"]);
    scene["elements"][2]["delay"] = json!(1000);
    add_batch(&sandbox, "late", &scene, &["--runs=3", "--until=100"]);
    for names in [["prompt", "late"], ["late", "prompt"]] {
        Report::of(&sandbox, &names).says("“late” clears later than “prompt”.");
    }
    for names in [
        ["prompt", "stopped"],
        ["stopped", "prompt"],
        ["stopped", "late"],
    ] {
        Report::of(&sandbox, &names).says("cannot be compared");
    }
}

#[test]
fn the_95th_percentile_stands_only_while_unfinished_runs_cannot_change_it() {
    let (sandbox, mut scene) = (Sandbox::new(), room(1, 1.0));
    scene["elements"][2]["delay"] = json!({"uniform": [0, 200]});
    add_batch(&sandbox, "all", &scene, &["--runs=21"]);
    let time = |seed| sandbox.read_json(&format!("all/seed-{seed}.json"))["clearance_s"].as_f64();
    let mut times = Vec::from_iter((0..21).filter_map(time));
    times.sort_by(f64::total_cmp);
    for (name, limit) in [("one", times[19]), ("two", times[18])] {
        add_batch(
            &sandbox,
            name,
            &scene,
            &["--runs=21", &format!("--until={limit}")],
        );
    }
    let variants = Report::of(&sandbox, &["all", "one", "two"]).variants;
    assert_eq!(
        Vec::from_iter(variants.iter().map(|it| &it["unfinished"])),
        [0, 1, 2]
    );
    assert_eq!(variants[0]["clearance_s"]["p95"], times[19]);
    assert_eq!(
        variants[1]["clearance_s"],
        json!({"mean": null, "p95": times[19]})
    );
    assert_eq!(variants[2]["clearance_s"], Value::Null);
    Report::of(&sandbox, &["one"]).says("“one” has no mean clearance time.");

    // The curve is of all runs, so it ends with the two people who were still inside.
    sandbox.run(&["report", "two", "-o", "r.csv"]).succeeds();
    let table = sandbox.read("r.csv");
    let last = table.lines().rfind(|row| row.starts_with("two,inside,"));
    assert_eq!(
        last.unwrap(),
        format!("two,inside,,{},0.0952", times[18].ceil())
    );
}

#[test]
fn the_wait_outside_counts_in_a_journey_and_as_time_in_a_queue() {
    let (sandbox, mut scene) = (Sandbox::new(), room(0, 3.0));
    scene["elements"][2] = json!({"kind": "entrance", "line": [[0, 2.5], [0, 3.5]], "count": 100});
    add_batch(&sandbox, "a", &scene, &["--runs=1"]);
    let early = sandbox.run(&["run", "scene.json", "--until=10", "--json"]);
    assert!(early.json()["waiting_outside"].as_u64() > Some(0));

    // All are due at the start, so the last one's journey lasts the whole run.
    let run = sandbox.read_json("a/seed-0.json");
    let [journey, queue, clearance] = [
        &run["journey_s"]["longest"],
        &run["queue_s"]["longest"],
        &run["clearance_s"],
    ]
    .map(|it| it.as_f64().unwrap());
    assert!(
        (journey - clearance).abs() <= 1.1,
        "{journey} of {clearance}"
    );
    assert!((10.0..journey).contains(&queue), "{queue}");
}
