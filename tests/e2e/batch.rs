//! `batch`: its figures, resuming, and what it refuses.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox};

/// People who leave a room through a door of this width, with a counter in it.
pub fn room(people: u32, door: f64) -> Value {
    let (south, north) = (3.0 - door / 2.0, 3.0 + door / 2.0);
    json!({"version": 1, "elements": [
        {"kind": "floor", "outline": [[0, 0], [8, 0], [8, 6], [0, 6]]},
        {"kind": "floor", "outline": [[8, south], [11, south], [11, north], [8, north]]},
        {"kind": "crowd", "outline": [[0, 0], [7, 0], [7, 6], [0, 6]], "count": people},
        {"kind": "counter", "name": "door", "line": [[8.5, south], [8.5, north]]},
        {"kind": "exit", "name": "out", "line": [[11, south], [11, north]]}
    ]})
}

pub fn sandbox_with(scene: &Value) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("scene.json", scene.to_string());
    sandbox
}

fn batch(sandbox: &Sandbox, flags: &str) -> Outcome {
    let words = "batch scene.json -o out".split(' ').chain(flags.split(' '));
    sandbox.run(&Vec::from_iter(words))
}

/// Asserts that the folder holds what `run` gives for each seed. Returns the clearance times.
#[track_caller]
pub fn assert_like_single_runs(
    sandbox: &Sandbox,
    scene: &str,
    folder: &str,
    seeds: std::ops::Range<u64>,
) -> Vec<f64> {
    let compare = |seed: u64| {
        let single = sandbox.run(&[
            "run",
            scene,
            "--json",
            "--threads=1",
            &format!("--seed={seed}"),
        ]);
        let (single, stored) = (
            single.succeeds().json(),
            sandbox.read_json(&format!("{folder}/seed-{seed}.json")),
        );
        for (field, value) in single.as_object().unwrap() {
            if !["backend", "wall_s"].contains(&field.as_str()) {
                assert_eq!(stored[field], *value, "{field} of seed {seed}");
            }
        }
        single["last_left_s"].as_f64().unwrap()
    };
    seeds.map(compare).collect()
}

pub fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(
            start.elapsed().as_secs() < 180,
            "gave up waiting until {what}"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn a_batch_has_the_figures_of_the_single_runs() {
    let sandbox = sandbox_with(&room(30, 1.0));
    batch(&sandbox, "--runs 4 --first-seed 7").succeeds();
    let mut times = assert_like_single_runs(&sandbox, "scene.json", "out", 7..11);
    times.sort_by(f64::total_cmp);
    assert!(times[0] < times[3]);

    sandbox.run(&["report", "out/", "-o", "r.json"]).succeeds();
    let variant = &sandbox.read_json("r.json")["variants"][0];
    assert_eq!(
        [&variant["name"], &variant["runs"], &variant["unfinished"]],
        [&json!("out"), &json!(4), &json!(0)]
    );
    let near = |field: &str, time: f64| {
        (variant["clearance_s"][field].as_f64().unwrap() - time).abs() < 1e-9
    };
    assert!(near("mean", times.iter().sum::<f64>() / 4.0), "{variant}");
    assert!(
        near("p95", times[2] + 0.85 * (times[3] - times[2])),
        "{variant}"
    );

    sandbox
        .run(&[
            "batch",
            "scene.json",
            "--runs=1",
            "--first-seed=8",
            "-o",
            "scene",
        ])
        .succeeds();
    sandbox
        .run(&["report", "scene", "-o", "batch.csv"])
        .succeeds();
    sandbox
        .run(&["run", "scene.json", "--seed=8", "--measures=run.csv"])
        .succeeds();
    let inside = |file| {
        let rows = sandbox.read(file);
        let values = rows.lines().filter_map(|row| {
            Some(
                row.strip_prefix("scene,inside,,")?
                    .split_once(',')?
                    .1
                    .to_owned(),
            )
        });
        Vec::from_iter(values)
    };
    assert_eq!(inside("batch.csv"), inside("run.csv"));
    assert_eq!(
        (&*inside("run.csv")[0], &*inside("run.csv").pop().unwrap()),
        ("30", "0")
    );
}

#[test]
fn journeys_and_crowding_are_timed_to_the_second() {
    let crowd = Vec::from_iter((0..36).map(|it| {
        [
            0.25 + 0.5 * f64::from(it % 6),
            10.25 + 0.5 * f64::from(it / 6),
        ]
    }));
    let sandbox = sandbox_with(&json!({"version": 1, "elements": [
        {"kind": "floor", "outline": [[0, 0], [21, 0], [21, 2], [0, 2]]},
        {"kind": "entrance", "line": [[1, 0], [1, 2]], "arrivals": [{"at": 10.5, "count": 1}], "speed": 1},
        {"kind": "exit", "line": [[21, 0], [21, 2]]},
        {"kind": "floor", "outline": [[0, 10], [3, 10], [3, 13], [0, 13]]},
        {"kind": "exit", "line": [[0, 10], [3, 10]]},
        {"kind": "crowd", "positions": crowd, "delay": 1000}
    ]}));
    batch(&sandbox, "--runs 1 --until 40").succeeds();
    let run = sandbox.read_json("out/seed-0.json");
    let near = |value: &Value, to: f64, within: f64| (value.as_f64().unwrap() - to).abs() <= within;
    assert!(
        near(&run["journey_s"]["mean"], 20.0, 1.0),
        "{}",
        run["journey_s"]
    );
    assert!(near(&run["queue_s"]["longest"], 0.0, 0.0));
    assert!(near(
        &run["person_minutes_above_2"],
        36.0 * 40.0 / 60.0,
        1e-3
    ));
    assert!(
        near(&run["peak_density"]["per_m2"], 4.0, 0.15),
        "{}",
        run["peak_density"]
    );
}

#[test]
fn a_killed_batch_resumes_and_ends_as_one_that_was_not() {
    let sandbox = sandbox_with(&room(30, 1.0));
    // Far more than can be done before the kill, however late that comes.
    let mut command = sandbox.command();
    command.args(["batch", "scene.json", "--runs=100000", "-o", "out"]);
    let mut first = command.stdout(Stdio::null()).spawn().unwrap();
    wait_until("a run is stored", || {
        sandbox.path("out/seed-1.json").exists()
    });
    first.kill().and_then(|()| first.wait()).unwrap();

    let held = sandbox
        .list("out")
        .iter()
        .filter(|it| it.starts_with("seed-"))
        .count();
    let (runs, written) = (held + 3, || {
        fs::metadata(sandbox.path("out/seed-1.json"))
            .unwrap()
            .modified()
            .unwrap()
    });
    let before = written();
    batch(&sandbox, &format!("--runs {runs}")).succeeds();
    assert_eq!(written(), before);
    assert_like_single_runs(&sandbox, "scene.json", "out", 0..runs as u64);
    sandbox
        .run(&[
            "batch",
            "scene.json",
            &format!("--runs={runs}"),
            "-o",
            "whole",
        ])
        .succeeds();
    for file in sandbox.list("whole") {
        assert!(
            sandbox.read(&format!("whole/{file}")) == sandbox.read(&format!("out/{file}")),
            "{file}"
        );
    }
}

#[test]
fn a_folder_of_other_results_is_refused_and_left_alone() {
    let mut scene = room(3, 1.0);
    let sandbox = sandbox_with(&scene);
    batch(&sandbox, "--runs 1").succeeds();
    batch(&sandbox, "--runs 2 --until 5").fails(1, "holds runs with no --until");
    sandbox.write("scene.json", room(4, 1.0).to_string());
    batch(&sandbox, "--runs 2").fails(1, "out: holds the results of another scene");
    sandbox
        .run(&["report", "out", "-o", "out/batch.json"])
        .fails(1, "would replace part");
    assert_eq!(sandbox.list("out"), ["batch.json", "seed-0.json"]);

    sandbox
        .run(&["batch", "scene.json", "--runs=3", "-o", "other"])
        .succeeds();
    scene["seed"] = json!(1);
    sandbox.write("scene.json", format!("{scene:#}"));
    assert!(
        batch(&sandbox, "--runs 1")
            .succeeds()
            .stdout
            .contains("seeds 1 to 1, 1 run")
    );
    sandbox.write("out/seed-2.json", sandbox.read("other/seed-2.json"));
    batch(&sandbox, "--runs 2").fails(1, "seed-2.json: this is the result of another scene");
    fs::remove_file(sandbox.path("out/batch.json")).unwrap();
    batch(&sandbox, "--runs 1").fails(1, "results of an unknown scene");
}

#[test]
fn a_damaged_result_is_run_again_and_a_newer_one_is_never_replaced() {
    let sandbox = sandbox_with(&room(3, 1.0));
    batch(&sandbox, "--runs 2").succeeds();
    let whole = sandbox.read("out/seed-1.json");
    sandbox.write("out/seed-1.json", &whole[..200]);
    sandbox
        .run(&["report", "out", "-o", "r.json"])
        .fails(1, "seed-1.json: this is damaged");
    assert!(
        batch(&sandbox, "--runs 2")
            .succeeds()
            .stdout
            .contains("1 run, 1 already there")
    );
    assert_eq!(sandbox.read("out/seed-1.json"), whole);

    sandbox.write("out/seed-1.json", r#"{"version": 2}"#);
    batch(&sandbox, "--runs 2").fails(1, "seed-1.json: this file is of version 2");
    assert_eq!(sandbox.read("out/seed-1.json"), r#"{"version": 2}"#);
}

#[test]
fn a_batch_that_cannot_run_is_refused_before_its_folder_is_made() {
    let mut scene = room(3, 1.0);
    scene["elements"][2] = json!({"kind": "entrance", "line": [[0, 0], [0, 6]], "rate": 1});
    let sandbox = sandbox_with(&scene);
    batch(&sandbox, "--runs 2").fails(1, "never stops");
    batch(&sandbox, "--runs 0").fails(2, "--runs");
    batch(
        &sandbox,
        &format!("--runs 2 --until 1 --first-seed {}", u64::MAX),
    )
    .fails(1, "seeds end");
    assert_eq!(sandbox.list(""), ["scene.json"]);
    let mut command = sandbox.command();
    command.args([
        "batch",
        "scene.json",
        "--runs=1",
        "--until=1",
        "--slurm",
        "-o",
        "out",
    ]);
    Outcome::of(command.env("PATH", sandbox.path(""))).fails(1, "there is no `sbatch` here");
}

#[cfg(unix)]
#[test]
fn a_full_disk_stops_a_batch_and_spoils_nothing() {
    let sandbox = sandbox_with(&room(10, 1.0));
    batch(&sandbox, "--runs 1").succeeds();
    let (first, more) = (
        sandbox.read("out/seed-0.json"),
        ["batch", "scene.json", "--runs=4", "-o", "out"],
    );
    sandbox
        .run_with_room_for(1024, &more)
        .fails(1, "Make room, and try again");
    assert_eq!(sandbox.list("out"), ["batch.json", "seed-0.json"]);
    assert_eq!(sandbox.read("out/seed-0.json"), first);
    sandbox.run(&more).succeeds();
    assert_like_single_runs(&sandbox, "scene.json", "out", 0..4);
}
