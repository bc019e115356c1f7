//! Compares batches: a page for people, JSON for scripts, and the charts' numbers as CSV.

mod answer;
mod assumptions;
mod cautions;
mod chart;
mod json;
mod map;
mod page;
mod table;
mod unserved;
mod variant;
mod wording;

use std::path::Path;

use anyhow::{Result, bail};

use crate::batch::Batch;
use crate::{files, measure};
use variant::Variant;

pub const EXTENSIONS: [&str; 3] = ["html", "json", "csv"];

/// In the format that the extension names. The first batch is the one that the others are held against.
pub fn write(path: &Path, batches: &[Batch]) -> Result<()> {
    let variants: Vec<Variant> = batches.iter().map(Variant::new).collect();
    match files::extension(path).as_str() {
        "html" => files::write(path, page::render(&variants)?),
        "json" => files::write(path, json::render(&variants)),
        "csv" => {
            let curves: Vec<_> = variants.iter().map(Variant::mean_curves).collect();
            let names = variants.iter().map(|it| it.name);
            let named: Vec<_> = names.zip(curves.iter().map(Vec::as_slice)).collect();
            files::write_with(path, |out| measure::write_csv(out, &named))
        }
        _ => bail!(
            "{}: give a name that ends in .html, .json or .csv.",
            path.display()
        ),
    }
}

/// The sentences that the page leads with.
pub fn answers(batches: &[Batch]) -> Vec<String> {
    let variants: Vec<Variant> = batches.iter().map(Variant::new).collect();
    let answers = answer::answers(&variants).into_iter();
    let lines = answers.flat_map(|it| [it.headline, it.detail]);
    lines.chain(cautions::cautions(&variants)).collect()
}
