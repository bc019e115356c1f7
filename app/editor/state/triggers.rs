//! The triggers on show, and the one that orders go to.

use std::rc::Rc;

use crowdsketch_navcore::scene::{Kind, Order, Trigger};

use super::EditorState;
use crate::editor::document::{Revision, Selected};

impl EditorState {
    /// The triggers of all levels that exist now, as they now are, each with its index.
    pub fn triggers(&self) -> Rc<[(usize, Trigger)]> {
        self.triggers.get(self.span(), || {
            let present = self.scene().elements_at(self.time()).into_iter();
            let triggers = present.filter_map(|(index, element)| match &element.kind {
                Kind::Trigger(trigger) => Some((index, trigger.clone())),
                _ => None,
            });
            triggers.collect()
        })
    }

    /// The element with this index, if it is a trigger that exists now.
    pub fn trigger(&self, index: usize) -> Option<Trigger> {
        let triggers = self.triggers();
        let found = triggers.binary_search_by_key(&index, |(index, _)| *index);
        Some(triggers[found.ok()?].1.clone())
    }

    /// The trigger that is selected, or one of whose orders is.
    pub fn selected_trigger(&self) -> Option<usize> {
        let index = match self.selection.focus? {
            Selected::Element(index) => index,
            Selected::Order { whom, .. } => whom.trigger()?,
            _ => return None,
        };
        self.trigger(index).map(|_| index)
    }

    /// Changes its orders from the time on show.
    pub(super) fn change_trigger(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Vec<Order>),
    ) -> Option<Revision> {
        let mut trigger = self.trigger(index)?;
        change(&mut trigger.orders);
        self.edit(move |scene, time| scene.change(index, Kind::Trigger(trigger.clone()), time))
    }
}
