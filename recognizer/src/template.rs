//! An example of a taught symbol, and how far a drawing is from it.

use std::sync::LazyLock;

use glam::{Mat2, Vec2};

use crate::elastic::{elastic, rigid};
use crate::ink::{Ink, Stroke};
use crate::picture::Picture;

/// A drawing as it is, turned 7 degrees either way, and sheared 17 degrees either way along each axis.
const WARPS: [[f32; 2]; 7] = [
    [0.0, 0.0],
    [0.12, -0.12],
    [-0.12, 0.12],
    [0.3, 0.0],
    [-0.3, 0.0],
    [0.0, 0.3],
    [0.0, -0.3],
];

/// A drawing, ready to be compared with templates.
pub(crate) struct Probe([Picture; WARPS.len()]);

impl Probe {
    /// `turn` is applied first.
    pub fn of(ink: &Ink, turn: Mat2) -> Self {
        let warp =
            |[right, down]: [f32; 2]| Mat2::from_cols(Vec2::new(1.0, down), Vec2::new(right, 1.0));
        Self(WARPS.map(|shears| Picture::of(ink, warp(shears) * turn)))
    }

    fn distance(&self, template: &Picture) -> f32 {
        let mut warps = self
            .0
            .each_ref()
            .map(|picture| (rigid(picture, template), picture));
        warps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mixed =
            |(rigid, picture): (f32, &Picture)| 0.1 * rigid + 0.9 * elastic(picture, template);
        mixed(warps[0]).min(mixed(warps[1])) * unlikeness(&self.0[0], template)
    }
}

/// From 1 up, as two drawings differ in what their images show least: strokes, length, turning and aspect.
fn unlikeness(a: &Picture, b: &Picture) -> f32 {
    1.0 + 0.4 * (a.strokes - b.strokes).abs() / a.strokes.max(b.strokes)
        + 0.5 * libm::logf(a.length / b.length).abs()
        + 0.4 * libm::logf(a.turning / b.turning).abs()
        + 0.08 * (a.aspect - b.aspect).abs()
}

#[derive(Clone, Debug)]
pub(crate) struct Template {
    picture: Picture,
    /// A bland template is rather near everything, and would win too often. This evens that out.
    handicap: f32,
}

impl Template {
    pub fn of(ink: &Ink, turn: Mat2) -> Self {
        let picture = Picture::of(ink, turn);
        let remoteness = SCRIBBLES
            .iter()
            .map(|scribble| scribble.distance(&picture))
            .sum::<f32>();
        Self {
            picture,
            handicap: libm::powf(remoteness / SCRIBBLES.len() as f32, -0.45),
        }
    }

    /// 0 for the same drawing.
    pub fn distance(&self, probe: &Probe) -> f32 {
        probe.distance(&self.picture) * self.handicap
    }
}

/// Pieces of Lissajous curves, which stand for drawings in general.
static SCRIBBLES: LazyLock<Vec<Probe>> = LazyLock::new(|| {
    let curve = |scribble: u32, stroke: u32| -> Stroke {
        let phase = f64::from(3 * scribble + stroke) * 2.4;
        let sweep = f64::from(2 + (5 * scribble + 3 * stroke) % 7);
        let rate = 0.5 + 0.25 * f64::from((scribble + stroke) % 5);
        (0..60)
            .map(|step| sweep * f64::from(step) / 59.0)
            .map(|t| [libm::cos(t + phase), libm::sin(rate * t + 1.7 * phase)])
            .collect()
    };
    (0..24)
        .map(|scribble| {
            (0..=scribble % 3)
                .map(|stroke| curve(scribble, stroke))
                .collect::<Vec<_>>()
        })
        .filter_map(|strokes| Ink::new(&strokes).ok())
        .map(|ink| Probe::of(&ink, Mat2::IDENTITY))
        .collect()
});
