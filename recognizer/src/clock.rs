//! Ways to see a drawing as a dial with hands, and their measurements.

use std::f32::consts::{PI, TAU};

use glam::{Mat2, Vec2};

use crate::hull::Hull;
use crate::ink::{Dash, Ink, STEP, dashes, highest, length, resample};

/// Directions in which the dial and the hands are looked for.
const SECTORS: usize = 36;
/// Radii of the dial between the dashes that its marks are cut into.
const DASH: f32 = 0.06;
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
    let mut fits: Vec<ClockFit> = dials.into_iter().filter_map(split).collect();
    if let Some(ring) = without_loose_ends(strokes[0].1) {
        let marks: Vec<&[Vec2]> = strokes[1..].iter().map(|stroke| stroke.1).collect();
        let cut = 1.0 - ring.len() as f32 / strokes[0].1.len() as f32;
        fits.extend(fit(&[ring], &marks, cut));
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

/// The dial's own axes, in which it is about the unit circle.
struct Dial {
    centre: Vec2,
    radius: f32,
    to_circle: Mat2,
    /// Its short axis over its long one.
    aspect: f32,
    /// How far its hull lies in each sector, in its own axes.
    rim: [f32; SECTORS],
    perimeter: f32,
}

impl Dial {
    fn around(strokes: &[&[Vec2]]) -> Option<Self> {
        let hull = Hull::around(
            strokes
                .iter()
                .flat_map(|stroke| stroke.iter().copied().step_by(2)),
        );
        let area = hull.area();
        if area < 0.1 {
            return None;
        }
        let centre = hull.centre();
        let outer = |a: Vec2, b: Vec2| Mat2::from_cols(a * b.x, a * b.y);
        let mut spread = Mat2::ZERO;
        for edge in hull.ring.windows(2) {
            let (a, b) = (edge[0] - centre, edge[1] - centre);
            spread +=
                (outer(a, a) + outer(b, b) + outer(a + b, a + b)) * (a.perp_dot(b) / (6.0 * area));
        }
        // The square root of `spread` takes the unit circle to the ellipse with the hull's moments.
        let (product, squares) = (
            spread.determinant().sqrt(),
            spread.x_axis.x + spread.y_axis.y,
        );
        let (sum, difference) = (
            (squares + 2.0 * product).sqrt(),
            (squares - 2.0 * product).max(0.0).sqrt(),
        );
        let to_circle = ((spread + Mat2::IDENTITY * product) * (1.0 / sum)).inverse();
        let ring: Vec<Vec2> = hull
            .ring
            .iter()
            .map(|&p| to_circle * (p - centre))
            .collect();
        let mut rim = [1.0; SECTORS];
        for point in resample(&ring, DASH) {
            rim[sector(point)] = point.length();
        }
        let aspect = (sum - difference) / (sum + difference);
        Some(Self {
            centre,
            radius: (area / PI).sqrt(),
            to_circle,
            aspect,
            rim,
            perimeter: length(&ring),
        })
    }

    fn dashes(&self, stroke: &[Vec2]) -> Vec<Dash> {
        dashes(
            &stroke
                .iter()
                .map(|&p| self.to_circle * (p - self.centre))
                .collect::<Vec<_>>(),
            DASH,
        )
    }

    /// 0 at the centre and 1 on the rim.
    fn height(&self, point: Vec2) -> f32 {
        point.length() / self.rim[sector(point)]
    }
}

fn sector(direction: Vec2) -> usize {
    ((libm::atan2f(direction.y, direction.x) / TAU + 1.0) * SECTORS as f32) as usize % SECTORS
}

/// `cut` is the share of the dial's stroke that was left out.
fn fit(rim: &[&[Vec2]], marks: &[&[Vec2]], cut: f32) -> Option<ClockFit> {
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
    let hub = hub(&marks)?;
    measure_strokes(&dial, &strokes, hub, &mut features);
    measure_rings(&dial, &marks, &mut features);
    let inside: Vec<Dash> = marks
        .iter()
        .filter(|m| dial.height(m.at) < 1.0)
        .map(|m| Dash {
            at: m.at - hub,
            ..*m
        })
        .collect();
    measure_hands(&inside, hub, &mut features);
    Some(ClockFit {
        centre: dial.centre,
        radius: dial.radius,
        features,
    })
}

/// How round and how complete the dial is. `None` if much of it is missing.
fn measure_dial(dial: &Dial, rim: &[Vec<Dash>], features: &mut Vec<f32>) -> Option<()> {
    let mut drawn = [false; SECTORS];
    let (mut ink, mut depth, mut deepest) = (0.0, 0.0, 0.0_f32);
    for dash in rim.iter().flatten() {
        let below = 1.0 - dial.height(dash.at);
        drawn[sector(dash.at)] |= below < 0.25;
        ink += dash.length;
        depth += below.abs() * dash.length;
        deepest = deepest.max(below);
    }
    let missing = drawn.iter().filter(|&&drawn| !drawn).count() as f32 / SECTORS as f32;
    features.extend([
        3.0 * (1.0 - dial.aspect),
        8.0 * missing,
        3.0 * (ink / dial.perimeter - 1.0).min(1.0),
    ]);
    features.extend([
        15.0 * depth / ink,
        3.0 * deepest,
        rim.len() as f32 - 1.0,
        10.0 * (dial.perimeter / TAU - 1.0),
    ]);
    // Three lobes make a triangle, and four a box.
    for lobes in [3.0, 4.0, 5.0] {
        let phase = |sector: usize| libm::sincosf(lobes * TAU * sector as f32 / SECTORS as f32);
        let wave: Vec2 = (0..SECTORS)
            .map(|sector| Vec2::from(phase(sector)) * dial.rim[sector])
            .sum();
        features.push(20.0 * wave.length() / SECTORS as f32);
    }
    (missing < 0.35 && dial.aspect > 0.3).then_some(())
}

/// How nearly a dash at `offset` from the hub points at it: 1 if it does, and 0 from about 45 degrees off.
fn radial(offset: Vec2, along: Vec2) -> f32 {
    let miss = offset.perp_dot(along);
    (1.0 - miss * miss / (0.4 * offset.length_squared() + 0.004)).max(0.0) * along.length_squared()
}

/// The inked place near the middle that the most ink points at.
fn hub(marks: &[Dash]) -> Option<Vec2> {
    let inner: Vec<&Dash> = marks
        .iter()
        .filter(|mark| mark.at.length() < 0.85)
        .collect();
    let places = inner
        .iter()
        .map(|mark| mark.at)
        .filter(|at| at.length() < 0.65);
    highest(places, |&hub| {
        let pointing: f32 = inner
            .iter()
            .map(|mark| radial(mark.at - hub, mark.along) * mark.length)
            .sum();
        pointing * (1.0 - hub.length_squared()) - 0.2 * hub.length()
    })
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
    for hand in 0..5 {
        let aims = left
            .iter()
            .filter(|m| (0.15..0.6).contains(&m.at.length()))
            .map(|m| m.at.normalize());
        let aim = highest(aims.step_by(1 + left.len() / 60), |&aim| reach(&left, aim));
        let long = aim.map_or(0.0, |aim| reach(&left, aim));
        let aim = aim.filter(|_| long > 0.15).unwrap_or(Vec2::ZERO);
        let first = *first.get_or_insert(aim);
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
