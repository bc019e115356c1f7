//! The crowd on a graphics device.
//!
//! The device keeps the people between steps, and bins, steers and moves them. Behaviour stays with
//! the host. After each step it reads back the few whom that may concern: those near an exit, a gate,
//! a counter or an entrance, those who are due for a decision, and the members of a group that is being
//! led. To `behaviour` these are the whole crowd. The host uploads them again for the next step,
//! with any newcomers and without those who have left.

mod batch;
mod beliefs;
mod buffer;
mod crowd;
mod device;
mod kernels;
mod people_buffers;
mod snapshot;
mod status;
#[cfg(test)]
mod tests;
mod uniforms;
mod world_buffers;

pub(crate) use crowd::GpuCrowd;
pub use device::{Gpu, GpuError};
pub use snapshot::{GpuSnapshot, PersonInstance};
pub(crate) use status::Status;
pub(crate) use world_buffers::World;
