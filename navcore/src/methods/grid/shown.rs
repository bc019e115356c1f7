//! A flow field, as others may see it.

use std::sync::Arc;

use super::field::Field;
use crate::scene::Point;

/// The directions in which the grid navigator sends those who have one goal.
#[derive(Clone, Debug)]
pub struct FlowField {
    field: Arc<Field>,
    /// The indices of the levels, from the lowest up.
    levels: Vec<usize>,
}

impl FlowField {
    pub(super) fn new(field: Arc<Field>, levels: &[usize]) -> Self {
        Self {
            field,
            levels: levels.into(),
        }
    }

    /// Metres along the side of one of the grid's squares.
    pub fn spacing(&self) -> f64 {
        self.field.cells.size.into()
    }

    /// The direction, of length 1, in the square that holds a point. Nothing where there is no ground or no way.
    pub fn direction(&self, point: Point, level: usize) -> Option<[f32; 2]> {
        let cells = &self.field.cells;
        let is_on_level = |&cell: &usize| {
            self.levels.get(cells.all[cell].storey.round() as usize) == Some(&level)
        };
        let square = cells.square(cells.mesh.frame.local(point));
        let cell = cells.in_square(square).find(is_on_level)?;
        Some(self.field.direction(cell)?.try_normalize()?.into())
    }
}
