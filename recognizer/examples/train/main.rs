//! Trains the judges of the clock and the arrow, and writes them to `weights/`.
//!
//! `cargo run -p crowdsketch-recognizer --example train -- DRAWINGS_FOLDER`
//!
//! It is seeded. It learns from generated drawings, and from the Quick, Draw! records (CC BY 4.0) in the half of the
//! data that is not held out. It reads no other record's strokes.

mod arrows;
mod clocks;
mod descent;
mod dice;
mod hand;
mod others;
#[path = "../confusion/records.rs"]
mod records;
mod shapes;

use std::error::Error;
use std::path::Path;

use crowdsketch_recognizer::training::measure;
use crowdsketch_recognizer::{ARROW, CLOCK};
use glam::DVec2;

use descent::Case;
use dice::Dice;
use shapes::Sketch;

/// Drawings made for each judge. Those that lack the symbol's structure altogether teach nothing and are dropped.
const DRAWINGS: usize = 200_000;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .ok_or("name the folder that holds doodles.jsonl")?;
    let mut doodles = Vec::new();
    for name in ["doodles", "loops", "paths"] {
        doodles.extend(licensed(Path::new(&folder), name)?);
    }
    let real_clocks = licensed(Path::new(&folder), "clocks")?;
    train(CLOCK, |dice| match dice.count(0, 99) {
        0 => (dice.pick(&real_clocks).clone(), true),
        1..35 => (clocks::clock(dice), true),
        35..65 => {
            let doodle = others::doodle(dice, &doodles);
            (clocks::near_miss(dice, doodle), false)
        }
        _ => (others::other(dice, &doodles), false),
    })?;
    train(ARROW, |dice| match dice.count(0, 99) {
        0..33 => (arrows::arrow(dice), true),
        33..57 => {
            let doodle = others::doodle(dice, &doodles);
            (arrows::near_miss(dice, doodle), false)
        }
        57..59 => (clocks::clock(dice), false),
        59..61 => {
            let doodle = others::doodle(dice, &doodles);
            (clocks::near_miss(dice, doodle), false)
        }
        _ => (others::other(dice, &doodles), false),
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

fn train(label: &str, make: impl Fn(&mut Dice) -> (Sketch, bool)) -> Result<(), Box<dyn Error>> {
    let mut dice = Dice::new(1);
    let mut cases = Vec::new();
    for _ in 0..DRAWINGS {
        let (sketch, is_symbol) = make(&mut dice);
        let fits = measure(label, &hand::draw(&mut dice, sketch));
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
