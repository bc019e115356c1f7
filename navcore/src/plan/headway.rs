//! Who has got nowhere: for a moment, and should give way, or for a long while, and is stuck.
//!
//! Neither holds for anyone who queues, through however many others, behind someone who gets on or
//! who waits at a gate.

use glam::Vec2;

use super::population::Population;
use crate::clock::steps;
use crate::dice::{Dice, Purpose};
use crate::mesh::NONE;

/// Metres that count as getting on, and steps without that: for a knot, and for being stuck.
const HEADWAY: [(f32, u32); 2] = [(0.5, steps(4.0)), (1.5, steps(120.0))];
/// Metres between two people of one queue.
const QUEUE_GAP: f32 = 1.2;
/// Steps for which people give way: usually, and at most.
const GIVING_WAY: [u32; 2] = [steps(2.0), steps(8.0)];

impl Population {
    pub fn review_headway(&mut self, seed: u64, step: u32) {
        for (body, walker) in self.crowd.bodies.iter().zip(&self.crowd.walkers) {
            let agenda = &mut self.agendas[walker.agenda as usize];
            let means_to_stand = walker.pace == 0.0 && walker.route == NONE;
            for (headway, (metres, _)) in agenda.headway.iter_mut().zip(HEADWAY) {
                if means_to_stand || body.at.distance_squared(headway.0) > metres * metres {
                    *headway = (body.at, step);
                }
            }
            agenda.is_stalled = false;
        }
        self.untie(&self.at_a_standstill(0, step), seed, step);
        for index in self.at_a_standstill(1, step) {
            self.actor(index).agenda.is_stalled = true;
        }
    }

    /// The indices of those who have gone without one kind of headway, and are in no queue that moves.
    fn at_a_standstill(&self, kind: usize, step: u32) -> Vec<usize> {
        let crowd = &self.crowd;
        let is_held_up = |walker| step - self.agenda(walker).headway[kind].1 > HEADWAY[kind].1;
        let mut is_still: Vec<bool> = crowd.walkers.iter().map(is_held_up).collect();
        let still = |is_still: &[bool]| {
            (0..is_still.len())
                .filter(|&index| is_still[index])
                .collect::<Vec<_>>()
        };
        let near = |index: usize, visit: &mut dyn FnMut(usize)| {
            let body = &crowd.bodies[index];
            crowd.near(body.at, body.storey, QUEUE_GAP, |other| {
                if crowd.walkers[other].pace > 0.0 && crowd.walkers[index].pace > 0.0 {
                    visit(other);
                }
            });
        };
        let mut queueing = still(&is_still);
        queueing.retain(|&index| {
            let mut is_by_a_mover = false;
            near(index, &mut |other| is_by_a_mover |= !is_still[other]);
            is_by_a_mover
        });
        queueing.iter().for_each(|&index| is_still[index] = false);
        while let Some(index) = queueing.pop() {
            near(index, &mut |other| {
                queueing.extend(std::mem::take(&mut is_still[other]).then_some(other))
            });
        }
        still(&is_still)
    }

    /// Yielding can still go round in a circle, or fail in a chink where two cannot pass. Then about
    /// half of the knot give way for a while: one time some stand, and another all retreat who want to go one way.
    fn untie(&mut self, knot: &[usize], seed: u64, step: u32) {
        let mut dice = Dice::new(seed, Purpose::GivingWay, [step, 0]);
        let (singly, side) = (dice.unit() < 0.5, dice.in_unit_square() - Vec2::splat(0.5));
        for &index in knot {
            let actor = self.actor(index);
            let gives_way = if singly {
                dice.unit() < 0.5
            } else {
                actor.body.want.dot(side) > 0.0
            };
            if gives_way && actor.walker.gives_way_until <= step {
                actor.walker.retreats = !singly;
                let in_vain = step - actor.agenda.headway[1].1;
                actor.walker.gives_way_until =
                    step + (in_vain / 4).clamp(GIVING_WAY[0], GIVING_WAY[1]);
            }
        }
    }
}
