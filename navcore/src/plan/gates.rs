//! Gates let through so many people a second, those first who have waited longest.

use std::collections::BTreeMap;

use super::population::{Passage, Population};
use crate::clock::{NEVER, STEP};
use crate::geometry::{Segment, crossing};
use crate::mesh::same_storey;
use crate::scene::Kind;
use crate::site::{Shape, Site};

/// Metres before a gate's line at which people stop.
const SHORT: f32 = 0.005;

/// By element, how many people may pass now. An idle gate saves up no more than one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Gates(BTreeMap<usize, f64>);

impl Gates {
    /// Cuts short the passages that a gate does not allow.
    pub fn check(
        &mut self,
        site: &Site,
        people: &mut Population,
        passages: &mut [Passage],
        step: u32,
    ) {
        for (&index, fixture) in &site.fixtures {
            if let Kind::Gate(gate) = &fixture.kind {
                let allowance = self.0.entry(index).or_insert(1.0);
                *allowance = if gate.rate > 0.0 {
                    allowance.min(1.0) + gate.rate * STEP
                } else {
                    f64::MAX
                };
            }
        }
        if self.0.is_empty() {
            return;
        }
        let mut claims = Vec::new();
        for (index, passage) in passages.iter().enumerate() {
            let actor = people.actor(passage.index);
            for mark in site.marks_near(actor.walker.triangle) {
                if let Shape::GateLine(line) = mark.shape
                    && same_storey(mark.storey, actor.body.storey)
                    && crossing(passage.path, line).is_some()
                {
                    claims.push((
                        actor.agenda.held_since,
                        actor.walker.id,
                        index,
                        mark.element,
                        line,
                    ));
                }
            }
        }
        claims.sort_by_key(|claim| (claim.0, claim.1));
        for (_, _, index, gate, line) in claims {
            let passage = &mut passages[index];
            let (Some(allowance), Some(share)) =
                (self.0.get_mut(&gate), crossing(passage.path, line))
            else {
                continue;
            };
            if *allowance >= 1.0 - 1e-9 {
                *allowance -= 1.0;
                people.actor(passage.index).agenda.held_since = NEVER;
            } else {
                hold(site, people, passage, line, share, step);
            }
        }
    }
}

fn hold(
    site: &Site,
    people: &mut Population,
    passage: &mut Passage,
    line: Segment,
    share: f32,
    step: u32,
) {
    let (body, walker) = (
        &mut people.crowd.bodies[passage.index],
        &mut people.crowd.walkers[passage.index],
    );
    let [from, to] = passage.path;
    let length = (share * from.distance(to) - SHORT).clamp(0.0, from.distance(body.at));
    let stop = site
        .mesh
        .slide(walker.from, (body.at - from).clamp_length_max(length));
    let stop = if crossing([from, stop.at], line).is_some() {
        walker.from
    } else {
        stop
    };
    (body.at, body.velocity, walker.triangle) =
        (stop.at, (stop.at - from) / STEP as f32, stop.triangle);
    walker.halt();
    (passage.path[1], passage.exit) = (stop.at, None);
    let agenda = &mut people.agendas[walker.agenda as usize];
    (agenda.held_since, agenda.headway) = (agenda.held_since.min(step), [(stop.at, step); 2]);
}
