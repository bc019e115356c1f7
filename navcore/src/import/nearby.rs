//! Finds the few things of a large plan that lie near a place.

use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::bounds::Bounds;
use crate::scene::Point;

pub(super) struct Nearby<T> {
    items: Vec<T>,
    boxes: RTree<GeomWithData<Rectangle<Point>, usize>>,
}

impl<T> Nearby<T> {
    /// An item with no bounds is never found.
    pub(super) fn new(
        items: impl IntoIterator<Item = T>,
        bounds: impl Fn(&T) -> Option<Bounds>,
    ) -> Self {
        let items = Vec::from_iter(items);
        let boxes = items.iter().enumerate().filter_map(|(index, item)| {
            Some(GeomWithData::new(envelope(bounds(item)?).into(), index))
        });
        Self {
            boxes: RTree::bulk_load(boxes.collect()),
            items,
        }
    }

    /// Those whose bounds meet these, in the order in which they were given.
    pub(super) fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = &T> + Clone + use<'_, T> {
        let found = self
            .boxes
            .locate_in_envelope_intersecting(&envelope(bounds));
        let mut indices: Vec<usize> = found.map(|it| it.data).collect();
        indices.sort_unstable();
        indices.into_iter().map(|index| &self.items[index])
    }

    /// All that lie within `reach` of a point, and some more.
    pub(super) fn round(
        &self,
        point: DVec2,
        reach: f64,
    ) -> impl Iterator<Item = &T> + Clone + use<'_, T> {
        self.meeting(Bounds::round(point, reach))
    }
}

fn envelope(bounds: Bounds) -> AABB<Point> {
    AABB::from_corners(bounds.min.into(), bounds.max.into())
}
