//! Seeded properties: what must not change a reading.

use crowdsketch_recognizer::{Recognizer, Stroke};

use crate::generated::Kind::{Arrow, Clock, Given, NearlyArrow, NearlyClock, Other};
use crate::generated::dice::Dice;
use crate::generated::{drawing, letters};
use crate::shapes::{label, mapped};

const DRAWINGS: usize = 900;

/// Reads clocks, arrows, taught symbols and near misses before and after a change. Few may read differently.
fn at_most_changed(percent: f64, change: impl Fn(&mut Dice, Vec<Stroke>) -> Vec<Stroke>) {
    let dice = &mut Dice::new(5);
    let letters = letters(dice, 8);
    let mut recognizer = Recognizer::with_built_ins();
    let examples: Vec<_> = letters
        .chunks(1)
        .map(|letter| drawing(dice, Given, letter))
        .collect();
    for (index, example) in examples.iter().enumerate() {
        recognizer.teach(&index.to_string(), example).unwrap();
    }
    let (mut read, mut changed) = (0, 0);
    for _ in 0..DRAWINGS {
        let strokes = match *dice.pick(&[Clock, Arrow, NearlyClock, NearlyArrow, Other, Given]) {
            Given => {
                let (slant, width) = (
                    f64::from(dice.about(0.15)),
                    f64::from(dice.scale(0.75, 1.3)),
                );
                mapped(&dice.pick(&examples)[..], |[x, y]| {
                    [x * width + y * slant, y]
                })
            }
            kind => drawing(dice, kind, &letters),
        };
        let before = label(&recognizer, &strokes);
        read += usize::from(before.is_some());
        changed += usize::from(before != label(&recognizer, &change(dice, strokes)));
    }
    println!("{changed} of {DRAWINGS} readings changed");
    assert!(read > DRAWINGS * 2 / 5, "only {read} were read at all");
    assert!(changed as f64 <= percent / 100.0 * DRAWINGS as f64);
}

#[test]
fn size_and_position_do_not_change_a_reading() {
    at_most_changed(0.2, |dice, strokes| {
        let (scale, shift) = (
            f64::from(dice.scale(1e-3, 1e4)),
            dice.offset(1e5).as_dvec2(),
        );
        mapped(&strokes, |[x, y]| {
            [x * scale + shift.x, y * scale + shift.y]
        })
    });
}

#[test]
fn stroke_order_and_direction_do_not_change_a_reading() {
    at_most_changed(0.0, |dice, mut strokes| {
        dice.shuffle(&mut strokes);
        for stroke in &mut strokes {
            if dice.chance(0.5) {
                stroke.reverse();
            }
        }
        strokes
    });
}

#[test]
fn a_faster_and_uneven_sampling_rate_changes_only_close_calls() {
    at_most_changed(1.0, |dice, strokes| {
        let mut denser = |stroke: Stroke| {
            let mut points = vec![stroke[0]];
            for pair in stroke.windows(2) {
                let pieces = dice.count(1, 6);
                let at = |piece| {
                    [0, 1].map(|axis| {
                        pair[0][axis]
                            + (pair[1][axis] - pair[0][axis]) * piece as f64 / pieces as f64
                    })
                };
                points.extend((0..=pieces).map(at));
            }
            points
        };
        strokes.into_iter().map(&mut denser).collect()
    });
}

#[test]
fn half_the_sampling_rate_changes_only_close_calls() {
    at_most_changed(2.0, |_, strokes| {
        let sparser = |stroke: &Stroke| {
            stroke
                .iter()
                .step_by(2)
                .chain(stroke.last())
                .copied()
                .collect()
        };
        strokes.iter().map(sparser).collect()
    });
}
