//! The lines that generated drawings are made of.

use std::f32::consts::TAU;

use glam::Vec2;

use super::dice::{Dice, towards};

pub type Line = Vec<Vec2>;
pub type Sketch = Vec<Line>;

/// Samples a curve from 0 to 1.
pub fn curve(pieces: usize, at: impl FnMut(f32) -> Vec2) -> Line {
    (0..=pieces)
        .map(|index| index as f32 / pieces as f32)
        .map(at)
        .collect()
}

/// A line whose middle stands aside by `bow` times its length.
pub fn bowed(from: Vec2, to: Vec2, bow: f32) -> Line {
    curve(8, |t| {
        from.lerp(to, t) + (to - from).perp() * bow * 4.0 * t * (1.0 - t)
    })
}

/// Lines from corner to corner, each a little bowed.
pub fn through(dice: &mut Dice, corners: &[Vec2], bow: f32) -> Line {
    corners
        .windows(2)
        .flat_map(|pair| bowed(pair[0], pair[1], dice.about(bow)))
        .collect()
}

pub fn ring(dice: &mut Dice, centre: Vec2, radius: f32) -> Line {
    let (start, sweep) = (dice.angle(), TAU * dice.between(0.88, 1.2));
    let squash = Vec2::new(dice.between(0.7, 1.2), 1.0) * radius;
    curve(20, |t| centre + towards(start + sweep * t) * squash)
}

/// A dot, drawn as a touch, a tiny ring or a scribble.
pub fn dot(dice: &mut Dice, at: Vec2, radius: f32) -> Line {
    match dice.count(0, 2) {
        0 => vec![at, at + dice.offset(radius * 0.2)],
        1 => ring(dice, at, radius),
        _ => (0..dice.count(3, 14))
            .map(|_| at + dice.offset(radius * 0.6))
            .collect(),
    }
}

/// A loop of about unit radius as a quick hand draws it: lumpy, and with ends that miss each other.
pub fn round(dice: &mut Dice) -> Line {
    let rough = dice.scale(0.25, 1.8);
    let lobes = [
        (2.0, 0.05),
        (3.0, 0.05),
        (4.0, 0.035),
        (5.0, 0.015),
        (7.0, 0.01),
    ]
    .map(|(count, depth)| (count, dice.about(depth * rough), dice.angle()));
    let turns = match dice.count(0, 19) {
        0..3 => dice.between(0.8, 0.97),
        3..6 => dice.between(1.1, 1.4),
        6 => dice.between(1.4, 2.1),
        _ => dice.between(0.97, 1.1),
    };
    let (start, drift) = (dice.angle(), dice.about(0.11 * rough));
    let strays = [dice.about(0.13 * rough), dice.about(0.13 * rough)];
    let boxy = if dice.chance(0.12) {
        dice.between(0.3, 0.95)
    } else {
        0.0
    };
    let corners = if dice.chance(0.15) {
        dice.count(6, 16)
    } else {
        64
    };
    curve((corners as f32 * turns) as usize, |t| {
        let angle = start + TAU * turns * t;
        let lumps: f32 = lobes
            .iter()
            .map(|&(count, depth, phase)| depth * towards(count * angle + phase).x)
            .sum();
        let ends = strays[0] * (1.0 - 10.0 * t).max(0.0) + strays[1] * (10.0 * t - 9.0).max(0.0);
        let out = towards(angle);
        let square = out / out.abs().max_element() * 0.92;
        out.lerp(square, boxy) * (1.0 + lumps + drift * (t - 0.5) + ends)
    })
}

/// A line of unit length that leaves the origin along x and turns by about `winding` radians.
pub fn winding(dice: &mut Dice, winding: f32) -> Line {
    let waves = [0.3, 0.8, 1.7].map(|rate| {
        let rate = rate * dice.between(0.6, 1.4);
        (
            TAU * rate,
            dice.about(winding) / (1.0 + 2.0 * rate),
            dice.angle(),
        )
    });
    let bend = if dice.chance(0.3) {
        dice.about(0.7 * winding).clamp(-1.6, 1.6)
    } else {
        0.0
    };
    let bend_at = dice.between(0.3, 0.8);
    let mut at = Vec2::ZERO;
    curve(48, |t| {
        let turn = |&(rate, depth, phase): &(f32, f32, f32)| {
            depth * (towards(rate * t + phase).x - towards(phase).x)
        };
        let heading = waves.iter().map(turn).sum::<f32>() + if t > bend_at { bend } else { 0.0 };
        let here = at;
        at += towards(heading) / 48.0;
        here
    })
}

/// Turns and scales a sketch by the complex number `by`, and then moves it.
pub fn placed(mut sketch: Sketch, by: Vec2, at: Vec2) -> Sketch {
    for point in sketch.iter_mut().flatten() {
        *point = at + by.rotate(*point);
    }
    sketch
}

/// Scales a sketch to lie just inside the unit circle.
pub fn in_unit_circle(sketch: Sketch) -> Sketch {
    let points = || sketch.iter().flatten().copied();
    let centre = points()
        .fold(Vec2::MAX, Vec2::min)
        .midpoint(points().fold(Vec2::MIN, Vec2::max));
    let radius = points().map(|p| p.distance(centre)).fold(1e-6, f32::max);
    placed(sketch, Vec2::X / radius, -centre / radius)
}

pub fn reversed(mut line: Line) -> Line {
    line.reverse();
    line
}
