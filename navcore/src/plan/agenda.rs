//! The part of a person that is seldom looked at, and so is not sorted with the rest.

use std::sync::Arc;

use glam::Vec2;

use crate::clock::NEVER;
use crate::mesh::NONE;

#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    /// Metres a second, alone and on the level.
    pub(super) speed: f32,
    /// The step at which they set off.
    pub(super) start: u32,
    /// Steps from when they were due at their entrance until there was room for them.
    pub waited_outside: u32,
    pub(super) journey: Journey,
    /// How many stops they have made.
    pub(super) stops_made: u32,
    pub(super) visit: Visit,
    /// The switches that they believe to be closed, in order.
    pub belief: Arc<[u32]>,
    /// Since when only their belief has kept them from every exit.
    pub(super) baffled_since: u32,
    /// Since when they have stood at a gate.
    pub(super) held_since: u32,
    /// Where and when they last got on: by a step, and by a few.
    pub(super) headway: [(Vec2, u32); 2],
    pub(super) has_no_way: bool,
    pub(super) is_stalled: bool,
    /// The last group that they joined.
    pub(super) last_group: u32,
    pub(super) role: Role,
    /// Most people never enter a trigger.
    pub(super) triggered: Option<Box<Triggered>>,
}

/// What triggers have made of a person.
#[derive(Clone, Debug, Default)]
pub(super) struct Triggered {
    /// The triggers that they have obeyed, by index.
    pub obeyed: Vec<usize>,
    /// The step at which they entered the last.
    pub since: u32,
    /// Until they are done with its orders.
    pub errand: Option<Errand>,
}

/// How far a person has got with a trigger's orders.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errand {
    pub trigger: usize,
    /// The order that they are at, or that they wait to be given.
    pub order: usize,
    /// The serial number of that order, once they have begun it.
    pub begun: Option<u32>,
    /// Whether they have come straight from the order before.
    pub goes_on: bool,
    /// Which of a circle's spots is theirs.
    pub seat: Option<usize>,
    /// The step at which they found their place in a circle.
    pub seated: Option<u32>,
    pub is_running: bool,
    /// Whether they wait for an order that the trigger does not hold.
    pub is_endless: bool,
}

/// What a person was dealt on arriving. Elements and storyboards are given by index.
#[derive(Clone, Debug, Default)]
pub(super) struct Journey {
    pub story: Option<usize>,
    /// The areas that someone with no storyboard calls at.
    pub calls: Box<[usize]>,
    pub exit: Option<usize>,
}

/// How far a person has got with their next stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Visit {
    OnTheWay,
    Inside {
        area: usize,
        /// Where in it they make for.
        spot: Vec2,
        /// When they go on. The stay begins once they have found a place.
        until: Option<u32>,
    },
}

/// A person's part in their present order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    /// Metres ahead of the group's middle, and to its left.
    pub offset: Vec2,
    /// The station of a path that they make for.
    pub station: i32,
    /// Their own place in a circle.
    pub spot: Option<Vec2>,
    pub has_arrived: bool,
}

impl Agenda {
    pub(super) fn new(
        speed: f32,
        start: u32,
        journey: Journey,
        belief: Arc<[u32]>,
        headway: (Vec2, u32),
    ) -> Self {
        Self {
            speed,
            start,
            waited_outside: 0,
            journey,
            stops_made: 0,
            visit: Visit::OnTheWay,
            belief,
            baffled_since: NEVER,
            held_since: NEVER,
            headway: [headway; 2],
            has_no_way: false,
            is_stalled: false,
            last_group: NONE,
            role: Role::default(),
            triggered: None,
        }
    }

    pub fn is_stuck(&self) -> bool {
        self.has_no_way || self.is_stalled
    }

    pub(super) fn errand(&self) -> Option<Errand> {
        self.triggered.as_ref()?.errand
    }

    /// The index of the trigger whose orders they are carrying out.
    pub fn trigger(&self) -> Option<usize> {
        let errand = self.errand().filter(|errand| errand.begun.is_some());
        errand.map(|errand| errand.trigger)
    }

    /// Whether a trigger has them evacuate.
    pub fn is_running(&self) -> bool {
        self.errand().is_some_and(|errand| errand.is_running)
    }

    /// Whether a trigger has them wait for an order that it does not hold.
    pub fn waits_for_ever(&self) -> bool {
        self.errand().is_some_and(|errand| errand.is_endless)
    }

    /// Drops a trigger's orders for one that was `given` at a step, unless that is the older. Says whether it is not.
    pub(super) fn leave_errand(&mut self, given: u32) -> bool {
        match &mut self.triggered {
            Some(triggered) if triggered.since > given => return false,
            Some(triggered) => triggered.errand = None,
            None => {}
        }
        true
    }
}
