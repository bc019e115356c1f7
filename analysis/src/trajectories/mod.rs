//! Files of everyone's positions: our CSV, PedPy's text and JuPedSim's SQLite.
//!
//! SQLite is written in C, so on WebAssembly that format gives an error.

#[cfg(not(target_family = "wasm"))]
mod database;
mod read;
mod recorder;
mod text;

use std::io::{self, Write};

use crowdsketch_navcore::scene::Scene;

pub use read::{Frame, Position, Recording, read};
pub use recorder::Recorder;
#[cfg(not(target_family = "wasm"))]
pub use {database::write_database, read::database::read_database};

/// The extensions of the formats that are written.
pub const EXTENSIONS: [&str; 3] = ["csv", "txt", "sqlite"];
#[cfg(target_family = "wasm")]
const NO_SQLITE: &str = "SQLite files do not work in a browser. Use .csv or .txt.";

/// Tells whether files with this extension are read as SQLite.
pub fn is_database(extension: &str) -> bool {
    matches!(extension, "sqlite" | "sqlite3" | "db")
}

/// Writes what `run` records, a frame `every` so many seconds, in the format that one of the [`EXTENSIONS`] names.
pub fn write<T>(
    extension: &str,
    out: &mut dyn Write,
    scene: &Scene,
    every: f64,
    run: impl FnOnce(&mut Recorder) -> io::Result<T>,
) -> io::Result<T> {
    let mut sink: Box<dyn FnMut(&recorder::DueFrame) -> _> = match extension {
        "csv" => Box::new(text::csv(out, scene)?),
        "txt" => Box::new(text::pedpy(out, scene, every)?),
        #[cfg(not(target_family = "wasm"))]
        "sqlite" => return database::write(out, scene, every, run),
        #[cfg(target_family = "wasm")]
        "sqlite" => return Err(io::Error::other(NO_SQLITE)),
        _ => {
            return Err(io::Error::other(
                "give a name that ends in .csv, .txt or .sqlite.",
            ));
        }
    };
    run(&mut Recorder::new(&mut sink, every))
}
