//! Turns a run's steps into evenly spaced frames.

use std::io;

use crowdsketch_navcore::{Person, STEP, Simulation, Snapshot};

/// Seconds within which two times are the same.
const SAME_TIME: f64 = 1e-6;

pub(super) struct DueFrame<'a> {
    pub index: u64,
    pub time: f64,
    /// The people, sorted by id.
    pub people: &'a [Person],
    /// The last step that is not after the frame.
    #[cfg_attr(
        target_family = "wasm",
        expect(dead_code, reason = "only SQLite holds the ground")
    )]
    pub step: &'a Snapshot,
}

/// Writes a frame in some file's format.
type Sink<'a> = &'a mut dyn FnMut(&DueFrame) -> io::Result<()>;

/// Turns a run's steps into evenly spaced frames, and writes them.
pub struct Recorder<'a> {
    sink: Sink<'a>,
    every: f64,
    frames: u64,
    /// One step ago, if the next frame falls between that step and this one.
    before: Option<Snapshot>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(sink: Sink<'a>, every: f64) -> Self {
        Self {
            sink,
            every,
            frames: 0,
            before: None,
        }
    }

    /// Writes the frames that are due. Call it at the start and after every step.
    pub fn record(&mut self, simulation: &Simulation) -> io::Result<()> {
        if self.due() > simulation.time() + STEP - SAME_TIME {
            return Ok(());
        }
        let mut now = simulation.snapshot();
        now.people.sort_unstable_by_key(|person| person.id);
        while self.due() <= now.time + SAME_TIME {
            let moved;
            let (people, step) = match &self.before {
                Some(before) if now.time - self.due() > SAME_TIME => {
                    moved = between(before, &now, self.due());
                    (&moved, before)
                }
                _ => (&now.people, &now),
            };
            let time = (self.due() / SAME_TIME).round() / SAME_TIME.recip().round();
            (self.sink)(&DueFrame {
                index: self.frames,
                time,
                people,
                step,
            })?;
            self.frames += 1;
        }
        self.before = Some(now);
        Ok(())
    }

    fn due(&self) -> f64 {
        self.frames as f64 * self.every
    }
}

/// People move straight within a step.
fn between(before: &Snapshot, after: &Snapshot, time: f64) -> Vec<Person> {
    let share = (time - before.time) / STEP;
    let mut people = before.people.clone();
    for person in &mut people {
        if let Ok(index) = after.people.binary_search_by_key(&person.id, |it| it.id)
            && after.people[index].level == person.level
        {
            let (from, to) = (person.position, after.people[index].position);
            person.position = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        }
    }
    people
}
