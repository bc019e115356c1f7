//! Many short lists in one allocation.

/// A list for each key from 0 up.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Each list keeps the order in which its items are given.
    pub fn new(keys: usize, entries: &[(u32, T)]) -> Self {
        let mut starts = vec![0; keys + 2];
        for &(key, _) in entries {
            starts[key as usize + 2] += 1;
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items: Vec<T> = entries.iter().map(|entry| entry.1).collect();
        for &(key, item) in entries {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        let key = key as usize;
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
