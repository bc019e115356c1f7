//! Strokes with their size, position, sampling rate, order and direction taken out.

use glam::{DVec2, Vec2};

use crate::error::Error;

/// `[x, y]` in pixels.
pub type Point = [f64; 2];
/// The points from pen down to pen up.
pub type Stroke = Vec<Point>;

/// Pixels. Beyond this an `f64` no longer tells neighbouring pixels apart well.
const MAX_COORDINATE: f64 = 1e15;
/// A clock with every numeral and minute mark has about 80.
const MAX_STROKES: usize = 128;
/// Diameters of ink. More is a scribble, and would only cost time.
const MAX_LENGTH: f32 = 60.0;
/// Diameters of ink in a touch that may have been unintended.
pub(crate) const MAX_STRAY: f32 = 0.07;
/// Diameters between points: fine enough for an arrow whose head is a thirtieth of its length.
pub(crate) const STEP: f32 = 1.0 / 128.0;

/// A drawing about one unit across, around the origin, with evenly spaced points. The longest stroke is first.
#[derive(Clone, Debug)]
pub(crate) struct Ink {
    pub strokes: Vec<Vec<Vec2>>,
    origin: DVec2,
    diameter: f64,
}

impl Ink {
    pub fn new<S: AsRef<[Point]>>(strokes: &[S]) -> Result<Self, Error> {
        let strokes: Vec<&[Point]> = strokes
            .iter()
            .map(S::as_ref)
            .filter(|s| !s.is_empty())
            .collect();
        let points = || {
            strokes
                .iter()
                .flat_map(|stroke| stroke.iter().map(|&p| DVec2::from(p)))
        };
        if !points().all(|p| p.x.abs() <= MAX_COORDINATE && p.y.abs() <= MAX_COORDINATE) {
            return Err(Error::BadCoordinate);
        }
        let low = points().reduce(DVec2::min).ok_or(Error::NoInk)?;
        let origin = (low + points().fold(low, DVec2::max)) / 2.0;
        let diameter = 2.0
            * points()
                .map(|p| p.distance_squared(origin))
                .fold(0.0, f64::max)
                .sqrt();
        if diameter == 0.0 {
            return Err(Error::NoInk);
        }
        if strokes.len() > MAX_STROKES {
            return Err(Error::TooMuchInk);
        }
        let mut lines: Vec<Vec<Vec2>> = strokes
            .iter()
            .map(|stroke| {
                let mut line: Vec<Vec2> = stroke
                    .iter()
                    .map(|&p| ((DVec2::from(p) - origin) / diameter).as_vec2())
                    .collect();
                line.dedup();
                let corners = line.iter().map(Vec2::to_array);
                if corners.clone().gt(corners.rev()) {
                    line.reverse();
                }
                steady(&line)
            })
            .collect();
        if lines.iter().map(|line| length(line)).sum::<f32>() > MAX_LENGTH {
            return Err(Error::TooMuchInk);
        }
        lines = lines.iter().map(|line| resample(line, STEP)).collect();
        lines.sort_by(|a, b| {
            b.len()
                .cmp(&a.len())
                .then(a[0].x.total_cmp(&b[0].x))
                .then(a[0].y.total_cmp(&b[0].y))
        });
        Ok(Self {
            strokes: lines,
            origin,
            diameter,
        })
    }

    /// Returns the ink without its shortest stroke, if that is so short that the touch may have been unintended.
    pub fn without_stray(&self) -> Option<Self> {
        let (last, rest) = self.strokes.split_last()?;
        (length(last) < MAX_STRAY && length(rest.first()?) >= MAX_STRAY).then(|| Self {
            strokes: rest.to_vec(),
            ..*self
        })
    }

    pub fn points(&self) -> impl Iterator<Item = Vec2> + Clone {
        self.strokes.iter().flatten().copied()
    }

    pub fn point_in_pixels(&self, point: Vec2) -> Point {
        (self.origin + point.as_dvec2() * self.diameter).into()
    }

    pub fn length_in_pixels(&self, length: f32) -> f64 {
        f64::from(length) * self.diameter
    }
}

/// Replaces each run of points that stay within a step by its mean, so that tremor adds no length.
fn steady(line: &[Vec2]) -> Vec<Vec2> {
    let mut kept = vec![line[0]];
    let (mut sum, mut count) = (line[0], 1.0);
    for &point in &line[1..] {
        if point.distance(sum / count) > STEP {
            kept.push(sum / count);
            (sum, count) = (Vec2::ZERO, 0.0);
        }
        sum += point;
        count += 1.0;
    }
    kept.extend([sum / count, line[line.len() - 1]]);
    kept
}

pub(crate) fn length(line: &[Vec2]) -> f32 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Points about `step` apart, from one end to the other. A dot stays one point.
pub(crate) fn resample(line: &[Vec2], step: f32) -> Vec<Vec2> {
    let total = length(line);
    let pieces = (total / step).round() as usize;
    let mut points = Vec::with_capacity(pieces + 1);
    points.push(line[0]);
    if pieces == 0 {
        return points;
    }
    let mut walked = 0.0;
    for pair in line.windows(2) {
        let span = pair[0].distance(pair[1]);
        while points.len() < pieces {
            let due = total * points.len() as f32 / pieces as f32 - walked;
            if due >= span {
                break;
            }
            points.push(pair[0].lerp(pair[1], due / span));
        }
        walked += span;
    }
    points.push(line[line.len() - 1]);
    points
}

/// A short piece of a stroke.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dash {
    pub at: Vec2,
    /// A unit vector whose sign means nothing, or zero for a dot.
    pub along: Vec2,
    pub length: f32,
}

/// Cuts a line into dashes of about `step`. A dot is one dash.
pub(crate) fn dashes(line: &[Vec2], step: f32) -> Vec<Dash> {
    let points = resample(line, step);
    if let [at] = points[..] {
        return vec![Dash {
            at,
            along: Vec2::ZERO,
            length: step / 2.0,
        }];
    }
    let dash = |pair: &[Vec2]| Dash {
        at: pair[0].midpoint(pair[1]),
        along: (pair[1] - pair[0]).normalize_or_zero(),
        length: pair[0].distance(pair[1]),
    };
    points.windows(2).map(dash).collect()
}

/// The item with the highest `key`.
pub(crate) fn highest<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f32) -> Option<T> {
    items
        .into_iter()
        .map(|item| (key(&item), item))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| best.1)
}
