//! The host's side of playback: what steps the runs that the editor shows.

mod engine;
mod metrics;
mod runner;

pub use runner::Runner;
