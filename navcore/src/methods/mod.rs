//! Other ways to steer and to move, for comparison with our own. `docs/validation.md` compares them.
//!
//! Each takes the place of one phase of a step, and none is touched unless the scene asks for it.

mod grid;
mod motion;

pub use grid::FlowField;
pub(crate) use grid::Grid;
pub(crate) use motion::move_by;
