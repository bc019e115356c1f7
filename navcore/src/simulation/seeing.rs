//! From a run's own state to what can be seen of it.

use glam::{DVec2, Vec2};
use rayon::prelude::*;

use super::Simulation;
use crate::clock::seconds;
use crate::crowd::{Body, Crowd, SCAN, Walker};
use crate::mesh::NONE;
use crate::plan::{Itinerary, Roll};
use crate::scene::Point;
use crate::snapshot::{Activity, GroupState, Person, Snapshot};

/// What can be seen of an agenda.
struct Mind {
    trigger: Option<u32>,
    is_stuck: bool,
    is_running: bool,
    knows_of_closure: bool,
    waited_outside: u32,
}

impl Simulation {
    /// All that can be seen now.
    pub fn snapshot(&self) -> Snapshot {
        self.with_everyone(Self::snapshot_of)
    }

    /// The plans of the person with this id, if they are inside.
    pub fn itinerary(&self, id: u32) -> Option<Itinerary> {
        self.with_everyone(|run, crowd| {
            let (body, walker) = crowd.iter().find(|(_, walker)| walker.id == id)?;
            let route = run.way_of(body, walker).unwrap_or_default();
            Some(run.people.agenda(walker).itinerary(&run.site, route))
        })
    }

    /// From where they are to their next goal.
    fn way_of(&self, body: &Body, walker: &Walker) -> Option<Vec<Point>> {
        let route = (walker.route != NONE).then_some(walker.route)?;
        let pilot = self.routes.pilot(route, None)?;
        let way = pilot.way(walker.place(body), walker.target);
        let points = [body.at].into_iter().chain(way.map(|(_, point)| point));
        Some(points.map(|at| self.site.mesh.frame.world(at)).collect())
    }

    /// The crowd must hold all who were ever in a lasso.
    pub(crate) fn snapshot_of(&self, crowd: &Crowd) -> Snapshot {
        let walkers = crowd.walkers.par_iter().with_min_len(SCAN);
        // Agendas lie scattered in memory. In a short loop of their own, many are fetched at once.
        let minds: Vec<Mind> = walkers.clone().map(|walker| self.mind(walker)).collect();
        let everyone = walkers.zip(&crowd.bodies).zip(minds);
        let mut people: Vec<Person> = everyone
            .map(|((walker, body), mind)| self.person_with(body, walker, mind))
            .collect();
        let mut walkers = crowd.walkers.iter();
        let is_visitor = |_: &mut Person| walkers.next().is_some_and(Walker::is_visitor);
        let visitors = people.extract_if(.., is_visitor).collect();
        let roll = self.troops.roll(crowd);
        Snapshot {
            time: self.time(),
            people,
            visitors,
            groups: (0..self.scene.groups.len())
                .map(|index| group_state(self, crowd, &roll, index))
                .collect(),
            summary: self.summary(),
            ground: self.ground.clone(),
        }
    }

    #[cfg(feature = "gpu")]
    pub(super) fn person(&self, body: &Body, walker: &Walker) -> Person {
        self.person_with(body, walker, self.mind(walker))
    }

    #[inline]
    fn mind(&self, walker: &Walker) -> Mind {
        let agenda = self.people.agenda(walker);
        let still_stands = |&switch: &u32| self.site.changes()[switch as usize].is_closed();
        Mind {
            trigger: agenda.trigger().map(|index| index as u32),
            is_stuck: agenda.is_stuck() || agenda.is_locked,
            is_running: agenda.is_running(),
            knows_of_closure: agenda.belief.iter().any(still_stands),
            waited_outside: agenda.waited_outside,
        }
    }

    #[inline]
    fn person_with(&self, body: &Body, walker: &Walker, mind: Mind) -> Person {
        let (site, ground) = (&self.site, &self.ground);
        let troop = self.troops.get(walker.group as usize);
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
            trigger: mind.trigger,
            activity: match troop {
                _ if mind.is_stuck => Activity::Stuck,
                _ if walker.pace == 0.0 && (walker.wake > 0 || troop.is_some()) => {
                    Activity::Waiting
                }
                Some(troop) if troop.is_evacuating() => Activity::Running,
                _ if mind.is_running => Activity::Running,
                _ => Activity::Walking,
            },
            knows_of_closure: mind.knows_of_closure,
            waited_outside: seconds(mind.waited_outside) as f32,
        }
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

fn group_state(simulation: &Simulation, crowd: &Crowd, roll: &Roll, index: usize) -> GroupState {
    let Simulation { site, troops, .. } = simulation;
    let Some(troop) = troops.get(index) else {
        return GroupState::default();
    };
    let is_present = |(_, walker): &(&Body, &Walker)| {
        walker.group == index as u32 || (walker.group == NONE && troop.order().is_none())
    };
    let members = roll.call(&troop.members).into_iter();
    let members = members.map(|member| (&crowd.bodies[member], &crowd.walkers[member]));
    let present: Vec<(&Body, &Walker)> = members.filter(is_present).collect();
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
        .and_then(|(body, walker)| simulation.way_of(body, walker));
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
