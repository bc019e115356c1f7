//! Reports and trajectories, in the format that a file's name says.

use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail};
use crowdsketch_analysis::batch::Batch;
use crowdsketch_analysis::report;
use crowdsketch_analysis::trajectories::{Recorder, Recording, database, read, text};
use crowdsketch_navcore::scene::Scene;

use crate::platform::files;

pub fn write_report(path: &Path, batches: &[Batch]) -> Result<()> {
    let rendered = report::render(&files::extension(path), batches);
    files::write(path, rendered.with_context(|| path.display().to_string())?)
}

/// Streams what `run` records, a frame `every` so many seconds, in the format that the extension
/// names. The file is replaced only if all goes well.
pub fn write_trajectories<T>(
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

/// A long recording takes seconds.
pub fn read_trajectories(path: &Path) -> Result<Recording> {
    let name = path.display();
    let recording = match files::extension(path).as_str() {
        "sqlite" | "sqlite3" | "db" => read::database::read(path),
        "csv" => read::table::read(&files::read_table_text(path)?),
        "txt" => read::text::read(&files::read_table_text(path)?),
        _ => bail!("{name}: trajectories are read from .csv, .txt and .sqlite files."),
    };
    recording.with_context(|| name.to_string())
}
