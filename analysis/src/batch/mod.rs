//! One run of a scene for each of many seeds, in a folder, in memory or on a cluster.

mod map;
mod pool;
mod run;
mod setup;

mod tally;

use std::ops::Range;
use std::sync::mpsc;

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;

pub use map::Map;
pub use pool::{Progress, run_each};
pub use run::{Run, Times};
pub use setup::{FIRST_REVISION, Setup};

/// A variant's results.
pub struct Batch {
    pub name: String,
    pub setup: Setup,
    /// By seed, and at least one.
    pub runs: Vec<Run>,
}

/// Runs the seeds on all cores, with no folder.
pub fn run_in_memory(
    name: &str,
    scene: &Scene,
    seeds: Range<u64>,
    until: Option<f64>,
    progress: &Progress,
) -> Result<Batch> {
    let (setup, (keep, kept)) = (Setup::new(scene, until)?, mpsc::channel());
    let seeds = Vec::from_iter(seeds);
    pool::run_each(&setup, &seeds, all_cores(), progress, |run| {
        Ok(keep.send(run)?)
    })?;
    let mut runs = Vec::from_iter(kept.try_iter());
    runs.sort_unstable_by_key(|run| run.seed);
    let name = name.into();
    Ok(Batch { name, setup, runs })
}

pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
