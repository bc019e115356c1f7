//! A stop on a journey: people come to an area, wait until it has room, and stay on a spot of their own.

use glam::Vec2;

use super::areas::Areas;
use super::person::{PersonMut, StepContext};
use super::state::Visit;
use crate::clock::{NEVER, steps};
use crate::geometry::distance_to;
use crate::mesh::{Place, same_storey};
use crate::rng::{KeyedRng, Purpose};
use crate::route::{Goal, Prefer};
use crate::scene::{Area, Behaviour, Quantity};
use crate::site::{Fixture, Spots};

/// Steps between two looks at someone who is on their way to a stop, or moves about in it.
const WHILE_MOVING: u32 = 3;
/// Steps between two looks at someone who stands, in an area or in the queue for it.
const WHILE_STANDING: u32 = steps(1.0);
/// Metres from a spot at which it has been reached.
const AT_SPOT: f32 = 0.15;
/// Metres from their spot at which someone who was pushed off it goes back.
const OFF_SPOT: f32 = 0.4;
/// Steps without progress after which people who are inside stay where they are.
const SETTLE_AFTER: u32 = steps(8.0);
/// Steps of being held up after which a wanderer turns elsewhere.
const HELD_UP_FOR: u32 = steps(1.5);
/// The share of their speed at which people wander.
const STROLL: f32 = 0.5;
/// Metres from an area at which people look for a spot.
const APPROACH: f32 = 1.5;
/// Metres from an area at which the first of its queue waits.
const QUEUE_FRONT: f32 = 1.0;
/// Square metres by which each person in the queue pushes out the square of its radius.
const QUEUE_ROOM: f32 = 0.45;

/// An area, as someone who calls at it finds it.
pub(super) struct Stop<'a> {
    pub index: usize,
    pub fixture: &'a Fixture,
    pub area: &'a Area,
    pub spots: &'a Spots,
}

impl Stop<'_> {
    /// People who only pass through need no spot of their own.
    fn has_stay(&self) -> bool {
        self.area
            .stay
            .is_some_and(|stay| stay != Quantity::Fixed(0.0))
    }
}

impl PersonMut<'_> {
    /// Says whether they are still busy with this stop.
    pub(super) fn call_at(
        &mut self,
        context: &mut StepContext,
        areas: &mut Areas,
        stop: &Stop,
    ) -> bool {
        self.walker.wake = context.step + WHILE_MOVING;
        let island = context.site.mesh.island(self.walker.triangle);
        let mut rng = KeyedRng::new(context.seed, Purpose::Stop, [self.walker.id, context.step]);
        let is_placed = |visit| matches!(visit, Visit::Placed { area, .. } if area == stop.index);
        if !is_placed(self.state.visit) {
            let is_over = self.state.stays_until <= context.step;
            if is_over || !self.come_to(context, areas, stop, &mut rng) {
                return false;
            }
        }
        let (Visit::Placed { claim, .. }, true) = (self.state.visit, is_placed(self.state.visit))
        else {
            return true;
        };
        let stays = self.stay(context, stop, &mut rng);
        if let Some(number) = claim
            .filter(|_| !stays)
            .and_then(|at| stop.spots.number(island, at))
        {
            (areas.of(stop.index, island, stop.spots.on(island).len())).give_back(number);
        }
        stays
    }

    /// Heads for the area, and takes a spot or a place in the queue when near. Says whether there is a way.
    fn come_to(
        &mut self,
        context: &mut StepContext,
        areas: &mut Areas,
        stop: &Stop,
        rng: &mut KeyedRng,
    ) -> bool {
        let (goal, at) = (Goal::Element(stop.index), self.body.at);
        let island = context.site.mesh.island(self.walker.triangle);
        let (spots, is_inside) = (
            stop.spots.on(island),
            stop.fixture.holds(at, self.body.storey),
        );
        let has_way = is_inside || self.head_for(context, goal, Prefer::Quickest, self.state.speed);
        if !has_way || spots.is_empty() {
            // Those who do not know of a closure go and look.
            return has_way
                && !is_inside
                && !context
                    .site
                    .connects(self.walker.triangle, &stop.fixture.pieces);
        }
        let since = match self.state.visit {
            Visit::Waiting { area, since } if area == stop.index => Some(since),
            _ => None,
        };
        let ticket = (since.unwrap_or(context.step), self.walker.id);
        let occupancy = areas.of(stop.index, island, spots.len());
        let Some(ahead) = occupancy.ahead_of(ticket).filter(|_| stop.has_stay()) else {
            if since.is_some() || is_inside || self.is_within(context, stop.fixture, APPROACH) {
                let spot = match stop.has_stay() {
                    true => occupancy.take(ticket, spots, at, rng),
                    false => spots[rng.below(spots.len())],
                };
                self.state.visit = Visit::Placed {
                    area: stop.index,
                    claim: stop.has_stay().then_some(spot.at),
                    to: spot.at,
                };
                self.state.note_progress(at, context.step);
                self.state.held_since = NEVER;
            }
            return true;
        };
        let radius = QUEUE_FRONT + (QUEUE_ROOM * ahead as f32).sqrt();
        let is_there = is_inside || self.is_within(context, stop.fixture, radius);
        let is_held_up = self.walker.slow_for > HELD_UP_FOR;
        if is_there
            || since.is_some()
            || (is_held_up && self.is_within(context, stop.fixture, 3.0 * radius))
        {
            occupancy.join(ticket);
            self.state.visit = Visit::Waiting {
                area: stop.index,
                since: ticket.0,
            };
            self.state.note_progress(at, context.step);
            self.state.held_since = ticket.0;
            if is_there || self.walker.density > 2.0 {
                self.stand();
                self.walker.wake = context.step + WHILE_STANDING;
            }
        }
        true
    }

    /// Whether their route leads to the area in so many metres.
    fn is_within(&self, context: &StepContext, fixture: &Fixture, metres: f32) -> bool {
        let length = |(from, to): (Place, Vec2)| from.at.distance(to);
        fixture.bounds.grown(metres).holds(self.body.at)
            && same_storey(fixture.storey, self.body.storey)
            && (fixture.edges.iter()).any(|&edge| distance_to(edge, self.body.at) < metres)
            && context
                .routes
                .query(self.walker.route, None)
                .is_some_and(|query| {
                    let way = query.way(self.place(), self.walker.target);
                    way.map(length).sum::<f32>() < metres
                })
    }

    /// Goes to their spot, and stays there or wanders. Says whether the stay goes on.
    fn stay(&mut self, context: &mut StepContext, stop: &Stop, rng: &mut KeyedRng) -> bool {
        let Visit::Placed {
            area,
            claim,
            mut to,
        } = self.state.visit
        else {
            return false;
        };
        let (mesh, at) = (&*context.site.mesh, self.body.at);
        let island = mesh.island(self.walker.triangle);
        let spots = stop.spots.on(island);
        let is_inside = stop.fixture.holds(at, self.body.storey);
        let has_begun = self.state.stays_until != NEVER;
        let wanders = has_begun && stop.area.behaviour == Behaviour::Wander && is_inside;
        // A spot that only touches the area is outside it.
        let is_served = is_inside || !stop.fixture.holds(to, stop.fixture.storey);
        let is_slack = self.walker.pace == 0.0 || wanders || claim.is_none();
        let is_near = to.distance(at) < if is_slack { OFF_SPOT } else { AT_SPOT };
        let gives_up = context.step - self.state.short_gain.step > SETTLE_AFTER
            && (is_inside || to.distance(at) < 2.0 * OFF_SPOT);
        let is_there = (is_near || gives_up)
            && is_served
            && same_storey(stop.fixture.storey, self.body.storey);
        if is_there && !has_begun {
            let stay = stop.area.stay.map_or(0, |stay| steps(rng.draw(stay)));
            self.state.stays_until = context.step.saturating_add(stay).min(NEVER - 1);
        }
        if self.state.stays_until <= context.step {
            return false;
        }
        let sees = |to| mesh.sees(self.place(), to, stop.fixture.storey);
        if wanders {
            if is_there || self.walker.slow_for > HELD_UP_FOR || !sees(to) {
                let others = (0..24).filter_map(|_| spots.get(rng.below(spots.len().max(1))));
                to = others
                    .map(|spot| spot.at)
                    .find(|&it| sees(it))
                    .unwrap_or(at);
                self.walker.slow_for = 0;
            }
            self.walk_to(to, STROLL * self.state.speed);
            self.state.note_progress(at, context.step);
        } else if is_there {
            to = if is_near { to } else { at };
            self.stand();
            self.walker.wake = context.step + WHILE_STANDING;
        } else if sees(to) {
            self.walk_to(to, self.state.speed);
        } else {
            let Some(number) = stop.spots.number(island, to) else {
                // They were pushed out of sight of a place that they had settled for.
                to = claim.unwrap_or(at);
                self.state.visit = Visit::Placed { area, claim, to };
                return stop.spots.number(island, to).is_some();
            };
            let landmark = Goal::spot(spots[number].landmark);
            if !self.head_for(context, landmark, Prefer::Shortest, self.state.speed) {
                return false;
            }
        }
        self.walker.wake = self.walker.wake.min(self.state.stays_until);
        self.state.visit = Visit::Placed { area, claim, to };
        true
    }
}
