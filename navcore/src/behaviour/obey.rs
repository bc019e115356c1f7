//! One person carries out a trigger's orders, at their own pace.

use super::groups::{LEAD_EVERY, RUNNING};
use super::person::{PersonMut, StepContext};
use super::shared_spots::SharedSpots;
use super::state::{OrderProgress, OrderRole};
use super::trigger::{PreparedOrder, Task, TriggerState, Triggers};
use crate::clock::{NEVER, steps};
use crate::route::Prefer;

/// Steps between two looks at someone who has found their place in a circle.
const WHILE_IN_CIRCLE: u32 = steps(1.0);
/// How many people someone on a path makes allowance for, when its end is crowded.
const COMPANY: f32 = 9.0;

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
        let Some(trigger_state) = triggers.states.get_mut(&progress.trigger) else {
            return (false, NEVER);
        };
        let is_busy = self.obey(context, trigger_state, &mut progress);
        let to_come = trigger_state.orders.iter().skip(progress.order);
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
        trigger_state: &mut TriggerState,
        progress: &mut OrderProgress,
    ) -> bool {
        let now = context.step;
        let is_urgent = |later: &PreparedOrder| later.order.now && later.given() <= now;
        let urgent = trigger_state.orders.iter().rposition(is_urgent);
        if let Some(urgent) = urgent.filter(|&urgent| urgent > progress.order) {
            *progress = progress.at(urgent, false);
        }
        loop {
            let following = trigger_state.orders.get(progress.order + 1);
            let following = following.map(PreparedOrder::given);
            let current = trigger_state.orders.get_mut(progress.order);
            let Some(current) = current.filter(|current| current.given() <= now) else {
                *progress = progress.at(progress.order, false);
                return false;
            };
            if progress.begun != Some(current.serial) {
                self.begin(current, progress);
            }
            self.walker.wake = now + LEAD_EVERY;
            let is_done = match &mut current.task {
                Task::Follow(follower) => {
                    follower.lead_member(context, self, self.state.speed, COMPANY);
                    self.state.role.has_arrived
                }
                Task::Wait {
                    shared_spots,
                    lasts,
                } => {
                    let arrived = self.sit(context, shared_spots, progress);
                    // No order can come from a trigger that is gone, so a wait for one is over.
                    let order_comes =
                        following.unwrap_or(if trigger_state.exists { NEVER } else { 0 });
                    let ends = arrived
                        .map(|since| lasts.map_or(order_comes, |it| since.saturating_add(it)));
                    progress.is_endless = ends == Some(NEVER);
                    self.walker.wake = self.walker.wake.min(ends.unwrap_or(NEVER));
                    ends.is_some_and(|ends| ends <= now)
                }
                Task::Evacuate { exit } => {
                    (self.walker.wake, progress.is_running) = (NEVER, true);
                    self.leave(context, *exit, Prefer::Shortest, RUNNING * self.state.speed);
                    return true;
                }
            };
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

    /// Leads them to a spot of their own, and gives the step at which they got there.
    fn sit(
        &mut self,
        context: &mut StepContext,
        shared_spots: &mut SharedSpots,
        progress: &mut OrderProgress,
    ) -> Option<u32> {
        let (mesh, place) = (&*context.site.mesh, self.place());
        let Some(anchor) = shared_spots.anchor(mesh, place) else {
            self.give_up();
            return None;
        };
        if self.state.role.spot.is_none()
            && shared_spots
                .circle
                .is_at_hand(mesh, anchor, shared_spots.reach, place)
        {
            let spot_number = shared_spots.take(mesh, anchor, place.at, context.step);
            progress.spot_number = spot_number.map(|(number, _)| number);
            self.state.role.spot = Some(spot_number.map_or(anchor.at, |(_, spot)| spot));
        }
        if let Some(spot_number) = progress.spot_number {
            shared_spots.keep(spot_number, context.step);
        }
        shared_spots
            .circle
            .lead(context, anchor, shared_spots.reach, self);
        if self.state.role.has_arrived {
            progress.arrived.get_or_insert(context.step);
            self.walker.wake = context.step + WHILE_IN_CIRCLE;
        }
        progress.arrived
    }
}

impl OrderProgress {
    /// The same errand, about to begin an order.
    fn at(&self, order: usize, goes_on: bool) -> Self {
        Self {
            trigger: self.trigger,
            order,
            goes_on,
            ..Self::default()
        }
    }
}
