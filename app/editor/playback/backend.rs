//! Which processor steps the crowd, and what is said when the graphics device cannot.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};

use crowdsketch_analysis::words;
use crowdsketch_navcore::{Gpu, GpuError, Playback, STEP, Simulation};
use serde::{Deserialize, Serialize};

use super::shown::Shown;

/// For runs that no window draws. They share it, so that the shaders are compiled once.
static UNSEEN: LazyLock<Result<Gpu, GpuError>> = LazyLock::new(Gpu::open);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Backend {
    #[default]
    Cpu,
    Gpu,
}

/// Why the CPU has a run that was meant for the graphics device, and from which step on.
#[derive(Clone, Debug, PartialEq)]
pub struct Fallback {
    reason: GpuError,
    since: u32,
}

impl Fallback {
    pub fn of(simulation: &Simulation) -> Option<Self> {
        Some(Self {
            reason: simulation.fallback()?.clone(),
            since: simulation.steps_on_gpu(),
        })
    }

    pub fn sentence(&self) -> String {
        words::capitalised(&self.to_string())
    }
}

impl From<GpuError> for Fallback {
    fn from(reason: GpuError) -> Self {
        Self { reason, since: 0 }
    }
}

impl fmt::Display for Fallback {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, so the CPU takes this run", self.reason)?;
        if self.since > 0 {
            write!(out, " from {:.1} s on", f64::from(self.since) * STEP)?;
        }
        write!(out, ".")
    }
}

/// Where a run really is.
#[derive(Clone, Debug, PartialEq)]
pub enum ActiveBackend {
    Cpu,
    /// With the device's name.
    Gpu(String),
    FellBack(Fallback),
}

impl ActiveBackend {
    /// A fallback for another reason than the one before.
    pub(super) fn news_since(&self, before: &Self) -> Option<&Fallback> {
        match (self, before) {
            (Self::FellBack(now), Self::FellBack(then)) if now.reason == then.reason => None,
            (Self::FellBack(now), _) => Some(now),
            _ => None,
        }
    }
}

/// What the simulation's thread knows of the window.
#[derive(Clone, Default)]
pub struct Screen {
    pub gpu: Option<Gpu>,
    /// Whether the last picture could have left its people on that device.
    pub takes_portraits: Arc<AtomicBool>,
}

/// Keeps a run on the processor that is wished for.
#[derive(Default)]
pub(super) struct Engine {
    pub screen: Screen,
    /// What the run was given, if it is meant for a graphics device.
    given: Option<Result<Gpu, GpuError>>,
}

impl Engine {
    /// A new run is on the CPU.
    pub fn forget_run(&mut self) {
        self.given = None;
    }

    /// Says whether the run has had to go back to its start.
    pub fn put_on(&mut self, backend: Backend, playback: &mut Playback) -> bool {
        if (backend == Backend::Gpu) == self.given.is_some() {
            return false;
        }
        let had_device = self.device().is_some();
        let device = || self.screen.gpu.clone().map_or_else(|| UNSEEN.clone(), Ok);
        self.given = (backend == Backend::Gpu).then(device);
        let moves = had_device || self.device().is_some();
        if moves {
            playback.set_gpu(self.device().cloned());
        }
        moves
    }

    fn device(&self) -> Option<&Gpu> {
        self.given.as_ref()?.as_ref().ok()
    }

    /// Leaves the crowd on the device, if it can be drawn from there and no measure `needs_everyone`.
    pub fn look(&self, simulation: &Simulation, needs_everyone: bool) -> Shown {
        let stays = !needs_everyone
            && self.screen.takes_portraits.load(Relaxed)
            && self.screen.gpu.as_ref() == self.device();
        match stays.then(|| simulation.gpu_snapshot()).flatten() {
            Some((snapshot, gpu_snapshot)) => Shown::new(snapshot, Some(gpu_snapshot)),
            None => Shown::new(simulation.snapshot(), None),
        }
    }

    pub fn active_backend(&self, simulation: &Simulation) -> ActiveBackend {
        match (&self.given, Fallback::of(simulation)) {
            (None, _) => ActiveBackend::Cpu,
            (Some(Err(reason)), _) => ActiveBackend::FellBack(reason.clone().into()),
            (_, Some(fallback)) => ActiveBackend::FellBack(fallback),
            (Some(Ok(gpu)), None) => ActiveBackend::Gpu(gpu.name()),
        }
    }
}
