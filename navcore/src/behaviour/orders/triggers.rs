//! Triggers during a run: their orders laid on the ground, and who has just entered one.

use std::collections::BTreeMap;

use super::Task;
use super::groups::{GroupRun, GroupRuns};
use super::spots::SharedSpots;
use crate::behaviour::person::StepContext;
use crate::behaviour::population::{Passage, Population};
use crate::behaviour::state::OrderProgress;
use crate::clock::steps;
use crate::geometry::{Bounds, crossing};
use crate::mesh::{NONE, same_storey};
use crate::scene::{Kind, Order};
use crate::site::{Fixture, Shape};

/// An order, ready to be carried out by one person after another.
#[derive(Clone, Debug)]
pub(super) struct PreparedOrder {
    pub order: Order,
    /// Tells it from the one that the timeline has put in its place.
    pub serial: u32,
    pub task: Task,
    pub spots: SharedSpots,
}

/// One trigger. It is kept after its end, for those who are still under way.
#[derive(Clone, Debug, Default)]
pub(super) struct TriggerState {
    pub orders: Vec<PreparedOrder>,
    pub exists: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Triggers {
    /// The state of each trigger, by element.
    pub(super) states: BTreeMap<usize, TriggerState>,
    serials: u32,
}

impl PreparedOrder {
    /// The step before which it does not begin.
    pub fn given(&self) -> u32 {
        steps(self.order.at.unwrap_or(0.0))
    }
}

impl Triggers {
    /// Follows a change to the site.
    pub fn lay_on(&mut self, context: &mut StepContext) {
        let (scene, site) = (context.scene, context.site);
        for (index, state) in &mut self.states {
            state.exists = site.fixtures.contains_key(index);
            for prepared in &mut state.orders {
                prepared.task.lay_on(&site.mesh);
                prepared.spots.room = 0;
            }
        }
        for (&index, fixture) in &site.fixtures {
            let Kind::Trigger(trigger) = &fixture.kind else {
                continue;
            };
            let state = self.states.entry(index).or_default();
            let mut earlier = std::mem::take(&mut state.orders).into_iter();
            let prepared = |order: &Order| {
                let kept = earlier.next().filter(|kept| kept.order == *order);
                kept.unwrap_or_else(|| {
                    let level = order.level.as_deref();
                    let storey = level.map_or(fixture.storey, |_| scene.storey_of(level));
                    self.serials += 1;
                    PreparedOrder {
                        order: order.clone(),
                        serial: self.serials,
                        task: Task::new(&order.action, storey, context),
                        spots: SharedSpots::default(),
                    }
                })
            };
            state.orders = trigger.orders.iter().map(prepared).collect();
            state.exists = true;
        }
    }

    /// Gives its orders to those who are in a trigger for the first time. They leave their group, and decide anew.
    pub fn fire(
        &self,
        context: &StepContext,
        groups: &GroupRuns,
        people: &mut Population,
        passages: &[Passage],
    ) {
        let site = context.site;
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
                triggered.since = context.step;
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
        let mut orders = self
            .states
            .get(&trigger)
            .into_iter()
            .flat_map(|it| &it.orders);
        orders.any(|order| order.task.is_evacuation())
    }
}

/// A trigger may be thinner than a step is long.
fn meets(trigger: &Fixture, passage: &Passage) -> bool {
    let crosses = |&edge| crossing(passage.path, edge).is_some();
    trigger.bounds.meets(Bounds::round(passage.path))
        && (trigger.holds(passage.path[1], trigger.storey) || trigger.edges.iter().any(crosses))
}
