//! The symbols that are read by their structure.

use glam::Vec2;

use crate::ink::{Ink, STEP, highest, resample};
use crate::reading::Geometry;
use crate::{arrow, clock};

/// The label of the built-in clock: a circle with hands.
pub const CLOCK: &str = "clock";
/// The label of the built-in arrow: a shaft with a head, at any angle.
pub const ARROW: &str = "arrow";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    Clock,
    Arrow,
}

/// How well a drawing has a built-in symbol's structure.
pub(crate) struct Verdict {
    /// Log-odds: the symbol is accepted above 0.
    pub evidence: f32,
    pub geometry: Geometry,
}

/// The evidence for a symbol whose parts are not there at all.
const NO_STRUCTURE: f32 = -30.0;

impl BuiltIn {
    pub const ALL: [Self; 2] = [Self::Clock, Self::Arrow];

    pub fn label(self) -> &'static str {
        match self {
            Self::Clock => CLOCK,
            Self::Arrow => ARROW,
        }
    }

    /// Always gives a geometry, because a person may overrule the verdict.
    pub fn judge(self, ink: &Ink) -> Verdict {
        match self {
            Self::Clock => judge_clock(ink),
            Self::Arrow => judge_arrow(ink),
        }
    }
}

fn judge_clock(ink: &Ink) -> Verdict {
    let weigh = |f: &[f32]| {
        6.0 * (f[44] - 0.4)
            .min(1.4 - f[41])
            .min(2.0 - f[43])
            .min(2.0 - f[23] - f[22])
    };
    let judged = clock::fits(ink)
        .into_iter()
        .map(|fit| (weigh(&fit.features), fit.centre, fit.radius));
    let (evidence, centre, radius) =
        highest(judged, |fit| fit.0).unwrap_or((NO_STRUCTURE, Vec2::ZERO, 0.5));
    let geometry = Geometry::Clock {
        centre: ink.point_in_pixels(centre),
        radius: ink.length_in_pixels(radius),
    };
    Verdict { evidence, geometry }
}

fn judge_arrow(ink: &Ink) -> Verdict {
    let weigh = |f: &[f32]| {
        6.0 * (f[25] + 0.55)
            .min(1.3 - f[33])
            .min(1.2 - f[7])
            .min(0.8 - f[23])
            .min(0.8 - f[27])
            .min(1.5 - f[11])
    };
    let judged = arrow::fits(ink)
        .into_iter()
        .map(|fit| (weigh(&fit.features), fit.shaft, fit.tip));
    let (evidence, mut shaft, tip) =
        highest(judged, |fit| fit.0).unwrap_or_else(|| bare_shaft(ink));
    // The shaft may stop short of the tip, or run through it.
    let nearest = highest(shaft.len() / 2..shaft.len(), |&index| {
        -shaft[index].distance(tip)
    });
    shaft.truncate(nearest.unwrap_or(0).max(1));
    shaft.push(tip);
    let mut shaft: Vec<_> = resample(&shaft, 2.0 * STEP)
        .into_iter()
        .map(|p| ink.point_in_pixels(p))
        .collect();
    shaft.resize(shaft.len().max(2), ink.point_in_pixels(tip));
    Verdict {
        evidence,
        geometry: Geometry::Arrow {
            tail: shaft[0],
            tip: shaft[shaft.len() - 1],
            shaft,
        },
    }
}

/// The longest stroke, pointing to the end that has more ink near it.
fn bare_shaft(ink: &Ink) -> (f32, Vec<Vec2>, Vec2) {
    let mut shaft = ink.strokes[0].clone();
    let remoteness = |end: Vec2| ink.points().map(|point| point.distance(end)).sum::<f32>();
    if remoteness(shaft[0]) < remoteness(shaft[shaft.len() - 1]) {
        shaft.reverse();
    }
    let tip = shaft[shaft.len() - 1];
    (NO_STRUCTURE, shaft, tip)
}
