//! Everyone who is inside, and those who come and go.

use glam::Vec2;

use super::actor::Actor;
use super::agenda::Agenda;
use crate::crowd::{Body, Crowd, Walker};
use crate::geometry::{Segment, crossing, gap_between, nearest_on};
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

/// A step that may have met an exit, a gate or a counter.
pub(crate) struct Passage {
    /// The person's index in the crowd.
    pub index: usize,
    /// It runs on through the exit, so that a gate or a counter on the exit's line is crossed.
    pub path: Segment,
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
            let mut path = [walker.from.at, body.at];
            let goal = routes.wish(walker.route).map(|wish| wish.goal);
            let is_bound_for = |mark: &Mark| {
                goal == Some(Goal::AnyExit) || goal == Some(Goal::Element(mark.element))
            };
            let is_reached = |mark: &Mark| match mark.shape {
                Shape::ExitSpan(span) => {
                    same_storey(mark.storey, body.storey) && gap_between(path, span) < AT_EXIT
                }
                Shape::ExitOutline => site.fixtures[&mark.element].holds(body.at, body.storey),
                _ => false,
            };
            let exit = site
                .marks_near(walker.triangle)
                .iter()
                .find(|mark| is_bound_for(mark) && is_reached(mark));
            if let Some(exit) = exit {
                path[1] = through(&site.fixtures[&exit.element].edges, path);
            }
            Passage {
                index,
                path,
                exit: exit.map(|mark| mark.element),
                is_arrival: false,
            }
        };
        let is_near =
            |walker: &Walker| !site.marks_near(walker.triangle).is_empty() && !walker.is_visitor();
        self.crowd.select(is_near, passage)
    }

    pub fn samples(&self) -> impl Iterator<Item = Sample> {
        self.crowd.iter().map(|(body, walker)| Sample {
            triangle: walker.triangle,
            people: 1.0,
            progress: (body.want != Vec2::ZERO && walker.pace > 0.0)
                .then(|| (body.velocity.dot(body.want) / walker.pace).clamp(0.0, 1.0)),
            density: walker.density,
        })
    }
}

/// Where a path ends that goes on just past the nearest of the edges.
fn through(edges: &[Segment], [from, to]: Segment) -> Vec2 {
    let points = edges.iter().map(|&edge| nearest_on(edge, to));
    let nearest = points.min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to)));
    let is_through = edges
        .iter()
        .any(|&edge| crossing([from, to], edge).is_some());
    let nearest = nearest.filter(|&nearest| nearest.distance(to) < 1.0 && !is_through);
    nearest.map_or(to, |nearest| {
        nearest + (nearest - from).normalize_or_zero() * 0.02
    })
}
