//! A person's own journey: a delay, some stops, and an exit.

use super::areas::Areas;
use super::person::{PersonMut, StepContext};
use super::population::Population;
use super::stop::Stop;
use super::trigger::Triggers;
use crate::clock::NEVER;
use crate::mesh::NONE;
use crate::motion::Walker;
use crate::route::Prefer;
use crate::scene::Kind;

impl Population {
    /// Looks at the journeys that are due, of those who are in no group.
    pub fn advance_journeys(
        &mut self,
        context: &mut StepContext,
        triggers: &mut Triggers,
        areas: &mut Areas,
    ) {
        let step = context.step;
        let is_due = |walker: &Walker| walker.wake <= step && walker.group == NONE;
        for index in self.crowd.select(is_due, |index| index) {
            self.person(index).advance_journey(context, triggers, areas);
        }
    }
}

impl PersonMut<'_> {
    fn advance_journey(
        &mut self,
        context: &mut StepContext,
        triggers: &mut Triggers,
        areas: &mut Areas,
    ) {
        self.walker.wake = NEVER;
        if self.walker.triangle == NONE {
            return self.give_up();
        }
        let (is_busy, next_order) = self.obey_trigger(context, triggers);
        if !is_busy {
            self.go_own_way(context, areas);
        }
        self.walker.wake = self.walker.wake.min(next_order);
    }

    fn go_own_way(&mut self, context: &mut StepContext, areas: &mut Areas) {
        if context.step < self.state.start {
            self.walker.wake = self.state.start;
            return self.stand();
        }
        let site = context.site;
        let story = self
            .state
            .journey
            .story
            .and_then(|story| site.stories.get(&story));
        loop {
            let stops = story.map_or(&self.state.journey.calls[..], |story| &story.stops);
            let Some(&index) = stops.get(self.state.stops_made as usize) else {
                break;
            };
            // A stop that has gone, or cannot be reached, is skipped.
            if let Some((fixture, spots)) = site.fixtures.get(&index).zip(site.spots(index))
                && let Kind::Area(area) = &fixture.kind
                && self.call_at(
                    context,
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
            self.state.stops_made += 1;
            self.state.leave_stop();
        }
        self.walker.wake = NEVER;
        let exit = story.and_then(|story| story.to).or(self.state.journey.exit);
        self.leave(context, exit, Prefer::Quickest, self.state.speed);
    }
}
