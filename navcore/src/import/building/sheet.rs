//! Storeys that are drawn side by side on one sheet.

use glam::DVec2;

use crate::geometry::{Rect, line};
use crate::import::layer::{Layer, Shape};
use crate::import::region::Region;

/// The share of the largest drawing's width or depth that another must match, and of its area that it must have.
const ALIKE: f64 = 0.1;
const LEAST_AREA: f64 = 0.3;
/// Square metres of the smallest storey, and the most storeys on one sheet.
const SMALLEST: f64 = 30.0;
const MOST: usize = 12;

/// The separate buildings of like size, if there are several: from left to right, and the lowest row first.
pub(super) fn drawings(floor: &Region) -> Vec<Rect> {
    let parts = Vec::from_iter(
        floor
            .filled()
            .parts()
            .filter_map(|it| Some((it.bounds()?, it.area()))),
    );
    let Some(&(largest, area)) = parts.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return Vec::new();
    };
    let is_alike = |it: &&(Rect, f64)| {
        let differs = (it.0.size() / largest.size() - 1.0).abs();
        differs.min_element() < ALIKE && it.1 > SMALLEST.max(LEAST_AREA * area)
    };
    let mut alike = Vec::from_iter(parts.iter().filter(is_alike).map(|it| it.0));
    let are_apart = alike.len() <= MOST
        && alike
            .iter()
            .all(|a| alike.iter().filter(|b| a.meets(**b)).count() == 1);
    let row = |it: &Rect| ((it.centre().y - largest.centre().y) / largest.size().y).round() as i64;
    alike.sort_by(|a, b| row(a).cmp(&row(b)).then(a.min.x.total_cmp(&b.min.x)));
    if alike.len() > 1 && are_apart {
        alike
    } else {
        Vec::new()
    }
}

/// The index of the drawing that is nearest to a point.
pub(super) fn nearest(drawings: &[Rect], at: DVec2) -> usize {
    let away = |index: &usize| {
        at.clamp(drawings[*index].min, drawings[*index].max)
            .distance(at)
    };
    (0..drawings.len())
        .min_by(|a, b| away(a).total_cmp(&away(b)))
        .unwrap_or(0)
}

/// Each drawing as a level, with its south-west corner over that of the `ground`.
pub(super) fn stacked(layers: &[Layer], drawings: &[Rect], ground: usize) -> Vec<Layer> {
    let mut layers = layers.to_vec();
    for figure in layers.iter_mut().flat_map(|layer| &mut layer.figures) {
        let lines = figure.lines();
        figure.level = Rect::of(lines.iter().flatten().copied())
            .map_or(0, |it| nearest(drawings, it.centre()));
        let shift = drawings[ground].min - drawings[figure.level].min;
        let moved = |line: &line::Line| line.iter().map(|&at| at + shift).collect();
        match &mut figure.shape {
            Shape::Line { points, .. } => *points = moved(points),
            Shape::Area(region) => {
                *region = Region::non_zero(&Vec::from_iter(lines.iter().map(moved)))
            }
        }
    }
    layers
}
