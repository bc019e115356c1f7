//! Finds the few things of a large plan that lie near a place.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::scene::Point;

pub(crate) struct Nearby<T> {
    items: Vec<T>,
    boxes: RTree<GeomWithData<Rectangle<Point>, usize>>,
}

impl<T> Nearby<T> {
    /// An item with no bounds is never found.
    pub fn new<B: Into<AABB<Point>>>(
        items: impl IntoIterator<Item = T>,
        bounds: impl Fn(&T) -> Option<B>,
    ) -> Self {
        let items = Vec::from_iter(items);
        let boxes = items.iter().enumerate().filter_map(|(index, item)| {
            Some(GeomWithData::new(
                Rectangle::from_aabb(bounds(item)?.into()),
                index,
            ))
        });
        Self {
            boxes: RTree::bulk_load(boxes.collect()),
            items,
        }
    }

    /// Those whose bounds meet these, in the order in which they were given.
    pub fn meeting<B: Into<AABB<Point>>>(
        &self,
        bounds: B,
    ) -> impl Iterator<Item = &T> + Clone + use<'_, T, B> {
        let found = self.boxes.locate_in_envelope_intersecting(&bounds.into());
        let mut indices: Vec<usize> = found.map(|it| it.data).collect();
        indices.sort_unstable();
        indices.into_iter().map(|index| &self.items[index])
    }

    /// In the order in which they were given.
    pub fn all(&self) -> &[T] {
        &self.items
    }
}
