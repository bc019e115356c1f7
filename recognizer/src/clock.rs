//! Ways to see a drawing as a dial with hands, and their measurements.

use std::f32::consts::TAU;

use glam::Vec2;

use crate::dial::{DASH, Dial, measure_dial};
use crate::hull::Hull;
use crate::ink::{Dash, Ink, STEP, highest};

/// Radii of ink beside the dial. Twelve numerals and three outlined hands stay well under it.
const MAX_MARKS: f32 = 30.0;

/// One way to split a drawing into a dial and its marks.
#[derive(Clone, Debug)]
pub(crate) struct ClockFit {
    pub centre: Vec2,
    pub radius: f32,
    pub features: Vec<f32>,
}

/// Every split that could be a clock. A bare loop has none.
pub(crate) fn fits(ink: &Ink) -> Vec<ClockFit> {
    if ink.strokes.len() < 2 {
        return Vec::new();
    }
    let area = |stroke: &[Vec2]| Hull::around(stroke.iter().copied().step_by(3)).area();
    let mut strokes: Vec<(f32, &[Vec2])> = ink
        .strokes
        .iter()
        .map(|stroke| (area(stroke), &stroke[..]))
        .collect();
    strokes.sort_by(|a, b| b.0.total_cmp(&a.0));
    // The dial is the widest stroke, alone or with some of the next widest.
    let dials: [&[usize]; 6] = [&[0], &[0, 1], &[0, 2], &[0, 3], &[0, 1, 2], &[0, 1, 2, 3]];
    let split = |dial: &[usize]| {
        let part = |is_dial: bool| -> Vec<&[Vec2]> {
            (0..strokes.len())
                .filter(|index| dial.contains(index) == is_dial)
                .map(|index| strokes[index].1)
                .collect()
        };
        let (rim, marks) = (part(true), part(false));
        (rim.len() == dial.len() && !marks.is_empty()).then(|| fit(&rim, &marks, 0.0))?
    };
    let mut fits: Vec<ClockFit> = dials.into_iter().filter_map(split).flatten().collect();
    if let Some(ring) = without_loose_ends(strokes[0].1) {
        let marks: Vec<&[Vec2]> = strokes[1..].iter().map(|stroke| stroke.1).collect();
        let cut = 1.0 - ring.len() as f32 / strokes[0].1.len() as f32;
        fits.extend(fit(&[ring], &marks, cut).unwrap_or_default());
    }
    fits
}

/// The ring in a stroke that crosses or nearly meets itself and then runs on, if that leaves most of it.
fn without_loose_ends(stroke: &[Vec2]) -> Option<&[Vec2]> {
    let (last, most) = (stroke.len() - 1, stroke.len() * 3 / 10);
    let cuts = (0..=most).flat_map(|start| (0..=most - start).map(move |cut| (start, last - cut)));
    let (start, end) = highest(cuts, |&(start, end)| {
        0.05 * STEP * (start + last - end) as f32 - stroke[start].distance(stroke[end])
    })?;
    (20 * (start + last - end) > last).then(|| &stroke[start..=end])
}

/// A fit for each likely hub. `cut` is the share of the dial's stroke that was left out.
fn fit(rim: &[&[Vec2]], marks: &[&[Vec2]], cut: f32) -> Option<Vec<ClockFit>> {
    let dial = Dial::around(rim)?;
    let rim: Vec<Vec<Dash>> = rim.iter().map(|stroke| dial.dashes(stroke)).collect();
    let follows_rim = |stroke: &Vec<Dash>| {
        let on_rim =
            |dash: &&Dash| dial.height(dash.at) > 0.75 && dash.along.dot(dash.at).abs() < 0.7;
        stroke.len() > 8 && 2 * stroke.iter().filter(on_rim).count() > stroke.len()
    };
    if !rim.iter().all(follows_rim) {
        return None;
    }
    let strokes: Vec<Vec<Dash>> = marks.iter().map(|stroke| dial.dashes(stroke)).collect();
    let mut features = vec![6.0 * cut];
    measure_dial(&dial, &rim, &mut features)?;
    // A pen may run on from the dial into a hand.
    let run_on = rim
        .iter()
        .flatten()
        .filter(|dash| dial.height(dash.at) < 0.65);
    let marks: Vec<Dash> = strokes.iter().flatten().chain(run_on).copied().collect();
    if marks.len() as f32 * DASH > MAX_MARKS {
        return None;
    }
    measure_rings(&dial, &marks, &mut features);
    let around = |hub: Vec2| {
        let mut features = features.clone();
        measure_strokes(&dial, &strokes, hub, &mut features);
        let inside: Vec<Dash> = marks
            .iter()
            .filter(|m| dial.height(m.at) < 1.0)
            .map(|m| Dash {
                at: m.at - hub,
                ..*m
            })
            .collect();
        measure_hands(&inside, hub, &mut features);
        ClockFit {
            centre: dial.centre,
            radius: dial.radius,
            features,
        }
    };
    Some(hubs(&marks).map(around).collect())
}

/// How nearly a dash at `offset` from the hub points at it: 1 if it does, and 0 from about 45 degrees off.
fn radial(offset: Vec2, along: Vec2) -> f32 {
    let miss = offset.perp_dot(along);
    (1.0 - miss * miss / (0.4 * offset.length_squared() + 0.004)).max(0.0) * along.length_squared()
}

/// The inked place near the middle that the most ink points at, and the best that is well away from it: the head
/// of a hand also has ink pointing at it.
fn hubs(marks: &[Dash]) -> impl Iterator<Item = Vec2> {
    let inner = || marks.iter().filter(|mark| mark.at.length() < 0.85);
    let appeal = |hub: Vec2| {
        let pointing: f32 = inner()
            .map(|mark| radial(mark.at - hub, mark.along) * mark.length)
            .sum();
        pointing * (1.0 - hub.length_squared()) - 0.2 * hub.length()
    };
    let places: Vec<(Vec2, f32)> = inner()
        .filter(|mark| mark.at.length() < 0.65)
        .map(|mark| (mark.at, appeal(mark.at)))
        .collect();
    let first = highest(places.iter().copied(), |place| place.1);
    let second = first.and_then(|first| {
        let rivals = places
            .iter()
            .filter(|place| place.0.distance(first.0) > 0.25 && place.1 > 0.65 * first.1);
        highest(rivals.copied(), |place| place.1)
    });
    first.into_iter().chain(second).map(|place| place.0)
}

/// The ink of the strokes that touch the hub, of those that keep to the rim as numerals do, and of the rest.
fn measure_strokes(dial: &Dial, strokes: &[Vec<Dash>], hub: Vec2, features: &mut Vec<f32>) {
    let mut kinds = [[0.0_f32; 5]; 3];
    for stroke in strokes {
        let nearest = stroke
            .iter()
            .map(|dash| dash.at.distance(hub))
            .fold(f32::MAX, f32::min);
        let lowest = stroke
            .iter()
            .map(|dash| dial.height(dash.at))
            .fold(f32::MAX, f32::min);
        let ink: f32 = stroke.iter().map(|dash| dash.length).sum();
        let across: f32 = stroke
            .iter()
            .map(|dash| (1.0 - radial(dash.at - hub, dash.along)) * dash.length)
            .sum();
        let closed = ink > 0.25 && stroke[0].at.distance(stroke[stroke.len() - 1].at) < 0.3 * ink;
        let kind = &mut kinds[if nearest < 0.22 {
            0
        } else if lowest > 0.5 {
            1
        } else {
            2
        }];
        *kind = [
            kind[0] + 1.0,
            kind[1] + ink,
            kind[2] + across,
            kind[3] + f32::from(closed),
            kind[4].max(ink),
        ];
    }
    features.extend(kinds.as_flattened().iter().map(|&amount| squash(amount)));
}

/// The ink at each height, along the radius and across it, and the furthest that any pokes out.
fn measure_rings(dial: &Dial, marks: &[Dash], features: &mut Vec<f32>) {
    let mut rings = [[0.0_f32; 2]; 8];
    let mut furthest = 0.0_f32;
    let mut outside = Vec2::ZERO;
    let mut outside_ink = 0.0;
    for mark in marks {
        let (height, along) = (dial.height(mark.at), radial(mark.at, mark.along));
        let ring = &mut rings[((height * 5.0) as usize).min(7)];
        *ring = [
            ring[0] + along * mark.length,
            ring[1] + (1.0 - along) * mark.length,
        ];
        furthest = furthest.max(height);
        if height > 0.95 {
            outside += mark.at.normalize_or_zero() * mark.length;
            outside_ink += mark.length;
        }
    }
    features.extend(rings.as_flattened().iter().map(|&ink| squash(2.0 * ink)));
    features.extend([
        2.0 * (furthest.min(2.5) - 1.0),
        squash(4.0 * (outside_ink - outside.length()).max(0.0)),
    ]);
}

/// The five longest rays from the hub, and the ink that the first three leave unexplained.
fn measure_hands(marks: &[Dash], hub: Vec2, features: &mut Vec<f32>) {
    features.push(4.0 * hub.length());
    let mut left = marks.to_vec();
    let mut first = None;
    let mut second = Vec2::ZERO;
    for hand in 0..5 {
        let aims = left
            .iter()
            .filter(|m| (0.15..0.6).contains(&m.at.length()))
            .map(|m| m.at.normalize());
        let aim = highest(aims.step_by(1 + left.len() / 60), |&aim| reach(&left, aim));
        let long = aim.map_or(0.0, |aim| reach(&left, aim));
        let aim = aim.filter(|_| long > 0.15).unwrap_or(Vec2::ZERO);
        let first = *first.get_or_insert(aim);
        second = if hand == 1 { aim } else { second };
        let before: f32 = left.iter().map(|mark| mark.length).sum();
        left.retain(|mark| {
            mark.at.dot(aim) <= 0.0
                || mark.at.perp_dot(aim).abs() > 0.14
                || mark.at.length() > long + 0.1
        });
        let after: f32 = left.iter().map(|mark| mark.length).sum();
        features.extend([
            2.0 * long,
            squash(before - after),
            aim.dot(first),
            (hub + aim * long).length(),
        ]);
        if hand < 3 {
            for band in [0.0..0.2, 0.2..0.45, 0.45..0.7] {
                let stray = left
                    .iter()
                    .filter(|mark| band.contains(&(mark.at + hub * 0.5).length()));
                features.push(squash(2.0 * stray.map(|mark| mark.length).sum::<f32>()));
            }
        }
    }
    picture_hands(marks, [first.unwrap_or(Vec2::ZERO), second], features);
}

/// A coarse picture of the ink round the hub, along and across its rays, turned and mirrored by the first two hands.
fn picture_hands(marks: &[Dash], [first, second]: [Vec2; 2], features: &mut Vec<f32>) {
    const SECTORS: usize = 8;
    let mirror = first.perp_dot(second).signum();
    let mut cells = [[[0.0_f32; 2]; SECTORS]; 3];
    for mark in marks {
        let angle = libm::atan2f(mirror * first.perp_dot(mark.at), first.dot(mark.at));
        let round = (angle / TAU + 1.0) * SECTORS as f32;
        let out = (mark.at.length() / 0.3 - 0.6).clamp(0.0, 1.999);
        let along = radial(mark.at, mark.along);
        for (ring, near) in [(0, 1.0 - out.fract()), (1, out.fract())] {
            for (sector, beside) in [(0, 1.0 - round.fract()), (1, round.fract())] {
                let cell = &mut cells[out as usize + ring][(round as usize + sector) % SECTORS];
                let ink = near * beside * mark.length;
                *cell = [cell[0] + along * ink, cell[1] + (1.0 - along) * ink];
            }
        }
    }
    features.extend(
        cells
            .as_flattened()
            .as_flattened()
            .iter()
            .map(|&ink| squash(6.0 * ink)),
    );
}

/// How far ink runs from the hub towards `aim` without a break.
fn reach(marks: &[Dash], aim: Vec2) -> f32 {
    let mut inked = [0.0_f32; 16];
    for mark in marks {
        let (out, aside) = (mark.at.dot(aim), mark.at.perp_dot(aim).abs());
        if out > 0.0 && aside < 0.1 && mark.along.dot(aim).abs() > 0.75 {
            let slot = &mut inked[((out * 10.0) as usize).min(15)];
            *slot = slot.max(out - 0.3 * aside);
        }
    }
    let start = inked.iter().take(3).position(|&out| out > 0.0).unwrap_or(0);
    inked[start..]
        .iter()
        .take_while(|&&out| out > 0.0)
        .fold(0.0, |a, &b| a.max(b))
}

/// Keeps small amounts as they are and large ones in bounds.
fn squash(amount: f32) -> f32 {
    libm::log1pf(amount)
}
