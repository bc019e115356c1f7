//! Who has got nowhere: for a moment, and should give way, or for a long while, and is stuck.
//!
//! Neither holds for anyone who queues, through however many others, behind someone who gets on or
//! who waits at a gate.

use glam::Vec2;
use rayon::prelude::*;

use super::agenda::Agenda;
use super::population::Population;
use crate::clock::steps;
use crate::crowd::SCAN;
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
        let held_up = self.note_headway(step);
        self.untie(&self.at_a_standstill(&held_up, 0), seed, step);
        for index in self.at_a_standstill(&held_up, 1) {
            self.actor(index).agenda.is_stalled = true;
        }
    }

    /// Gives the indices of those who have gone too long without headway, and without which kinds of it.
    fn note_headway(&mut self, step: u32) -> Vec<(usize, [bool; 2])> {
        let crowd = &self.crowd;
        let mut holders = vec![NONE; self.agendas.len()];
        for (index, walker) in (0..).zip(&crowd.walkers) {
            holders[walker.agenda as usize] = index;
        }
        let note = |(agenda, index): (&mut Agenda, u32)| {
            let index = index as usize;
            let (body, walker) = (crowd.bodies.get(index)?, &crowd.walkers[index]);
            let means_to_stand = walker.pace == 0.0 && walker.route == NONE;
            for (headway, (metres, _)) in agenda.headway.iter_mut().zip(HEADWAY) {
                if means_to_stand || body.at.distance_squared(headway.0) > metres * metres {
                    *headway = (body.at, step);
                }
            }
            agenda.is_stalled = false;
            let lacks = [0, 1].map(|kind| step - agenda.headway[kind].1 > HEADWAY[kind].1);
            lacks.contains(&true).then_some((index, lacks))
        };
        let agendas = self.agendas.par_iter_mut().zip(holders);
        agendas.with_min_len(SCAN).filter_map(note).collect()
    }

    /// The indices of those who have gone without one kind of headway, and are in no queue that moves.
    fn at_a_standstill(&self, held_up: &[(usize, [bool; 2])], kind: usize) -> Vec<usize> {
        let crowd = &self.crowd;
        let mut is_still = vec![false; crowd.len()];
        for &(index, lacks) in held_up {
            is_still[index] = lacks[kind];
        }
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
