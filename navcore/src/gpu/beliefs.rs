//! The different things that people believe, listed once each for the device.

use std::collections::HashMap;
use std::sync::Arc;

use crate::heap::Heap;

/// Each is its length and then its switches. The first is the empty one.
#[derive(Clone, Debug)]
pub(super) struct Beliefs {
    pub heap: Heap,
    places: HashMap<Arc<[u32]>, u32>,
}

impl Default for Beliefs {
    fn default() -> Self {
        let mut heap = Heap::default();
        heap.push_list(&[0]);
        Self {
            heap,
            places: HashMap::new(),
        }
    }
}

impl Beliefs {
    /// The index of a belief's first word.
    pub fn place_of(&mut self, belief: &Arc<[u32]>) -> u32 {
        if belief.is_empty() {
            return 0;
        }
        *self.places.entry(belief.clone()).or_insert_with(|| {
            let [first, _] = self.heap.push_list(&[belief.len() as u32]);
            self.heap.push_list(belief);
            first
        })
    }
}
