//! `report`: its answers, its three formats, and the page in a real browser.

mod assumptions;
mod levels;
mod locked;
mod stored;
mod unfinished;

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::batch::room;
use crate::sandbox::{Outcome, Sandbox};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SCRIPT: &str = "<script>alert(1)</script>";

fn add_batch(sandbox: &Sandbox, name: &str, scene: &Value, flags: &[&str]) {
    sandbox.write("scene.json", scene.to_string());
    sandbox
        .run(&[&["batch", "scene.json", "-o", name], flags].concat())
        .succeeds();
}

fn case(name: &str) -> Value {
    let text = fs::read_to_string(format!("{ROOT}/tests/fixtures/scenes/{name}.json"));
    serde_json::from_str(&text.unwrap()).unwrap()
}

/// One report, as it is printed, as a page and as JSON.
struct Report {
    said: String,
    page: String,
    variants: Vec<Value>,
}

impl Report {
    fn of(sandbox: &Sandbox, folders: &[&str]) -> Self {
        let write = |file| {
            sandbox
                .run(&[&["report", "-o", file], folders].concat())
                .succeeds()
        };
        write("r.json");
        Self {
            said: write("r.html").stdout,
            page: sandbox.read("r.html"),
            variants: sandbox.read_json("r.json")["variants"]
                .as_array()
                .unwrap()
                .clone(),
        }
    }

    /// Asserts that the words are both printed and on the page.
    #[track_caller]
    fn says(&self, words: &str) {
        let is_said = self.said.contains(words) && self.page.contains(words);
        assert!(is_said, "no {words:?} in {}", self.said);
    }

    /// The text of each variant's cell, in the first row with this label.
    #[track_caller]
    fn row(&self, label: &str) -> Vec<String> {
        let head = format!(r#"<th scope="row">{label}</th>"#);
        let (_, rest) = self.page.split_once(&head).expect(label);
        let cells = rest.split_once("</tr>").unwrap().0.split("<td>").skip(1);
        let text = |cell: &str| cell.split(['<', '>']).step_by(2).collect();
        cells.map(text).collect()
    }
}

/// A batch with markup or a formula in every name that a report shows.
fn awkward_batch() -> Sandbox {
    let (sandbox, mut scene) = (Sandbox::new(), room(10, 2.0));
    scene["attribution"] = json!("<script>credit</script>");
    scene["levels"] =
        json!([{"name": "<script>level", "elevation": 0}, {"name": "top", "elevation": 3}]);
    scene["elements"][2]["name"] = json!("<script>crowd");
    scene["elements"][3]["name"] = json!("\"><script>counter");
    scene["elements"][4]["name"] = json!(SCRIPT);
    let second_exit = json!({"kind": "exit", "name": "=1+1", "line": [[0, 2], [0, 4]]});
    scene["elements"].as_array_mut().unwrap().push(second_exit);
    scene["elements"][2]["delay"] = json!(1);
    scene["groups"] = json!([{"name": "<script>group", "lasso": [[0, 0], [3, 0], [3, 3]],
        "orders": [{"do": "evacuate", "exit": SCRIPT}]}]);
    scene["storyboards"] = json!([{"name": "<script>story", "from": "<script>crowd", "share": 10, "stops": [], "to": SCRIPT}]);
    scene["timeline"] = json!([{"element": "<script>story", "from": 1, "set": {"to": SCRIPT}}]);
    add_batch(&sandbox, "=<script>", &scene, &["--runs=2"]);
    sandbox
        .run(&["report", "=<script>", "-o", "r.html"])
        .succeeds();
    sandbox
}

#[test]
fn a_real_difference_is_told_from_chance() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("again")).unwrap();
    add_batch(&sandbox, "narrow", &room(30, 0.8), &["--runs=4"]);
    add_batch(&sandbox, "again/narrow", &room(30, 0.8), &["--runs=4"]);
    add_batch(&sandbox, "wide", &room(30, 3.0), &["--runs=4"]);
    add_batch(&sandbox, "once", &room(20, 3.0), &["--runs=1"]);
    let said = sandbox.run(&[
        "report",
        "narrow",
        "wide",
        "again/narrow",
        "once",
        "-o",
        "r.html",
    ]);
    let (said, page) = (said.succeeds().stdout, sandbox.read("r.html"));
    for answer in [
        "sooner than “narrow”",
        "no clear difference",
        "too few runs to tell “once”",
        "same number of people",
    ] {
        assert!(
            said.contains(answer) && page.contains(answer),
            "{answer}: {said}"
        );
    }
    assert!(
        said.contains("“again/narrow” makes no clear difference"),
        "{said}"
    );
    assert!(!page.contains("http:") && !page.contains("https:") && !page.contains("NaN"));
}

#[test]
fn a_scene_with_nobody_in_it_has_a_report_too() {
    let sandbox = Sandbox::new();
    add_batch(
        &sandbox,
        "empty",
        &json!({"version": 1, "elements": []}),
        &["--runs=2"],
    );
    for file in ["r.html", "r.csv", "r.json"] {
        let said = sandbox
            .run(&["report", "empty", "-o", file])
            .succeeds()
            .stdout;
        assert!(said.contains("Nobody came"), "{said}");
    }
    assert_eq!(
        sandbox.read_json("r.json")["variants"][0]["peak_density"],
        Value::Null
    );
    sandbox
        .run(&["report", "empty", "-o", "r.pdf"])
        .fails(2, ".html");
    sandbox
        .run(&["report", ".", "-o", "r.html"])
        .fails(1, "no batch's folder");
}

#[test]
fn the_peak_density_says_which_level_it_is_on() {
    let (sandbox, mut scene) = (Sandbox::new(), room(10, 2.0));
    scene["levels"] = json!([{"name": "ground", "elevation": 0}, {"name": "top", "elevation": 3}]);
    for element in scene["elements"].as_array_mut().unwrap() {
        element["level"] = json!("top");
    }
    add_batch(&sandbox, "upstairs", &scene, &["--runs=1"]);
    sandbox
        .run(&["report", "upstairs", "-o", "r.json"])
        .succeeds();
    let peak = &sandbox.read_json("r.json")["variants"][0]["peak_density"];
    assert_eq!(peak["level"], 1);
}

#[cfg(unix)]
#[test]
fn names_stay_text_on_the_page_and_in_the_table() {
    let sandbox = awkward_batch();
    let page = sandbox.read("r.html");
    assert!(!page.contains("<script") && page.contains("&lt;script&gt;alert(1)"));
    sandbox
        .run(&["report", "=<script>", "-o", "r.csv"])
        .succeeds();
    let mut table = csv::Reader::from_path(sandbox.path("r.csv")).unwrap();
    let rows = Vec::from_iter(table.records().map(Result::unwrap));
    assert!(rows.iter().any(|row| &row[2] == "'=1+1") && rows.iter().any(|row| &row[2] == SCRIPT));
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=')));
}

#[cfg(unix)]
#[test]
#[ignore = "needs chromium and poppler-utils"]
fn a_browser_shows_and_prints_a_script_for_a_name_as_text() {
    use std::os::unix::fs::MetadataExt;

    let sandbox = awkward_batch();
    let is_root = fs::metadata(sandbox.path("r.html")).unwrap().uid() == 0;
    let browse = |job: &str| {
        let mut chromium = Command::new("timeout");
        chromium.args([
            "180",
            "chromium",
            "--headless",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--no-first-run",
        ]);
        chromium.args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-quic",
        ]);
        chromium.args([
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=profile",
            "--no-pdf-header-footer",
            job,
        ]);
        chromium
            .args(is_root.then_some("--no-sandbox"))
            .arg(sandbox.path("r.html"));
        Outcome::of(
            chromium
                .current_dir(sandbox.path(""))
                .env("HOME", sandbox.path("")),
        )
        .succeeds()
    };
    let shown = browse("--dump-dom").stdout;
    assert!(
        shown.contains(">&lt;script&gt;alert(1)&lt;/script&gt;</th>"),
        "{shown}"
    );

    browse("--print-to-pdf=r.pdf");
    let printed = Outcome::of(
        Command::new("pdftotext")
            .arg(sandbox.path("r.pdf"))
            .arg("-"),
    );
    let printed = printed.succeeds().stdout;
    for words in [SCRIPT, "=1+1", "Clearance time", "How it was measured"] {
        assert!(printed.contains(words), "no {words:?} in {printed}");
    }
}

#[test]
#[ignore = "slow: 900 people"]
fn the_example_goes_from_two_sketches_to_a_report_in_three_commands() {
    let sandbox = Sandbox::new();
    for name in ["corridor", "funnel"] {
        let scene = format!("{ROOT}/examples/{name}.json");
        assert_eq!(
            sandbox
                .run(&["batch", &scene, "--runs=2", "-o", name])
                .succeeds()
                .stderr,
            ""
        );
        let run = sandbox.read_json(&format!("{name}/seed-0.json"));
        assert_eq!((&run["left"], &run["remaining"]), (&json!(900), &json!(0)));
    }
    let said = sandbox
        .run(&["report", "corridor", "funnel", "-o", "r.html"])
        .succeeds()
        .stdout;
    assert!(
        said.starts_with("“funnel” ") && said.contains("than chance"),
        "{said}"
    );
}
