//! Fits a judge's weights by gradient descent (Adam, with weight decay).
//!
//! A drawing has several fits and no label says which is right, so it is scored, and learnt from, by its best.

use crowdsketch_recognizer::training::{HIDDEN, Judge};

use crate::generated::dice::{Dice, towards};

const EPOCHS: usize = 14;
const BATCH: usize = 64;
const RATE: f32 = 0.004;
const DECAY: f32 = 0.06;
/// The most noise on each measurement, so that the judge cannot lean on the generator's habits.
const NOISE: f32 = 0.3;

pub struct Case {
    pub fits: Vec<Vec<f32>>,
    pub is_symbol: bool,
}

pub fn train(dice: &mut Dice, cases: &mut [Case]) -> Judge {
    let count = Judge::weight_count(cases[0].fits[0].len());
    let mut judge = Judge {
        weights: (0..count).map(|_| dice.about(0.1)).collect(),
    };
    let mut moments = vec![[0.0_f32; 2]; count];
    let steps = (EPOCHS * cases.len().div_ceil(BATCH)) as f32;
    let mut step = 0.0;
    for _ in 0..EPOCHS {
        dice.shuffle(cases);
        for batch in cases.chunks(BATCH) {
            let mut gradient = vec![0.0; count];
            for case in batch {
                learn(dice, &judge, case, &mut gradient);
            }
            step += 1.0;
            let cooling = 0.5 + 0.5 * towards(std::f32::consts::PI * step / steps).x;
            let rate = RATE * cooling * (step / 300.0).min(1.0);
            for ((weight, [mean, square]), slope) in
                judge.weights.iter_mut().zip(&mut moments).zip(gradient)
            {
                // The small terms keep idle weights out of the slow subnormal numbers.
                *mean += 0.1 * (slope + 1e-12 - *mean);
                *square += 0.01 * (slope * slope + 1e-12 - *square);
                *weight -= rate * (*mean / (square.sqrt() + 1e-4) + DECAY * *weight);
            }
        }
    }
    judge
}

/// The case's best fit, and the evidence for it.
pub fn best<'a>(judge: &Judge, case: &'a Case) -> (&'a [f32], f32) {
    case.fits
        .iter()
        .map(|fit| (&fit[..], judge.evidence(fit)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .expect("a case has a fit")
}

/// Adds the gradient of the case's cross-entropy.
fn learn(dice: &mut Dice, judge: &Judge, case: &Case, gradient: &mut [f32]) {
    let fit = match &case.fits[..] {
        [only] => only,
        _ => best(judge, case).0,
    };
    let noisy: Vec<f32> = fit
        .iter()
        .map(|x| x + dice.between(-NOISE, NOISE))
        .collect();
    let hidden = judge.hidden(&noisy);
    let belief = 1.0 / (1.0 + libm::expf(-judge.output(&hidden)));
    let error = belief - f32::from(case.is_symbol);
    if error.abs() < 1e-3 {
        return;
    }
    let (rows, _) = gradient.as_chunks_mut::<HIDDEN>();
    let [output, bias, inputs @ ..] = rows else {
        unreachable!("a judge has an output row and a bias row")
    };
    let mut back = [0.0; HIDDEN];
    for unit in 0..HIDDEN {
        output[unit] += error * hidden[unit];
        back[unit] = if hidden[unit] > 0.0 {
            error * judge.weights[unit]
        } else {
            0.0
        };
        bias[unit] += back[unit];
    }
    for (row, input) in inputs.iter_mut().zip(noisy) {
        for (slope, back) in row.iter_mut().zip(back) {
            *slope += back * input;
        }
    }
}
