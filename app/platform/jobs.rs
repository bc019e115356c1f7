//! Work that goes on beside the editor, which keeps moving.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use anyhow::{Result, anyhow, ensure};

/// Asks for the host to be served and drawn, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// How far a job has got, and whether it is to go on.
#[derive(Default)]
pub struct Progress {
    /// The bits of an `f32`.
    share: AtomicU32,
    /// Whoever cannot look at the share is told of it.
    pub on_share: std::sync::OnceLock<fn(f32)>,
    /// These end the work, if it cannot look whether it is cancelled.
    pub on_cancel: std::sync::Mutex<Vec<Box<dyn FnOnce() + Send>>>,

    /// What imports and batches count their work in.
    pub counted: crowdsketch_navcore::Progress,
}

impl Progress {
    /// The share that is done, from 0 to 1.
    pub fn share(&self) -> f32 {
        f32::from_bits(self.share.load(Relaxed)).max(self.counted.fraction())
    }

    /// Fails once the job is cancelled.
    pub fn reach(&self, share: f64) -> Result<()> {
        self.share.store((share as f32).to_bits(), Relaxed);
        self.on_share.get().inspect(|tell| tell(share as f32));
        ensure!(!self.counted.is_cancelled(), "It was cancelled.");
        Ok(())
    }

    pub fn cancel(&self) {
        let stops = self.on_cancel.lock().map(|mut it| std::mem::take(&mut *it));
        stops.into_iter().flatten().for_each(|stop| stop());
        self.counted.cancel();
    }
}

/// A result that is on its way. Dropping it cancels the work.
pub struct Job<T> {
    pub progress: Arc<Progress>,
    result: Receiver<Result<T>>,
}

impl<T: 'static> Job<T> {
    /// Does the work on a thread of its own.
    #[cfg(not(target_family = "wasm"))]
    pub fn spawn(wake: &Waker, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self
    where
        T: Send,
    {
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let (shared, wake) = (progress.clone(), wake.clone());
        std::thread::spawn(move || sender.send(work(&shared)).map(|()| wake()).is_ok());
        Self { progress, result }
    }

    /// Awaits the work between the page's other doings.
    #[cfg(target_family = "wasm")]
    pub fn spawn(
        wake: &Waker,
        work: impl AsyncFnOnce(&Arc<Progress>) -> Result<T> + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let (shared, wake) = (progress.clone(), wake.clone());
        wasm_bindgen_futures::spawn_local(async move {
            _ = sender.send(work(&shared).await).map(|()| wake())
        });
        Self { progress, result }
    }
}

impl<T> Job<T> {
    pub fn result(&self) -> Option<Result<T>> {
        match self.result.try_recv() {
            Ok(result) => Some(result),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Err(anyhow!("That has stopped on a fault of its own.")))
            }
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Empties a slot whose job has ended. Gives what the job was for, and its result.
pub fn take_finished<Purpose, T>(
    slot: &mut Option<(Purpose, Job<T>)>,
) -> Option<(Purpose, Result<T>)> {
    let result = slot.as_ref()?.1.result()?;
    Some((slot.take()?.0, result))
}

/// What a file dialog comes back with.
pub enum Choice {
    File(PathBuf),
    Cancelled,
    NoDialog,
}
