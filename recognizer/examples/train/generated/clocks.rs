//! Generated clocks, and round things that are no clocks. A dial is about the unit circle.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::arrows;
use super::dice::{Dice, towards};
use super::shapes::{
    Line, Sketch, bowed, curve, dot, in_unit_circle, placed, reversed, ring, round, through,
    winding,
};

/// The corners of each numeral, as pairs of digits on a grid of 5 by 9.
const NUMERALS: [&[u8]; 10] = [
    b"20020628464220",
    b"122028",
    b"022042440848",
    b"01304224463807",
    b"300545353832",
    b"40000334473808",
    b"30040728473405",
    b"004018",
    b"20024628064220",
    b"41200243414838",
];

pub fn clock(dice: &mut Dice) -> Sketch {
    let mut sketch = hands(dice);
    if dice.chance(0.45) {
        sketch.extend(hours(dice));
    }
    if dice.chance(0.04) {
        let at = dice.direction() * dice.between(0.3, 1.25);
        sketch.push(dot(dice, at, 0.03));
    }
    if dice.chance(0.03) {
        // A crown, bells or feet.
        for _ in 0..dice.count(1, 3) {
            let out = dice.direction();
            let knob = ring(dice, out * 1.12, 0.13);
            sketch.push(dice.pick(&[knob, vec![out, out * 1.25]]).clone());
        }
    }
    in_dial(dice, sketch)
}

/// Puts a dial round the marks, in one stroke or more, and squashes the whole.
fn in_dial(dice: &mut Dice, mut sketch: Sketch) -> Sketch {
    let mut rim = round(dice);
    if dice.chance(0.15) {
        // The pen runs on, or fidgets before it lifts.
        let (end, heading) = (
            rim[rim.len() - 1],
            (rim[rim.len() - 1] - rim[rim.len() - 2]).normalize_or_zero(),
        );
        let by = heading * dice.between(0.2, 1.0);
        let turns = *dice.pick(&[0.7, 2.0, 12.0]);
        rim.extend(placed(vec![winding(dice, turns)], by, end).concat());
    }
    match dice.count(0, 24) {
        0 | 1 => {
            let cut = (rim.len() as f32 * dice.between(0.4, 0.9)) as usize;
            sketch.push(rim[..cut].to_vec());
            sketch.extend(placed(
                vec![rim[cut - 1..].to_vec()],
                Vec2::X,
                dice.offset(0.04),
            ));
        }
        2 | 3 => {
            let wider = Vec2::X * dice.between(1.02, 1.45);
            sketch.extend(placed(vec![round(dice)], wider, dice.offset(0.03)));
            sketch.push(rim);
        }
        _ => sketch.push(rim),
    }
    let squash = Vec2::new(1.0, 1.0 - dice.about(0.17).abs());
    let mut sketch = placed(sketch, dice.direction(), Vec2::ZERO);
    sketch
        .iter_mut()
        .flatten()
        .for_each(|point| *point *= squash);
    sketch
}

fn hands(dice: &mut Dice) -> Sketch {
    let spread = *dice.pick(&[0.06, 0.11, 0.17]);
    let hub = dice.offset(spread);
    let count = match dice.count(0, 39) {
        0 | 1 => 1,
        2..33 => 2,
        _ => 3,
    };
    let style = *dice.pick(&[0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 3]);
    let (loose, size) = (*dice.pick(&[0.01, 0.03, 0.07]), dice.between(0.6, 1.15));
    let mut angle = dice.angle();
    let (mut hands, mut trimmings) = (Sketch::new(), Sketch::new());
    for index in 0..count {
        let out = towards(angle);
        angle += if dice.chance(0.3) {
            PI / 2.0 + dice.about(0.15)
        } else {
            dice.between(0.35, PI)
        };
        let reach = size * dice.between(if index == 0 { 0.6 } else { 0.35 }, 1.0);
        let end = (hub + out * reach * (1.0 - 0.7 * hub.dot(out))).clamp_length_max(1.15);
        let end = if count > 1 && dice.chance(0.025) {
            end.normalize_or_zero() * dice.between(1.0, 1.4)
        } else {
            end
        };
        let behind = if dice.chance(0.1) {
            dice.between(-0.15, 0.2)
        } else {
            0.0
        };
        let start = hub + dice.offset(loose) - out * behind;
        let style = if dice.chance(0.85) { style } else { 0 };

        hands.push(hand(dice, [start, end], style, &mut trimmings));
    }
    if count > 1 && dice.chance(0.5) {
        let first = reversed(hands.remove(0));
        hands[0].splice(0..0, first);
    }
    if dice.chance(if count == 1 { 0.7 } else { 0.25 }) {
        let radius = dice.scale(0.03, 0.18);
        hands.push(dot(dice, hub, radius));
    }
    [hands, trimmings].concat()
}

/// A plain line, one with a head, one gone over several times, or an outline.
fn hand(dice: &mut Dice, [start, end]: [Vec2; 2], style: u8, trimmings: &mut Sketch) -> Line {
    let out = (end - start).normalize_or_zero();
    let mut corners = vec![start, end];
    match style {
        1 => {
            let size = dice.between(0.1, 0.45).min(0.75 * start.distance(end));
            let [left, right] = [1.0, -1.0].map(|side| {
                let barb = towards(side * dice.between(0.4, 1.0));
                end - out.rotate(barb) * size * dice.between(0.7, 1.3)
            });
            let tip = end + dice.offset(0.03);
            match dice.count(0, 6) {
                0 => corners.extend([left, tip, right]),
                1 => corners.extend([left, tip, right, *dice.pick(&[right, tip, left])]),
                2 => trimmings.push(vec![left, tip, right, left]),
                3 => trimmings.extend([vec![tip, left], vec![end, right]]),
                _ => trimmings.push(through(dice, &[left, tip, right], 0.06)),
            }
        }
        2 => {
            let passes = 1..*dice.pick(&[2, 2, 3, 4, 8]);
            corners.extend(passes.map(|pass| [end, start][pass % 2] + dice.offset(0.035)));
        }
        3 => {
            let aside = out.perp() * dice.between(0.03, 0.1);
            let widest = start.lerp(end, dice.between(0.0, 1.0));
            corners = vec![start, widest + aside, end, widest - aside, start];
        }
        _ => {}
    }
    through(dice, &corners, 0.035)
}

/// Ticks, dots or numerals, for some or all of the hours.
fn hours(dice: &mut Dice) -> Sketch {
    let (every, style) = (*dice.pick(&[3, 3, 3, 3, 1, 6]), dice.count(0, 5));
    let (size, drawn) = (dice.between(0.1, 0.36), *dice.pick(&[1.0, 1.0, 1.0, 0.6]));
    let (outer, twelve) = (dice.between(0.82, 1.08), dice.angle());
    let mut marks = Sketch::new();
    for hour in (every..=12).step_by(every) {
        if !dice.chance(drawn) {
            continue;
        }
        let out = towards(twelve + TAU * hour as f32 / 12.0 + dice.about(0.09));
        let size = size * dice.between(0.7, 1.3);
        let outer = outer + dice.about(0.05);
        match style {
            0..3 => marks.push(vec![out * outer, out * (outer - size) + dice.offset(0.025)]),
            3 => marks.push(dot(dice, out * (outer - 0.14), size * 0.25)),
            _ => {
                let size = size.max(0.2) * if every == 1 { 0.4 } else { 0.6 };
                let upright = towards(twelve + PI / 2.0) * size;
                marks.extend(placed(
                    numeral(dice, hour),
                    upright,
                    out * (outer.min(0.97) - size - 0.04),
                ));
            }
        }
    }
    marks
}

/// Two units high, around the origin.
fn numeral(dice: &mut Dice, hour: usize) -> Sketch {
    let digits = if hour < 10 {
        vec![(hour, 0.0)]
    } else {
        vec![(1, -0.6), (hour - 10, 0.5)]
    };
    let write = |(digit, shift): (usize, f32)| {
        let corners = NUMERALS[digit].as_chunks::<2>().0.iter();
        corners
            .map(|pair| Vec2::from(pair.map(|digit| f32::from(digit - b'0'))))
            .map(|corner| {
                (corner - Vec2::new(2.0, 4.0)) / 4.0 + Vec2::X * shift + dice.offset(0.08)
            })
            .collect()
    };
    digits.into_iter().map(write).collect()
}

/// A dial with something else in it or on it. `doodle` fits the unit circle.
pub fn near_miss(dice: &mut Dice, doodle: Sketch) -> Sketch {
    let marks = match dice.count(0, 26) {
        21..24 => return in_doodle(dice, doodle),
        // Scattered marks, or a clock's face, but no hands.
        24 | 25 => (0..dice.count(3, 6))
            .flat_map(|_| {
                let (mark, size) = (vec![dice.pick(&doodle).clone()], dice.scale(0.06, 0.28));
                placed(
                    in_unit_circle(mark),
                    dice.direction() * size,
                    dice.offset(0.35),
                )
            })
            .collect(),
        26 => {
            let (hub, radius) = (dice.offset(0.15), dice.scale(0.03, 0.2));
            let marks = if dice.chance(0.5) {
                hours(dice)
            } else {
                Sketch::new()
            };
            [marks, vec![dot(dice, hub, radius)]].concat()
        }
        16 | 17 => return in_other_outline(dice, doodle),
        // A curl or a wriggle.
        18 | 19 => {
            let line = if dice.chance(0.5) {
                let sweep = dice.between(2.8, 9.0);
                let growth = dice.between(0.0, 1.0);
                curve(30, |t| towards(sweep * t) * (1.0 + growth * t))
            } else {
                winding(dice, 7.0)
            };
            placed(
                in_unit_circle(vec![line]),
                dice.direction() * dice.between(0.25, 0.8),
                dice.offset(0.2),
            )
        }
        0..3 => face(dice),
        3 | 4 => spokes(dice),
        // A ball, a sign or a globe.
        5 | 6 => (0..dice.count(1, 4)).map(|_| chord(dice)).collect(),
        // A biscuit, a button or a target.
        7 => (0..dice.count(1, 7))
            .map(|_| {
                let (at, radius) = (dice.offset(0.3), dice.scale(0.04, 0.45));
                if radius < 0.15 {
                    dot(dice, at, radius)
                } else {
                    ring(dice, at * 0.5, radius)
                }
            })
            .collect(),
        // A lasso, and then a path or an arrow that leads out of it.
        8..11 => {
            let (start, out) = (dice.offset(0.3), dice.direction());
            let path = winding(dice, 0.7);
            let far = dice.scale(1.5, 4.0) + start.length();
            if dice.chance(0.7) {
                let by = out * far / path[path.len() - 1].length().max(0.5);
                placed(vec![path], by, start)
            } else {
                placed(
                    in_unit_circle(arrows::arrow(dice)),
                    out * far / 2.0,
                    start + out * far / 2.0,
                )
            }
        }
        // A fruit's stalk, or anything else on the rim.
        11 | 12 => {
            let at = dice.direction() * dice.between(0.75, 1.5);
            placed(doodle, dice.direction() * dice.between(0.2, 0.7), at)
        }
        // Hands, but on a stick, a body or beside another picture.
        13 => {
            let at = dice.direction() * dice.between(1.4, 1.9);
            [
                hands(dice),
                placed(doodle, dice.direction() * dice.between(0.7, 1.0), at),
            ]
            .concat()
        }
        _ => placed(
            doodle,
            dice.direction() * dice.between(0.55, 1.05),
            dice.offset(0.12),
        ),
    };
    in_dial(dice, marks)
}

/// Hands or the like, in an outline that is no dial: a long box such as an envelope, a triangle or a doodle.
fn in_other_outline(dice: &mut Dice, doodle: Sketch) -> Sketch {
    let (wide, high) = (dice.between(0.9, 1.2), dice.between(0.35, 0.6));
    let corners: &[(f32, f32)] = match dice.count(0, 3) {
        0 | 1 => &[
            (-wide, -high),
            (wide, -high),
            (wide, high),
            (-wide, high),
            (-wide, -high),
        ],
        2 => &[(-wide, -0.6), (wide, -0.6), (0.0, 1.2), (-wide, -0.6)],
        _ => {
            return [
                doodle,
                placed(hands(dice), Vec2::X * 0.4, dice.offset(0.35)),
            ]
            .concat();
        }
    };
    let corners: Line = corners
        .iter()
        .map(|&corner| Vec2::from(corner) + dice.offset(0.05))
        .collect();
    let marks = if dice.chance(0.5) {
        let flap = [corners[0], dice.offset(0.15), corners[1]];
        vec![through(dice, &flap, 0.04)]
    } else {
        placed(hands(dice), Vec2::X * high, Vec2::ZERO)
    };
    [vec![through(dice, &corners, 0.02)], marks].concat()
}

/// A doodle's outermost stroke or a very lumpy loop, with odd marks in it and perhaps some beside it.
fn in_doodle(dice: &mut Dice, doodle: Sketch) -> Sketch {
    let (start, lobes, depth) = (
        dice.angle(),
        dice.count(2, 7) as f32,
        dice.between(0.15, 0.4),
    );
    let lumpy = curve(64, |t| {
        towards(TAU * t) * (1.0 + depth * towards(start + lobes * TAU * t).x)
    });
    let extent = |line: &Line| {
        line.iter()
            .map(|point| point.distance(line[0]))
            .fold(0.0, f32::max)
    };
    let widest = doodle.iter().max_by(|a, b| extent(a).total_cmp(&extent(b)));
    let outline = widest
        .filter(|_| dice.chance(0.65))
        .cloned()
        .unwrap_or(lumpy);
    let mut sketch = in_unit_circle(vec![outline]);
    for index in 0..dice.count(1, 4) {
        let mark = match dice.count(0, 3) {
            0 => spokes(dice),
            1 => vec![ring(dice, Vec2::ZERO, 1.0)],
            _ => in_unit_circle(vec![dice.pick(&doodle).clone()]),
        };
        let by = dice.direction() * dice.scale(0.1, 0.45);
        let at = dice.offset(if index == 0 { 0.17 } else { 0.5 });
        sketch.extend(placed(mark, by, at));
    }
    sketch
}

fn face(dice: &mut Dice) -> Sketch {
    let eye = Vec2::new(dice.between(0.2, 0.45), -dice.between(0.1, 0.45));
    let (style, size) = (dice.count(0, 3), dice.between(0.05, 0.2));
    let mut face: Sketch = [eye, eye * Vec2::new(-1.0, 1.0)]
        .into_iter()
        .map(|at| {
            let at = at + dice.offset(0.05);
            match style {
                0 => vec![at - Vec2::Y * size, at + Vec2::Y * size + dice.offset(0.03)],
                1 => bowed(at - Vec2::X * size, at + Vec2::X * size, dice.about(0.3)),
                _ => dot(dice, at, size),
            }
        })
        .collect();
    if dice.chance(0.9) {
        let corner = Vec2::new(dice.between(0.2, 0.6), dice.between(0.15, 0.5));
        let other = corner * Vec2::new(-1.0, 1.0) + dice.offset(0.06);
        let mut mouth = bowed(other, corner, dice.between(-0.15, 0.4));
        mouth.extend(dice.chance(0.25).then_some(other));
        face.push(mouth);
    }
    if dice.chance(0.35) {
        let nose = [(0.0, -0.15), (0.15, 0.12), (-0.05, 0.15)];
        face.push(
            nose.map(|corner| Vec2::from(corner) + dice.offset(0.04))
                .into(),
        );
    }
    face
}

/// A wheel, a pizza, or a plus or a star in a ring.
fn spokes(dice: &mut Dice) -> Sketch {
    let (hub, first) = (dice.offset(0.07), dice.angle());
    let reach = if dice.chance(0.6) {
        1.0
    } else {
        dice.between(0.45, 1.0)
    };
    let whole = dice.chance(0.65);
    let count = if whole {
        *dice.pick(&[2, 2, 3, 4])
    } else {
        dice.count(5, 8)
    };
    let spoke = |index: usize| {
        let share = index as f32 / count as f32;
        let out = towards(first + share * if whole { PI } else { TAU } + dice.about(0.1)) * reach;
        let from = if whole { -out } else { hub };
        let corners = [from + dice.offset(0.05), out + dice.offset(0.05)];
        through(dice, &corners, 0.03)
    };
    (0..count).map(spoke).collect()
}

/// A line, an arc or a wave from rim to rim.
fn chord(dice: &mut Dice) -> Line {
    let start = dice.angle();
    let from = towards(start) * dice.between(0.92, 1.35);
    let to = towards(start + dice.between(1.3, PI)) * from.length();
    if dice.chance(0.8) {
        return bowed(from, to, dice.about(0.1));
    }
    let (waves, depth) = (dice.between(1.0, 5.0), dice.between(0.03, 0.12));
    curve(40, |t| {
        from.lerp(to, t) + (to - from).perp() * depth * towards(TAU * waves * t).y
    })
}
