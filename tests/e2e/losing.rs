//! No command loses what a file held, however it fails.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::ordinary::{VIEW, fixture};
use crate::sandbox::{Outcome, Sandbox};

/// Every way to write a file, whose name comes last.
const WRITERS: [&str; 12] = [
    "import town.osm -o out/a.json",
    "export scene.json -o out/a.svg",
    "export scene.json -o out/a.geojson",
    "run scene.json --until 20 --trajectories out/a.csv",
    "run scene.json --until 20 --trajectories out/a.txt",
    "run scene.json --until 2 --trajectories out/a.sqlite",
    "run scene.json --until 20 --measures out/b.csv",
    "replay scene.json view.jsonl --save out/b.json",
    "retarget scene.json --onto scene.json -o out/d.json",
    "fit hall.json --counts counts.csv -o out/e.json",
    "report batch -o out/a.html",
    "report batch batch -o out/c.json",
];

fn output_of(command: &str) -> &str {
    command.rsplit(' ').next().unwrap()
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

/// With the inputs, and `old` in each output.
fn sandbox(old: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("out")).unwrap();
    fs::create_dir(sandbox.path("batch")).unwrap();
    for name in ["batch.json", "seed-0.json", "seed-1.json"] {
        let text = fixture(&format!("tests/fixtures/batch-version-1/{name}"));
        sandbox.write(&format!("batch/{name}"), text);
    }
    sandbox.write("town.osm", fixture("tests/fixtures/plans/town.osm"));
    sandbox.write("scene.json", fixture("navcore/tests/scenes/version-1.json"));
    sandbox.write("hall.json", fixture("examples/concourse.json"));
    sandbox.write("counts.csv", "counter,0-10\nturnstiles 1,2\n");
    sandbox.write("view.jsonl", VIEW);
    WRITERS
        .iter()
        .for_each(|command| sandbox.write(output_of(command), old));
    sandbox
}

#[track_caller]
fn assert_untouched(sandbox: &Sandbox, old: &str) {
    assert_eq!(
        sandbox.list("out").len(),
        WRITERS.len(),
        "a draft was left behind"
    );
    for command in WRITERS {
        assert_eq!(sandbox.read(output_of(command)), old, "{command}");
    }
}

#[test]
fn on_a_full_disk() {
    let sandbox = sandbox("old");
    for command in WRITERS {
        let outcome = sandbox.run_with_room_for(512, &words(command));
        outcome.fails(1, output_of(command)).fails(1, "Make room");
    }
    assert_untouched(&sandbox, "old");
}

#[test]
fn in_a_read_only_folder() {
    let sandbox = sandbox("old");
    let permit =
        |name, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    // No folder is read-only to root, and the build's own may be closed to anyone else.
    let is_root = fs::metadata(sandbox.path("out")).unwrap().uid() == 0;
    let built = env!("CARGO_BIN_EXE_crowdsketch");
    let copied = Outcome::of(Command::new("cp").arg(built).arg(sandbox.path("program")));
    copied.succeeds();
    permit("", 0o755);
    permit("out", 0o555);
    for writer in WRITERS {
        let mut command = Command::new(sandbox.path("program"));
        if is_root {
            command.uid(65534);
        }
        let outcome = Outcome::of(command.args(words(writer)).current_dir(sandbox.path("")));
        outcome.fails(1, output_of(writer)).fails(1, "read-only");
    }
    permit("out", 0o755);
    assert_untouched(&sandbox, "old");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a temporary folder whose file system has files with no name"]
fn when_it_is_killed_while_it_writes() {
    let sandbox = sandbox("old");
    let endless = r#"{"version": 1, "elements": [
        {"kind": "floor", "outline": [[0, 0], [40, 0], [40, 4], [0, 4]]},
        {"kind": "entrance", "line": [[0, 0], [0, 4]], "rate": 2},
        {"kind": "exit", "line": [[40, 0], [40, 4]]}]}"#;
    sandbox.write("endless.json", endless);
    let run = words("run endless.json --until 100000 --trajectories out/a.csv");
    let mut child = sandbox.command().args(run).spawn().unwrap();
    let out = fs::canonicalize(sandbox.path("out")).unwrap();
    let is_begun_draft = |open: fs::DirEntry| {
        fs::read_link(open.path()).is_ok_and(|it| it.parent() == Some(&out))
            && fs::metadata(open.path()).is_ok_and(|it| it.len() > 0)
    };
    let open_files = format!("/proc/{}/fd", child.id());
    while !(fs::read_dir(&open_files).unwrap().flatten()).any(is_begun_draft) {
        assert!(child.try_wait().unwrap().is_none(), "it wrote no draft");
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_untouched(&sandbox, "old");
}

#[test]
fn with_bad_input() {
    let sandbox = sandbox("old");
    for name in ["town.osm", "scene.json", "hall.json", "batch/seed-1.json"] {
        let whole = sandbox.read(name);
        sandbox.write(name, &whole[..whole.len() - 20]);
    }
    for command in WRITERS {
        sandbox.run(&words(command)).fails(1, words(command)[1]);
    }
    assert_untouched(&sandbox, "old");
}

#[test]
fn when_a_second_output_cannot_be_written() {
    let sandbox = sandbox("old");
    for command in [
        "run scene.json --until 1 --trajectories out/a.csv --measures gone/b.csv",
        "replay scene.json view.jsonl --save out/b.json --screenshot gone/a.png",
    ] {
        sandbox.run(&words(command)).fails(1, output_of(command));
    }
    assert_untouched(&sandbox, "old");
}

#[test]
fn when_an_output_names_an_input() {
    let sandbox = sandbox("old");
    for command in [
        "replay scene.json view.jsonl --save view.jsonl",
        "replay town.osm view.jsonl --save town.osm",
        "replay scene.json view.jsonl --screenshot scene.json",
        "replay scene.json view.jsonl --save out/a.json --screenshot out/a.json",
        "run scene.json --until 1 --trajectories out/a.csv --measures out/a.csv",
        "retarget scene.json --onto hall.json -o scene.json",
        "retarget scene.json --onto hall.json -o hall.json",
    ] {
        let before = sandbox.read(output_of(command));
        sandbox.run(&words(command)).fails(1, "would replace");
        assert_eq!(sandbox.read(output_of(command)), before);
    }
    for revision in [
        "replay scene.json view.jsonl --save scene.json",
        "fit hall.json --counts counts.csv -o hall.json",
    ] {
        sandbox.run(&words(revision)).succeeds();
    }
}

#[test]
fn when_a_newer_crowdsketch_wrote_the_file() {
    let newer = r#"{"version": 9, "view": "new", "elements": {"new": true}}"#;
    let sandbox = sandbox(newer);
    let writers = WRITERS.into_iter().filter(|it| it.ends_with(".json"));
    for command in writers.chain(["check out/a.json", "replay scene.json out/a.json"]) {
        let outcome = sandbox.run(&words(command)).fails(1, output_of(command));
        outcome.fails(1, "version 9").fails(1, "newer Crowdsketch");
    }
    assert_untouched(&sandbox, newer);
}
