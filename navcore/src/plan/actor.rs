//! The few things that a plan can tell a person to do.

use std::sync::Arc;

use glam::Vec2;

use super::agenda::Agenda;
use crate::clock::{NEVER, steps};
use crate::crowd::{Body, FASTEST, Walker};
use crate::mesh::{NONE, Place};
use crate::route::{Goal, Prefer, Routes, Wish};
use crate::site::Site;

/// Steps between two checks that a route keeps out of all that its walker knows to be closed.
const RECHECK: u32 = steps(2.0);
/// Steps that people who believe every way shut wait, before they go and look again.
const PATIENCE: u32 = steps(30.0);

/// Where and when plans are made.
pub(crate) struct Stage<'a> {
    pub site: &'a Site,
    pub routes: &'a mut Routes,
    pub step: u32,
    pub seed: u64,
}

/// One whole person.
pub(super) struct Actor<'a> {
    pub body: &'a Body,
    pub walker: &'a mut Walker,
    pub agenda: &'a mut Agenda,
}

impl Actor<'_> {
    pub fn place(&self) -> Place {
        self.walker.place(self.body)
    }

    pub fn stand(&mut self) {
        self.walk_to(self.body.at, 0.0);
    }

    pub fn give_up(&mut self) {
        self.stand();
        self.agenda.has_no_way = true;
    }

    /// Walks straight to a point that is in sight.
    pub fn walk_to(&mut self, point: Vec2, pace: f32) {
        (self.walker.aim, self.walker.pace) = (point, pace.min(FASTEST));
        (self.walker.route, self.walker.target) = (NONE, NONE);
        self.agenda.has_no_way = false;
    }

    /// Takes a route to the goal, and says whether they know of one.
    ///
    /// A route avoids only those known closures that would otherwise lie across it, so that people
    /// who know different things still share a few routes.
    pub fn head_for(&mut self, stage: &mut Stage, goal: Goal, prefer: Prefer, pace: f32) -> bool {
        let (place, belief) = (self.place(), &self.agenda.belief);
        let present = stage
            .routes
            .wish(self.walker.route)
            .filter(|wish| (wish.goal, wish.prefer) == (goal, prefer));
        let target = present.map_or(NONE, |_| self.walker.target);
        let tolls = present.map(|wish| wish.tolls.clone()).unwrap_or_default();
        let avoided = present
            .into_iter()
            .flat_map(|wish| wish.closed.iter().copied());
        let mut closed: Vec<u32> = avoided.filter(|switch| belief.contains(switch)).collect();
        let route = loop {
            let wish = Wish {
                goal,
                prefer,
                closed: if closed.is_empty() {
                    Arc::default()
                } else {
                    closed[..].into()
                },
                tolls: tolls.clone(),
            };
            let route = stage.routes.open(stage.site, wish, stage.step);
            let Some(pilot) = stage
                .routes
                .pilot(route, None)
                .filter(|pilot| pilot.leads_from(place.triangle))
            else {
                return false;
            };
            let others: Vec<u32> = belief
                .iter()
                .copied()
                .filter(|switch| !closed.contains(switch))
                .collect();
            match (!others.is_empty())
                .then(|| pilot.first_across(place, target, &others))
                .flatten()
            {
                Some(switch) => {
                    closed.insert(closed.partition_point(|&other| other < switch), switch)
                }
                None => break route,
            }
        };
        if !belief.is_empty() {
            self.walker.wake = self.walker.wake.min(stage.step + RECHECK);
        }
        // A target is an index, and pieces are numbered anew when closures hide some of them.
        self.walker.target = if route == self.walker.route {
            target
        } else {
            NONE
        };
        (self.walker.route, self.walker.pace) = (route, pace.min(FASTEST));
        self.agenda.has_no_way = false;
        true
    }

    /// Makes for an exit, or for the best one if none is given or that one is out of reach.
    pub fn leave(&mut self, stage: &mut Stage, exit: Option<usize>, prefer: Prefer, pace: f32) {
        let mut goals = exit.map(Goal::Element).into_iter().chain([Goal::AnyExit]);
        if goals.any(|goal| self.head_for(stage, goal, prefer, pace)) {
            self.agenda.baffled_since = NEVER;
        } else if self.agenda.belief.is_empty()
            || !stage
                .site
                .connects(self.walker.triangle, &stage.site.exit_pieces)
        {
            self.give_up();
        } else {
            self.stand();
            self.walker.wake = stage.step + RECHECK;
            self.agenda.baffled_since = self.agenda.baffled_since.min(stage.step);
            if stage.step >= self.agenda.baffled_since + PATIENCE {
                (self.agenda.belief, self.agenda.baffled_since) = (Arc::default(), NEVER);
            }
        }
    }
}
