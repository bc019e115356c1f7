//! `crowdsketch recognize`: one reading for each drawing in a file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use crowdsketch_recognizer::{Drawing, Geometry, Reading, Recognizer};
use serde_json::{Value, json};

use super::output;
use crate::editor::symbols::limit_examples;
use crate::platform::files;

/// Read drawings as symbols, and print a line of JSON for each
#[derive(clap::Args)]
pub struct Args {
    /// JSON Lines, one drawing a line: {"strokes": [[[x, y], ...], ...]}
    drawings: PathBuf,
    /// Labelled drawings that replace the built-in symbols
    #[arg(long, value_name = "FILE")]
    templates: Option<PathBuf>,
    /// Give the nearest symbol, however poor the match
    #[arg(long)]
    best: bool,
}

pub fn run(args: Args) -> Result<()> {
    let recognizer = match &args.templates {
        Some(path) => taught_by(path)?,
        None => Recognizer::with_built_ins(),
    };
    for (_, drawing) in read_drawings(&args.drawings)? {
        let line = match recognizer.nearest(&drawing.strokes).first() {
            Some(reading) if args.best || reading.is_accepted() => describe(reading),
            nearest => json!({"label": null, "score": nearest.map_or(0.0, score)}),
        };
        output::result(line)?;
    }
    Ok(())
}

fn taught_by(path: &Path) -> Result<Recognizer> {
    let templates = read_drawings(path)?;
    if templates.is_empty() {
        bail!(
            "{}: there are no templates in it. Give one labelled drawing a line.",
            path.display()
        );
    }
    limit_examples(templates.len()).with_context(|| path.display().to_string())?;
    let mut recognizer = Recognizer::new();
    for (line, template) in templates {
        recognizer
            .teach(&template.label.unwrap_or_default(), &template.strokes)
            .with_context(|| place(path, line))?;
    }
    Ok(recognizer)
}

/// Every drawing with its line number. All are read first, so that a bad line leaves no partial output.
fn read_drawings(path: &Path) -> Result<Vec<(usize, Drawing)>> {
    (1..)
        .zip(files::read_text(path)?.lines())
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(line, text)| Ok((line, text.parse().with_context(|| place(path, line))?)))
        .collect()
}

fn place(path: &Path, line: usize) -> String {
    format!("{}, line {line}", path.display())
}

fn describe(reading: &Reading) -> Value {
    let mut line = json!({"label": reading.label, "score": score(reading)});
    match &reading.geometry {
        Geometry::Clock { centre, radius, .. } | Geometry::Taught { centre, radius, .. } => {
            line["centre"] = json!(centre.map(rounded));
            line["radius"] = json!(rounded(*radius));
        }
        Geometry::Arrow { tail, tip, .. } => {
            line["tail"] = json!(tail.map(rounded));
            line["tip"] = json!(tip.map(rounded));
        }
        _ => {}
    }
    line
}

/// Rounded down, so that a rejected drawing never shows the score of an accepted one.
fn score(reading: &Reading) -> f64 {
    (reading.score * 1e3).floor() / 1e3
}

fn rounded(pixels: f64) -> f64 {
    (pixels * 1e3).round() / 1e3
}
