//! One person carries out a trigger's orders, at their own pace.

use super::actor::{Actor, Stage};
use super::agenda::{Errand, Role};
use super::seats::Seats;
use super::trigger::{Instruction, Post, Task, Triggers};
use super::troop::{LEAD_EVERY, RUNNING};
use crate::clock::{NEVER, steps};
use crate::route::Prefer;

/// Steps between two looks at someone who has found their place in a circle.
const WHILE_SEATED: u32 = steps(1.0);
/// How many people someone on a path makes allowance for, when its end is crowded.
const COMPANY: f32 = 9.0;

impl Actor<'_> {
    /// Says whether a trigger's order keeps them busy, and gives the step at which it has another for them.
    pub(super) fn run_errand(&mut self, stage: &mut Stage, triggers: &mut Triggers) -> (bool, u32) {
        let Some(mut errand) = self.agenda.errand() else {
            return (false, NEVER);
        };
        let Some(post) = triggers.posts.get_mut(&errand.trigger) else {
            return (false, NEVER);
        };
        let is_busy = self.obey(stage, post, &mut errand);
        let to_come = post.instructions.iter().skip(errand.order);
        let next = to_come
            .map(Instruction::given)
            .filter(|&given| given > stage.step)
            .min();
        if let Some(triggered) = &mut self.agenda.triggered {
            triggered.errand = (is_busy || next.is_some()).then_some(errand);
        }
        (is_busy, next.unwrap_or(NEVER))
    }

    fn obey(&mut self, stage: &mut Stage, post: &mut Post, errand: &mut Errand) -> bool {
        let now = stage.step;
        let is_urgent = |later: &Instruction| later.order.now && later.given() <= now;
        let urgent = post.instructions.iter().rposition(is_urgent);
        if let Some(urgent) = urgent.filter(|&urgent| urgent > errand.order) {
            *errand = errand.at(urgent, false);
        }
        loop {
            let following = post.instructions.get(errand.order + 1);
            let following = following.map(Instruction::given);
            let current = post.instructions.get_mut(errand.order);
            let Some(current) = current.filter(|current| current.given() <= now) else {
                *errand = errand.at(errand.order, false);
                return false;
            };
            if errand.begun != Some(current.serial) {
                self.begin(current, errand);
            }
            self.walker.wake = now + LEAD_EVERY;
            let is_done = match &mut current.task {
                Task::Follow(march) => {
                    march.lead_member(stage, self, self.agenda.speed, COMPANY);
                    self.agenda.role.has_arrived
                }
                Task::Wait { seats, lasts } => {
                    let seated = self.sit(stage, seats, errand);
                    // No order can come from a trigger that is gone, so a wait for one is over.
                    let order_comes = following.unwrap_or(if post.exists { NEVER } else { 0 });
                    let ends = seated
                        .map(|since| lasts.map_or(order_comes, |it| since.saturating_add(it)));
                    errand.is_endless = ends == Some(NEVER);
                    self.walker.wake = self.walker.wake.min(ends.unwrap_or(NEVER));
                    ends.is_some_and(|ends| ends <= now)
                }
                Task::Evacuate { exit } => {
                    (self.walker.wake, errand.is_running) = (NEVER, true);
                    self.leave(stage, *exit, Prefer::Shortest, RUNNING * self.agenda.speed);
                    return true;
                }
            };
            // An order that cannot be carried out is skipped.
            if !is_done && !self.agenda.is_stuck() {
                return true;
            }
            *errand = errand.at(errand.order + 1, true);
            self.walker.wake = NEVER;
        }
    }

    fn begin(&mut self, instruction: &Instruction, errand: &mut Errand) {
        let goes_on = errand.goes_on && errand.begun.is_none();
        *errand = Errand {
            begun: Some(instruction.serial),
            ..errand.at(errand.order, goes_on)
        };
        self.walker.slow_for = 0;
        self.agenda.role = match &instruction.task {
            Task::Follow(march) => march.role_from(self.body.at, goes_on),
            _ => Role::default(),
        };
    }

    /// Leads them to a spot of their own, and gives the step at which they got there.
    fn sit(&mut self, stage: &mut Stage, seats: &mut Seats, errand: &mut Errand) -> Option<u32> {
        let (mesh, place) = (&*stage.site.mesh, self.place());
        let Some(anchor) = seats.anchor(mesh, place) else {
            self.give_up();
            return None;
        };
        if self.agenda.role.spot.is_none()
            && seats.circle.is_at_hand(mesh, anchor, seats.reach, place)
        {
            let seat = seats.take(mesh, anchor, place.at, stage.step);
            errand.seat = seat.map(|(number, _)| number);
            self.agenda.role.spot = Some(seat.map_or(anchor.at, |(_, spot)| spot));
        }
        if let Some(seat) = errand.seat {
            seats.keep(seat, stage.step);
        }
        seats.circle.lead(stage, anchor, seats.reach, self);
        if self.agenda.role.has_arrived {
            errand.seated.get_or_insert(stage.step);
            self.walker.wake = stage.step + WHILE_SEATED;
        }
        errand.seated
    }
}

impl Errand {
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
