//! The rim of a clock, and its measurements.

use std::f32::consts::{PI, TAU};

use glam::{Mat2, Vec2};

use crate::hull::Hull;
use crate::ink::{Dash, dashes, length, resample};

/// Directions in which the rim is looked for.
const SECTORS: usize = 36;
/// Radii of the dial between the dashes that its marks are cut into.
pub(crate) const DASH: f32 = 0.06;

/// The dial's own axes, in which it is about the unit circle.
pub(crate) struct Dial {
    pub centre: Vec2,
    pub radius: f32,
    to_circle: Mat2,
    /// Its short axis over its long one.
    aspect: f32,
    /// How far its hull lies in each sector, in its own axes.
    rim: [f32; SECTORS],
    perimeter: f32,
}

impl Dial {
    pub fn around(strokes: &[&[Vec2]]) -> Option<Self> {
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

    pub fn dashes(&self, stroke: &[Vec2]) -> Vec<Dash> {
        dashes(
            &stroke
                .iter()
                .map(|&p| self.to_circle * (p - self.centre))
                .collect::<Vec<_>>(),
            DASH,
        )
    }

    /// 0 at the centre and 1 on the rim.
    pub fn height(&self, point: Vec2) -> f32 {
        point.length() / self.rim[sector(point)]
    }
}

fn sector(direction: Vec2) -> usize {
    ((libm::atan2f(direction.y, direction.x) / TAU + 1.0) * SECTORS as f32) as usize % SECTORS
}

/// How round and how complete the dial is. `None` if much of it is missing.
pub(crate) fn measure_dial(dial: &Dial, rim: &[Vec<Dash>], features: &mut Vec<f32>) -> Option<()> {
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
