//! `crowdsketch recognize`.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const BUILT_IN: &str = include_str!("../../templates/built-in.jsonl");
const ARROW: &str =
    r#"{"strokes": [[[10, 50, 0], [90, 50, 80]], [[70, 35], [90, 50], [70, 65]]], "id": 7}"#;
const CROSS: &str = r#"{"label": "a \"cross\"", "strokes": [[[0, 0], [9, 9]], [[9, 0], [0, 9]]]}"#;
const LINE: &str = r#"{"label": null, "strokes": [[[0, 0], [90, 5]]]}"#;

fn recognize(drawings: &[&str], templates: &str, flags: &[&str]) -> Vec<Value> {
    let sandbox = Sandbox::new();
    sandbox.write("drawings.jsonl", drawings.join("\n"));
    sandbox.write("templates.jsonl", templates);
    let outcome = sandbox
        .run(&[&["recognize", "drawings.jsonl"], flags].concat())
        .succeeds();
    let lines = outcome.stdout.lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn labels(lines: &[Value]) -> Value {
    lines.iter().map(|line| line["label"].clone()).collect()
}

#[test]
fn each_drawing_gets_a_label_a_score_and_its_geometry() {
    let lines = recognize(&[ARROW, "", LINE, CROSS], "", &[]);
    assert_eq!(labels(&lines), json!(["arrow", null, null]));
    assert!(lines[0]["score"].as_f64().unwrap() >= 0.5);
    assert!(lines[1]["score"].as_f64().unwrap() < 0.5);
    assert!((lines[0]["tip"][0].as_f64().unwrap() - 90.0).abs() < 2.0);
    assert!((lines[0]["tail"][0].as_f64().unwrap() - 10.0).abs() < 2.0);
}

#[test]
fn the_built_in_templates_read_as_their_labels_with_and_without_the_flag() {
    let drawings: Vec<&str> = BUILT_IN.lines().collect();
    let parse = |line: &&str| serde_json::from_str(line).unwrap();
    let expected = labels(&drawings.iter().map(parse).collect::<Vec<_>>());
    for flags in [&[][..], &["--templates", "templates.jsonl"]] {
        assert_eq!(labels(&recognize(&drawings, BUILT_IN, flags)), expected);
    }
}

#[test]
fn templates_replace_the_built_in_symbols_and_best_never_rejects() {
    let flags = ["--templates", "templates.jsonl", "--best"];
    let strict = recognize(&[CROSS, ARROW], CROSS, &flags[..2]);
    assert_eq!(labels(&strict), json!(["a \"cross\"", null]));
    let best = recognize(&[LINE, ARROW], CROSS, &flags);
    assert_eq!(labels(&best), json!(["a \"cross\"", "a \"cross\""]));
}

#[test]
fn drawings_without_usable_ink_are_no_symbol() {
    let drawings = [
        r#"{"strokes": []}"#,
        r#"{"strokes": [[]]}"#,
        r#"{"strokes": [[[3, 4], [3, 4]]]}"#,
        r#"{"strokes": [[[0, 0], [1e300, -1e300]]]}"#,
    ];
    let lines = recognize(&drawings, "", &["--best"]);
    assert_eq!(labels(&lines), json!([null, null, null, null]));
}

#[test]
fn a_bad_line_is_named_and_nothing_is_printed() {
    let sandbox = Sandbox::new();
    sandbox.write("good", ARROW);
    for bad in [
        "[1]",
        r#"{"strokes": [[[1]]]}"#,
        r#"{"strokes": [[[1e999, 0]]]}"#,
    ] {
        sandbox.write("bad", format!("{ARROW}\n\n{bad}\n"));
        let outcome = sandbox.run(&["recognize", "bad"]).fails(1, "bad, line 3: ");
        assert_eq!(outcome.stdout, "");
    }
    let with_templates = ["recognize", "good", "--templates", "templates"];
    sandbox.write("templates", format!("{CROSS}\n{LINE}"));
    sandbox
        .run(&with_templates)
        .fails(1, "templates, line 2: the symbol has no name");
    sandbox.write("templates", "");
    sandbox.run(&with_templates).fails(1, "no templates");
}
