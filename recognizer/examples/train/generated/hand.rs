//! What a hand and a digitiser do to a drawing.

use crowdsketch_recognizer::Stroke;
use glam::Vec2;

use super::dice::{Dice, towards};
use super::shapes::{Line, Sketch, in_unit_circle};

/// Half-diameters between the points of a line before it is smoothed.
const STEP: f32 = 0.012;

/// The sketch at any angle, squashed, warped, shaky, and sampled in whole pixels.
pub fn draw(dice: &mut Dice, sketch: Sketch) -> Vec<Stroke> {
    let care = dice.scale(0.15, 1.3);
    let (before, after) = (dice.direction(), dice.direction());
    let squash = Vec2::new(dice.sign(), 1.0 - dice.about(0.13 * care).abs());
    let waves = [1.5, 2.5, 5.0, 11.0].map(|rate| {
        let push = dice.offset(0.045 * care / rate);
        (dice.direction() * rate, dice.angle(), push)
    });
    let warp = |point: Vec2| {
        let push =
            |&(rate, phase, push): &(Vec2, f32, Vec2)| push * towards(rate.dot(point) + phase).x;
        let point = point + waves.iter().map(push).sum::<Vec2>();
        after.rotate(before.rotate(point) * squash)
    };
    let pixels = dice.scale(30.0, 300.0);
    let (rounding, stride) = (
        *dice.pick(&[0, 0, 0, 1, 2, 4]),
        *dice.pick(&[1, 2, 2, 3, 5]),
    );
    let tremor = *dice.pick(&[0.0, 0.0, 0.002, 0.004]);
    let flicks = *dice.pick(&[0.0, 0.0, 0.2, 0.6]);
    let mut strokes = Vec::new();
    for line in in_unit_circle(sketch) {
        let mut line = smoothed(&dense(&line), rounding);
        for _ in 0..2 {
            line.reverse();
            if line.len() > 20 && dice.chance(flicks) {
                let size = (line.len() as f32 * STEP * 0.04).min(0.04);
                let end = line[line.len() - 1];
                // Mostly a flick, and sometimes a fidget.
                line.extend((0..*dice.pick(&[1, 1, 1, 2, 3])).map(|_| end + dice.offset(size)));
            }
        }
        let last = line.len() - 1;
        let kept = (0..=last).filter(|&at| at % stride == 0 || at + 2 > last || at < 2);
        let in_pixels = |at: usize| ((warp(line[at]) + dice.offset(tremor)) * pixels).round();
        strokes.push(kept.map(in_pixels).map(|p| p.as_dvec2().into()).collect());
    }
    strokes
}

fn dense(line: &[Vec2]) -> Line {
    let mut points = vec![line[0]];
    for pair in line.windows(2) {
        let pieces = (pair[0].distance(pair[1]) / STEP).ceil() as usize;
        points.extend((1..=pieces).map(|at| pair[0].lerp(pair[1], at as f32 / pieces as f32)));
    }
    points
}

/// Rounds corners, and leaves the ends where they are.
fn smoothed(line: &[Vec2], reach: usize) -> Line {
    let mean = |at: usize| {
        let reach = reach.min(at).min(line.len() - 1 - at).min(line.len() / 16);
        line[at - reach..=at + reach].iter().sum::<Vec2>() / (2 * reach + 1) as f32
    };
    (0..line.len()).map(mean).collect()
}
