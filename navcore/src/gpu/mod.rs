//! The crowd on a graphics device.
//!
//! The device keeps the people between steps, and bins, steers and moves them. Plans stay with the
//! host. After each step the device lends it the few whom a plan may concern: those near an exit, a
//! gate, a counter or an entrance, those whose plan is due, and the members of a group that is being
//! led. To the plans these are the whole crowd. The host hands them in again for the next step,
//! with any newcomers and without those who have left.

mod atlas;
mod beliefs;
mod brief;
mod device;
mod errand;
mod kernels;
mod portrait;
mod residents;
mod roster;
mod shelf;
mod traits;

pub(crate) use atlas::World;
pub use device::{Gpu, GpuError};
pub use portrait::GpuSnapshot;
pub(crate) use residents::Residents;
pub(crate) use traits::Traits;
