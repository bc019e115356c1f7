//! Tidy drawings.

use std::f64::consts::TAU;

use crowdsketch_recognizer::{Recognizer, Stroke};

pub fn arc([x, y]: [f64; 2], radius: f64, turns: f64) -> Stroke {
    let at = |step| TAU * turns * f64::from(step) / 60.0;
    (0..=60)
        .map(at)
        .map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()])
        .collect()
}

/// A dial of radius 50 around (100, 100), and the marks.
pub fn in_circle(marks: &[&[[f64; 2]]]) -> Vec<Stroke> {
    let marks = marks.iter().map(|mark| mark.to_vec());
    marks.chain([arc([100.0, 100.0], 50.0, 1.0)]).collect()
}

pub fn clock() -> Vec<Stroke> {
    in_circle(&[&[[100.0, 62.0], [100.0, 100.0], [125.0, 105.0]]])
}

/// From the origin to `length` along x, with a head 20 long.
pub fn arrow(length: f64) -> Vec<Stroke> {
    let head = vec![[length - 20.0, -14.0], [length, 0.0], [length - 20.0, 14.0]];
    vec![vec![[0.0, 0.0], [length, 0.0]], head]
}

pub fn cross() -> Vec<Stroke> {
    vec![
        vec![[0.0, 0.0], [90.0, 90.0]],
        vec![[90.0, 0.0], [0.0, 90.0]],
    ]
}

pub fn star() -> Vec<Stroke> {
    let corner = |step| (0.4 * TAU * f64::from(step)).sin_cos().into();
    vec![(0..=5).map(corner).collect()]
}

pub fn mapped(strokes: &[Stroke], map: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<Stroke> {
    let stroke = |stroke: &Stroke| stroke.iter().copied().map(&map).collect();
    strokes.iter().map(stroke).collect()
}

pub fn turned(strokes: &[Stroke], degrees: f64) -> Vec<Stroke> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    mapped(strokes, |[x, y]| [x * cos - y * sin, x * sin + y * cos])
}

pub fn label(recognizer: &Recognizer, strokes: &[Stroke]) -> Option<String> {
    recognizer.read(strokes).map(|reading| reading.label)
}
