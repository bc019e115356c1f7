//! `export`.

use serde_json::json;

use super::{assert_near, import, osm};
use crate::sandbox::Sandbox;

#[test]
fn an_exported_plan_imports_as_the_same_ground() {
    let town = import("town.osm", osm::town(), &[]);
    for name in ["plan.svg", "plan.geojson"] {
        town.sandbox
            .run(&["export", "scene.json", "-o", name])
            .succeeds();
        let text = town.sandbox.read(name);
        assert!(text.contains("OpenStreetMap contributors"));
        let again = import(name, text, &[]);
        assert_near(again.area(), town.area(), 1e-4);
        assert_eq!(again.all("exit").len(), 2);
        let centre = if name == "plan.svg" { 101.0 } else { 0.0 };
        assert!(!again.is_ground([centre + 10.0, centre + 10.0]));
        assert!(again.lets_out([centre + 10.0, centre - 10.0]));
    }
}

#[test]
fn names_stay_text_and_geojson_needs_an_origin() {
    let sandbox = Sandbox::new();
    let exit =
        json!({"kind": "exit", "name": "<script>alert(1)</script>", "line": [[0, 0], [1, 0]]});
    sandbox.write(
        "scene.json",
        json!({"version": 1, "elements": [exit]}).to_string(),
    );
    sandbox
        .run(&["export", "scene.json", "-o", "plan.svg"])
        .succeeds();
    assert!(sandbox.read("plan.svg").contains("&lt;script&gt;"));
    sandbox
        .run(&["export", "scene.json", "-o", "plan.geojson"])
        .fails(1, "`origin`");
    sandbox
        .run(&["export", "scene.json", "-o", "plan.dxf"])
        .fails(2, ".svg or .geojson");
    sandbox
        .run(&["export", "scene.json", "-o", "a.svg", "--level", "roof"])
        .fails(1, "ground");
}
