//! Between a scene's coordinates, which may be in the millions, and the mesh's small ones.

use glam::{DVec2, Vec2};

use crate::scene::Point;

/// Metres from the origin. Shapes are cut off there, far outside any floor.
const REACH: f64 = 200_000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LocalFrame {
    origin: DVec2,
}

impl LocalFrame {
    /// A frame with its origin on a whole metre near the middle of `[x0, y0, x1, y1]`.
    pub fn centred_in([x0, y0, x1, y1]: [f64; 4]) -> Self {
        Self {
            origin: (DVec2::new(x0 + x1, y0 + y1) / 2.0).round(),
        }
    }

    pub(super) fn exact(&self, point: Point) -> DVec2 {
        (DVec2::from(point) - self.origin).clamp(DVec2::splat(-REACH), DVec2::splat(REACH))
    }

    pub fn local(&self, point: Point) -> Vec2 {
        self.exact(point).as_vec2()
    }

    pub fn all_local(&self, points: &[Point]) -> Vec<Vec2> {
        points.iter().map(|&point| self.local(point)).collect()
    }

    pub fn world(&self, point: impl Into<DVec2>) -> Point {
        (point.into() + self.origin).into()
    }
}
