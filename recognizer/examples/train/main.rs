//! Trains the judges of the clock and the arrow, and writes them to `weights/`.
//!
//! `cargo run -p crowdsketch-recognizer --example train -- DRAWINGS_FOLDER`
//!
//! It is seeded. It learns from generated drawings, and from the Quick, Draw! records (CC BY 4.0) in the half of the
//! data that is not held out. It reads no other record's strokes.

mod descent;
mod generated;
#[path = "../confusion/records.rs"]
mod records;

use std::error::Error;
use std::path::Path;

use crowdsketch_recognizer::training::measure;
use crowdsketch_recognizer::{ARROW, CLOCK, Stroke};
use glam::DVec2;

use descent::Case;
use generated::dice::Dice;
use generated::{Kind, Sketch, drawing, letters};

/// Drawings made for each judge. Those that lack the symbol's structure altogether teach nothing and are dropped.
const DRAWINGS: usize = 260_000;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .ok_or("name the folder that holds doodles.jsonl")?;
    let mut doodles = Vec::new();
    for name in ["doodles", "loops", "paths"] {
        doodles.extend(licensed(Path::new(&folder), name)?);
    }
    let real_clocks = licensed(Path::new(&folder), "clocks")?;
    doodles.extend(letters(&mut Dice::new(1), 100));
    train(CLOCK, |dice| match dice.count(0, 99) {
        0 => (drawing(dice, Kind::Given, &real_clocks), true),
        1..35 => (drawing(dice, Kind::Clock, &doodles), true),
        35..72 => (drawing(dice, Kind::NearlyClock, &doodles), false),
        72..85 => (drawing(dice, Kind::Given, &doodles), false),
        _ => (drawing(dice, Kind::Other, &doodles), false),
    })?;
    train(ARROW, |dice| {
        let kind = match dice.count(0, 99) {
            0..33 => Kind::Arrow,
            33..57 => Kind::NearlyArrow,
            57..59 => Kind::Clock,
            59..61 => Kind::NearlyClock,
            _ => Kind::Other,
        };
        (drawing(dice, kind, &doodles), kind == Kind::Arrow)
    })
}

/// The drawings of a file that may be trained on.
fn licensed(folder: &Path, name: &str) -> Result<Vec<Sketch>, Box<dyn Error>> {
    let mut records = records::read(folder, name, false)?;
    records.retain(|record| record.id.starts_with("quickdraw-"));
    let line = |stroke: &Vec<[f64; 2]>| stroke.iter().map(|&p| DVec2::from(p).as_vec2()).collect();
    Ok(records
        .iter()
        .map(|record| record.strokes.iter().map(line).collect())
        .collect())
}

fn train(
    label: &str,
    make: impl Fn(&mut Dice) -> (Vec<Stroke>, bool),
) -> Result<(), Box<dyn Error>> {
    let mut dice = Dice::new(1);
    let mut cases = Vec::new();
    for _ in 0..DRAWINGS {
        let (strokes, is_symbol) = make(&mut dice);
        let fits = measure(label, &strokes);
        cases.extend((!fits.is_empty()).then_some(Case { fits, is_symbol }));
    }
    let (unseen, seen) = cases.split_at_mut(DRAWINGS / 40);
    let judge = descent::train(&mut dice, seen);
    let right = |case: &&Case| (descent::best(&judge, case).1 > 0.0) == case.is_symbol;
    let right = unseen.iter().filter(right).count();
    println!(
        "{label}: {right} of {} unseen generated drawings are judged rightly",
        unseen.len()
    );
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("weights/{label}.f32"));
    let bytes: Vec<u8> = judge
        .weights
        .iter()
        .flat_map(|weight| weight.to_le_bytes())
        .collect();
    Ok(std::fs::write(file, bytes)?)
}
