//! One person carries out a trigger's orders, at their own pace.

use super::circle::Circle;

use super::spots::SharedSpots;
use super::triggers::{PreparedOrder, TriggerState, Triggers};
use super::{LEAD_EVERY, Task};
use crate::behaviour::person::{PersonMut, StepContext};
use crate::behaviour::state::{OrderProgress, OrderRole};
use crate::clock::{NEVER, steps};

/// Steps between two looks at someone who has found their place in a circle.
const WHILE_IN_CIRCLE: u32 = steps(1.0);

impl PersonMut<'_> {
    /// Says whether a trigger's order keeps them busy, and gives the step at which it has another for them.
    pub(super) fn obey_trigger(
        &mut self,
        context: &mut StepContext,
        triggers: &mut Triggers,
    ) -> (bool, u32) {
        let Some(mut progress) = self.state.progress() else {
            return (false, NEVER);
        };
        let Some(trigger) = triggers.states.get_mut(&progress.trigger) else {
            return (false, NEVER);
        };
        let is_busy = self.obey(context, trigger, &mut progress);
        let to_come = trigger.orders.iter().skip(progress.order);
        let next = to_come
            .map(PreparedOrder::given)
            .filter(|&given| given > context.step)
            .min();
        if let Some(triggered) = &mut self.state.triggered {
            triggered.progress = (is_busy || next.is_some()).then_some(progress);
        }
        (is_busy, next.unwrap_or(NEVER))
    }

    fn obey(
        &mut self,
        context: &mut StepContext,
        trigger: &mut TriggerState,
        progress: &mut OrderProgress,
    ) -> bool {
        let now = context.step;
        let is_urgent = |later: &PreparedOrder| later.order.now && later.given() <= now;
        let urgent = trigger.orders.iter().rposition(is_urgent);
        if let Some(urgent) = urgent.filter(|&urgent| urgent > progress.order) {
            *progress = progress.at(urgent, false);
        }
        loop {
            let following = trigger.orders.get(progress.order + 1);
            let following = following.map(PreparedOrder::given);
            let current = trigger.orders.get_mut(progress.order);
            let Some(current) = current.filter(|current| current.given() <= now) else {
                *progress = progress.at(progress.order, false);
                return false;
            };
            if progress.begun != Some(current.serial) {
                self.begin(current, progress);
            }
            self.walker.wake = now + LEAD_EVERY;
            if let Task::Wait { circle, .. } = &mut current.task {
                self.hold_spot(context, circle, &mut current.spots, progress);
            }
            let mut is_done = self.carry_out(context, &current.task, None);
            if current.task.is_evacuation() {
                progress.is_running = true;
                return true;
            }
            if let Task::Wait { lasts, .. } = current.task {
                if is_done {
                    progress.arrived.get_or_insert(now);
                    self.walker.wake = now + WHILE_IN_CIRCLE;
                }
                // No order can come from a trigger that is gone, so a wait for one is over.
                let order_comes = following.unwrap_or(if trigger.exists { NEVER } else { 0 });
                let end = |since: u32| lasts.map_or(order_comes, |it| since.saturating_add(it));
                let ends = progress.arrived.map(end);
                progress.is_endless = ends == Some(NEVER);
                self.walker.wake = self.walker.wake.min(ends.unwrap_or(NEVER));
                is_done = ends.is_some_and(|ends| ends <= now);
            }
            // An order that cannot be carried out is skipped.
            if !is_done && !self.state.is_stuck() {
                return true;
            }
            *progress = progress.at(progress.order + 1, true);
            self.walker.wake = NEVER;
        }
    }

    fn begin(&mut self, prepared: &PreparedOrder, progress: &mut OrderProgress) {
        let goes_on = progress.goes_on && progress.begun.is_none();
        *progress = OrderProgress {
            begun: Some(prepared.serial),
            ..progress.at(progress.order, goes_on)
        };
        self.walker.slow_for = 0;
        self.state.role = match &prepared.task {
            Task::Follow(follower) => follower.role_from(self.body.at, goes_on),
            _ => OrderRole::default(),
        };
    }

    /// Takes a spot once they are near the circle, and keeps it for them.
    fn hold_spot(
        &mut self,
        context: &StepContext,
        circle: &mut Circle,
        spots: &mut SharedSpots,
        progress: &mut OrderProgress,
    ) {
        let (mesh, place) = (&*context.site.mesh, self.place());
        let Some(anchor) = circle.anchor_on(mesh, mesh.island(place.triangle)) else {
            return;
        };
        if self.state.role.spot.is_none() && circle.is_at_hand(mesh, anchor, place) {
            let taken = spots.take(mesh, circle, place.at, context.step);
            progress.spot_number = taken.map(|(number, _)| number);
            self.state.role.spot = Some(taken.map_or(anchor.at, |(_, spot)| spot));
        }
        if let Some(number) = progress.spot_number {
            spots.keep(number, context.step);
        }
    }
}

impl OrderProgress {
    /// Gives the progress of someone who is about to begin an order of the same trigger.
    fn at(&self, order: usize, goes_on: bool) -> Self {
        Self {
            trigger: self.trigger,
            order,
            goes_on,
            ..Self::default()
        }
    }
}
