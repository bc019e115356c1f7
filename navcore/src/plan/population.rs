//! Everyone who is inside, and those who come and go.

use glam::Vec2;

use super::actor::Actor;
use super::agenda::Agenda;
use crate::crowd::{Body, Crowd, Walker};
use crate::geometry::{Segment, gap_between};
use crate::mesh::{NONE, Place, same_storey};
use crate::route::{Goal, Routes, Sample};
use crate::site::{Mark, Shape, Site};

/// Metres from an exit's span at which it has been reached.
const AT_EXIT: f32 = 0.04;

#[derive(Clone, Debug, Default)]
pub(crate) struct Population {
    pub crowd: Crowd,
    pub(super) agendas: Vec<Agenda>,
    /// The agendas of those who have left, to be used again.
    spare: Vec<u32>,
    pub spawned: u32,
}

/// A step that may have met an exit, a counter or a trigger.
pub(crate) struct Passage {
    /// The person's index in the crowd.
    pub index: usize,
    pub path: Segment,
    /// From there on through their exit, or before it through their entrance. It crosses what is drawn on those.
    pub threshold: Option<Segment>,
    /// The doorway that they leave by, or `NONE`.
    pub opening: u32,
    /// The exit that they leave by.
    pub exit: Option<usize>,
    /// Whether this is the step by which they came in.
    pub is_arrival: bool,
}

impl Population {
    pub fn agenda(&self, walker: &Walker) -> &Agenda {
        &self.agendas[walker.agenda as usize]
    }

    pub(super) fn actor(&mut self, index: usize) -> Actor<'_> {
        let walker = &mut self.crowd.walkers[index];
        Actor {
            body: &self.crowd.bodies[index],
            agenda: &mut self.agendas[walker.agenda as usize],
            walker,
        }
    }

    /// The newcomer's id is the number that have come before.
    pub(super) fn add(&mut self, body: Body, triangle: u32, agenda: Agenda) {
        self.add_as(self.spawned, body, triangle, agenda);
        self.spawned += 1;
    }

    pub(super) fn add_as(&mut self, id: u32, body: Body, triangle: u32, agenda: Agenda) {
        let slot = self.spare.pop().unwrap_or(self.agendas.len() as u32);
        match self.agendas.get_mut(slot as usize) {
            Some(spare) => *spare = agenda,
            None => self.agendas.push(agenda),
        }
        let place = Place {
            at: body.at,
            triangle,
        };
        self.crowd.push(body, Walker::new(id, slot, place));
    }

    /// The person goes at the next sort.
    pub fn release(&mut self, index: usize) {
        self.spare.push(std::mem::replace(
            &mut self.crowd.walkers[index].agenda,
            NONE,
        ));
    }

    pub fn passages(&self, site: &Site, routes: &Routes) -> Vec<Passage> {
        let passage = |index: usize| {
            let (body, walker) = (&self.crowd.bodies[index], &self.crowd.walkers[index]);
            let path = [walker.from.at, body.at];
            let goal = routes.wish(walker.route).map(|wish| wish.goal);
            let is_bound_for = |mark: &Mark| {
                goal == Some(Goal::AnyExit) || goal == Some(Goal::Element(mark.element))
            };
            let is_reached = |mark: &Mark| match mark.shape {
                Shape::ExitSpan(span, _) => {
                    same_storey(mark.storey, body.storey) && gap_between(path, span) < AT_EXIT
                }
                Shape::ExitOutline => site.fixtures[&mark.element].holds(path[0], body.storey),
                _ => false,
            };
            let exit = site
                .marks_near(walker.triangle)
                .iter()
                .find(|mark| is_bound_for(mark) && is_reached(mark));
            let doorway = exit.and_then(|mark| match mark.shape {
                Shape::ExitSpan(_, doorway) => Some((mark.element, doorway as usize)),
                _ => None,
            });
            Passage {
                index,
                path,
                threshold: doorway
                    .map(|(exit, it)| site.fixtures[&exit].doorways[it].threshold(path)),
                opening: doorway.map_or(NONE, |(exit, it)| site.openings.of(exit, it)),
                exit: exit.map(|mark| mark.element),
                is_arrival: false,
            }
        };
        let is_near =
            |walker: &Walker| !site.marks_near(walker.triangle).is_empty() && !walker.is_visitor();
        self.crowd.select(is_near, passage)
    }

    /// Those who mean to stand.
    pub fn samples(&self) -> impl Iterator<Item = Sample> {
        let standing = (self.crowd.iter())
            .filter(|(body, walker)| body.want == Vec2::ZERO || walker.pace == 0.0);
        standing.map(|(_, walker)| Sample {
            triangle: walker.triangle,
            people: 1.0,
        })
    }
}
