//! Reads trajectories: our own, a laboratory's or JuPedSim's.

#[cfg(not(target_family = "wasm"))]
pub(super) mod database;
mod recording;
mod table;
#[cfg(test)]
mod tests;
mod text;

use anyhow::{Result, bail};

use crate::table_text;
pub use recording::{Frame, Position, Recording};

/// Reads a file's bytes in the format that its `extension` names. A long recording takes seconds.
pub fn read(extension: &str, bytes: &[u8]) -> Result<Recording> {
    match extension {
        "csv" => table::read(&table_text(bytes)?),
        "txt" => text::read(&table_text(bytes)?),
        #[cfg(not(target_family = "wasm"))]
        _ if super::is_database(extension) => database::read(bytes),
        #[cfg(target_family = "wasm")]
        _ if super::is_database(extension) => bail!(super::NO_SQLITE),
        _ => bail!("trajectories are read from .csv, .txt and .sqlite files."),
    }
}
