//! Groups during a run: who is in them, and which order they are at.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;

use super::follow::PathFollower;
use super::gather::{Circle, Gathering};
use super::id_index::IdIndex;
use super::person::StepContext;
use super::population::Population;
use crate::clock::{NEVER, steps};
use crate::geometry::{Bounds, encloses};
use crate::mesh::{Mesh, NONE, same_storey};
use crate::motion::Crowd;
use crate::route::Prefer;
use crate::scene::{Action, Group, Scene};

/// Steps between two looks at a group.
pub(super) const LEAD_EVERY: u32 = 3;
/// Running speed over walking speed.
pub(super) const RUNNING: f32 = 2.0;
/// Once this share of a group has arrived, it waits only so long for the next straggler.
const MOST: f32 = 0.8;
const STRAGGLING: u32 = steps(8.0);
/// Steps after which a group that is all inside its circle has gathered, though some still shuffle.
const SETTLING: u32 = steps(3.0);

#[derive(Clone, Debug)]
enum Task {
    Follow(PathFollower),
    Wait {
        gathering: Gathering,
        lasts: Option<u32>,
    },
    Evacuate {
        exit: Option<usize>,
    },
}

#[derive(Clone, Debug)]
struct ActiveOrder {
    task: Task,
    /// The most members that have arrived so far, and when that number last rose.
    arrivals: (usize, u32),
    /// Since when all have been inside their circle.
    all_inside: Option<u32>,
    /// When the group had arrived.
    gathered: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct GroupRun {
    /// The ids of those whom the lasso held, in order.
    pub members: Arc<[u32]>,
    formed: u32,
    /// How many orders have been begun or dropped.
    begun: usize,
    active: Option<ActiveOrder>,
}

/// By the group's index in the scene.
#[derive(Clone, Debug, Default)]
pub(crate) struct GroupRuns(BTreeMap<usize, GroupRun>);

impl GroupRun {
    /// The index of the order that is being carried out.
    pub fn order(&self) -> Option<usize> {
        self.active.as_ref().map(|_| self.begun - 1)
    }

    pub fn orders_done(&self) -> usize {
        self.order().unwrap_or(self.begun)
    }

    pub fn is_evacuating(&self) -> bool {
        matches!(
            self.active,
            Some(ActiveOrder {
                task: Task::Evacuate { .. },
                ..
            })
        )
    }

    /// Of a wait with an end.
    pub fn steps_left(&self, step: u32) -> Option<u32> {
        let active = self.active.as_ref()?;
        let Task::Wait { lasts, .. } = active.task else {
            return None;
        };
        Some(lasts?.saturating_sub(active.gathered.map_or(0, |gathered| step - gathered)))
    }

    /// Whether it has gathered to wait for an order that the scene does not hold.
    pub fn waits_for_ever(&self, group: &Group) -> bool {
        let is_endless = matches!(
            self.active,
            Some(ActiveOrder {
                task: Task::Wait { lasts: None, .. },
                gathered: Some(_),
                ..
            })
        );
        is_endless && self.begun == group.orders.len()
    }

    /// The order to begin at this step, if any.
    fn due_order(&self, group: &Group, step: u32) -> Option<usize> {
        let is_given = |&index: &usize| steps(group.time_of(&group.orders[index])) <= step;
        let mut waiting = self.begun..group.orders.len();
        let urgent = waiting
            .clone()
            .rfind(|index| group.orders[*index].now && is_given(index));
        let is_free = match &self.active {
            Some(ActiveOrder {
                task: Task::Wait { lasts: None, .. },
                gathered,
                ..
            }) => gathered.is_some(),
            active => active.is_none(),
        };
        urgent.or_else(|| waiting.next().filter(|index| is_free && is_given(index)))
    }

    fn begin(
        &mut self,
        index: usize,
        scene: &Scene,
        group: &Group,
        context: &StepContext,
        people: &mut Population,
        members: &[usize],
    ) {
        let (mesh, order) = (&context.site.mesh, &group.orders[index]);
        let storey = scene.storey_of(order.level.as_deref().or(group.level.as_deref()));
        let task = match &order.action {
            Action::Follow { line } => {
                let goes_on = index > 0 && !order.now && self.order() == Some(index - 1);
                let mut follower = PathFollower::new(mesh, &mesh.frame.all_local(line), storey);
                follower.form_up(goes_on, people, members);
                Task::Follow(follower)
            }
            Action::Wait {
                centre,
                radius,
                seconds,
            } => Task::Wait {
                gathering: Gathering::new(
                    mesh,
                    Circle {
                        centre: mesh.frame.local(*centre),
                        radius: *radius as f32,
                        storey,
                    },
                    people,
                    members,
                ),
                lasts: seconds.map(steps),
            },
            Action::Evacuate { exit } => Task::Evacuate {
                exit: exit.as_deref().and_then(|name| scene.index_of(name)),
            },
        };
        for &member in members {
            let person = people.person(member);
            (person.walker.wake, person.walker.slow_for) = (0, 0);
        }
        self.begun = index + 1;
        self.active = Some(ActiveOrder {
            task,
            arrivals: (0, context.step),
            all_inside: None,
            gathered: None,
        });
    }
}

impl ActiveOrder {
    fn lead_on(&mut self, context: &mut StepContext, people: &mut Population, members: &[usize]) {
        match &mut self.task {
            Task::Follow(follower) => follower.lead_on(context, people, members),
            Task::Wait { gathering, .. } => gathering.lead_on(context, people, members),
            Task::Evacuate { exit } => {
                for &member in members {
                    let mut person = people.person(member);
                    if person.walker.wake <= context.step {
                        person.walker.wake = NEVER;
                        person.leave(
                            context,
                            *exit,
                            Prefer::Shortest,
                            RUNNING * person.state.speed,
                        );
                    }
                }
                return;
            }
        }
        let states = members
            .iter()
            .map(|&member| people.state(&people.crowd.walkers[member]));
        let able = states.filter(|state| !state.is_stuck());
        let (arrived, able) = able.fold((0, 0), |(arrived, able), state| {
            (arrived + usize::from(state.role.has_arrived), able + 1)
        });
        if arrived > self.arrivals.0 {
            self.arrivals = (arrived, context.step);
        }
        if let Task::Wait { gathering, .. } = &self.task {
            let is_inside = |&member: &usize| gathering.circle.holds(&people.crowd.bodies[member]);
            self.all_inside = members
                .iter()
                .all(is_inside)
                .then(|| self.all_inside.unwrap_or(context.step));
        }
        if self
            .all_inside
            .is_some_and(|since| context.step >= since + SETTLING)
            || arrived == able
            || (arrived as f32 >= MOST * able as f32
                && context.step >= self.arrivals.1 + STRAGGLING)
        {
            self.gathered.get_or_insert(context.step);
        }
    }

    fn is_done(&self, step: u32, members: &[usize]) -> bool {
        members.is_empty()
            || match self.task {
                Task::Follow(_) => self.gathered.is_some(),
                Task::Wait { lasts, .. } => self
                    .gathered
                    .zip(lasts)
                    .is_some_and(|(gathered, lasts)| step - gathered >= lasts),
                Task::Evacuate { .. } => false,
            }
    }
}

impl GroupRuns {
    pub fn get(&self, group: usize) -> Option<&GroupRun> {
        self.0.get(&group)
    }

    /// Of everyone whom a lasso has held.
    pub fn id_index(&self, crowd: &Crowd) -> IdIndex {
        let lasts = self
            .0
            .values()
            .filter_map(|group_run| group_run.members.last());
        IdIndex::new(crowd, lasts.max().copied())
    }

    /// Those whose lasso held the person with this id.
    #[cfg(feature = "gpu")]
    pub fn holding(&self, id: u32) -> impl Iterator<Item = &GroupRun> {
        let groups = self.0.values();
        groups.filter(move |group_run| group_run.members.binary_search(&id).is_ok())
    }

    /// Notes whom the lassos that close at this step hold. Nobody is taken before an order begins.
    pub fn form(&mut self, scene: &Scene, mesh: &Mesh, people: &Population, step: u32) {
        for (index, group) in scene
            .groups
            .iter()
            .enumerate()
            .filter(|(_, group)| steps(group.at) == step)
        {
            let storey = scene.storey_of(group.level.as_deref());
            // Nearly all of a large crowd are far from the lasso.
            let near = Bounds::round(mesh.frame.all_local(&group.lasso)).grown(1.0);
            let held = people.crowd.iter().filter(|(body, walker)| {
                near.holds(body.at)
                    && same_storey(body.storey.round(), storey)
                    && !walker.is_visitor()
                    && encloses(&group.lasso, mesh.frame.world(body.at))
            });
            let mut members: Vec<u32> = held.map(|(_, walker)| walker.id).collect();
            members.sort_unstable();
            let group_run = GroupRun {
                members: members.into(),
                formed: step,
                begun: 0,
                active: None,
            };
            self.0.insert(index, group_run);
        }
    }

    /// Follows a change to the ground.
    pub fn lay_on(&mut self, context: &mut StepContext, people: &mut Population) {
        let id_index = self.id_index(&people.crowd);
        for (&index, group_run) in &mut self.0 {
            let Some(active) = &mut group_run.active else {
                continue;
            };
            let members = people.in_group(index, id_index.indices_of(&group_run.members));
            match &mut active.task {
                Task::Follow(follower) => follower.lay_on(&context.site.mesh),
                Task::Wait { gathering, .. } => {
                    gathering.lay_on(&context.site.mesh, people, &members)
                }
                Task::Evacuate { .. } => {}
            }
            active.lead_on(context, people, &members);
        }
    }

    /// Begins the orders that are due. Says whether there were any.
    pub fn begin_orders(
        &mut self,
        scene: &Scene,
        context: &mut StepContext,
        people: &mut Population,
    ) -> bool {
        let due = |(&index, group_run): (&usize, &GroupRun)| {
            Some((
                index,
                group_run.due_order(&scene.groups[index], context.step)?,
            ))
        };
        let due: Vec<(usize, usize)> = self.0.iter().filter_map(due).collect();
        if due.is_empty() {
            return false;
        }
        let id_index = self.id_index(&people.crowd);
        for (index, order) in due {
            self.begin(scene, [index, order], context, people, &id_index);
        }
        true
    }

    fn begin(
        &mut self,
        scene: &Scene,
        [index, order]: [usize; 2],
        context: &mut StepContext,
        people: &mut Population,
        id_index: &IdIndex,
    ) {
        let group = &scene.groups[index];
        self.claim_members(
            index,
            steps(group.time_of(&group.orders[order])),
            people,
            id_index,
        );
        let Some(group_run) = self.0.get_mut(&index) else {
            return;
        };
        let members = people.in_group(index, id_index.indices_of(&group_run.members));
        group_run.begin(order, scene, group, context, people, &members);
        if let Some(active) = &mut group_run.active {
            active.lead_on(context, people, &members);
        }
    }

    /// Takes the group's members, but for those who have joined a later group, or whom a trigger has
    /// taken since the step at which the order was `given`.
    fn claim_members(&self, index: usize, given: u32, people: &mut Population, id_index: &IdIndex) {
        let group_run = &self.0[&index];
        for member in id_index.indices_of(&group_run.members) {
            let person = people.person(member);
            let last = person.state.last_group as usize;
            if self
                .0
                .get(&last)
                .is_none_or(|other| (other.formed, last) <= (group_run.formed, index))
                && person.state.leave_trigger(given)
            {
                (person.walker.group, person.state.last_group) = (index as u32, index as u32);
                person.state.leave_stop();
            }
        }
    }

    pub fn lead_on(&mut self, scene: &Scene, context: &mut StepContext, people: &mut Population) {
        if !context.step.is_multiple_of(LEAD_EVERY) {
            return;
        }
        let busy: Vec<usize> = self
            .0
            .iter()
            .filter(|(_, group_run)| group_run.active.is_some())
            .map(|(&index, _)| index)
            .collect();
        if busy.is_empty() {
            return;
        }
        let id_index = self.id_index(&people.crowd);
        for index in busy {
            let Some(group_run) = self.0.get_mut(&index) else {
                continue;
            };
            let Some(active) = &mut group_run.active else {
                continue;
            };
            let members = people.in_group(index, id_index.indices_of(&group_run.members));
            active.lead_on(context, people, &members);
            let is_done = active.is_done(context.step, &members);
            let group = &scene.groups[index];
            let next = group
                .orders
                .get(group_run.begun)
                .filter(|order| is_done && steps(group.time_of(order)) <= context.step);
            match group_run
                .due_order(group, context.step)
                .or(next.map(|_| group_run.begun))
            {
                Some(order) => self.begin(scene, [index, order], context, people, &id_index),
                None if is_done => {
                    group_run.active = None;
                    for member in members {
                        let walker = &mut people.crowd.walkers[member];
                        (walker.group, walker.wake) = (NONE, 0);
                    }
                }
                None => {}
            }
        }
    }
}

impl Population {
    /// Those of a group's members who carry out its orders, and have ground to do so on.
    fn in_group(&self, group: usize, mut members: Vec<usize>) -> Vec<usize> {
        members.retain(|&member| {
            let walker = &self.crowd.walkers[member];
            walker.group == group as u32 && walker.triangle != NONE
        });
        members
    }

    /// The mean of some people's places, and the root mean square of their distances from it.
    pub(crate) fn middle_and_spread(&self, members: &[usize]) -> (Vec2, f32) {
        let places = || {
            members
                .iter()
                .map(|&member| self.crowd.bodies[member].at.as_dvec2())
        };
        let count = members.len().max(1) as f64;
        let middle = places().sum::<glam::DVec2>() / count;
        let spread = (places().map(|at| at.distance_squared(middle)).sum::<f64>() / count).sqrt();
        (middle.as_vec2(), spread as f32)
    }
}
