//! Each level's clearance time.

use serde_json::{Value, json};

use super::{Report, add_batch, case};
use crate::sandbox::Sandbox;

const BELOW: usize = 2;
const ABOVE: usize = 3;

/// The mean times of the ground and the top, in runs of 100 s at most. The page and `run` must agree.
fn times(scene: &Value) -> [Option<f64>; 2] {
    let sandbox = Sandbox::new();
    add_batch(&sandbox, "a", scene, &["--runs=1", "--until=100"]);
    let report = Report::of(&sandbox, &["a"]);
    let run = sandbox.run(&["run", "scene.json", "--until=100", "--json"]);
    ["ground", "top"].map(|level| {
        let time = report.variants[0]["cleared_s"][level]["mean"].as_f64();
        assert_eq!(run.json()["cleared_s"][level].as_f64(), time);
        let shown = time.map_or("Not known".into(), |time| format!("{time:.1}\u{a0}s"));
        assert!(report.row(level)[0].starts_with(&shown), "{level}: {shown}");
        time
    })
}

#[test]
fn each_level_has_the_time_at_which_its_last_person_left_it() {
    let mut scene = case("two-levels");
    scene["elements"][ABOVE]["delay"] = json!(30);
    let [ground, top] = times(&scene).map(Option::unwrap);
    // From the middle of the stairs it is 9 m to the exit, and nobody walks at 3 m/s.
    assert!(top > 30.0 && ground > top + 3.0, "{ground} and {top}");
}

#[test]
fn an_upper_level_is_clear_while_people_are_still_below() {
    let mut scene = case("two-levels");
    scene["elements"][BELOW]["delay"] = json!(500);
    assert!(matches!(times(&scene), [None, Some(_)]));
}

#[test]
fn an_empty_level_is_not_clear_while_people_have_yet_to_cross_it() {
    let mut scene = case("two-levels");
    scene["elements"][ABOVE]["delay"] = json!(500);
    assert_eq!(times(&scene), [None, None]);
}

#[test]
fn an_empty_level_is_not_clear_while_people_are_yet_to_come_to_it() {
    let mut scene = case("two-levels");
    let late = json!({"kind": "crowd", "name": "late", "level": "top", "positions": [[16, 2]]});
    scene["elements"].as_array_mut().unwrap().push(late);
    scene["timeline"] = json!([{"element": "late", "from": 500}]);
    assert_eq!(times(&scene), [None, None]);
}

#[test]
fn a_level_that_nobody_was_on_says_so() {
    let (sandbox, mut scene) = (Sandbox::new(), case("two-levels"));
    scene["elements"].as_array_mut().unwrap().remove(ABOVE);
    add_batch(&sandbox, "a", &scene, &["--runs=2"]);
    let report = Report::of(&sandbox, &["a"]);
    let figures = &report.variants[0];
    assert_eq!(
        figures["cleared_s"],
        json!({"ground": figures["clearance_s"], "top": null})
    );
    assert_eq!(report.row("top"), ["Nobody was on it"]);
}
