//! Reads trajectories: our own, a laboratory's or JuPedSim's.

mod database;
mod recording;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::files;
pub use recording::{Frame, Position, Recording};

/// A long recording takes seconds.
pub fn read(path: &Path) -> Result<Recording> {
    let name = path.display();
    let recording = match files::extension(path).as_str() {
        "sqlite" | "sqlite3" | "db" => database::read(path),
        "csv" => table::read(&files::read_table_text(path)?),
        "txt" => text::read(&files::read_table_text(path)?),
        _ => bail!("{name}: trajectories are read from .csv, .txt and .sqlite files."),
    };
    recording.with_context(|| name.to_string())
}
