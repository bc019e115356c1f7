//! A graphics device, and what can go wrong with it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use wgpu::{DeviceType, ErrorFilter};

use super::kernels::Kernels;

/// Why a run cannot use a graphics device, or cannot go on there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// There is no driver, or no device that it can use.
    #[error("no graphics device was found")]
    Missing,
    /// The device lacks something that the shaders need.
    #[error("the graphics device cannot run the crowd's shaders")]
    Unfit,
    /// The crowd, the mesh or the routes need a larger buffer than the device allows.
    #[error("the scene needs a buffer of {needed} MB, and the graphics device allows {allowed} MB")]
    #[non_exhaustive]
    TooLarge {
        /// Megabytes.
        needed: u64,
        /// Megabytes.
        allowed: u64,
    },
    /// The scene uses something that runs only on the CPU.
    #[error("{0} runs only on the CPU")]
    Unsupported(&'static str),
    /// It was unplugged, reset or destroyed.
    #[error("the graphics device was lost")]
    Lost,
    /// It refused some work, as it does when its memory is full.
    #[error("the graphics device failed: {0}")]
    Failed(String),
}

/// A graphics device that runs can step on. Copies are handles to the same device, and only they are equal.
#[derive(Clone, Debug)]
pub struct Gpu(Arc<Handles>);

#[derive(Debug)]
struct Handles {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The most people that one submission moves.
    max_dispatch: u32,
    /// Compiled when they are first needed.
    kernels: OnceLock<Result<Kernels, GpuError>>,
    /// Held to submit.
    turn: Mutex<()>,
}

impl PartialEq for Gpu {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Gpu {
    /// The most powerful device of this machine, for runs alone. The variables `WGPU_BACKEND` and
    /// `WGPU_POWER_PREF` choose another.
    pub fn open() -> Result<Self, GpuError> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags = wgpu::InstanceFlags::empty();
        let instance = wgpu::Instance::new(descriptor.with_env());
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| GpuError::Missing)?;
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| GpuError::Failed(error.to_string()))?;
        Ok(Self::with_max_dispatch(device, queue, 1 << 21))
    }

    /// A device that also draws. Steps are cut into short submissions, one at a time, so that a
    /// frame never waits behind a whole step of a large crowd.
    pub fn shared(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let max_dispatch = match device.adapter_info().device_type {
            DeviceType::DiscreteGpu => 1 << 21,
            DeviceType::Cpu => 1 << 12,
            _ => 1 << 17,
        };
        Self::with_max_dispatch(device.clone(), queue.clone(), max_dispatch)
    }

    fn with_max_dispatch(device: wgpu::Device, queue: wgpu::Queue, max_dispatch: u32) -> Self {
        Self(Arc::new(Handles {
            device,
            queue,
            max_dispatch,
            kernels: OnceLock::new(),
            turn: Mutex::new(()),
        }))
    }

    /// What its driver calls it.
    pub fn name(&self) -> String {
        self.device().adapter_info().name
    }

    /// Does something while no run submits work. A surface can be configured only then.
    pub fn undisturbed<T>(&self, act: impl FnOnce() -> T) -> T {
        let _turn = self.0.turn.lock().unwrap_or_else(PoisonError::into_inner);
        act()
    }

    pub(super) fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    pub(super) fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    pub(super) fn max_dispatch(&self) -> u32 {
        self.0.max_dispatch
    }

    pub(super) fn kernels(&self) -> Result<&Kernels, GpuError> {
        let compile = || self.guarded(|| Kernels::new(self.device()).ok_or(GpuError::Unfit));
        let kernels = self.0.kernels.get_or_init(compile);
        kernels.as_ref().map_err(Clone::clone)
    }

    /// Compiles the shaders, unless that is done.
    pub(crate) fn prepare(&self) -> Result<(), GpuError> {
        self.kernels().map(drop)
    }

    /// Catches the errors of some work, which wgpu would otherwise panic on or lay at the door of whoever shares the device.
    pub(super) fn guarded<T>(
        &self,
        work: impl FnOnce() -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        let filters = [
            ErrorFilter::Internal,
            ErrorFilter::Validation,
            ErrorFilter::OutOfMemory,
        ];
        let scopes = filters.map(|filter| self.device().push_error_scope(filter));
        let outcome = work();
        let errors = scopes.into_iter().rev();
        let errors = errors.filter_map(|scope| pollster::block_on(scope.pop()));
        match errors.reduce(|first, _| first) {
            None => outcome,
            Some(_) if self.is_lost() => Err(GpuError::Lost),
            Some(error) => {
                let text = error.to_string();
                let words: Vec<&str> = text.split_whitespace().collect();
                Err(GpuError::Failed(words.join(" ")))
            }
        }
    }

    /// A lost device raises no errors of its own, but all that it makes is invalid.
    fn is_lost(&self) -> bool {
        let _scope = self.device().push_error_scope(ErrorFilter::Validation);
        let probe = self.device().create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 4,
            usage: wgpu::BufferUsages::MAP_WRITE,
            mapped_at_creation: true,
        });
        probe.get_mapped_range(..).is_err()
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        let commands = encoder.finish();
        self.undisturbed(|| self.queue().submit([commands]))
    }

    pub(super) fn wait_for(&self, submission: wgpu::SubmissionIndex) -> Result<(), GpuError> {
        let wait = wgpu::PollType::Wait {
            submission_index: Some(submission),
            timeout: None,
        };
        // wgpu panics if the driver loses the device during the wait.
        match catch_unwind(AssertUnwindSafe(|| self.device().poll(wait))) {
            Ok(Ok(_)) => Ok(()),
            _ => Err(GpuError::Lost),
        }
    }
}
