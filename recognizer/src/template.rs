//! An example of a taught symbol, and how far a drawing is from it.

use std::sync::LazyLock;

use glam::{Mat2, Vec2};

use crate::elastic::{elastic, rigid};
use crate::ink::{Ink, Stroke};
use crate::picture::Picture;

/// Ways to take a drawing that are the same for a template: as it is, and with its lean taken out along either axis.
const POSES: usize = 3;
/// The most lean that is taken out, as a slope. More is part of the symbol.
const MAX_LEAN: f32 = 0.5;
/// Further shears of a drawing, to the right and down: turns of 7 degrees, and slants of 18.
const SHEARS: [[f32; 2]; 6] = [
    [0.12, -0.12],
    [-0.12, 0.12],
    [0.33, 0.0],
    [-0.33, 0.0],
    [0.0, 0.33],
    [0.0, -0.33],
];
/// Further warps that make a drawing narrower at one side and wider at the other, across and down.
const TAPERS: [[f32; 2]; 4] = [[0.6, 0.0], [-0.6, 0.0], [0.0, 0.6], [0.0, -0.6]];

/// How much trouble a distance is worth.
#[derive(Clone, Copy)]
pub(crate) enum Care {
    /// Enough to rule most of a large set out: one rigid comparison.
    Glance,
    /// Enough to shortlist by: only the drawing is warped, and one pair of pictures is compared elastically.
    Quick,
    /// Each is warped towards the other, and two pairs are compared each way.
    Close,
}

fn sheared(ink: &Ink, turn: Mat2, [right, down]: [f32; 2]) -> Picture {
    let warp = Mat2::from_cols(Vec2::new(1.0, down), Vec2::new(right, 1.0)) * turn;
    Picture::of(ink, |point| warp * point)
}

fn tapered(ink: &Ink, turn: Mat2, taper: [f32; 2]) -> Picture {
    Picture::of(ink, |point| {
        let point = turn * point;
        point + Vec2::from(taper) * point.x * point.y
    })
}

fn poses(ink: &Ink, turn: Mat2) -> [Picture; POSES] {
    let mean = ink.points().sum::<Vec2>() / ink.points().count() as f32;
    let (mut squares, mut products) = (Vec2::splat(1e-6), 0.0);
    for point in ink.points().map(|point| turn * (point - mean)) {
        squares += point * point;
        products += point.x * point.y;
    }
    let lean = |squares: f32| (products / squares).clamp(-MAX_LEAN, MAX_LEAN);
    [[0.0, 0.0], [-lean(squares.y), 0.0], [0.0, -lean(squares.x)]]
        .map(|shears| sheared(ink, turn, shears))
}

/// A drawing, ready to be compared with others.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    poses: [Picture; POSES],
    shears: [Picture; SHEARS.len()],
    tapers: [Picture; TAPERS.len()],
}

impl Probe {
    /// `turn` is applied first.
    pub fn of(ink: &Ink, turn: Mat2) -> Self {
        Self {
            poses: poses(ink, turn),
            shears: SHEARS.map(|shears| sheared(ink, turn, shears)),
            tapers: TAPERS.map(|taper| tapered(ink, turn, taper)),
        }
    }

    fn distance(&self, other: &Self, care: Care) -> f32 {
        let distance = match care {
            Care::Glance => rigid(&self.poses[0], &other.poses[0]),
            Care::Quick => self.towards(other, &[], 1),
            Care::Close => {
                self.towards(other, &self.tapers, 2)
                    .midpoint(other.towards(self, &other.tapers, 2))
            }
        };
        distance * unlikeness(&self.poses[0], &other.poses[0])
    }

    /// Finds the `tries` pairs of pictures that agree best rigidly, and compares those elastically.
    fn towards(&self, other: &Self, tapers: &[Picture], tries: usize) -> f32 {
        let warped = self
            .shears
            .iter()
            .chain(tapers)
            .map(|warp| (warp, &other.poses[0]));
        let pairs = self.poses.iter().zip(&other.poses).chain(warped);
        let mut pairs: Vec<_> = pairs.map(|(a, b)| (rigid(a, b), a, b)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mixed = |&(rigid, a, b): &(f32, _, _)| 0.1 * rigid + 0.9 * elastic(a, b);
        pairs[..tries].iter().map(mixed).fold(f32::MAX, f32::min)
    }
}

/// From 1 up, as two drawings differ in what their images show least: strokes, length, turning and aspect.
fn unlikeness(a: &Picture, b: &Picture) -> f32 {
    1.0 + 0.4 * (a.strokes - b.strokes).abs() / a.strokes.max(b.strokes)
        + 0.7 * libm::logf(a.length / b.length).abs()
        + 0.4 * libm::logf(a.turning / b.turning).abs()
        + 0.08 * (a.aspect - b.aspect).abs()
}

#[derive(Clone, Debug)]
pub(crate) struct Template {
    drawing: Probe,
    /// A bland template is rather near everything, and would win too often. This evens that out.
    handicap: f32,
}

impl Template {
    pub fn of(ink: &Ink, turn: Mat2) -> Self {
        let drawing = Probe::of(ink, turn);
        let remoteness = SCRIBBLES
            .iter()
            .map(|scribble| scribble.distance(&drawing, Care::Quick))
            .sum::<f32>();
        Self {
            drawing,
            handicap: libm::powf(remoteness / SCRIBBLES.len() as f32, -0.45),
        }
    }

    /// 0 for the same drawing.
    pub fn distance(&self, probe: &Probe, care: Care) -> f32 {
        probe.distance(&self.drawing, care) * self.handicap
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
