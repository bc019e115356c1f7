//! Triggers during a run: their orders laid on the ground, and who has just entered one.

use std::collections::BTreeMap;

use super::agenda::Errand;
use super::follow::March;
use super::gather::Circle;
use super::population::{Passage, Population};
use super::seats::Seats;
use super::troop::{Troop, Troops};
use crate::clock::steps;
use crate::geometry::{Bounds, crossing};
use crate::mesh::{Mesh, NONE, same_storey};
use crate::scene::{Action, Kind, Order, Scene};
use crate::site::{Fixture, Shape, Site};

/// An order, ready to be carried out by one person after another.
#[derive(Clone, Debug)]
pub(super) struct Instruction {
    pub order: Order,
    /// Tells it from the one that the timeline has put in its place.
    pub serial: u32,
    pub task: Task,
}

#[derive(Clone, Debug)]
pub(super) enum Task {
    Follow(March),
    Wait { seats: Seats, lasts: Option<u32> },
    Evacuate { exit: Option<usize> },
}

/// One trigger. It is kept after its end, for those who are still under way.
#[derive(Clone, Debug, Default)]
pub(super) struct Post {
    pub instructions: Vec<Instruction>,
    pub exists: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Triggers {
    /// By element.
    pub(super) posts: BTreeMap<usize, Post>,
    serials: u32,
}

impl Instruction {
    /// The step before which it does not begin.
    pub fn given(&self) -> u32 {
        steps(self.order.at.unwrap_or(0.0))
    }
}

impl Task {
    fn new(action: &Action, storey: f32, scene: &Scene, mesh: &Mesh) -> Self {
        match action {
            Action::Follow { line } => {
                Self::Follow(March::new(mesh, &mesh.frame.all_local(line), storey))
            }
            Action::Wait {
                centre,
                radius,
                seconds,
            } => Self::Wait {
                seats: Seats::new(Circle {
                    centre: mesh.frame.local(*centre),
                    radius: *radius as f32,
                    storey,
                }),
                lasts: seconds.map(steps),
            },
            Action::Evacuate { exit } => Self::Evacuate {
                exit: exit.as_deref().and_then(|name| scene.index_of(name)),
            },
        }
    }
}

impl Triggers {
    /// Follows a change to the site.
    pub fn lay_on(&mut self, scene: &Scene, site: &Site) {
        for (index, post) in &mut self.posts {
            post.exists = site.fixtures.contains_key(index);
            for instruction in &mut post.instructions {
                match &mut instruction.task {
                    Task::Follow(march) => march.lay_on(&site.mesh),
                    Task::Wait { seats, .. } => seats.forget_ground(),
                    Task::Evacuate { .. } => {}
                }
            }
        }
        for (&index, fixture) in &site.fixtures {
            let Kind::Trigger(trigger) = &fixture.kind else {
                continue;
            };
            let post = self.posts.entry(index).or_default();
            let mut earlier = std::mem::take(&mut post.instructions).into_iter();
            let instruction = |order: &Order| {
                let kept = earlier.next().filter(|kept| kept.order == *order);
                kept.unwrap_or_else(|| {
                    let level = order.level.as_deref();
                    let storey = level.map_or(fixture.storey, |_| scene.storey_of(level));
                    self.serials += 1;
                    Instruction {
                        order: order.clone(),
                        serial: self.serials,
                        task: Task::new(&order.action, storey, scene, &site.mesh),
                    }
                })
            };
            post.instructions = trigger.orders.iter().map(instruction).collect();
            post.exists = true;
        }
    }

    /// Gives its orders to those who are in a trigger for the first time. They leave their group, and their plan is due.
    pub fn spring(
        &self,
        site: &Site,
        troops: &Troops,
        people: &mut Population,
        passages: &[Passage],
        step: u32,
    ) {
        if self.posts.is_empty() {
            return;
        }
        for passage in passages.iter().filter(|passage| passage.exit.is_none()) {
            let actor = people.actor(passage.index);
            for mark in site.marks_near(actor.walker.triangle) {
                let trigger = mark.element;
                let mut triggered = actor.agenda.triggered.iter();
                if !matches!(mark.shape, Shape::TriggerOutline)
                    || !same_storey(mark.storey, actor.body.storey)
                    || triggered.any(|triggered| triggered.obeyed.contains(&trigger))
                    || !meets(&site.fixtures[&trigger], passage)
                {
                    continue;
                }
                let troop = troops.get(actor.walker.group as usize);
                let is_fleeing =
                    actor.agenda.is_running() || troop.is_some_and(Troop::is_evacuating);
                if is_fleeing && !self.evacuates(trigger) {
                    continue;
                }
                let triggered = actor.agenda.triggered.get_or_insert_default();
                triggered.obeyed.push(trigger);
                triggered.since = step;
                triggered.errand = Some(Errand {
                    trigger,
                    ..Errand::default()
                });
                actor.agenda.leave_stop();
                (actor.walker.group, actor.walker.wake) = (NONE, 0);
            }
        }
    }

    fn evacuates(&self, trigger: usize) -> bool {
        let post = self.posts.get(&trigger).into_iter();
        post.flat_map(|post| &post.instructions)
            .any(|instruction| matches!(instruction.task, Task::Evacuate { .. }))
    }
}

/// A trigger may be thinner than a step is long.
fn meets(trigger: &Fixture, passage: &Passage) -> bool {
    let crosses = |&edge| crossing(passage.path, edge).is_some();
    trigger.bounds.meets(Bounds::round(passage.path))
        && (trigger.holds(passage.path[1], trigger.storey) || trigger.edges.iter().any(crosses))
}
