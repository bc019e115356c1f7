//! Time in a run is counted in whole steps.

/// The seconds that one step of a simulation takes.
pub const STEP: f64 = 0.1;

const STEPS_A_SECOND: f64 = 10.0;

/// A step that never comes.
pub(crate) const NEVER: u32 = u32::MAX;

/// The first step that is not before `seconds`.
pub(crate) const fn steps(seconds: f64) -> u32 {
    (seconds * STEPS_A_SECOND - 1e-5).ceil() as u32
}

/// Divides, so that step 3 is at 0.3 s and not at 0.30000000000000004 s.
pub(crate) fn seconds(steps: u32) -> f64 {
    f64::from(steps) / STEPS_A_SECOND
}
