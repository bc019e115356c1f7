//! Streams a run's positions as CSV.

use std::io::{self, Write};

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Person, STEP, Simulation};

/// Seconds within which two times are the same.
const SAME_TIME: f64 = 1e-6;

pub struct Trajectories<'a> {
    out: &'a mut dyn Write,
    /// Each level's name, as the last cell of a row.
    row_ends: Vec<Vec<u8>>,
    every: f64,
    frames: u64,
    /// Everyone one step ago, by id, if the next frame falls between that step and this one.
    before: Vec<Person>,
}

impl<'a> Trajectories<'a> {
    pub fn new(out: &'a mut dyn Write, scene: &Scene, every: f64) -> io::Result<Self> {
        out.write_all(b"t,id,x,y,level\n")?;
        let row_ends = (0..scene.level_count()).map(|level| last_cell(scene.level_name(level)));
        Ok(Self {
            out,
            row_ends: row_ends.collect::<io::Result<_>>()?,
            every,
            frames: 0,
            before: Vec::new(),
        })
    }

    /// Writes the frames that are due. Call it at the start and after every step.
    pub fn record(&mut self, simulation: &Simulation) -> io::Result<()> {
        let now = simulation.time();
        if self.due() > now + STEP - SAME_TIME {
            return Ok(());
        }
        let mut people = simulation.snapshot().people;
        people.sort_unstable_by_key(|person| person.id);
        while self.due() <= now + SAME_TIME {
            self.write_frame(&people, (now - self.due()) / STEP)?;
            self.frames += 1;
        }
        self.before = people;
        Ok(())
    }

    fn due(&self) -> f64 {
        self.frames as f64 * self.every
    }

    /// Writes the frame that lies `back` steps before `people`. People move straight within a step.
    fn write_frame(&mut self, people: &[Person], back: f64) -> io::Result<()> {
        let time = ((self.due() / SAME_TIME).round() / SAME_TIME.recip().round()).to_string();
        let is_between = back * STEP > SAME_TIME;
        for person in if is_between { &self.before } else { people } {
            let [mut x, mut y] = person.position;
            if is_between
                && let Ok(index) = people.binary_search_by_key(&person.id, |after| after.id)
                && people[index].level == person.level
            {
                x += (people[index].position[0] - x) * (1.0 - back);
                y += (people[index].position[1] - y) * (1.0 - back);
            }
            write!(self.out, "{time},{},{x:.4},{y:.4},", person.id)?;
            self.out
                .write_all(&self.row_ends[usize::from(person.level)])?;
        }
        Ok(())
    }
}

/// Quoted as CSV needs, and with an apostrophe before what a spreadsheet would take for a formula.
fn last_cell(text: &str) -> io::Result<Vec<u8>> {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record([format!("{}{text}", if is_formula { "'" } else { "" })])?;
    writer.into_inner().map_err(|error| error.into_error())
}
