//! The host's side of playback: what steps the runs that the editor shows.

mod engine;
mod metrics;
mod runner;

#[cfg(target_family = "wasm")]
pub use runner::FAULT;
pub use runner::Runner;
