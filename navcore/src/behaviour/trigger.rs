//! Triggers during a run: their orders laid on the ground, and who has just entered one.

use std::collections::BTreeMap;

use super::follow::PathFollower;
use super::gather::Circle;
use super::groups::{GroupRun, GroupRuns};
use super::population::{Passage, Population};
use super::shared_spots::SharedSpots;
use super::state::OrderProgress;
use crate::clock::steps;
use crate::geometry::{Bounds, crossing};
use crate::mesh::{Mesh, NONE, same_storey};
use crate::scene::{Action, Kind, Order, Scene};
use crate::site::{Fixture, Shape, Site};

/// An order, ready to be carried out by one person after another.
#[derive(Clone, Debug)]
pub(super) struct PreparedOrder {
    pub order: Order,
    /// Tells it from the one that the timeline has put in its place.
    pub serial: u32,
    pub task: Task,
}

#[derive(Clone, Debug)]
pub(super) enum Task {
    Follow(PathFollower),
    Wait {
        shared_spots: SharedSpots,
        lasts: Option<u32>,
    },
    Evacuate {
        exit: Option<usize>,
    },
}

/// One trigger. It is kept after its end, for those who are still under way.
#[derive(Clone, Debug, Default)]
pub(super) struct TriggerState {
    pub orders: Vec<PreparedOrder>,
    pub exists: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Triggers {
    /// By element.
    pub(super) states: BTreeMap<usize, TriggerState>,
    serials: u32,
}

impl PreparedOrder {
    /// The step before which it does not begin.
    pub fn given(&self) -> u32 {
        steps(self.order.at.unwrap_or(0.0))
    }
}

impl Task {
    fn new(action: &Action, storey: f32, scene: &Scene, mesh: &Mesh) -> Self {
        match action {
            Action::Follow { line } => {
                Self::Follow(PathFollower::new(mesh, &mesh.frame.all_local(line), storey))
            }
            Action::Wait {
                centre,
                radius,
                seconds,
            } => Self::Wait {
                shared_spots: SharedSpots::new(Circle {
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
        for (index, trigger_state) in &mut self.states {
            trigger_state.exists = site.fixtures.contains_key(index);
            for prepared in &mut trigger_state.orders {
                match &mut prepared.task {
                    Task::Follow(follower) => follower.lay_on(&site.mesh),
                    Task::Wait { shared_spots, .. } => shared_spots.forget_ground(),
                    Task::Evacuate { .. } => {}
                }
            }
        }
        for (&index, fixture) in &site.fixtures {
            let Kind::Trigger(trigger) = &fixture.kind else {
                continue;
            };
            let trigger_state = self.states.entry(index).or_default();
            let mut earlier = std::mem::take(&mut trigger_state.orders).into_iter();
            let prepared = |order: &Order| {
                let kept = earlier.next().filter(|kept| kept.order == *order);
                kept.unwrap_or_else(|| {
                    let level = order.level.as_deref();
                    let storey = level.map_or(fixture.storey, |_| scene.storey_of(level));
                    self.serials += 1;
                    PreparedOrder {
                        order: order.clone(),
                        serial: self.serials,
                        task: Task::new(&order.action, storey, scene, &site.mesh),
                    }
                })
            };
            trigger_state.orders = trigger.orders.iter().map(prepared).collect();
            trigger_state.exists = true;
        }
    }

    /// Gives its orders to those who are in a trigger for the first time. They leave their group, and their plan is due.
    pub fn fire(
        &self,
        site: &Site,
        groups: &GroupRuns,
        people: &mut Population,
        passages: &[Passage],
        step: u32,
    ) {
        if self.states.is_empty() {
            return;
        }
        for passage in passages.iter().filter(|passage| passage.exit.is_none()) {
            let person = people.person(passage.index);
            for detector in site.detectors_near(person.walker.triangle) {
                let trigger = detector.element;
                let mut triggered = person.state.triggered.iter();
                if !matches!(detector.shape, Shape::TriggerOutline)
                    || !same_storey(detector.storey, person.body.storey)
                    || triggered.any(|triggered| triggered.obeyed.contains(&trigger))
                    || !meets(&site.fixtures[&trigger], passage)
                {
                    continue;
                }
                let group_run = groups.get(person.walker.group as usize);
                let is_evacuating =
                    person.state.is_running() || group_run.is_some_and(GroupRun::is_evacuating);
                if is_evacuating && !self.evacuates(trigger) {
                    continue;
                }
                let triggered = person.state.triggered.get_or_insert_default();
                triggered.obeyed.push(trigger);
                triggered.since = step;
                triggered.progress = Some(OrderProgress {
                    trigger,
                    ..OrderProgress::default()
                });
                person.state.leave_stop();
                (person.walker.group, person.walker.wake) = (NONE, 0);
            }
        }
    }

    fn evacuates(&self, trigger: usize) -> bool {
        let trigger_state = self.states.get(&trigger).into_iter();
        trigger_state
            .flat_map(|trigger_state| &trigger_state.orders)
            .any(|prepared| matches!(prepared.task, Task::Evacuate { .. }))
    }
}

/// A trigger may be thinner than a step is long.
fn meets(trigger: &Fixture, passage: &Passage) -> bool {
    let crosses = |&edge| crossing(passage.path, edge).is_some();
    trigger.bounds.meets(Bounds::round(passage.path))
        && (trigger.holds(passage.path[1], trigger.storey) || trigger.edges.iter().any(crosses))
}
