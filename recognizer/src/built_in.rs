//! The symbols that are read by their structure.

use std::sync::LazyLock;

use glam::Vec2;

use crate::ink::{Ink, STEP, highest, resample};
use crate::judge::Judge;
use crate::reading::Geometry;
use crate::{arrow, clock};

/// The label of the built-in clock: a circle with hands.
pub const CLOCK: &str = "clock";
/// The label of the built-in arrow: a shaft with a head, at any angle.
pub const ARROW: &str = "arrow";

static CLOCK_JUDGE: LazyLock<Judge> =
    LazyLock::new(|| Judge::from_bytes(include_bytes!("../weights/clock.f32")));
static ARROW_JUDGE: LazyLock<Judge> =
    LazyLock::new(|| Judge::from_bytes(include_bytes!("../weights/arrow.f32")));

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

/// The evidence that a clock needs. Round doodles are common and more varied than those that the judge was shown:
/// of distorted doodles that were left out of training, the nearest thousandth reach about 0.5.
const CLOCK_BAR: f32 = 0.8;
/// The evidence that an arrow needs. The nearest thousandth of the doodles reach about -0.6.
const ARROW_BAR: f32 = -0.5;
/// The evidence for a symbol whose parts are not there at all.
const NO_STRUCTURE: f32 = -100.0;

impl Verdict {
    /// Whether the symbol's parts were found, however badly they fit.
    pub fn has_structure(&self) -> bool {
        self.evidence != NO_STRUCTURE
    }
}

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
    let judged = clock::fits(ink).into_iter().map(|fit| {
        (
            CLOCK_JUDGE.evidence(&fit.features) - CLOCK_BAR,
            fit.centre,
            fit.radius,
        )
    });
    let (evidence, centre, radius) =
        highest(judged, |fit| fit.0).unwrap_or((NO_STRUCTURE, Vec2::ZERO, 0.5));
    let geometry = Geometry::Clock {
        centre: ink.point_in_pixels(centre),
        radius: ink.length_in_pixels(radius),
    };
    Verdict { evidence, geometry }
}

fn judge_arrow(ink: &Ink) -> Verdict {
    let judged = arrow::fits(ink).into_iter().map(|fit| {
        (
            ARROW_JUDGE.evidence(&fit.features) - ARROW_BAR,
            fit.shaft,
            fit.tip,
        )
    });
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
