//! A drawing as blurred images of its stroke directions, ends and bends.

use glam::Vec2;

use crate::ink::{Ink, STEP, length, resample};

/// Cells along each side of an image.
pub(crate) const SIDE: usize = 14;
/// Cells from one row to the next. The spare ones stay blank, so that a shift never wraps ink round.
pub(crate) const ROW: usize = 16;
/// The first cell of an image, after three blank rows. As many follow it.
pub(crate) const FIRST: usize = 3 * ROW;
pub(crate) const CELLS: usize = 2 * FIRST + SIDE * ROW;

/// Where each cell of a row lies. The spare ones are out of any blur's reach.
const COLUMNS: [f32; ROW] = [
    0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 99., 99.,
];

/// Four layers of direction, one of ends, and the x and the y of bends.
const LAYERS: usize = 7;
const ENDS: usize = 4;
const BENDS: usize = 5;

/// Standard deviations of ink from the middle of an image to its edge.
const SPAN: f32 = 2.1;
/// Added to the narrow side's share of the variance, so that a thin drawing is widened only partly.
const THICKNESS: f32 = 0.2;
/// Cells between the points that are painted.
const PITCH: f32 = 0.7;
/// Cells that the blur reaches, for each kind of layer.
const DIRECTION_BLUR: f32 = 2.65;
const END_BLUR: f32 = 3.2;
const BEND_BLUR: f32 = 2.9;
/// Weights beside that of the directions.
const END_WEIGHT: f32 = 0.5;
const BEND_WEIGHT: f32 = 1.1;
/// A dot has neither direction nor bend, so its ends count this many times over.
const DOT_WEIGHT: f32 = 5.0;

pub(crate) type Layer = [f32; CELLS];

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub layers: Box<[Layer; LAYERS]>,
    /// Cells of ink.
    pub length: f32,
    /// About the radians that the pen turns through, with one for each end.
    pub turning: f32,
    /// The logarithm of the variance across over the variance down.
    pub aspect: f32,
    pub strokes: f32,
}

impl Picture {
    /// The ink after `warp`, centred and scaled by its moments.
    pub fn of(ink: &Ink, warp: impl Fn(Vec2) -> Vec2) -> Self {
        let mut lines: Vec<Vec<Vec2>> = ink
            .strokes
            .iter()
            .map(|stroke| stroke.iter().map(|&point| warp(point)).collect())
            .collect();
        let (centre, variance) = moments(&lines);
        let widest = variance.max_element().max(STEP * STEP);
        let shares = variance / widest;
        let spread = (shares + THICKNESS) / (1.0 + THICKNESS) * widest;
        let scale = SIDE as f32 / (2.0 * SPAN * spread.map(f32::sqrt));
        let edge = Vec2::splat(SIDE as f32 / 2.0);
        for point in lines.iter_mut().flatten() {
            *point = ((*point - centre) * scale).clamp(-edge, edge) + edge - 0.5;
        }
        let mut picture = Self {
            layers: Box::new([[0.0; CELLS]; LAYERS]),
            length: PITCH,
            turning: 1.0,
            aspect: libm::logf((shares.x + 0.1) / (shares.y + 0.1)),
            strokes: lines.len() as f32,
        };
        for line in &lines {
            picture.paint(&resample(line, PITCH));
        }
        picture.even_out();
        picture
    }

    /// A bend is the change of heading, and an end is a bend to a standstill. So a corner paints the same bends
    /// whether or not the pen was lifted there, and a stroke the same whichever way it ran.
    fn paint(&mut self, line: &[Vec2]) {
        let mut before = Vec2::ZERO;
        for (index, &point) in line.iter().enumerate() {
            let next = line.get(index + 1).copied().unwrap_or(point);
            let (heading, span) = (next - point).normalize_and_length();
            let heading = if span > 0.0 { heading } else { Vec2::ZERO };
            let double = heading.rotate(heading);
            let shares = [double.x, double.y, -double.x, -double.y];
            let shares = shares.map(|share| span * (share - 0.3).max(0.0) / 0.7);
            self.dab(0, point.midpoint(next), DIRECTION_BLUR, &shares);
            self.dab(BENDS, point, BEND_BLUR, &(before - heading).to_array());
            self.length += span;
            self.turning += before.distance(heading);
            before = heading;
        }
        let weight = 1.0 + (DOT_WEIGHT - 1.0) * (1.0 - length(line) / 2.0).max(0.0);
        for end in [line[0], line[line.len() - 1]] {
            self.dab(ENDS, end, END_BLUR, &[weight]);
        }
    }

    /// Adds a blurred spot to the layers from `layer` on, one amount each.
    fn dab(&mut self, layer: usize, at: Vec2, reach: f32, amounts: &[f32]) {
        let narrowness = (reach * reach).recip();
        let bell = |off: f32| {
            let near = 1.0 - off * off * narrowness;
            if near > 0.0 { near * near } else { 0.0 }
        };
        let mut across = COLUMNS;
        for cell in &mut across {
            *cell = bell(*cell - at.x);
        }
        let reached = (at.y - reach + 1.0) as usize..SIDE.min((at.y + reach + 1.0) as usize);
        let layers = self.layers[layer..].iter_mut().zip(amounts);
        for (layer, amount) in layers.filter(|(_, amount)| **amount != 0.0) {
            let rows = layer[FIRST..].as_chunks_mut::<ROW>().0;
            for row in reached.clone() {
                let amount = amount * bell(COLUMNS[row] - at.y);
                for (cell, across) in rows[row].iter_mut().zip(&across) {
                    *cell += amount * across;
                }
            }
        }
    }

    /// Tones down ink that was gone over twice, and gives plain and busy drawings more nearly the same weight.
    fn even_out(&mut self) {
        let damping = |amount: f32| 1.0 / (1.0 + 0.8 * amount + 0.45 * amount * amount).sqrt();
        let [directions @ .., ends, across, down] = &mut *self.layers;
        for cell in directions.as_flattened_mut() {
            *cell *= damping(*cell);
        }
        for ((end, x), y) in ends.iter_mut().zip(across).zip(down) {
            *end *= END_WEIGHT * damping(*end);
            let factor = BEND_WEIGHT * damping((*x * *x + *y * *y).sqrt());
            (*x, *y) = (*x * factor, *y * factor);
        }
        let cells = self.layers.as_flattened_mut();
        let mut squares = [0.0; ROW];
        for row in cells.as_chunks::<ROW>().0 {
            for (square, cell) in squares.iter_mut().zip(row) {
                *square += cell * cell;
            }
        }
        let energy: f32 = squares.iter().sum();
        let factor = libm::powf(energy / 30.0, -0.3) / 30.0_f32.sqrt();
        cells.iter_mut().for_each(|cell| *cell *= factor);
    }
}

/// The centre and the variance of the ink, with weight on its ends so that dots count, and a little on its box.
fn moments(lines: &[Vec<Vec2>]) -> (Vec2, Vec2) {
    const END: f32 = 0.04 / STEP;
    const BOX: f32 = 0.2;
    let points = lines.iter().flatten().copied();
    let ends = lines
        .iter()
        .flat_map(|line| [line[0], line[line.len() - 1]]);
    let weighed = points
        .clone()
        .map(|point| (point, 1.0))
        .chain(ends.map(|end| (end, END)));
    let (mut total, mut sum, mut squares) = (0.0, Vec2::ZERO, Vec2::ZERO);
    for (point, weight) in weighed {
        total += weight;
        sum += point * weight;
        squares += point * point * weight;
    }
    let mean = sum / total;
    let variance = (squares / total - mean * mean).max(Vec2::ZERO);
    let (low, high) = (
        points.clone().fold(Vec2::MAX, Vec2::min),
        points.fold(Vec2::MIN, Vec2::max),
    );
    (
        mean.lerp(low.midpoint(high), BOX),
        variance.lerp((high - low) * (high - low) / 10.0, BOX),
    )
}
