//! Drawings that are no symbol: paths, lassos, letter-like marks, and doodles by real people.

use std::f32::consts::TAU;

use glam::Vec2;

use super::dice::{Dice, towards};
use super::shapes::{Line, Sketch, curve, in_unit_circle, placed, round, through, winding};

/// Something generated, or else `doodle`.
pub fn other(dice: &mut Dice, doodle: Sketch) -> Sketch {
    match dice.count(0, 11) {
        0..3 => vec![path(dice)],
        3 => vec![lasso(dice)],
        4 | 5 => letter(dice),
        // Two strokes in a row, the second starting near the end of the first.
        6 => {
            let first = in_unit_circle(vec![path(dice)]).remove(0);
            let size = dice.scale(0.5, 2.0);
            let at = first[first.len() - 1] + dice.offset(0.15);
            let second = placed(vec![winding(dice, 0.8)], dice.direction() * size, at);
            [vec![first], second].concat()
        }
        _ => doodle,
    }
}

/// A real doodle, or some of its strokes, in the unit circle.
pub fn doodle(dice: &mut Dice, doodles: &[Sketch]) -> Sketch {
    let mut sketch = dice.pick(doodles).clone();
    if dice.chance(0.5) {
        dice.shuffle(&mut sketch);
        sketch.truncate(dice.count(2, 5));
    }
    let squash = Vec2::new(dice.scale(0.7, 1.4), 1.0);
    sketch
        .iter_mut()
        .flatten()
        .for_each(|point| *point *= squash);
    in_unit_circle(sketch)
}

fn path(dice: &mut Dice) -> Line {
    match dice.count(0, 6) {
        0 | 1 => {
            let turns = dice.scale(0.1, 7.0);
            winding(dice, turns)
        }
        // A zigzag, stairs or a coil.
        2 => {
            let (pitch, slant) = (dice.scale(0.15, 1.5), dice.about(0.5));
            let corner = |index: usize| {
                let up = (index % 2) as f32;
                Vec2::new(index as f32 * pitch + slant * up, up) + dice.offset(0.15)
            };
            let corners: Line = (0..4 + corner_count(pitch)).map(corner).collect();
            through(dice, &corners, 0.04)
        }
        3 => {
            let (turns, pitch) = (dice.between(0.8, 4.0), dice.between(1.0, 9.0));
            let start = dice.angle();
            curve(80, |t| {
                towards(start + TAU * turns * t) + Vec2::X * pitch * turns * t
            })
        }
        // A route along streets, which may turn sharply but does not double back twice running.
        _ => {
            let (mut corners, mut heading, mut sharp) = (vec![Vec2::ZERO], 0.0, false);
            for _ in 0..dice.count(2, 6) {
                corners.push(corners[corners.len() - 1] + towards(heading) * dice.scale(0.12, 1.0));
                let turn = dice.between(0.5, if sharp { 1.8 } else { 3.0 });
                sharp = turn > 2.0;
                heading += turn * dice.sign();
            }
            through(dice, &corners, 0.05)
        }
    }
}

/// Tight zigzags have more corners.
fn corner_count(pitch: f32) -> usize {
    (1.2 / pitch) as usize
}

/// Round or with corners, perhaps with a lead-in.
fn lasso(dice: &mut Dice) -> Line {
    let mut line = round(dice);
    if dice.chance(0.5) {
        let sides = dice.count(3, 5);
        let corner = |index: usize| towards(TAU * index as f32 / sides as f32) + dice.offset(0.15);
        let corners: Line = (0..=sides).map(corner).collect();
        line = through(dice, &corners, 0.04);
    }
    if dice.chance(0.4) {
        line.insert(0, line[0] + dice.offset(0.4));
    }
    let squash = Vec2::new(dice.scale(0.2, 1.0), 1.0);
    line.into_iter().map(|point| point * squash).collect()
}

/// Bars between the points of a 3 by 3 grid, as in most capitals and signs.
pub fn letter(dice: &mut Dice) -> Sketch {
    let bar = |dice: &mut Dice| {
        let corners: Line = (0..*dice.pick(&[2, 2, 2, 3, 4]))
            .map(|_| {
                Vec2::new(dice.count(0, 2) as f32, dice.count(0, 2) as f32) + dice.offset(0.08)
            })
            .collect();
        let bow = *dice.pick(&[0.03, 0.03, 0.25]);
        through(dice, &corners, bow)
    };
    (0..dice.count(2, 4)).map(|_| bar(dice)).collect()
}
