//! How far a long task has come, and the way to stop it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The state of an import or of some batches, shared between the threads that work and one that watches.
#[derive(Debug, Default)]
pub struct Progress {
    pub(crate) done: AtomicUsize,
    pub(crate) total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    /// Returns how many pieces of work are done. A batch counts its runs.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// Returns the share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.done() as f32 / self.total.load(Relaxed).max(1) as f32
    }

    /// Adds to the pieces of work that are done, and to those that there are in all.
    pub fn add(&self, done: usize, total: usize) {
        self.total.fetch_add(total, Relaxed);
        self.done.fetch_add(done, Relaxed);
    }

    /// Makes the work end soon, with an error.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Tells whether the work is to end.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
