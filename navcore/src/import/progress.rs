//! How far an import has come, and the way to stop it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use super::error::{Result, refuse};

/// The share of an import that reading the file is taken to be.
pub(super) const READ: f32 = 0.6;

/// Shared between the thread that imports and the one that watches.
#[derive(Debug, Default)]
pub struct Progress {
    fraction: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    /// From 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.fraction.load(Relaxed))
    }

    /// Makes the import end soon, with an error.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(super) fn reach(&self, fraction: f32) -> Result<()> {
        self.fraction.store(fraction.to_bits(), Relaxed);
        self.go_on()
    }

    /// Notes that so much of the file has been read.
    pub(super) fn read(&self, done: usize, total: usize) -> Result<()> {
        self.reach(READ * done as f32 / total.max(1) as f32)
    }

    pub(super) fn go_on(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            return refuse("the import was cancelled.");
        }
        Ok(())
    }
}
