//! Reads trajectories: our own, a laboratory's or JuPedSim's.

pub mod database;
mod recording;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;

pub use recording::{Frame, Position, Recording};
