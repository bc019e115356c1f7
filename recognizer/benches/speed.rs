//! Times the reading of generated drawings: `cargo bench -p crowdsketch-recognizer`.

#[path = "../examples/train/generated/mod.rs"]
mod generated;

use std::hint::black_box;
use std::time::Instant;

use crowdsketch_recognizer::{Recognizer, Stroke};

use generated::Kind::{Arrow, Clock, Given, NearlyArrow, NearlyClock, Other};
use generated::dice::Dice;
use generated::{drawing, letters};

fn main() {
    let dice = &mut Dice::new(2);
    let letters = letters(dice, 100);
    let drawings: Vec<_> = [Clock, Arrow, NearlyClock, NearlyArrow, Other, Given]
        .repeat(100)
        .into_iter()
        .map(|kind| drawing(dice, kind, &letters))
        .collect();
    let mut recognizer = Recognizer::with_built_ins();
    report("The built-in symbols", &recognizer, &drawings);

    let start = Instant::now();
    for (index, letter) in letters.chunks(1).enumerate() {
        let example = drawing(dice, Given, letter);
        recognizer
            .teach(&index.to_string(), &example)
            .expect("a letter can be taught");
    }
    println!("Teaching 100 templates: {:.1?}", start.elapsed());
    report("The same and 100 templates", &recognizer, &drawings);

    let coil = |turns: f64| -> Stroke {
        let at = |step: i32| (turns * f64::from(step) / 16e3).sin_cos().into();
        (0..100_000).map(at).collect()
    };
    let hands = vec![[0.0, -0.7], [0.0, 0.0], [0.5, 0.0]];
    let long = [1.0, 18.0, 1000.0].map(|turns| vec![coil(turns), hands.clone()]);
    report("The same, 100,000 points", &recognizer, &long);
}

/// Each drawing counts with the quickest of three readings, which leaves out what other programs took.
fn report(name: &str, recognizer: &Recognizer, drawings: &[Vec<Stroke>]) {
    let time = |strokes: &Vec<Stroke>| {
        let once = |_| {
            let start = Instant::now();
            black_box(recognizer.read(black_box(strokes)));
            1e3 * start.elapsed().as_secs_f64()
        };
        (0..3).map(once).fold(f64::MAX, f64::min)
    };
    let times: Vec<f64> = drawings.iter().map(time).collect();
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    let slowest = times.into_iter().fold(0.0, f64::max);
    println!("{name}: {mean:.2} ms a drawing, {slowest:.2} ms at most");
}
