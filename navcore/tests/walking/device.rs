//! Puts trials on the graphics device: those inside [`on_gpu`], or all of them if `CROWDSKETCH_TEST_GPU` is set.
//!
//! Each step waits for the device twice, so a software driver on a busy machine makes them very slow.

use std::cell::Cell;
use std::sync::LazyLock;

use crowdsketch_navcore::{Gpu, GpuError, STEP, Simulation};

/// One for all tests, so that the shaders are compiled once.
pub static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::open().unwrap());

thread_local! {
    static IS_WANTED: Cell<bool> = Cell::new(std::env::var_os("CROWDSKETCH_TEST_GPU").is_some());
}

fn on<T>(gpu: bool, trials: impl FnOnce() -> T) -> T {
    let before = IS_WANTED.replace(gpu);
    let outcome = trials();
    IS_WANTED.set(before);
    outcome
}

pub fn on_gpu<T>(trials: impl FnOnce() -> T) -> T {
    on(true, trials)
}

pub fn on_cpu<T>(trials: impl FnOnce() -> T) -> T {
    on(false, trials)
}

pub fn choose(simulation: &mut Simulation) {
    if IS_WANTED.get() {
        simulation.use_gpu(&GPU);
    }
}

/// Fails unless the run was where it was meant to be.
pub fn confirm(simulation: &Simulation) {
    if IS_WANTED.get() && !matches!(simulation.fallback(), Some(GpuError::Unsupported(_))) {
        assert_all_on_gpu(simulation);
    }
}

pub fn assert_all_on_gpu(simulation: &Simulation) {
    let steps = (simulation.time() / STEP).round() as u32;
    assert_eq!(simulation.fallback(), None);
    assert!(simulation.is_on_gpu() && simulation.steps_on_gpu() == steps);
}
