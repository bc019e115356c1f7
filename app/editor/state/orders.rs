//! How the orders of groups and triggers are given, changed and erased.

use std::borrow::Cow;
use std::ops::Range;

use crowdsketch_analysis::polyline::corners;
use crowdsketch_navcore::GroupState;
use crowdsketch_navcore::scene::{Action, Order, Point};

use super::EditorState;
use crate::editor::document::{Revision, Selected, Whom};
use crate::render::Progress;

/// The scene keeps only what an arrow means. Its ink is remembered here, for its icon.
pub(super) struct DrawnArrow {
    pub key: ArrowKey,
    shaft: Vec<Point>,
}

/// Whose order it is, when it was given, and how many arrows before it were given at that time.
/// Unlike an index, it outlasts the erasing of other orders.
type ArrowKey = (Whom, Option<f64>, usize);

impl EditorState {
    /// A trigger's are those of the time on show.
    pub fn orders(&self, whom: Whom) -> Cow<'_, [Order]> {
        match whom {
            Whom::Group(group) => Cow::Borrowed(&self.scene().groups[group].orders),
            Whom::Trigger(index) => self.trigger(index).unwrap_or_default().orders.into(),
        }
    }

    fn change_orders(
        &mut self,
        whom: Whom,
        change: impl FnOnce(&mut Vec<Order>),
    ) -> Option<Revision> {
        match whom {
            Whom::Group(group) => self.rewrite(|scene| change(&mut scene.groups[group].orders)),
            Whom::Trigger(index) => self.change_trigger(index, change),
        }
    }

    /// Adds an order. If it holds `now`, those before it are dropped.
    pub fn give(&mut self, whom: Whom, action: Action, now: bool) -> Option<Revision> {
        let mut order = Order::new(action);
        let is_elsewhere = !self.is_here(self.level_of(whom));
        order.level = is_elsewhere.then(|| self.scene().level_name(self.level()).into());
        let time = Some(self.time()).filter(|time| *time > 0.0);
        self.change_orders(whom, |orders| {
            match whom {
                Whom::Group(_) => (order.at, order.now) = (time, now && !orders.is_empty()),
                Whom::Trigger(_) => orders.retain(|_| !now),
            }
            orders.push(order);
        })
    }

    pub(super) fn level_of(&self, whom: Whom) -> Option<&str> {
        match whom {
            Whom::Group(group) => self.scene().groups[group].level.as_deref(),
            Whom::Trigger(index) => self.scene().elements[index].level.as_deref(),
        }
    }

    /// Puts another order in the place of one. If a group had begun that, the run goes back to when it was given.
    pub fn replace_order(&mut self, whom: Whom, index: usize, order: Order) {
        self.rewind_to_order(whom, index);
        self.change_orders(whom, |orders| orders[index] = order);
    }

    /// Changes an order from now on. One that a group is carrying out is given anew, so that the
    /// run so far stays as it was seen. Gives the index of the changed order.
    pub fn redirect_order(&mut self, whom: Whom, index: usize, action: Action) -> usize {
        let mut order = self.orders(whom)[index].clone();
        order.action = action;
        match whom {
            Whom::Group(group)
                if self.progress(group, index) == Progress::Current
                    && self.given(group, index) < self.time() =>
            {
                (order.at, order.now) = (Some(self.time()), true);
                self.change_orders(whom, |orders| orders.insert(index + 1, order));
                index + 1
            }
            _ => {
                self.replace_order(whom, index, order);
                index
            }
        }
    }

    /// Makes a group's order hold from now, and drops those before it.
    pub fn hasten_order(&mut self, group: usize, index: usize) {
        if self.progress(group, index) != Progress::Coming {
            return;
        }
        let whom = Whom::Group(group);
        let shaft = self.drawn_arrow(whom, index).map(<[Point]>::to_vec);
        let at = Some(self.time()).filter(|time| *time > 0.0);
        self.change_orders(whom, |orders| {
            (orders[index].at, orders[index].now) = (at, true);
        });
        if let Some(shaft) = shaft {
            self.remember_arrow(whom, index, shaft);
        }
    }

    pub(super) fn erase_orders(&mut self, whom: Whom, erased: Range<usize>) {
        if !erased.is_empty() {
            self.rewind_to_order(whom, erased.start);
            self.change_orders(whom, |orders| drop(orders.drain(erased)));
            if matches!(self.selection.focus, Some(Selected::Order { .. })) {
                self.selection.focus = whom.trigger().map(Selected::Element);
            }
        }
    }

    /// People would jump if the past changed under them, so the run goes back to where it parts.
    /// A change to a trigger lands on the timeline, and leaves the past alone.
    fn rewind_to_order(&mut self, whom: Whom, index: usize) {
        if let Whom::Group(group) = whom
            && self.progress(group, index) != Progress::Coming
        {
            self.seek(self.given(group, index).min(self.time()));
        }
    }

    pub(super) fn given(&self, group: usize, index: usize) -> f64 {
        let group = &self.scene().groups[group];
        group.orders[index].at.unwrap_or(0.0).max(group.at)
    }

    fn progress(&mut self, group: usize, index: usize) -> Progress {
        progress(
            self.player
                .crowd()
                .as_ref()
                .and_then(|crowd| crowd.groups.get(group)),
            index,
        )
    }

    /// Whether there are orders before this one that have yet to be finished.
    pub fn has_orders_left(&mut self, whom: Whom, before: usize) -> bool {
        // One that was given this very moment is not done, and asking would wait for the simulation.
        before > 0
            && whom.group().is_none_or(|group| {
                self.given(group, before - 1) >= self.time()
                    || self.progress(group, before - 1) != Progress::Done
            })
    }

    /// Where a group's people are now, or the middle of a trigger.
    pub fn centre_of(&mut self, whom: Whom) -> Point {
        let centre = |group: usize| self.player.crowd()?.groups.get(group)?.centre;
        let centre = whom.group().and_then(centre);
        centre.unwrap_or_else(|| self.middle_of_loop(whom))
    }

    pub(super) fn middle_of_loop(&self, whom: Whom) -> Point {
        let [low, high] = match whom {
            Whom::Group(group) => corners(self.scene().groups[group].lasso.iter().copied()),
            Whom::Trigger(index) => corners(self.trigger(index).unwrap_or_default().outline),
        };
        low.midpoint(high).into()
    }

    /// Where the last order leaves people, and within how many metres. An evacuation has no such place.
    pub fn end_of_orders(&self, whom: Whom) -> Option<(Point, f64)> {
        end_of(&self.orders(whom).last()?.action)
    }

    pub fn remember_arrow(&mut self, whom: Whom, index: usize, shaft: Vec<Point>) {
        let key = self.arrow_key(whom, index);
        self.arrows.retain(|arrow| arrow.key != key);
        self.arrows.push(DrawnArrow { key, shaft });
    }

    /// The ink of an evacuation's arrow, if it was drawn since the scene was opened.
    pub fn drawn_arrow(&self, whom: Whom, index: usize) -> Option<&[Point]> {
        let key = self.arrow_key(whom, index);
        self.arrows
            .iter()
            .find(|arrow| arrow.key == key)
            .map(|arrow| &arrow.shaft[..])
    }

    fn arrow_key(&self, whom: Whom, index: usize) -> ArrowKey {
        let orders = self.orders(whom);
        let is_twin = |order: &&Order| {
            order.at == orders[index].at && matches!(order.action, Action::Evacuate { .. })
        };
        (
            whom,
            orders[index].at,
            orders[..index].iter().filter(is_twin).count(),
        )
    }
}

pub(super) fn progress(state: Option<&GroupState>, index: usize) -> Progress {
    match state {
        Some(state) if state.order == Some(index) => Progress::Current,
        Some(state) if index < state.done => Progress::Done,
        _ => Progress::Coming,
    }
}

pub(super) fn end_of(action: &Action) -> Option<(Point, f64)> {
    match action {
        Action::Follow { line } => Some((*line.last()?, 0.0)),
        Action::Wait { centre, radius, .. } => Some((*centre, *radius)),
        _ => None,
    }
}
