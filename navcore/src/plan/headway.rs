//! Who has got nowhere for a long while.

use glam::Vec2;

use super::population::Population;
use crate::clock::steps;
use crate::mesh::NONE;

/// Metres that count as getting on.
const HEADWAY: f32 = 1.5;
/// Steps without it, after which someone is stuck unless they queue behind people who move.
const LONG_WHILE: u32 = steps(90.0);
/// Metres between two people of one queue.
const QUEUE_GAP: f32 = 1.2;

impl Population {
    pub fn review_headway(&mut self, step: u32) {
        let mut stalled = Vec::new();
        for index in 0..self.crowd.len() {
            let actor = self.actor(index);
            let (at, since) = actor.agenda.headway;
            let means_to_stand = actor.walker.pace == 0.0 && actor.walker.route == NONE;
            if means_to_stand || actor.body.at.distance_squared(at) > HEADWAY * HEADWAY {
                actor.agenda.headway = (actor.body.at, step);
            }
            actor.agenda.is_stalled = actor.agenda.headway.1 == since && step - since > LONG_WHILE;
            stalled.extend(actor.agenda.is_stalled.then_some(index));
        }
        let (crowd, agendas) = (&self.crowd, &mut self.agendas);
        let agenda_of = |index: usize| crowd.walkers[index].agenda as usize;
        let near = |index: usize, visit: &mut dyn FnMut(usize)| {
            let body = &crowd.bodies[index];
            crowd.near(body.at, body.storey, QUEUE_GAP, |other| {
                if crowd.bodies[other].want != Vec2::ZERO && body.want != Vec2::ZERO {
                    visit(other);
                }
            });
        };
        stalled.retain(|&index| {
            let mut is_by_a_mover = false;
            near(index, &mut |other| {
                is_by_a_mover |= !agendas[agenda_of(other)].is_stalled
            });
            is_by_a_mover
        });
        let mut queueing = stalled;
        while let Some(index) = queueing.pop() {
            if std::mem::replace(&mut agendas[agenda_of(index)].is_stalled, false) {
                near(index, &mut |other| {
                    queueing.extend(agendas[agenda_of(other)].is_stalled.then_some(other))
                });
            }
        }
    }
}
