//! `run --trajectories` in the formats of the field's other tools.

use std::process::Command;

use rusqlite::Connection;
use serde_json::json;

use crate::batch::{room, sandbox_with};
use crate::sandbox::Outcome;

#[test]
fn a_database_has_the_floor_of_each_frame_and_no_yard_that_nobody_stands_in() {
    let mut scene = room(5, 2.0);
    scene["elements"].as_array_mut().unwrap().extend([
        json!({"kind": "obstacle", "name": "van", "outline": [[2, 2], [3, 2], [3, 3], [2, 3]]}),
        json!({"kind": "floor", "outline": [[20, 0], [24, 0], [24, 4], [20, 4]]}),
    ]);
    scene["timeline"] = json!([{"element": "van", "until": 1}]);
    let sandbox = sandbox_with(&scene);
    sandbox
        .run(&[
            "run",
            "scene.json",
            "--until=2",
            "--every=0.5",
            "--trajectories=T.SQLITE",
        ])
        .succeeds();
    let database = Connection::open(sandbox.path("T.SQLITE")).unwrap();
    let texts = |query: &str| -> Vec<String> {
        let mut query = database.prepare(query).unwrap();
        query
            .query_map([], |row| row.get(0))
            .unwrap()
            .map(Result::unwrap)
            .collect()
    };
    let floors =
        texts("SELECT wkt FROM frame_data JOIN geometry ON hash = geometry_hash ORDER BY frame");
    assert!(
        floors.iter().all(|wkt| wkt.starts_with("POLYGON ((")),
        "{floors:?}"
    );
    assert_eq!(
        Vec::from_iter(floors.iter().map(|wkt| wkt.matches("), (").count())),
        [1, 1, 0, 0, 0]
    );
    assert_eq!(
        texts("SELECT key || '=' || value FROM metadata ORDER BY key"),
        [
            "fps=2",
            "version=2",
            "xmax=11",
            "xmin=0",
            "ymax=6",
            "ymin=0"
        ]
    );
}

#[cfg(unix)]
#[test]
fn a_full_disk_in_the_middle_of_a_recording_leaves_the_one_before() {
    let sandbox = sandbox_with(&room(40, 1.0));
    for file in ["t.csv", "t.sqlite", "t.txt"] {
        sandbox
            .run(&["run", "scene.json", "--until=1", "--trajectories", file])
            .succeeds();
        let before = std::fs::read(sandbox.path(file)).unwrap();
        let longer =
            sandbox.run_with_room_for(80_000, &["run", "scene.json", "--trajectories", file]);
        longer
            .fails(1, &format!("{file}: cannot be written"))
            .fails(1, "Make room");
        assert!(
            std::fs::read(sandbox.path(file)).unwrap() == before,
            "{file}"
        );
    }
    assert_eq!(
        sandbox.list(""),
        ["scene.json", "t.csv", "t.sqlite", "t.txt"]
    );
}

#[test]
#[ignore = "needs PedPy in target/pedpy, where .ci/run installs it"]
fn pedpy_loads_both_exports_and_finds_our_door_flow() {
    // A pillar that touches a wall with one corner, which a careless outline makes invalid.
    let mut scene = room(100, 1.0);
    let pillar = json!({"kind": "obstacle", "outline": [[2, 0], [3, 1], [2, 2], [1, 1]]});
    scene["elements"].as_array_mut().unwrap().push(pillar);
    let sandbox = sandbox_with(&scene);
    for (file, every) in [
        ("t.txt", "0.1"),
        ("t.sqlite", "0.1"),
        ("t25.txt", "0.04"),
        ("t4.sqlite", "0.25"),
    ] {
        let flags = [
            "run",
            "scene.json",
            "--threads=1",
            "--trajectories",
            file,
            "--every",
            every,
        ];
        sandbox.run(&flags).succeeds();
    }
    let counted = |until: &str| {
        let run = sandbox.run(&[
            "run",
            "scene.json",
            "--threads=1",
            "--json",
            "--until",
            until,
        ]);
        run.succeeds().json()["counters"]["door"].as_f64().unwrap()
    };
    let ours = (counted("55") - counted("1")) / 54.0;
    assert!((0.8..2.5).contains(&ours), "{ours}");

    let mut python = Command::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/target/pedpy/bin/python"
    ));
    python.args([
        "-B",
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/door_flow.py"),
    ]);
    python.args(["t.txt", "t.sqlite", "t25.txt", "t4.sqlite"]);
    let found = Outcome::of(python.current_dir(sandbox.path("")))
        .succeeds()
        .json();
    assert_eq!(found.as_object().unwrap().len(), 4);
    for (file, found) in found.as_object().unwrap() {
        let theirs = found["flow"].as_f64().unwrap();
        println!("{file}: PedPy {theirs}, ours {ours}");
        assert!(
            (theirs / ours - 1.0).abs() < 0.02,
            "{file}: {theirs}, not {ours}"
        );
        assert_eq!(found["crossed"], 100, "{file}");
    }
    assert_eq!(found["t.sqlite"]["floor_m2"], 49.0);
    assert_eq!(found["t.sqlite"]["all_on_the_floor"], true);
}
