//! Fits the scene on the editor to a table of measured counts.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use crowdsketch_analysis::counts::{self, Verdict};
use crowdsketch_navcore::fit;
use crowdsketch_navcore::scene::Scene;

use super::products::Progress;
use crate::platform::files;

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

/// A `.csv` may also be a recording, whose first line names `x` and `y`.
pub fn is_a_table(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(512).read_to_end(&mut head));
    head.retain(|&byte| byte != 0);
    let line = head
        .split(|byte| b"\r\n".contains(byte))
        .next()
        .unwrap_or_default();
    let names = |name: &[u8]| {
        let mut words = line.split(|byte| !byte.is_ascii_alphanumeric());
        words.any(|word| word.eq_ignore_ascii_case(name))
    };
    read.is_ok()
        && matches!(&*files::extension(path), "csv" | "tsv")
        && !(names(b"x") && names(b"y"))
}
