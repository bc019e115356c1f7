//! `crowdsketch fit`.

use serde_json::json;

use crate::sandbox::{Outcome, Sandbox};

const LONG: &str = "counter,from,until,count\nTür,0,30,7\nTür,30,60,3\nleft,0,30,2\nleft,30,60,6\nright,0,30,\nright,30,60,1\n";

fn sandbox() -> Sandbox {
    let line = |kind, name, x: f64, y: f64| json!({"kind": kind, "name": name, "line": [[x, y], [x, y + 3.0]]});
    let scene = json!({"version": 1, "elements": [
        {"kind": "floor", "outline": [[0, 0], [14, 0], [14, 10], [0, 10]]},
        {"kind": "entrance", "line": [[0, 3], [0, 6]], "rate": 1},
        line("exit", "a", 14.0, 0.0), line("exit", "b", 14.0, 7.0),
        line("counter", "Tür", 0.0, 3.0), line("counter", "left", 14.0, 7.0),
        line("counter", "right", 14.0, 0.0), line("counter", "yard", 20.0, 0.0),
    ]});
    let sandbox = Sandbox::new();
    sandbox.write("hall.json", scene.to_string());
    sandbox
}

fn fit(sandbox: &Sandbox, table: impl AsRef<[u8]>, more: &[&str]) -> Outcome {
    sandbox.write("counts.csv", table);
    let args = [
        "fit",
        "hall.json",
        "--counts",
        "counts.csv",
        "-o",
        "fitted.json",
    ];
    sandbox.run(&[&args, more].concat())
}

#[test]
fn the_fitted_scene_runs_as_the_terminal_says_and_tables_as_spreadsheets_save_them_give_the_same() {
    let sandbox = sandbox();
    let shown = fit(&sandbox, LONG, &[]).succeeds().stdout;
    let simulated = |name: &str| -> u64 {
        let rows = shown.lines().filter(|line| line.starts_with(name));
        rows.map(|row| row.split(' ').next_back().unwrap().parse::<u64>().unwrap())
            .sum()
    };
    let run = ["run", "fitted.json", "--until", "60", "--json"];
    let counters = &sandbox.run(&run).succeeds().json()["counters"];
    assert_eq!(
        [&counters["Tür"], &counters["left"]],
        [simulated("Tür"), simulated("left")]
    );
    assert!(
        simulated("Tür") == 10 && simulated("left").abs_diff(8) <= 1,
        "{shown}"
    );
    assert!(
        shown.contains(" of 19 (") && !shown.contains("explained"),
        "{shown}"
    );

    let fitted = sandbox.read("fitted.json");
    let wide = "Zählung am Freitag;;\r\n;;\r\n;23:59:30-00:00:00;00:00:00-00:00:30\r\nright;-;1\r\nleft;2,0;6\r\n\"Tür\";7;3\r\nSumme;9;10\r\n";
    let western: Vec<u8> = wide.chars().map(|letter| letter as u8).collect();
    let tabbed = format!("\u{FEFF}{}", LONG.replace(',', "\t"));
    let utf16: Vec<u8> = tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for table in [western, utf16] {
        fit(&sandbox, table, &[]).succeeds();
        assert_eq!(sandbox.read("fitted.json"), fitted);
    }
}

#[test]
fn counts_that_cannot_be_explained_are_named_and_an_earlier_start_gives_time_to_walk() {
    let (sandbox, table) = (sandbox(), "counter,09:00:00-09:00:05\nleft,2\nyard,4");
    let shown = fit(&sandbox, table, &[]).succeeds().stdout;
    let reasons = "cannot be explained:\n  left, 09:00-09:00:05: nobody can have walked there at that time.\n  yard, 09:00-09:00:05: no way";
    assert!(shown.contains(reasons), "{shown}");
    let shown = fit(&sandbox, table, &["--start", "08:59:40"])
        .succeeds()
        .stdout;
    assert!(shown.contains("cannot be explained:\n  yard"), "{shown}");
}

#[test]
fn a_bad_table_or_a_scene_with_no_entrance_is_refused_and_nothing_is_written() {
    let sandbox = sandbox();
    let misspelt = LONG.replace("left,30", "lefft,30");
    fit(&sandbox, misspelt, &[]).fails(
        1,
        "counts.csv: line 5: the scene has no counter called \"lefft\"",
    );
    fit(&sandbox, LONG, &["--start", "soon"]).fails(2, "time of day");
    let onto_table = [
        "fit",
        "hall.json",
        "--counts",
        "counts.csv",
        "-o",
        "counts.csv",
    ];
    sandbox
        .run(&onto_table)
        .fails(1, "would replace the counts");
    let mut scene = sandbox.read_json("hall.json");
    scene["elements"].as_array_mut().unwrap().remove(1);
    sandbox.write("hall.json", scene.to_string());
    fit(&sandbox, LONG, &[]).fails(1, "hall.json: the scene has no entrance");
    assert!(!sandbox.path("fitted.json").exists());
}

#[test]
fn tables_as_sensors_write_them_give_their_counts() {
    let (sandbox, cases) = (
        Sandbox::new(),
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/cases/counts"),
    );
    let fit = |table: &str| {
        let (scene, table) = (
            format!("{cases}/scene.json"),
            format!("{cases}/{table}.csv"),
        );
        sandbox.run(&["fit", &scene, "--counts", &table, "-o", "fitted.json"])
    };
    for (table, until, people) in [
        ("direction", 60, 40),
        ("military", 3600, 75),
        ("startonly", 180, 120),
        ("dotclock", 2700, 60),
    ] {
        fit(table).succeeds();
        let fitted = sandbox.read_json("fitted.json");
        let all = |field: &'static str| {
            fitted["counts"]
                .as_array()
                .unwrap()
                .iter()
                .map(move |it| it[field].as_u64().unwrap())
        };
        assert_eq!(
            (all("until").max(), all("count").sum()),
            (Some(until), people),
            "{table}"
        );
    }
    fit("typo").fails(1, "\"all east door\"");
}

#[test]
fn a_workbook_and_utf_32_say_how_to_save_them() {
    let wide: Vec<u8> = LONG
        .chars()
        .flat_map(|it| u32::from(it).to_le_bytes())
        .collect();
    fit(&sandbox(), wide, &[]).fails(1, "UTF-32");
    fit(&sandbox(), b"PK\x03\x04\0\0\0", &[]).fails(1, "workbook");
}
