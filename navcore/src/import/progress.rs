//! How far an import has come, and the way to stop it.

use std::sync::atomic::Ordering::Relaxed;

use super::error::{Result, refuse};
use crate::progress::Progress;

/// The share of an import that reading the file is taken to be.
pub(super) const READ: f32 = 0.6;

impl Progress {
    pub(super) fn reach(&self, fraction: f32) -> Result<()> {
        const PIECES: usize = 10_000;
        self.total.store(PIECES, Relaxed);
        self.done
            .store((fraction * PIECES as f32) as usize, Relaxed);
        self.go_on()
    }

    /// Notes that so much of the file has been read.
    pub(super) fn read(&self, done: usize, total: usize) -> Result<()> {
        self.reach(READ * done as f32 / total.max(1) as f32)
    }

    pub(super) fn go_on(&self) -> Result<()> {
        if self.is_cancelled() {
            return refuse("the import was cancelled.");
        }
        Ok(())
    }
}
