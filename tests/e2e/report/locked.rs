//! A crowd that has all but locked.

use serde_json::json;

use super::{Report, add_batch};
use crate::sandbox::Sandbox;

#[test]
fn the_report_and_run_say_when_a_crowd_has_all_but_locked() {
    let rectangle = |[x0, y0, x1, y1]: [f64; 4]| json!([[x0, y0], [x1, y0], [x1, y1], [x0, y1]]);
    let crowd = |bounds, exit: &str| json!({"kind": "crowd", "outline": rectangle(bounds), "count": 150, "exits": {exit: 1}});
    let scene = json!({"version": 1, "elements": [
        {"kind": "floor", "outline": rectangle([0.0, 0.0, 18.0, 8.0])},
        {"kind": "floor", "outline": rectangle([18.0, 3.6, 26.0, 4.4])},
        {"kind": "floor", "outline": rectangle([26.0, 0.0, 44.0, 8.0])},
        {"kind": "exit", "name": "west", "line": [[0, 0], [0, 8]]},
        {"kind": "exit", "name": "east", "line": [[44, 0], [44, 8]]},
        crowd([8.0, 0.0, 17.0, 8.0], "east"),
        crowd([27.0, 0.0, 36.0, 8.0], "west"),
    ]});
    let sandbox = Sandbox::new();
    add_batch(&sandbox, "a", &scene, &["--runs=1", "--until=200"]);
    assert!(
        Report::of(&sandbox, &["a"])
            .page
            .contains("the crowd all but locked")
    );
    let run = sandbox.run(&["run", "scene.json", "--until=200", "--json"]);
    assert!(run.json()["locked"].as_u64() > Some(0));
}
