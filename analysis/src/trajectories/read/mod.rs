//! Reads trajectories: our own, a laboratory's or JuPedSim's.

pub mod database;
mod recording;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;

use std::path::Path;

use anyhow::{Context, Result, bail};
pub use recording::{Frame, Position, Recording};
