//! People take turns at gates, doors, stairs and exits, those first who have waited longest.
//!
//! Each opening passes its rate and no more, however people come at it. Before a busy door they
//! slow so as to reach it as their turn comes. Whoever gets to a line too soon stops there.

use glam::Vec2;

use super::population::{Passage, Population};
use super::state::Passed;
use crate::clock::{NEVER, STEP, seconds};
use crate::geometry::{Segment, crossing};
use crate::mesh::{NONE, same_storey};
use crate::motion::Walker;
use crate::site::{Opening, Openings, Site, Through};

/// Metres before a line at which people stop.
const SHORT: f32 = 0.005;
/// Metres before a busy door at which people begin to time their steps.
const TIMING: f32 = 0.8;
/// Metres a second that they keep up meanwhile, at least.
const SLOWEST: f32 = 0.2;
/// People a second that stand for none, where a time is divided by it.
const SHUT: f64 = 1e-9;

/// The time at which each opening will have passed all whom it has let through.
#[derive(Clone, Debug, Default)]
pub(crate) struct Turns(Vec<f64>);

/// Someone whose last step crossed a line, or who is about to.
struct Approach {
    index: usize,
    id: u32,
    opening: u32,
    line: Segment,
    /// From where the step began.
    metres: f32,
    has_crossed: bool,
}

impl Turns {
    pub fn new(site: &Site) -> Self {
        Self(vec![0.0; site.openings.all.len()])
    }

    /// Follows a change to the site. A gate that is still there owes what it did, at its new rate.
    pub fn move_to(&mut self, earlier: &Site, site: &Site, people: &mut Population, step: u32) {
        let (was, now) = (std::mem::replace(self, Self::new(site)), seconds(step));
        for (index, opening) in (0..).zip(&earlier.openings.all) {
            let owed = was.owed(&earlier.openings, index, step);
            let is_same = |other: &Opening| match opening.through {
                Through::Gate(_) => other.through == opening.through,
                _ => (&other.lines, other.storey) == (&opening.lines, opening.storey),
            };
            let all = &site.openings.all;
            if let Some(index) = (owed > 0.0).then(|| all.iter().position(is_same)).flatten()
                && all[index].rate > 0.0
            {
                self.0[index] = now + f64::from(owed / all[index].rate);
            }
        }
        (people.states.iter_mut()).for_each(|state| state.passed = Passed::NOTHING);
    }

    /// How many people's turns an opening has given ahead of time.
    pub fn owed(&self, openings: &Openings, opening: u32, step: u32) -> f32 {
        (self.0[opening as usize] - seconds(step)).max(0.0) as f32 * openings.get(opening).rate
    }

    /// Seconds until the turn of someone with so many `ahead` of them.
    fn wait(&self, openings: &Openings, index: u32, ahead: usize, step: u32) -> f64 {
        let opening = openings.get(index);
        if opening.rate == 0.0 {
            return f64::INFINITY;
        }
        let turns = (ahead as f64 + 1.0 - f64::from(opening.abreast)) / f64::from(opening.rate);
        (self.0[index as usize] - seconds(step)).max(0.0) + turns - 0.99 * STEP
    }

    pub(super) fn is_free(&self, openings: &Openings, opening: u32, step: u32) -> bool {
        self.wait(openings, opening, 0, step) <= 0.0
    }

    pub(super) fn take(&mut self, openings: &Openings, opening: u32, from: Vec2, step: u32) {
        let until = &mut self.0[opening as usize];
        *until = until.max(seconds(step))
            + 1.0 / f64::from(openings.get(opening).rate_from(from)).max(SHUT);
    }

    /// Lets a person through all of these openings or none. Gives the first that holds them.
    fn admit(
        &mut self,
        openings: &Openings,
        passed: &mut Passed,
        (wanted, at): (&[u32], Vec2),
        step: u32,
    ) -> Result<(), u32> {
        let is_due = |&opening: &u32| !passed.has(opening);
        let due: Vec<u32> = wanted.iter().copied().filter(is_due).collect();
        if let Some(&busy) = due.iter().find(|&&it| !self.is_free(openings, it, step)) {
            return Err(busy);
        }
        for opening in due {
            if !passed.has(opening) {
                self.take(openings, opening, at, step);
                passed.add(opening, at);
            }
        }
        Ok(())
    }

    /// Cuts short the steps of those whose turn at a gate, a door or stairs has not come.
    pub fn hold_at_lines(&mut self, site: &Site, people: &mut Population, step: u32) {
        let (openings, approaches) = (&site.openings, approaches(site, people));
        let (mut crossing, mut nearing): (Vec<_>, Vec<_>) = approaches
            .into_iter()
            .partition(|approach| approach.has_crossed);
        let since = |approach: &Approach| {
            people
                .state(&people.crowd.walkers[approach.index])
                .held_since
        };
        crossing.sort_by_key(|approach| (since(approach), approach.id, approach.metres.to_bits()));
        for lines in crossing.chunk_by(|a, b| a.index == b.index) {
            let (first, person) = (&lines[0], people.person(lines[0].index));
            let wanted: Vec<u32> = lines.iter().map(|approach| approach.opening).collect();
            let here = (&wanted[..], person.walker.from.at);
            match self.admit(openings, &mut person.state.passed, here, step) {
                Ok(()) => person.state.held_since = NEVER,
                Err(busy) => {
                    cut_short(site, people, first.index, first.metres - SHORT);
                    hold(site, people, first.index, Some(first.line), busy, step);
                }
            }
        }
        for approach in &nearing {
            people.crowd.walkers[approach.index].is_at_door = true;
        }
        nearing.sort_by_key(|approach| (approach.opening, approach.metres.to_bits(), approach.id));
        for queue in nearing.chunk_by(|a, b| a.opening == b.opening) {
            for (ahead, approach) in queue.iter().enumerate() {
                let wait = self.wait(openings, approach.opening, ahead, step) as f32;
                let has_crossed = || crossing.iter().any(|other| other.index == approach.index);
                let speed = (approach.metres / wait).max(SLOWEST);
                let velocity = people.crowd.bodies[approach.index].velocity;
                if wait > 0.0 && velocity.length() > speed && !has_crossed() {
                    cut_short(site, people, approach.index, speed * STEP as f32);
                }
            }
        }
    }

    /// Keeps inside those who have come to an exit before their turn.
    pub fn hold_at_exits(
        &mut self,
        site: &Site,
        people: &mut Population,
        passages: &mut [Passage],
        step: u32,
    ) {
        let leaving = passages.iter_mut().filter(|it| it.opening != NONE);
        let mut leaving: Vec<&mut Passage> = leaving.collect();
        leaving.sort_by_key(|passage| {
            let walker = &people.crowd.walkers[passage.index];
            (people.state(walker).held_since, walker.id)
        });
        for passage in leaving {
            let doorway = site.openings.get(passage.opening);
            let mut wanted = Vec::from_iter(doorway.is_metered.then_some(passage.opening));
            if let Through::Exit { gate } = doorway.through {
                wanted.extend(gate);
            }
            let passed = &mut people.person(passage.index).state.passed;
            if let Err(busy) = self.admit(&site.openings, passed, (&wanted, passage.path[0]), step)
            {
                cut_short(site, people, passage.index, 0.0);
                hold(site, people, passage.index, None, busy, step);
                passage.path[1] = passage.path[0];
                passage.threshold = None;
                passage.exit = None;
            }
        }
    }
}

/// Finds who has crossed a line or is about to, in the order of the crowd.
fn approaches(site: &Site, people: &Population) -> Vec<Approach> {
    let openings = &site.openings;
    let is_near = |walker: &Walker| {
        walker.triangle != NONE
            && !openings.metered_near(walker.triangle).is_empty()
            && !walker.is_visitor()
    };
    people.crowd.gather(is_near, |index, approaches| {
        let (body, walker) = (&people.crowd.bodies[index], &people.crowd.walkers[index]);
        let path = [walker.from.at, body.at];
        let ahead = [body.at, body.at + body.want * TIMING];
        for sill in openings.metered_near(walker.triangle) {
            let (crossed, near) = (crossing(path, sill.line), crossing(ahead, sill.line));
            if crossed.is_none() && near.is_none() {
                continue;
            }
            let opening = openings.get(sill.opening);
            let counts = match opening.through {
                Through::Gate(_) => crossed.is_some(),
                Through::Exit { .. } => crossed.is_none() && body.to_aim < 2.0 * TIMING,
                Through::Gap | Through::Stairs => true,
            };
            if counts
                && same_storey(opening.storey, body.storey)
                && !people.state(walker).passed.has(sill.opening)
            {
                let length = path[0].distance(path[1]);
                approaches.push(Approach {
                    index,
                    id: walker.id,
                    opening: sill.opening,
                    line: sill.line,
                    metres: crossed.map_or(length + TIMING * near.unwrap_or(0.0), |it| it * length),
                    has_crossed: crossed.is_some(),
                });
            }
        }
    })
}

/// Takes back all but so many metres of a person's last step.
fn cut_short(site: &Site, people: &mut Population, index: usize, metres: f32) {
    let (body, walker) = (
        &mut people.crowd.bodies[index],
        &mut people.crowd.walkers[index],
    );
    let step = (body.at - walker.from.at).clamp_length_max(metres.max(0.0));
    walker.end_step(body, site.mesh.slide(walker.from, step), &site.mesh);
}

/// Has a person wait for an opening, on this side of a line. That counts as getting on, unless it is shut.
fn hold(
    site: &Site,
    people: &mut Population,
    index: usize,
    line: Option<Segment>,
    opening: u32,
    step: u32,
) {
    let path = [
        people.crowd.walkers[index].from.at,
        people.crowd.bodies[index].at,
    ];
    if line.is_some_and(|line| crossing(path, line).is_some()) {
        cut_short(site, people, index, 0.0);
    }
    let person = people.person(index);
    person.state.held_since = person.state.held_since.min(step);
    if site.openings.get(opening).rate > 0.0 {
        person.state.note_progress(person.body.at, step);
    }
}
