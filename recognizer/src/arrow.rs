//! Ways to see a drawing as a shaft with a head, and their measurements.

use glam::Vec2;

use crate::ink::{Dash, Ink, MAX_STRAY, STEP, dashes, highest, length, resample};

/// More strokes than a shaft, two barbs, a base and two touch-ups are a picture of something else.
const MAX_STROKES: usize = 6;
/// Diameters. A smaller head cannot be told from the flick of a lifting pen.
const MIN_HEAD: f32 = 0.018;

/// Corners of a stroke that are tried as the place where its shaft ends and its head begins.
const MAX_CORNERS: usize = 6;
/// Cells along each side of the head's picture.
const CELLS: usize = 5;

/// One way to split a drawing into a shaft and a head.
#[derive(Clone, Debug)]
pub(crate) struct ArrowFit {
    /// From the tail to where the shaft's ink ends.
    pub shaft: Vec<Vec2>,
    pub tip: Vec2,
    pub features: Vec<f32>,
}

/// Every split that could be an arrow. A bare shaft has none.
pub(crate) fn fits(ink: &Ink) -> Vec<ArrowFit> {
    let mut fits = splits(&ink.strokes, 0.0);
    // One stray touch of the pen need not spoil an arrow.
    if let [rest @ .., last] = &ink.strokes[..]
        && length(last) < MAX_STRAY
    {
        fits.extend(splits(rest, 1.0 + length(last) / MAX_STRAY));
    }
    fits
}

/// `stray` measures the ink that was left out.
fn splits(strokes: &[Vec<Vec2>], stray: f32) -> Vec<ArrowFit> {
    let mut fits = Vec::new();
    if strokes.len() > MAX_STROKES {
        return fits;
    }
    for (index, stroke) in strokes.iter().enumerate().take(3) {
        let mut stroke = stroke.clone();
        for _ in 0..2 {
            for end in shaft_ends(&stroke) {
                let others = strokes.iter().enumerate().filter(|other| other.0 != index);
                let mut head: Vec<&[Vec2]> = others.map(|other| &other.1[..]).collect();
                let joined = end + 1 < stroke.len();
                if joined {
                    head.push(&stroke[end..]);
                }
                fits.extend(fit(&stroke[..=end], &head, joined));
            }
            stroke.reverse();
        }
    }
    fits.iter_mut().for_each(|fit| fit.features.push(stray));
    fits
}

/// The stroke's end, and its last few sharp corners.
fn shaft_ends(stroke: &[Vec2]) -> Vec<usize> {
    let last = stroke.len() - 1;
    let bend = |at: usize| {
        let reach = ((last - at) / 6).clamp(2, 9).min(at).min(last - at);
        let before = (stroke[at] - stroke[at - reach]).normalize_or_zero();
        1.0 - before.dot((stroke[at + reach] - stroke[at]).normalize_or_zero())
    };
    let bends: Vec<f32> = (0..=last)
        .map(|at| if at == 0 || at == last { 0.0 } else { bend(at) })
        .collect();
    let is_corner = |&at: &usize| {
        let near = ((last - at) / 10).clamp(1, 6);
        bends[at] > 0.45
            && (at - near..=(at + near).min(last)).all(|other| bends[other] <= bends[at])
    };
    let shortest = (0.3 / STEP) as usize;
    let mut ends: Vec<usize> = (shortest..last.saturating_sub(1))
        .filter(is_corner)
        .collect();
    if ends.len() > MAX_CORNERS {
        // A head that is scribbled full has many corners, and the shaft ends at one of the first.
        ends.drain(2..ends.len() - (MAX_CORNERS - 2));
    }
    ends.extend((last >= shortest).then_some(last));
    ends
}

/// The head's own axes: the tip is the origin, the arrow points along x, and the head is one unit long.
struct HeadAxes {
    tip: Vec2,
    forward: Vec2,
    size: f32,
}

impl HeadAxes {
    fn around(shaft: &[Vec2], head: &[&[Vec2]]) -> Option<Self> {
        let end = shaft[shaft.len() - 1];
        let points = || head.iter().flat_map(|line| line.iter().copied());
        let reach = points().map(|p| p.distance(end)).reduce(f32::max)?;
        let back = ((reach.max(0.06) / STEP) as usize).min(shaft.len() - 1);
        let forward =
            (shaft[shaft.len() - 1 - back / 8] - shaft[shaft.len() - 1 - back]).try_normalize()?;
        let tip = highest(points(), |&p| {
            (p - end).dot(forward) - 0.5 * (p - end).perp_dot(forward).abs()
        })?;
        let size = points().map(|p| p.distance(tip)).fold(0.0, f32::max);
        (size >= MIN_HEAD).then_some(Self { tip, forward, size })
    }

    fn turn(&self, vector: Vec2) -> Vec2 {
        Vec2::new(vector.dot(self.forward), self.forward.perp_dot(vector))
    }

    fn place(&self, point: Vec2) -> Vec2 {
        self.turn(point - self.tip) / self.size
    }
}

fn fit(shaft: &[Vec2], head: &[&[Vec2]], joined: bool) -> Option<ArrowFit> {
    let axes = HeadAxes::around(shaft, head)?;
    let (tail, end) = (axes.place(shaft[0]), axes.place(shaft[shaft.len() - 1]));
    if end.length() > 2.0 || tail.length() < 0.9 {
        return None;
    }
    let lines: Vec<Vec<Vec2>> = head
        .iter()
        .map(|line| line.iter().map(|&p| axes.place(p)).collect())
        .collect();
    let marks: Vec<Dash> = lines.iter().flat_map(|line| dashes(line, 0.1)).collect();
    // The barbs are the furthest ink on either side, seen from the tip.
    let barb = |side: f32| {
        let ink = lines.iter().flatten().copied().filter(|p| p.y * side > 0.0);
        highest(ink, |p| {
            p.y * side - 0.5 * p.x * (p.y * side * 6.0).min(1.0)
        })
        .unwrap_or(Vec2::ZERO)
    };
    let barbs = [barb(1.0), barb(-1.0)];
    if barbs[0].y - barbs[1].y < 0.15 {
        return None;
    }
    let mut features = vec![
        f32::from(joined),
        f32::from(joined && head.len() == 1),
        head.len().min(4) as f32 - 1.0,
        libm::logf(axes.size / length(shaft)) + 1.0,
        libm::logf(tail.length()) - 1.0,
        (MIN_HEAD * 2.0 / axes.size).min(2.0),
        2.0 * end.x,
        4.0 * end.y.abs(),
    ];
    // The mirror image is as good an arrow, so the wider barb is always put on the same side.
    let flip = Vec2::new(1.0, if barbs[0].y >= -barbs[1].y { 1.0 } else { -1.0 });
    let barbs = if flip.y > 0.0 {
        barbs
    } else {
        [barbs[1] * flip, barbs[0] * flip]
    };
    let marks: Vec<Dash> = marks
        .iter()
        .map(|m| Dash {
            at: m.at * flip,
            along: m.along * flip,
            ..*m
        })
        .collect();
    features.extend([
        3.0 * end.y * flip.y,
        tail.normalize().x + 1.0,
        tail.normalize().y * flip.y,
    ]);
    measure_shaft(shaft, &mut features);
    measure_barbs(&marks, barbs, &mut features);
    picture_head(&marks, &mut features);
    Some(ArrowFit {
        shaft: shaft.to_vec(),
        tip: axes.tip,
        features,
    })
}

/// How straight and how smooth the shaft is, seen coarsely and finely.
fn measure_shaft(shaft: &[Vec2], features: &mut Vec<f32>) {
    let total = length(shaft);
    features.push(3.0 * (1.0 - shaft[0].distance(shaft[shaft.len() - 1]) / total));
    for pieces in [6.0, 16.0] {
        let line = dashes(shaft, total / pieces);
        let bends = || {
            line.windows(2)
                .map(|pair| pair[0].along.distance(pair[1].along))
        };
        features.extend([
            bends().sum::<f32>() / 3.0,
            bends().fold(0.0, f32::max),
            bends().next_back().unwrap_or(0.0),
        ]);
    }
}

/// How well two straight barbs, with or without a base, explain the head's ink, and how fully they are drawn.
fn measure_barbs(marks: &[Dash], barbs: [Vec2; 2], features: &mut Vec<f32>) {
    let ink: f32 = marks.iter().map(|mark| mark.length).sum();
    features.extend([
        libm::logf(ink.max(0.1) / 2.0),
        (ink / (barbs[0].length() + barbs[1].length())).min(5.0) - 1.0,
    ]);
    for barb in barbs {
        let along = barb.normalize_or_zero();
        features.extend([
            2.0 * barb.x + 1.0,
            3.0 * barb.y.abs() - 1.0,
            2.0 * barb.length() - 1.0,
            2.0 * along.x + 1.0,
        ]);
    }
    let sides = [[Vec2::ZERO, barbs[0]], [Vec2::ZERO, barbs[1]], barbs];
    for side in sides {
        let samples = resample(&side, side[0].distance(side[1]).max(0.01) / 6.0);
        let gaps = samples.iter().map(|&p| {
            marks
                .iter()
                .map(|m| m.at.distance_squared(p))
                .fold(1.0, f32::min)
                .sqrt()
        });
        features.push(8.0 * gaps.sum::<f32>() / samples.len() as f32);
    }
    for sides in [&sides[..2], &sides[..]] {
        let miss = |mark: &Dash| {
            sides
                .iter()
                .map(|&side| distance_to(side, mark.at))
                .fold(1.0, f32::min)
        };
        features.push(
            12.0 * marks
                .iter()
                .map(|mark| miss(mark) * mark.length)
                .sum::<f32>()
                / ink.max(0.1),
        );
        features.push(5.0 * marks.iter().map(miss).fold(0.0, f32::max));
    }
}

fn distance_to([from, to]: [Vec2; 2], point: Vec2) -> f32 {
    let share = (point - from).dot(to - from) / from.distance_squared(to).max(1e-9);
    point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}

/// A coarse picture of the head, with a layer for each of four directions of ink.
fn picture_head(marks: &[Dash], features: &mut Vec<f32>) {
    let mut cells = [[[0.0_f32; 4]; CELLS]; CELLS];
    let last = (CELLS - 1) as f32;
    for mark in marks {
        let place = (Vec2::new(0.1 - mark.at.x, 0.5 + 0.6 * mark.at.y) * last)
            .clamp(Vec2::ZERO, Vec2::splat(last - 1e-3));
        let (cell, share) = (place.floor(), place.fract());
        let double = mark.along.rotate(mark.along);
        let layers =
            [double.x, double.y, -double.x, -double.y].map(|layer| layer.max(0.0) * mark.length);
        for (dx, wx) in [(0, 1.0 - share.x), (1, share.x)] {
            for (dy, wy) in [(0, 1.0 - share.y), (1, share.y)] {
                for (sum, layer) in cells[cell.x as usize + dx][cell.y as usize + dy]
                    .iter_mut()
                    .zip(layers)
                {
                    *sum += wx * wy * layer;
                }
            }
        }
    }
    features.extend(
        cells
            .as_flattened()
            .as_flattened()
            .iter()
            .map(|&ink| 1.5 * ink / (ink + 0.2)),
    );
}
