//! Keeps a run on the processor that is asked for.

use std::sync::LazyLock;

use crowdsketch_navcore::{Gpu, GpuError, Playback, Simulation};

use crate::editor::playback::{ActiveBackend, Backend, Fallback, ShownCrowd};

/// The device for runs that no window draws. They share it, so that the shaders are compiled once.
static UNSEEN: LazyLock<Result<Gpu, GpuError>> =
    LazyLock::new(|| match cfg!(target_family = "wasm") {
        // The step waits for the device, which a browser does not allow.
        true => Err(GpuError::Missing),
        false => Gpu::open(),
    });

#[derive(Default)]
pub(super) struct Engine {
    /// The device that the window draws on.
    pub screen: Option<Gpu>,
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
        let device = || self.screen.clone().map_or_else(|| UNSEEN.clone(), Ok);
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
    pub fn look(&self, simulation: &Simulation, needs_everyone: bool) -> ShownCrowd {
        let stays = !needs_everyone && self.screen.as_ref() == self.device();
        match stays.then(|| simulation.gpu_snapshot()).flatten() {
            Some((snapshot, gpu_snapshot)) => ShownCrowd::new(snapshot, Some(gpu_snapshot)),
            None => ShownCrowd::new(simulation.snapshot(), None),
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
