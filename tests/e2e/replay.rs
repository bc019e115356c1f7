//! `crowdsketch replay`, and the window's refusals, neither of which needs a display.

use std::f64::consts::TAU;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, real_data};

const FIXTURE: &str = include_str!("../fixtures/input-version-1.jsonl");
const VIEW: &str =
    r#"{"view": {"centre": [40, 25], "metres_per_pixel": 0.05, "size": [1600, 1000]}}"#;

/// People at the pixel (450, 500), and others all over the ground round (1000, 700).
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let scene = json!({"version": 1, "elements": [
        {"kind": "floor", "outline": [[15, 5], [65, 5], [65, 45], [15, 45]]},
        {"kind": "crowd", "positions": [[22, 25], [23, 25], [22.5, 26]]},
        {"kind": "crowd", "outline": [[45, 10], [55, 10], [55, 20], [45, 20]], "count": 60},
        {"kind": "exit", "name": "west", "line": [[15, 20], [15, 30]]},
    ]});
    sandbox.write("scene.json", scene.to_string());
    sandbox
}

#[test]
fn a_log_of_version_1_replays_with_no_graphics_driver() {
    let sandbox = sandbox();
    sandbox.write("input.jsonl", FIXTURE);
    let mut command = sandbox.command();
    command
        .env("VK_DRIVER_FILES", sandbox.path("none"))
        .env("VK_ICD_FILENAMES", sandbox.path("none"));
    assert!(
        command
            .args(["replay", "scene.json", "input.jsonl", "--save", "out.json"])
            .status()
            .unwrap()
            .success()
    );
    let scene = sandbox.read_json("out.json");
    assert_eq!(scene["elements"][1]["line"], json!([[20, 15], [20, 5]]));
    assert_eq!(
        scene["timeline"],
        json!([{"element": "barrier 1", "from": 0.2}])
    );
}

#[test]
fn one_stray_sample_leaves_a_barrier_straight() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "spike.json",
        include_str!("../fixtures/cases/pen/spike.json"),
    );
    sandbox.write(
        "spike.jsonl",
        include_str!("../fixtures/cases/pen/spike.jsonl"),
    );
    let arguments = [
        "replay",
        "spike.json",
        "spike.jsonl",
        "--save",
        "after.json",
    ];
    assert!(
        sandbox
            .command()
            .args(arguments)
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        sandbox.read_json("after.json")["elements"][3]["line"],
        json!([[30, 17.5], [30, 2.5]])
    );
}

#[test]
fn a_screenshot_is_as_large_as_the_view() {
    let sandbox = sandbox();
    sandbox.write("input.jsonl", VIEW.replace("1600, 1000", "700, 500"));
    sandbox
        .run(&[
            "replay",
            "scene.json",
            "input.jsonl",
            "--screenshot",
            "out.png",
        ])
        .succeeds();
    let png = std::fs::read(sandbox.path("out.png")).unwrap();
    assert_eq!(
        png[16..24],
        [700_u32.to_be_bytes(), 500_u32.to_be_bytes()].concat()
    );
}

#[test]
fn a_broken_log_is_named_with_its_line_and_nothing_is_written() {
    let sandbox = sandbox();
    sandbox.write(
        "input.jsonl",
        format!("{VIEW}\n{{\"t\": 5, \"tool\": \"fence\"}}\n"),
    );
    sandbox
        .run(&["replay", "scene.json", "input.jsonl", "--save", "out.json"])
        .fails(1, "input.jsonl: line 2: `tool`");
    assert!(!sandbox.path("out.json").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_says_so_and_that_run_needs_none() {
    sandbox()
        .run(&["scene.json"])
        .fails(1, "no display")
        .fails(1, "`crowdsketch run` needs neither");
}

#[test]
fn the_window_refuses_a_broken_scene_and_a_log_that_would_replace_the_scene() {
    let sandbox = sandbox();
    sandbox.write("broken.json", "{\"version\": 1, \"elements\": [");
    sandbox.run(&["broken.json"]).fails(1, "broken.json");
    sandbox
        .run(&["scene.json", "--record", "./scene.json"])
        .fails(1, "would replace the scene");
}

/// Strokes of `[x, y, milliseconds]`.
type Drawing = Vec<Vec<[f64; 3]>>;

/// The drawing, 150 pixels across, turned, and with its middle at `centre`. Its own timing is kept, if it has any.
fn placed(record: &Value, centre: [f64; 2], angle: f64) -> Drawing {
    let strokes: Vec<Vec<Vec<f64>>> = serde_json::from_value(record["strokes"].clone()).unwrap();
    let range = |axis: usize| {
        let values = || strokes.iter().flatten().map(|point| point[axis]);
        (
            values().fold(f64::MAX, f64::min),
            values().fold(f64::MIN, f64::max),
        )
    };
    let ((left, right), (top, bottom)) = (range(0), range(1));
    let scale = 150.0 / (right - left).max(bottom - top);
    let mut clock = 0.0;
    let place = |stroke: &Vec<Vec<f64>>| {
        clock += 250.0;
        let points = stroke.iter().map(|point| {
            let (x, y) = (
                (point[0] - left.midpoint(right)) * scale,
                (point[1] - top.midpoint(bottom)) * scale,
            );
            clock += 8.0;
            let t = point.get(2).copied().unwrap_or(clock);
            [
                centre[0] + x * angle.cos() - y * angle.sin(),
                centre[1] + x * angle.sin() + y * angle.cos(),
                t,
            ]
        });
        points.collect()
    };
    strokes.iter().map(place).collect()
}

/// Draws each drawing of a file after a lasso of its own, and gives the share that order just `wanted`.
fn share_ordering(file: &str, centre: [f64; 2], is_turned: bool, wanted: &[&str]) -> f64 {
    let records = std::fs::read_to_string(real_data(&format!("drawings/{file}.jsonl"))).unwrap();
    let on_ring = |step: u32| {
        let angle = TAU * f64::from(step) / 24.0;
        [
            450.0 + 60.0 * angle.cos(),
            500.0 + 60.0 * angle.sin(),
            10.0 * f64::from(step),
        ]
    };
    let (mut log, mut t) = (format!("{VIEW}\n"), 0.0_f64);
    for (index, record) in records.lines().enumerate() {
        let angle = if is_turned { index as f64 } else { 0.0 };
        for drawing in [
            vec![(0..=24).map(on_ring).collect()],
            placed(&serde_json::from_str(record).unwrap(), centre, angle),
        ] {
            let start = t + 3000.0;
            for stroke in drawing {
                let phases = std::iter::once("down")
                    .chain(vec!["move"; stroke.len() - 1])
                    .chain(["up"]);
                for (phase, [x, y, time]) in phases.zip(stroke.iter().chain(stroke.last())) {
                    t = t.max(start + time);
                    log += &format!(
                        "{{\"t\": {t}, \"device\": \"pen\", \"phase\": \"{phase}\", \"x\": {x}, \"y\": {y}}}\n"
                    );
                }
            }
        }
    }
    let sandbox = sandbox();
    sandbox.write("input.jsonl", log);
    sandbox
        .run(&["replay", "scene.json", "input.jsonl", "--save", "out.json"])
        .succeeds();
    let scene = sandbox.read_json("out.json");
    let lassoed = scene["groups"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|group| group["lasso"][0] == json!([25.5, 25]));
    let is_right = |group: &&Value| {
        group["orders"]
            .as_array()
            .unwrap()
            .iter()
            .map(|order| order["do"].as_str().unwrap())
            .eq(wanted.iter().copied())
    };
    let share = lassoed.filter(is_right).count() as f64 / records.lines().count() as f64;
    println!(
        "{file} at {centre:?}: {:.1}% order {wanted:?}",
        100.0 * share
    );
    share
}

const ON_BARE_GROUND: [f64; 2] = [1000.0, 300.0];
const OVER_PEOPLE: [f64; 2] = [1000.0, 700.0];

#[test]
#[ignore = "reads real drawings"]
fn nine_in_ten_real_clocks_and_arrows_give_the_right_order_after_a_lasso() {
    for centre in [ON_BARE_GROUND, OVER_PEOPLE] {
        assert!(share_ordering("clocks", centre, false, &["wait"]) >= 0.9);
        assert!(share_ordering("arrows", centre, true, &["evacuate"]) >= 0.9);
    }
}

#[test]
#[ignore = "reads real drawings"]
fn real_doodles_are_seldom_taken_for_orders() {
    assert!(share_ordering("doodles", ON_BARE_GROUND, false, &[]) >= 0.9);
}
