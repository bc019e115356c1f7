//! Files of everyone's positions: our CSV, PedPy's text and JuPedSim's SQLite.

mod database;
mod read;
mod recorder;
mod text;

use std::io;
use std::path::Path;

use anyhow::{Result, bail};
use crowdsketch_navcore::scene::Scene;

use crate::files;
pub use read::{Frame, Position, Recording, read};
pub use recorder::Recorder;

pub const EXTENSIONS: [&str; 3] = ["csv", "txt", "sqlite"];

/// Streams what `run` records, a frame `every` so many seconds, in the format that the extension
/// names. The file is replaced only if all goes well.
pub fn write<T>(
    path: &Path,
    scene: &Scene,
    every: f64,
    run: impl FnOnce(&mut Recorder) -> io::Result<T>,
) -> Result<T> {
    match files::extension(path).as_str() {
        "csv" => files::write_with(path, |out| {
            run(&mut Recorder::new(&mut text::Csv::new(out, scene)?, every))
        }),
        "txt" => files::write_with(path, |out| {
            run(&mut Recorder::new(
                &mut text::PedPy::new(out, scene, every)?,
                every,
            ))
        }),
        "sqlite" => files::write_by_name(path, |draft| {
            let mut database = database::JuPedSim::new(draft, scene, every)?;
            let value = run(&mut Recorder::new(&mut database, every))?;
            database.finish().map(|()| value)
        }),
        _ => bail!(
            "{}: give a name that ends in .csv, .txt or .sqlite.",
            path.display()
        ),
    }
}
