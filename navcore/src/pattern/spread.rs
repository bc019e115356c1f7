//! How single people, or the middles of clusters, are spread.

use glam::Vec2;

use super::example::Example;
use super::rows::Rows;
use super::scatter::Scatter;
use crate::geometry::Bounds;
use crate::rng::KeyedRng;

pub(super) enum Spread {
    Rows(Rows),
    Scatter(Scatter),
}

impl Spread {
    /// The rows, if the example has any. A scatter keeps its points `apart` by so many metres, if it can.
    pub fn new(rows: Option<Rows>, example: &Example, apart: f64) -> Self {
        rows.map_or_else(|| Self::Scatter(Scatter::read(example, apart)), Self::Rows)
    }

    /// Points to a square metre.
    pub fn density(&self) -> f64 {
        match self {
            Self::Rows(rows) => (rows.spacing * rows.gap).recip(),
            Self::Scatter(scatter) => (scatter.pitch * scatter.pitch).recip(),
        }
    }

    /// The points in a box, but for those that the example has already.
    pub fn over(&self, bounds: Bounds, rng: &mut KeyedRng) -> Vec<Vec2> {
        match self {
            Self::Rows(rows) => rows.over(bounds),
            Self::Scatter(scatter) => scatter.over(bounds, rng),
        }
    }
}
