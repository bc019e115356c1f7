//! Folders that earlier releases wrote. The fixtures are never written again.

use std::fs;

use crowdsketch_navcore::MODEL_REVISION;
use serde_json::{Value, json};

use super::{ROOT, Report, add_batch};
use crate::batch::room;
use crate::sandbox::Sandbox;

fn fixture(name: &str) -> String {
    format!("{ROOT}/tests/fixtures/{name}")
}

fn report_of_revision_1(name: &str) -> Report {
    Report::of(
        &Sandbox::new(),
        &[&fixture(&format!("batches-revision-1/{name}"))],
    )
}

#[test]
fn a_batch_of_each_version_gives_the_same_report_for_ever() {
    for (folder, expected) in [
        ("batch-version-1", "report-version-1.json"),
        ("batch-version-2", "report-of-batch-version-2.json"),
    ] {
        let sandbox = Sandbox::new();
        Report::of(&sandbox, &[&fixture(folder)]);
        assert_eq!(
            sandbox.read("r.json"),
            fs::read_to_string(fixture(expected)).unwrap()
        );
    }
}

#[test]
fn a_batch_of_the_first_revision_reports_whole_and_says_what_it_is() {
    let sandbox = Sandbox::new();
    add_batch(&sandbox, "new", &room(3, 1.0), &["--runs=2"]);
    let report = Report::of(&sandbox, &[&fixture("batch-version-1"), "new"]);
    report.says("“batch-version-1” was run by revision 1 of the model");
    report.says("different revisions of the model");
    assert_eq!(report.variants[1]["model"], MODEL_REVISION);
    for (row, figure) in [
        ("Mean", "7.4"),
        ("Journey, mean", "5."),
        ("east", "5"),
        ("middle", "5"),
    ] {
        assert!(report.row(row)[0].starts_with(figure), "{row}");
    }
}

#[test]
fn a_batch_of_another_revision_is_not_added_to() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("old")).unwrap();
    let files = ["batch.json", "seed-0.json", "seed-1.json"];
    let original = |file| fs::read_to_string(fixture(&format!("batch-version-1/{file}"))).unwrap();
    for file in files {
        sandbox.write(&format!("old/{file}"), original(file));
    }
    sandbox.write(
        "scene.json",
        sandbox.read_json("old/batch.json")["scene"].to_string(),
    );
    for command in [
        "batch scene.json --runs=3 -o old",
        "batch-task --cores=1 old 2",
    ] {
        sandbox
            .run(&Vec::from_iter(command.split(' ')))
            .fails(1, "old: holds runs by revision 1 of the model")
            .fails(1, "cannot be pooled. Choose another folder.");
    }
    assert_eq!(sandbox.list("old"), files);
    assert!(
        files
            .iter()
            .all(|it| sandbox.read(&format!("old/{it}")) == original(it))
    );
}

#[test]
fn old_runs_that_left_people_out_have_no_clearance_time() {
    for (name, why) in [
        ("left-outside", "474 people waiting outside"),
        ("until-gap", "50 people yet to come"),
        ("shut-early", "594 people yet to come"),
        ("endless", "cannot be shown to have served everyone"),
    ] {
        let report = report_of_revision_1(name);
        assert_eq!(report.variants[0]["unfinished"], 1, "{name}");
        assert_eq!(report.variants[0]["clearance_s"], Value::Null, "{name}");
        report.says(why);
    }
}

#[test]
fn what_an_old_run_did_not_record_is_not_made_up() {
    // Its time limit came after all its people had left, and before the timeline's last change.
    let report = report_of_revision_1("two-levels");
    assert_eq!(report.variants[0]["unfinished"], json!(0));
    assert_eq!(report.row("top"), ["Not recorded"]);
    let journey = &report.row("Journey, mean")[0];
    assert!(journey.starts_with("At least") && journey.ends_with("without the wait outside"));
    assert!(report.row("Orders and triggers")[0].contains("evacuate by the nearest exit"));
}
