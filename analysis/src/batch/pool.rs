//! Shares seeds out among the cores.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;

use anyhow::{Context, Result, ensure};

use super::{Run, Setup, tally};

/// How far some batches have come, for another thread to watch.
#[derive(Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    pub fn total(&self) -> usize {
        self.total.load(Relaxed)
    }

    /// Ends the runs within a step.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    pub fn add(&self, done: usize, total: usize) {
        self.total.fetch_add(total, Relaxed);
        self.done.fetch_add(done, Relaxed);
    }
}

/// Hands each run to `keep` as it ends. The first error ends them all.
///
/// Each worker has threads of its own. In one shared pool, a step that waits for its parts could
/// take up a whole other run meanwhile.
pub fn run_each(
    setup: &Setup,
    seeds: &[u64],
    cores: usize,
    progress: &Progress,
    keep: impl Fn(Run) -> Result<()> + Sync,
) -> Result<()> {
    progress.add(0, seeds.len());
    let (workers, next) = (cores.min(seeds.len()), AtomicUsize::new(0));
    let go_on = || {
        ensure!(
            !progress.is_cancelled.load(Relaxed),
            "the runs were cancelled"
        );
        Ok(())
    };
    let work = || {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(cores / workers);
        let threads = threads.build().context("cannot start the threads")?;
        while let Some(&seed) = seeds.get(next.fetch_add(1, Relaxed)) {
            keep(threads.install(|| tally::run(setup, seed, go_on))?)?;
            progress.add(1, 0);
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
