//! Shares seeds out among the cores.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use anyhow::{Context, Result};
use crowdsketch_navcore::Progress;

use super::{Run, Setup};

/// Hands each run to `keep` as it ends. The first error ends them all.
///
/// Each worker has threads of its own. In one shared pool, a step that waits for its parts could
/// take up a whole other run meanwhile. WebAssembly has no threads, so there the seeds take turns.
pub fn run_each(
    setup: &Setup,
    seeds: &[u64],
    cores: usize,
    progress: &Progress,
    keep: impl Fn(Run) -> Result<()> + Sync,
) -> Result<()> {
    if cfg!(target_family = "wasm") {
        return seeds
            .iter()
            .try_for_each(|&seed| keep(setup.run(seed, progress)?));
    }
    let (workers, next) = (cores.max(1).min(seeds.len()), AtomicUsize::new(0));
    let work = || {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(cores.max(1) / workers);
        let threads = threads.build().context("cannot start the threads")?;
        while let Some(&seed) = seeds.get(next.fetch_add(1, Relaxed)) {
            keep(threads.install(|| setup.run(seed, progress))?)?;
        }
        anyhow::Ok(())
    };
    let first_error = OnceLock::new();
    thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| {
                if let Err(error) = work() {
                    first_error.get_or_init(|| error);
                    progress.cancel();
                }
            });
        }
    });
    first_error.into_inner().map_or(Ok(()), Err)
}
