//! A flow field, as others may see it.

use std::sync::Arc;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::field::Field;
use crate::scene::Point;

/// A square's row and column, and a level's index.
type Square = (i32, i32, usize);

/// The directions in which the grid navigator sends those who have one goal. A clone is cheap.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FlowField {
    /// The corner of the square in row and column 0.
    corner: Point,
    spacing: f32,
    /// In order.
    directions: Arc<[(Square, [f32; 2])]>,
}

impl FlowField {
    /// `levels` are the indices of the levels, from the lowest up.
    pub(super) fn new(field: &Field, levels: &[usize]) -> Self {
        let cells = &field.cells;
        let direction = |(index, cell): (usize, &super::cells::Cell)| {
            let level = *levels.get(cell.storey.round() as usize)?;
            let direction = field.direction(index)?.try_normalize()?;
            Some(((cell.square.y, cell.square.x, level), direction.into()))
        };
        let mut directions = Vec::from_iter(cells.all.iter().enumerate().filter_map(direction));
        directions.sort_by_key(|&(square, _)| square);
        Self {
            corner: cells.mesh.frame.world(glam::Vec2::ZERO),
            spacing: cells.size,
            directions: directions.into(),
        }
    }

    /// Metres along the side of one of the grid's squares.
    pub fn spacing(&self) -> f64 {
        self.spacing.into()
    }

    /// The direction, of length 1, in the square that holds a point. Nothing where there is no ground or no way.
    pub fn direction(&self, point: Point, level: usize) -> Option<[f32; 2]> {
        let local = (DVec2::from(point) - DVec2::from(self.corner)).as_vec2();
        let square = (local / self.spacing).floor().as_ivec2();
        let wanted = (square.y, square.x, level);
        let found = self
            .directions
            .get(self.directions.partition_point(|it| it.0 < wanted))?;
        (found.0 == wanted).then_some(found.1)
    }

    /// Whether one is a clone of the other.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.directions, &other.directions)
    }
}
