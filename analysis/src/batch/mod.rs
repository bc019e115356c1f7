//! One run of a scene for each of many seeds.

mod map;
mod pool;
mod run;
mod setup;

mod tally;

use std::ops::Range;
use std::sync::mpsc;

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;
use serde::{Deserialize, Serialize};

pub use crowdsketch_navcore::Progress;
pub use map::Map;
pub use pool::run_each;
pub use run::{Run, Series, Times};
pub use setup::{FIRST_REVISION, Setup};

/// A variant's results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Batch {
    /// What a report calls the variant.
    pub name: String,
    /// What was run.
    pub setup: Setup,
    /// The runs in the order of their seeds. There is at least one.
    pub runs: Vec<Run>,
}

impl Batch {
    /// Runs more seeds on all cores. Each counts as done in `progress`, whose total is the caller's to set.
    pub fn run(&mut self, seeds: &[u64], progress: &Progress) -> Result<()> {
        let (keep, kept) = mpsc::channel();
        pool::run_each(&self.setup, seeds, all_cores(), progress, |run| {
            Ok(keep.send(run)?)
        })?;
        self.runs.extend(kept.try_iter());
        self.runs.sort_unstable_by_key(|run| run.seed);
        Ok(())
    }
}

/// Runs the seeds on all cores, with no folder.
pub fn run_in_memory(
    name: &str,
    scene: &Scene,
    seeds: Range<u64>,
    until: Option<f64>,
    progress: &Progress,
) -> Result<Batch> {
    let mut batch = Batch {
        name: name.into(),
        setup: Setup::new(scene, until)?,
        runs: Vec::new(),
    };
    let seeds = Vec::from_iter(seeds);
    progress.add(0, seeds.len());
    batch.run(&seeds, progress).map(|()| batch)
}

/// Returns how many cores this program may use.
pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
