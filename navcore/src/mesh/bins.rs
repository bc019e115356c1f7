//! Which triangles lie in each square of a grid.

use std::ops::Range;

use glam::{UVec2, Vec2};

use super::Triangle;
use crate::geometry::Bounds;
use crate::lists::Lists;

#[derive(Debug)]
pub(super) struct Bins {
    pub bounds: Bounds,
    per_metre: f32,
    last: UVec2,
    triangles: Lists<u32>,
}

impl Bins {
    pub fn new(triangles: &[Triangle]) -> Self {
        let bounds = Bounds::round(triangles.iter().flat_map(|triangle| triangle.corners));
        let per_metre = (0.5 * triangles.len() as f32 / bounds.area().max(1.0))
            .sqrt()
            .min(1.0);
        let mut bins = Self {
            bounds,
            per_metre,
            last: (bounds.size() * per_metre).as_uvec2(),
            triangles: Lists::new(0, &[]),
        };
        let mut entries = Vec::new();
        for (index, triangle) in (0..).zip(triangles) {
            entries.extend(
                bins.covering(Bounds::round(triangle.corners))
                    .map(|bin| (bin, index)),
            );
        }
        bins.triangles = Lists::new((bins.last + 1).element_product() as usize, &entries);
        bins
    }

    fn square(&self, point: Vec2) -> UVec2 {
        ((point - self.bounds.low) * self.per_metre)
            .as_uvec2()
            .min(self.last)
    }

    fn covering(&self, bounds: Bounds) -> impl Iterator<Item = u32> + use<> {
        let (low, high, columns) = (
            self.square(bounds.low),
            self.square(bounds.high),
            self.last.x + 1,
        );
        (low.y..=high.y)
            .flat_map(move |row| (low.x..=high.x).map(move |column| row * columns + column))
    }

    /// Every triangle that may meet the box, some of them more than once.
    pub fn candidates(&self, bounds: Bounds) -> impl Iterator<Item = u32> {
        self.covering(bounds)
            .flat_map(|bin| self.triangles.of(bin))
            .copied()
    }

    /// Gives only the candidates whose indices are in some ranges.
    pub fn candidates_among(
        &self,
        bounds: Bounds,
        ranges: [Range<u32>; 2],
    ) -> impl Iterator<Item = u32> {
        self.covering(bounds).flat_map(move |bin| {
            let all = self.triangles.of(bin);
            let rank = |end: u32| all.partition_point(|&index| index < end);
            let parts = ranges.clone().map(|it| &all[rank(it.start)..rank(it.end)]);
            parts.into_iter().flatten().copied()
        })
    }
}
