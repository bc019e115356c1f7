//! A value that every frame asks for, and that seldom changes.

use std::cell::RefCell;
use std::rc::Rc;

pub struct Memo<Key, Item>(RefCell<Option<(Key, Rc<[Item]>)>>);

impl<Key, Item> Default for Memo<Key, Item> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<Key: PartialEq, Item> Memo<Key, Item> {
    /// The list that was made last, if that was for the same key.
    pub fn get(&self, key: Key, make: impl FnOnce() -> Rc<[Item]>) -> Rc<[Item]> {
        let kept = self.0.take().filter(|(old, _)| *old == key);
        let items = kept.map_or_else(make, |(_, items)| items);
        self.0.replace(Some((key, items.clone())));
        items
    }
}
