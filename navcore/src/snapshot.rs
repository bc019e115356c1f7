//! What can be seen of a run at one moment.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::clock::seconds;
use crate::crowd::{Body, Crowd, Walker};
use crate::geometry::encloses;
use crate::ground::Ground;
use crate::measure::Summary;
use crate::mesh::NONE;
use crate::scene::Point;
use crate::simulation::Simulation;

/// What can be seen of a run at one moment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// Seconds since the start.
    pub time: f64,
    /// Everyone who is inside, in no particular order.
    pub people: Vec<Person>,
    /// Those who take the scene's walks, each with the index of their walk as their id.
    pub visitors: Vec<Person>,
    /// By index in the scene's groups.
    pub groups: Vec<GroupState>,
    /// The figures so far.
    pub summary: Summary,
    /// Where people can walk. It is another `Arc` only after the ground has changed.
    pub ground: Arc<Ground>,
}

/// One person.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Person {
    /// Counted from 0, in the order of arrival.
    pub id: u32,
    /// In the scene's coordinates.
    pub position: Point,
    /// The index of their level; on stairs, of the nearer end.
    pub level: u16,
    /// Metres a second.
    pub velocity: [f32; 2],
    /// Metres above their level. It is 0 but on stairs, and below 0 on their upper half.
    pub rise: f32,
    /// Metres a second upwards.
    pub climb: f32,
    /// The direction that they face, of length 1.
    pub heading: [f32; 2],
    /// Metres.
    pub radius: f32,
    /// The index of the group whose orders they are carrying out.
    pub group: Option<u32>,
    /// The index of the trigger whose orders they are carrying out, among the scene's elements.
    pub trigger: Option<u32>,
    /// What they are doing.
    pub activity: Activity,
    /// Whether they have learned of a closure that still stands. Never, if everyone knows at once.
    pub knows_of_closure: bool,
}

/// What a person is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// On their way, or in a queue.
    #[default]
    Walking,
    /// Standing, as they are meant to.
    Waiting,
    /// Evacuating.
    Running,
    /// With no way on, or no headway for a long while.
    Stuck,
}

/// How far a group has got.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GroupState {
    /// The ids of those whom its lasso held, in order.
    pub members: Arc<[u32]>,
    /// How many of them are still inside, and in no other group.
    pub present: u32,
    /// The middle of those.
    pub centre: Option<Point>,
    /// The index of the order that is being carried out.
    pub order: Option<usize>,
    /// How many orders are finished or dropped.
    pub done: usize,
    /// Of a wait that has an end.
    pub seconds_left: Option<f64>,
    /// The way that an evacuation takes from the middle of the group.
    pub route: Vec<Point>,
}

impl Simulation {
    /// All that can be seen now.
    pub fn snapshot(&self) -> Snapshot {
        self.with_everyone(Self::snapshot_of)
    }

    /// The crowd must hold all who were ever in a lasso.
    pub(crate) fn snapshot_of(&self, crowd: &Crowd) -> Snapshot {
        let person = |(body, walker)| self.person(body, walker);
        let mut people = Vec::with_capacity(crowd.len());
        people.extend(crowd.iter().filter(|it| !it.1.is_visitor()).map(person));
        let visitors = crowd.iter().filter(|it| it.1.is_visitor()).map(person);
        Snapshot {
            time: self.time(),
            people,
            visitors: visitors.collect(),
            groups: (0..self.scene.groups.len())
                .map(|index| group_state(self, crowd, index))
                .collect(),
            summary: self.summary(),
            ground: self.ground.clone(),
        }
    }

    #[inline]
    pub(crate) fn person(&self, body: &Body, walker: &Walker) -> Person {
        let Self {
            site,
            people,
            troops,
            ground,
            ..
        } = self;
        let agenda = people.agenda(walker);
        let troop = troops.get(walker.group as usize);
        let still_stands = |&switch: &u32| site.changes()[switch as usize].is_closed();
        let (rise, climb) = ground.rise_and_climb(body.storey, walker.from);
        Person {
            id: walker.walk().unwrap_or(walker.id),
            rise,
            climb,
            position: site.mesh.frame.world(body.at),
            level: ground.levels[body.storey.round() as usize] as u16,
            velocity: body.velocity.into(),
            heading: heading(body, walker).into(),
            radius: body.radius,
            group: (walker.group != NONE).then_some(walker.group),
            trigger: agenda.trigger().map(|index| index as u32),
            activity: match troop {
                _ if agenda.is_stuck() => Activity::Stuck,
                _ if walker.pace == 0.0 && (walker.wake > 0 || troop.is_some()) => {
                    Activity::Waiting
                }
                Some(troop) if troop.is_evacuating() => Activity::Running,
                _ if agenda.is_running() => Activity::Running,
                _ => Activity::Walking,
            },
            knows_of_closure: agenda.belief.iter().any(still_stands),
        }
    }
}

impl Snapshot {
    /// The ids, in order, of those whom a group with this lasso would take now.
    pub fn inside(&self, lasso: &[Point], level: usize) -> Vec<u32> {
        let held = self.people.iter().filter(|person| {
            usize::from(person.level) == level && encloses(lasso, person.position)
        });
        let mut ids: Vec<u32> = held.map(|person| person.id).collect();
        ids.sort_unstable();
        ids
    }
}

/// Those who have not yet moved face a way of their own.
fn heading(body: &Body, walker: &Walker) -> Vec2 {
    let own = || Vec2::from_angle(walker.id as f32 * 2.4);
    walker
        .heading
        .try_normalize()
        .or_else(|| (walker.aim - body.at).try_normalize())
        .unwrap_or_else(own)
}

fn group_state(simulation: &Simulation, crowd: &Crowd, index: usize) -> GroupState {
    let Simulation {
        site,
        routes,
        troops,
        ..
    } = simulation;
    let Some(troop) = troops.get(index) else {
        return GroupState::default();
    };
    let is_present = |(_, walker): &(&Body, &Walker)| {
        walker.group == index as u32
            || (walker.group == NONE
                && troop.order().is_none()
                && troop.members.binary_search(&walker.id).is_ok())
    };
    let present: Vec<(&Body, &Walker)> = crowd.iter().filter(is_present).collect();
    let middle = present
        .iter()
        .map(|(body, _)| body.at.as_dvec2())
        .sum::<DVec2>()
        / present.len() as f64;
    let distance = |body: &Body| body.at.as_dvec2().distance_squared(middle);
    let leaving = present
        .iter()
        .filter(|(_, walker)| troop.is_evacuating() && walker.route != NONE);
    let route = leaving
        .min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))
        .and_then(|(body, walker)| {
            let pilot = routes.pilot(walker.route, None)?;
            let way = pilot.way(walker.place(body), walker.target);
            Some(
                [body.at]
                    .into_iter()
                    .chain(way.map(|(_, point)| point))
                    .map(|point| site.mesh.frame.world(point))
                    .collect(),
            )
        });
    GroupState {
        members: troop.members.clone(),
        present: present.len() as u32,
        centre: (!present.is_empty()).then(|| site.mesh.frame.world(middle)),
        order: troop.order(),
        done: troop.orders_done(),
        seconds_left: troop.steps_left(simulation.steps()).map(seconds),
        route: route.unwrap_or_default(),
    }
}
