//! A person's own journey: a delay, some stops, and an exit.

use super::actor::{Actor, Stage};
use super::areas::Areas;
use super::population::Population;
use super::stop::Stop;
use super::trigger::Triggers;
use crate::clock::NEVER;
use crate::crowd::Walker;
use crate::mesh::NONE;
use crate::route::Prefer;
use crate::scene::Kind;

impl Population {
    /// Looks at the journeys that are due, of those who are in no group.
    pub fn advance_journeys(
        &mut self,
        stage: &mut Stage,
        triggers: &mut Triggers,
        areas: &mut Areas,
    ) {
        let step = stage.step;
        let is_due = |walker: &Walker| walker.wake <= step && walker.group == NONE;
        for index in self.crowd.select(is_due, |index| index) {
            self.actor(index).advance_journey(stage, triggers, areas);
        }
    }
}

impl Actor<'_> {
    fn advance_journey(&mut self, stage: &mut Stage, triggers: &mut Triggers, areas: &mut Areas) {
        self.walker.wake = NEVER;
        if self.walker.triangle == NONE {
            return self.give_up();
        }
        let (is_busy, next_order) = self.run_errand(stage, triggers);
        if !is_busy {
            self.go_own_way(stage, areas);
        }
        self.walker.wake = self.walker.wake.min(next_order);
    }

    fn go_own_way(&mut self, stage: &mut Stage, areas: &mut Areas) {
        if stage.step < self.agenda.start {
            self.walker.wake = self.agenda.start;
            return self.stand();
        }
        let site = stage.site;
        let story = self
            .agenda
            .journey
            .story
            .and_then(|story| site.stories.get(&story));
        loop {
            let stops = story.map_or(&self.agenda.journey.calls[..], |story| &story.stops);
            let Some(&index) = stops.get(self.agenda.stops_made as usize) else {
                break;
            };
            // A stop that has gone, or cannot be reached, is skipped.
            if let Some((fixture, spots)) = site.fixtures.get(&index).zip(site.spots(index))
                && let Kind::Area(area) = &fixture.kind
                && self.call_at(
                    stage,
                    areas,
                    &Stop {
                        index,
                        fixture,
                        area,
                        spots,
                    },
                )
            {
                return;
            }
            self.agenda.stops_made += 1;
            self.agenda.leave_stop();
        }
        self.walker.wake = NEVER;
        let exit = story
            .and_then(|story| story.to)
            .or(self.agenda.journey.exit);
        self.leave(stage, exit, Prefer::Quickest, self.agenda.speed);
    }
}
