//! People sorted by square metre, so that neighbours lie side by side in memory.
//!
//! Squares are numbered row by row, and the numbers wrap round a table that grows with the crowd
//! and not with the ground. Far squares may then share a number, so distances are always tested.

use std::ops::Range;

use glam::{IVec2, Vec2};

use crate::geometry::Bounds;

#[derive(Clone, Debug)]
pub(super) struct Grid {
    /// Where each square's people begin.
    starts: Vec<u32>,
    columns: i32,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            starts: vec![0; 3],
            columns: 0,
        }
    }
}

/// Rounds down, without the call that `floor` is on older processors.
#[inline(always)]
fn square(point: Vec2) -> IVec2 {
    let whole = point.as_ivec2();
    whole - IVec2::select(point.cmplt(whole.as_vec2()), IVec2::ONE, IVec2::ZERO)
}

impl Grid {
    #[inline(always)]
    fn size(&self) -> usize {
        self.starts.len() - 2
    }

    #[inline(always)]
    fn number(&self, square: IVec2) -> usize {
        square.y.wrapping_mul(self.columns).wrapping_add(square.x) as usize & (self.size() - 1)
    }

    /// Gives the indices of the points in their new order, without those that are `None`.
    pub fn sort(
        &mut self,
        points: impl Iterator<Item = Option<Vec2>> + Clone,
        order: &mut Vec<u32>,
    ) {
        let mut count = 0usize;
        let bounds = Bounds::round(points.clone().flatten().inspect(|_| count += 1));
        let span = (bounds.size() + 8.0).min(Vec2::splat(1e5));
        let size = (span.element_product() as usize)
            .min(4 * count)
            .max(256)
            .next_power_of_two();
        self.columns = (span.x as i32)
            .min((size as f32 * span.x / span.y).sqrt() as i32)
            .clamp(8, size as i32 / 8);
        self.starts.clear();
        self.starts.resize(size + 2, 0);
        for point in points.clone().flatten() {
            let number = self.number(square(point));
            self.starts[number + 2] += 1;
        }
        let mut sum = 0;
        for start in &mut self.starts {
            sum += *start;
            *start = sum;
        }
        order.clear();
        order.resize(count, 0);
        for (index, point) in (0..).zip(points) {
            if let Some(point) = point {
                let number = self.number(square(point));
                order[self.starts[number + 1] as usize] = index;
                self.starts[number + 1] += 1;
            }
        }
    }

    /// Calls `visit` with runs of indices that hold everyone within `radius`, at most 3 m, of a point.
    #[inline(always)]
    pub fn runs(&self, centre: Vec2, radius: f32, mut visit: impl FnMut(Range<usize>)) {
        let (low, high) = (square(centre - radius), square(centre + radius));
        let between =
            |first: usize, end: usize| self.starts[first] as usize..self.starts[end] as usize;
        for row in low.y..high.y + 1 {
            let first = self.number(IVec2::new(low.x, row));
            let end = first + (high.x - low.x) as usize + 1;
            visit(between(first, end.min(self.size())));
            if end > self.size() {
                visit(between(0, (end - self.size()).min(first)));
            }
        }
    }
}
