//! The different things that people believe, listed once each for the device.

use std::collections::HashMap;
use std::sync::Arc;

use crate::words::WordBuffer;

/// Each is its length and then its switches. The first is the empty one.
#[derive(Clone, Debug)]
pub(super) struct Beliefs {
    pub words: WordBuffer,
    places: HashMap<Arc<[u32]>, u32>,
}

impl Default for Beliefs {
    fn default() -> Self {
        let mut words = WordBuffer::default();
        words.push_list(&[0]);
        Self {
            words,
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
            let [first, _] = self.words.push_list(&[belief.len() as u32]);
            self.words.push_list(belief);
            first
        })
    }
}
