//! One run of a scene for each of many seeds, in a folder, in memory or on a cluster.

mod folder;
mod map;
mod pool;
mod run;
mod setup;
pub mod slurm;
mod tally;

use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Result, bail};
use crowdsketch_navcore::scene::Scene;

pub use folder::Folder;
pub use map::Map;
pub use pool::Progress;
pub use run::{Run, Times};
pub use setup::Setup;

/// A variant's results.
pub struct Batch {
    pub name: String,
    pub setup: Setup,
    /// By seed, and at least one.
    pub runs: Vec<Run>,
}

impl Batch {
    pub fn read(name: String, path: &Path) -> Result<Self> {
        let folder = Folder::open(path)?;
        let runs = folder.runs()?;
        if runs.is_empty() {
            bail!(
                "{}: no run has finished yet. Run `crowdsketch batch` again.",
                path.display()
            );
        }
        let setup = folder.setup;
        Ok(Self { name, setup, runs })
    }
}

/// Runs the seeds on so many cores, and stores each as it ends.
pub fn fill(folder: &Folder, seeds: &[u64], cores: usize, progress: &Progress) -> Result<()> {
    pool::run_each(&folder.setup, seeds, cores, progress, |run| {
        folder.store(&run)
    })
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
