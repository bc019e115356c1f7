//! Fits the scene on the editor to a table of measured counts.

use std::path::Path;

use anyhow::{Context, Result};
use crowdsketch_analysis::counts::{self, Verdict};
use crowdsketch_navcore::fit;
use crowdsketch_navcore::scene::Scene;

use crate::platform::files;
use crate::platform::jobs::Progress;

pub const EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];

pub fn fit_to(table: &Path, scene: &Scene, progress: &Progress) -> Result<Verdict> {
    let text = files::read_table_text(table)?;
    let table = counts::read(&text, scene, None).with_context(|| table.display().to_string())?;
    let mut scene = scene.clone();
    scene.counts = table.counts;
    let fit = fit(&scene, &|share| progress.reach(share).is_ok());
    Ok(Verdict {
        fit: fit.context("Not fitted")?,
        start: table.start,
        notes: table.notes,
    })
}
