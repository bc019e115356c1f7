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

/// The largest text file, in bytes. It is read whole.
const LARGEST_TEXT: u64 = 1 << 30;

/// A long recording takes seconds.
pub fn read(path: &Path) -> Result<Recording> {
    let name = path.display();
    let recording = match files::extension(path).as_str() {
        "sqlite" | "sqlite3" | "db" => database::read(path),
        "csv" => table::read(&text_of(path)?),
        "txt" => text::read(&text_of(path)?),
        _ => bail!("{name}: trajectories are read from .csv, .txt and .sqlite files."),
    };
    recording.with_context(|| name.to_string())
}

fn text_of(path: &Path) -> Result<String> {
    if path.metadata().is_ok_and(|it| it.len() > LARGEST_TEXT) {
        bail!(
            "{}: this file is over the limit of 1 GB. Export fewer frames.",
            path.display()
        );
    }
    // Laboratory files have comments in any encoding, and their numbers are ASCII in all of them.
    files::read_text(path)
        .or_else(|_| Ok(String::from_utf8_lossy(&files::read_bytes(path)?).into_owned()))
}
