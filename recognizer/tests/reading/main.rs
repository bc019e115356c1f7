//! The library's promises, through its public interface.

mod bad_input;
mod built_in;
#[path = "../../examples/train/generated/mod.rs"]
mod generated;
mod invariance;
mod shapes;
mod teaching;
