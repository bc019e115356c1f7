//! A person's own journey: a delay, some stops, and an exit.

use glam::Vec2;

use super::actor::{Actor, Stage};
use super::agenda::Visit;
use super::population::Population;
use super::trigger::Triggers;
use crate::clock::{NEVER, steps};
use crate::crowd::Walker;
use crate::dice::{Dice, Purpose};
use crate::geometry::distance_to;
use crate::mesh::{NONE, same_storey};
use crate::route::{Goal, Prefer};
use crate::scene::{Area, Behaviour, Kind};
use crate::site::Fixture;

/// Steps between two looks at someone who is on their way to a stop, or moves about in it.
const GLANCE: u32 = 3;
/// Metres from a spot at which it has been reached.
const AT_SPOT: f32 = 0.4;
/// Steps of being held up after which people stay where they are.
const CONTENT: u32 = steps(1.5);
/// The share of their speed at which people wander.
const STROLL: f32 = 0.5;

impl Population {
    /// Looks at the journeys that are due, of those who are in no group.
    pub fn advance_journeys(&mut self, stage: &mut Stage, triggers: &mut Triggers) {
        let step = stage.step;
        let is_due = |walker: &Walker| walker.wake <= step && walker.group == NONE;
        for index in self.crowd.select(is_due, |index| index) {
            self.actor(index).advance_journey(stage, triggers);
        }
    }
}

impl Actor<'_> {
    fn advance_journey(&mut self, stage: &mut Stage, triggers: &mut Triggers) {
        self.walker.wake = NEVER;
        if self.walker.triangle == NONE {
            return self.give_up();
        }
        let (is_busy, next_order) = self.run_errand(stage, triggers);
        if !is_busy {
            self.go_own_way(stage);
        }
        self.walker.wake = self.walker.wake.min(next_order);
    }

    fn go_own_way(&mut self, stage: &mut Stage) {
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
            if let Some(
                fixture @ Fixture {
                    kind: Kind::Area(area),
                    ..
                },
            ) = site.fixtures.get(&index)
                && self.call_at(stage, index, fixture, area)
            {
                return;
            }
            (self.agenda.stops_made, self.agenda.visit) =
                (self.agenda.stops_made + 1, Visit::OnTheWay);
        }
        self.walker.wake = NEVER;
        let exit = story
            .and_then(|story| story.to)
            .or(self.agenda.journey.exit);
        self.leave(stage, exit, Prefer::Quickest, self.agenda.speed);
    }

    /// Says whether they are still busy with this stop.
    fn call_at(&mut self, stage: &mut Stage, index: usize, fixture: &Fixture, area: &Area) -> bool {
        self.walker.wake = stage.step + GLANCE;
        let mut dice = Dice::new(stage.seed, Purpose::Stop, [self.walker.id, stage.step]);
        let (mut spot, until) = match self.agenda.visit {
            Visit::Inside { area, spot, until } if area == index => (spot, until),
            _ if self.has_come_to(fixture) => (self.spot_in(stage, fixture, &mut dice), None),
            _ => {
                return self.head_for(
                    stage,
                    Goal::Element(index),
                    Prefer::Quickest,
                    self.agenda.speed,
                );
            }
        };
        let is_there = spot.distance(self.body.at) < AT_SPOT
            || self.walker.slow_for > CONTENT
            || !stage.site.mesh.sees(self.place(), spot, fixture.storey);
        let mut stay = || area.stay.map_or(0, |stay| steps(dice.draw(stay)));
        let until = until.or_else(|| is_there.then(|| stage.step.saturating_add(stay())));
        match (until, area.behaviour) {
            (Some(until), _) if until <= stage.step => return false,
            (None, _) => self.walk_to(spot, self.agenda.speed),
            (Some(until), Behaviour::Wait) => {
                self.stand();
                self.walker.wake = until;
            }
            (Some(until), Behaviour::Wander) => {
                if is_there {
                    spot = self.spot_in(stage, fixture, &mut dice);
                    self.walker.slow_for = 0;
                }
                self.walk_to(spot, STROLL * self.agenda.speed);
                self.walker.wake = self.walker.wake.min(until);
                self.agenda.headway = [(self.body.at, stage.step); 2];
            }
        }
        self.agenda.visit = Visit::Inside {
            area: index,
            spot,
            until,
        };
        true
    }

    /// An area may be too narrow to stand in, as a counter or a stall is; then touching it will do.
    fn has_come_to(&self, fixture: &Fixture) -> bool {
        let at = self.body.at;
        let touches = || {
            same_storey(fixture.storey, self.body.storey)
                && fixture
                    .pieces
                    .iter()
                    .any(|piece| distance_to(piece.part, at) < 0.25)
        };
        fixture.bounds.grown(1.0).holds(at) && (fixture.holds(at, self.body.storey) || touches())
    }

    /// A place in sight, well inside the area if there is one.
    fn spot_in(&self, stage: &Stage, fixture: &Fixture, dice: &mut Dice) -> Vec2 {
        for margin in [AT_SPOT; 24].into_iter().chain([0.0; 24]) {
            let spot = fixture.bounds.low + fixture.bounds.size() * dice.in_unit_square();
            let is_inside = fixture.holds(spot, fixture.storey)
                && fixture
                    .edges
                    .iter()
                    .all(|&edge| distance_to(edge, spot) >= margin);
            if is_inside && stage.site.mesh.sees(self.place(), spot, fixture.storey) {
                return spot;
            }
        }
        self.body.at
    }
}
