//! Where the members of groups are in the crowd, so that many groups cost one pass over it.

use crate::motion::Crowd;

/// An index of the crowd by id. It holds until the crowd is next sorted or arranged.
pub(crate) struct IdIndex {
    /// One more than the index of each id's person, or 0 if they are not inside.
    places: Vec<u32>,
}

impl IdIndex {
    /// Indexes the people whose ids go up to `last`.
    pub fn new(crowd: &Crowd, last: Option<u32>) -> Self {
        let mut places = vec![0; last.map_or(0, |id| id as usize + 1)];
        for (place, walker) in (1..).zip(last.map_or(&[][..], |_| &crowd.walkers)) {
            if let Some(own) = places.get_mut(walker.id as usize) {
                *own = place;
            }
        }
        Self { places }
    }

    /// The indices of those of the ids who are inside, in order.
    pub fn indices_of(&self, ids: &[u32]) -> Vec<usize> {
        let index = |&id: &u32| (self.places[id as usize] as usize).checked_sub(1);
        let mut indices: Vec<usize> = ids.iter().filter_map(index).collect();
        indices.sort_unstable();
        indices
    }
}
