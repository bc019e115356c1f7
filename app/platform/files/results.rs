//! Reports and trajectories, in the format that a file's name says.

use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use crowdsketch_analysis::batch::Batch;
use crowdsketch_analysis::report;
use crowdsketch_analysis::trajectories::{Recorder, Recording, is_database, read, write};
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
        #[cfg(not(target_family = "wasm"))]
        "sqlite" => files::write_by_name(path, |draft| {
            crowdsketch_analysis::trajectories::write_database(draft, scene, every, run)
        }),
        format => files::write_with(path, |out| write(format, out, scene, every, run)),
    }
}

/// A long recording takes seconds.
pub fn read_trajectories(path: &Path) -> Result<Recording> {
    let extension = files::extension(path);
    let recording = match is_database(&extension) {
        #[cfg(not(target_family = "wasm"))]
        true => crowdsketch_analysis::trajectories::read_database(path),
        _ => read(&extension, &files::read_bytes(path)?),
    };
    recording.with_context(|| path.display().to_string())
}

#[cfg(test)]
#[test]
fn trajectories_leave_no_draft_and_their_errors_name_the_file() {
    let (folder, scene) = (tempfile::tempdir().unwrap(), Scene::default());
    for name in ["a.csv", "A.TXT", "a.sqlite"] {
        let path = folder.path().join(name);
        write_trajectories(&path, &scene, 1.0, |_| Ok(())).unwrap();
        let error = format!("{:#}", read_trajectories(&path).unwrap_err());
        assert!(error.contains(&format!("{name}: there are no positions")));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}
