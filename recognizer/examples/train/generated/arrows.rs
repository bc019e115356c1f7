//! Generated arrows, and things that are nearly arrows.
//!
//! While a head is made, its tip is the origin, it points along x, and its barbs are about one unit long.

use glam::Vec2;

use super::dice::{Dice, towards};
use super::shapes::{Line, Sketch, bowed, curve, placed, reversed, ring, through, winding};

pub fn arrow(dice: &mut Dice) -> Sketch {
    let length = match dice.count(0, 9) {
        0..2 => dice.scale(5.0, 28.0),
        2 => dice.between(1.0, 1.9),
        _ => dice.scale(1.7, 6.0),
    };
    let spread = dice.between(0.3, 0.7) + dice.between(0.0, 0.45);
    let (lean, uneven) = (dice.about(0.14), libm::expf(dice.about(0.2)));
    let barbs = [(1.0, uneven), (-1.0, 1.0 / uneven)]
        .map(|(side, long)| -towards(side * (spread + side * lean).clamp(0.17, 1.35)) * long);
    let shaft = shaft(dice, length);
    let mut sketch = match dice.count(0, 19) {
        0..11 => open_head(dice, shaft, barbs),
        11..13 => closed_head(dice, shaft, barbs),
        // So small a head in the shaft's own stroke is a fidget of the pen.
        _ if length > 17.0 => open_head(dice, shaft, barbs),
        _ => without_lifting(dice, shaft, barbs),
    };
    if dice.chance(0.04) {
        let line = dice.pick(&sketch);
        let at = *dice.pick(line) + dice.offset(0.2);
        sketch.push(vec![at, at + dice.offset(0.015 * length)]);
    }
    sketch
}

/// From the tail to the origin. Only a long shaft winds much.
fn shaft(dice: &mut Dice, length: f32) -> Line {
    let turns = if length > 3.5 && dice.chance(0.3) {
        dice.between(0.5, 1.5)
    } else {
        dice.scale(0.03, 0.4)
    };
    let line = winding(dice, turns);
    reversed(line.into_iter().map(|point| point * -length).collect())
}

fn moved(line: Line, by: Vec2) -> Line {
    line.into_iter().map(|point| point + by).collect()
}

/// Where a separate shaft ends: on the tip, short of it, or a little through it.
fn miss(dice: &mut Dice, barbs: [Vec2; 2]) -> Vec2 {
    let along = match dice.count(0, 9) {
        0..5 => dice.about(0.07),
        5..9 => -dice.between(0.05, 0.9),
        _ => dice.between(-1.3, 0.35),
    };
    let width = (barbs[0].y - barbs[1].y).abs();
    Vec2::new(along, dice.about(width * (0.05 + 0.08 * along.abs())))
}

/// From one barb over the tip to the other: sharp, rounded, or with a small loop.
fn vee(dice: &mut Dice, [left, right]: [Vec2; 2]) -> Line {
    let bow = dice.about(0.06);
    let mut side = |from, to| bowed(from, to, bow + dice.about(0.04));
    let (first, second) = (side(left, Vec2::ZERO), side(Vec2::ZERO, right));
    match dice.count(0, 9) {
        0..2 if left.x + right.x < -1.2 => {
            let blunt = dice.between(1.2, 2.0);
            curve(16, |t| {
                let (barb, out) = (if t < 0.5 { left } else { right }, (2.0 * t - 1.0).abs());
                Vec2::new(barb.x * libm::powf(out, blunt), barb.y * out)
            })
        }
        2 => [first, vec![dice.offset(0.1), dice.offset(0.1)], second].concat(),
        _ => [first, second].concat(),
    }
}

fn open_head(dice: &mut Dice, shaft: Line, barbs: [Vec2; 2]) -> Sketch {
    let mut shaft = moved(shaft, miss(dice, barbs));
    let barb = |dice: &mut Dice, end: Vec2| {
        let start = dice.offset(0.08) + end * dice.about(0.08);
        through(dice, &[start, end], 0.06)
    };
    if dice.chance(0.08) {
        // The pen sets off towards a barb before it lifts.
        shaft.push(shaft[shaft.len() - 1].lerp(barbs[0], dice.between(0.1, 0.5)));
    }
    match dice.count(0, 19) {
        0..11 => vec![shaft, vee(dice, barbs)],
        11..15 => vec![shaft, barb(dice, barbs[0]), barb(dice, barbs[1])],
        15..18 => {
            let start = dice.offset(0.1) + barbs[0] * dice.between(0.0, 0.7);
            vec![shaft, [vec![start], vee(dice, barbs)].concat()]
        }
        18 => {
            let again = *dice.pick(&barbs);
            vec![shaft, vee(dice, barbs), barb(dice, again)]
        }
        _ => {
            let again = barbs.map(|end| end + dice.offset(0.1));
            vec![
                shaft,
                [vee(dice, barbs), reversed(vee(dice, again))].concat(),
            ]
        }
    }
}

/// A triangle, empty or scribbled full.
fn closed_head(dice: &mut Dice, shaft: Line, barbs: [Vec2; 2]) -> Sketch {
    let base = barbs[0].midpoint(barbs[1]);
    let end = base * *dice.pick(&[0.0, 0.5, 1.0, 1.0]) + dice.offset(0.06);
    let mut sketch = vec![moved(shaft, end)];
    let close = barbs[0] + dice.offset(0.08);
    let mut corners = match dice.count(0, 3) {
        0 => vec![barbs[0], Vec2::ZERO, barbs[1], close],
        1 => vec![Vec2::ZERO, barbs[1], barbs[0], dice.offset(0.08)],
        2 => vec![
            base,
            barbs[0],
            Vec2::ZERO,
            barbs[1],
            base + dice.offset(0.08),
        ],
        _ => {
            sketch.push(through(dice, &[barbs[1], close], 0.04));
            vec![barbs[0], Vec2::ZERO, barbs[1]]
        }
    };
    if dice.chance(0.2) {
        let passes = dice.count(3, 9);
        let fill = (0..passes).map(|pass| barbs[pass % 2] * (1.0 - pass as f32 / passes as f32));
        corners.extend(fill);
    }
    sketch.push(through(dice, &corners, 0.035));
    sketch
}

/// The pen runs on from the shaft into the head.
fn without_lifting(dice: &mut Dice, shaft: Line, barbs: [Vec2; 2]) -> Sketch {
    let [left, right] = barbs;
    let slip = dice.scale(0.04, 0.16);
    let (end, again) = (dice.offset(slip), dice.offset(slip));
    let mut others = Vec::new();
    let corners = match dice.count(0, 13) {
        0..6 => vec![end, left, again, right],
        6 => vec![end, left, again, right, right * dice.between(0.0, 0.7)],
        7 => vec![end, left, right, again],
        8 => vec![
            end + (left + right) * dice.between(0.1, 0.5),
            left,
            again,
            right,
        ],
        9 => {
            let base = left.midpoint(right);
            vec![base + end, left, again, right, base + dice.offset(slip)]
        }
        10 => vec![end, left, again, right, left + dice.offset(slip)],
        _ => {
            others.push(through(dice, &[again, right], 0.06));
            [end, left, end.midpoint(left)][..dice.count(2, 3)].to_vec()
        }
    };
    let head = through(dice, &corners, 0.06);
    others.push([moved(shaft, corners[0]), head].concat());
    others
}

/// A shaft with something else at its end. `doodle` fits the unit circle.
pub fn near_miss(dice: &mut Dice, doodle: Sketch) -> Sketch {
    let length = dice.scale(1.2, 9.0);
    let shaft = shaft(dice, length);
    let pair = |dice: &mut Dice, low: f32, high: f32| {
        let spread = dice.between(low, high);
        let lean = dice.about(0.08);
        [-towards(spread + lean), -towards(lean - spread)]
    };
    let head = match dice.count(0, 13) {
        // A T, a Y or a fork.
        0 | 1 => {
            let widest = *dice.pick(&[1.65, 2.8]);
            let barbs = pair(dice, 1.47, widest);
            return open_head(dice, shaft, barbs);
        }
        // A hook, a tick or a 7, perhaps retraced.
        2..5 => {
            let barb = -towards(dice.between(0.1, 2.2));
            let same_side = -towards(dice.between(0.15, 1.5)) * dice.between(0.2, 1.2);
            let corners = [Vec2::ZERO, barb, dice.offset(0.08), same_side];
            let count = *dice.pick(&[2, 2, 3, 4]);
            vec![through(dice, &corners[..count], 0.06)]
        }
        // A head in the wrong place.
        5 | 6 => {
            let barbs = pair(dice, 0.4, 1.2);
            let (by, at) = match dice.count(0, 2) {
                0 => (
                    Vec2::X,
                    Vec2::new(-dice.between(0.7, 1.0).min(length / 2.0), 0.0),
                ),
                1 => (Vec2::X, Vec2::new(dice.about(0.4), dice.between(0.9, 2.0))),
                _ => (towards(dice.between(1.3, 3.1)), dice.offset(0.3)),
            };
            let head = placed(vec![vee(dice, barbs)], by, at);
            return [vec![shaft], head].concat();
        }
        // A lollipop, a note or a key.
        7 | 8 => {
            let centre = Vec2::new(dice.between(-0.3, 0.6), dice.about(0.3));
            vec![ring(dice, centre, 0.55)]
        }
        // A broom or a palm.
        9 => {
            let (middle, fan) = (*dice.pick(&[0.0, 0.0, 1.5]), dice.between(0.4, 1.3));
            let bristle = |dice: &mut Dice| {
                let corners = [dice.offset(0.1), towards(middle + dice.about(fan))];
                through(dice, &corners, 0.08)
            };
            (0..dice.count(3, 5)).map(|_| bristle(dice)).collect()
        }
        // A head at each end says neither way.
        10 if length > 3.0 => {
            let barbs = pair(dice, 0.4, 1.0);
            let other = placed(vec![vee(dice, barbs)], Vec2::NEG_X, shaft[0]);
            return [vec![shaft, vee(dice, barbs)], other].concat();
        }
        _ => placed(doodle, dice.direction() * 0.8, dice.offset(0.3)),
    };
    if head.len() == 1 && dice.chance(0.5) {
        return vec![[shaft, head.concat()].concat()];
    }
    [vec![shaft], head].concat()
}
