//! A run as a file holds it.

use anyhow::{Result, bail};
use crowdsketch_navcore::scene::Point;
use serde::{Deserialize, Serialize};

/// In one file. A position takes 56 bytes while it is read.
const MOST_ROWS: usize = 25_000_000;
/// The furthest from zero that a coordinate or a time can be, as in a scene.
const FURTHEST: f64 = 1e8;

/// A run as a file of trajectories holds it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Recording {
    /// The frames in the order of time. There is at least one, and none for a moment with nobody inside.
    pub frames: Vec<Frame>,
    /// The levels' names, if the file has them.
    pub levels: Vec<String>,
    /// What was skipped or guessed.
    pub notes: Vec<String>,
}

/// Where everyone is at one moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// Seconds from the start.
    pub time: f64,
    /// The people, sorted by id.
    pub people: Vec<Position>,
}

/// Where one person is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// The person's number in the file.
    pub id: u32,
    /// The place, in metres.
    pub at: Point,
    /// An index into the recording's levels, or 0.
    pub level: u16,
}

/// Positions with their times, in any order.
pub(super) struct Positions {
    rows: Vec<(f64, Position)>,
    lost: usize,
}

impl Positions {
    /// Refuses a file that is too long before any of it is parsed.
    pub fn for_count(count: usize) -> Result<Self> {
        if count > MOST_ROWS {
            bail!("this is past the limit of {MOST_ROWS} rows. Export fewer frames.");
        }
        Ok(Self {
            rows: Vec::new(),
            lost: 0,
        })
    }

    pub fn for_lines(text: &str) -> Result<Self> {
        Self::for_count(text.matches('\n').take(MOST_ROWS + 1).count())
    }

    pub fn push(&mut self, time: f64, id: f64, at: Point, level: u16) -> Result<()> {
        if id != f64::from(id as u32) {
            bail!("the id {id} is not a whole number from 0 to {}.", u32::MAX);
        }
        if time.is_nan() || [time, at[0], at[1]].iter().any(|it| it.abs() > FURTHEST) {
            bail!("a time or a coordinate is not a number within {FURTHEST:e} of 0.");
        }
        let id = id as u32;
        match at.iter().any(|it| it.is_nan()) {
            true => self.lost += 1,
            false => self.rows.push((time, Position { id, at, level })),
        }
        Ok(())
    }

    pub fn into_recording(self) -> Result<Recording> {
        let Self { mut rows, lost } = self;
        if rows.is_empty() {
            bail!("there are no positions in this file.");
        }
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.id.cmp(&b.1.id)));
        rows.dedup();
        let is_twice = |it: &&[(f64, Position)]| it[0].0 == it[1].0 && it[0].1.id == it[1].1.id;
        if let Some([(time, twice), _]) = rows.windows(2).find(is_twice) {
            let id = twice.id;
            bail!("person {id} is in two places at {time} s. Keep each run in a file of its own.");
        }
        let frame = |rows: &[(f64, Position)]| Frame {
            time: rows[0].0,
            people: rows.iter().map(|row| row.1).collect(),
        };
        let note =
            (lost > 0).then(|| format!("Positions that are not numbers were left out: {lost}."));
        Ok(Recording {
            frames: rows.chunk_by(|a, b| a.0 == b.0).map(frame).collect(),
            levels: Vec::new(),
            notes: Vec::from_iter(note),
        })
    }
}
