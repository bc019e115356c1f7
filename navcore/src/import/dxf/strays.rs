//! Entities that lie very far from the rest, as a slip of the mouse or a mark at the origin does.
//! They would spoil the guess at the units, and the precision of all that follows.

use glam::DVec2;

use super::blocks::Placed;
use crate::geometry::Rect;

/// How many times further off than most of the drawing a stray is.
const FAR: f64 = 300.0;

/// Their indices.
pub(super) fn far_off(placed: &[Placed]) -> Vec<usize> {
    let bounds = |(index, entity): (usize, &Placed)| {
        Some((index, Rect::of(entity.ink.lines.iter().flatten().copied())?))
    };
    let all: Vec<(usize, Rect)> = placed.iter().enumerate().filter_map(bounds).collect();
    let quantile = |share: f64, measure: &dyn Fn(Rect) -> f64| {
        let mut values: Vec<f64> = all.iter().map(|it| measure(it.1)).collect();
        values.sort_by(f64::total_cmp);
        values
            .get((values.len() as f64 * share) as usize)
            .copied()
            .unwrap_or(0.0)
    };
    let middle = DVec2::new(
        quantile(0.5, &|it| it.centre().x),
        quantile(0.5, &|it| it.centre().y),
    );
    let usual = quantile(0.7, &|it| {
        (it.min - middle)
            .abs()
            .max((it.max - middle).abs())
            .length()
    });
    // A long line is part of the plan, however much small detail there is elsewhere.
    let reach = FAR * usual.max(quantile(0.999, &|it| it.size().length()) / 10.0);
    let strays = all.iter().filter(|it| !it.1.grown(reach).contains(middle));
    strays.map(|it| it.0).collect()
}
