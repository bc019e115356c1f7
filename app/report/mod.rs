//! Compares batches: a page for people, JSON for scripts, and the charts' numbers as CSV.

mod answer;
mod assumptions;
mod chart;
mod map;
mod page;
mod table;
mod variant;
mod wording;

use std::path::Path;

use anyhow::{Result, bail};
use serde_json::{Value, json};

use crate::batch::Batch;
use crate::{files, measure, statistics};
use variant::Variant;

/// Of the report for scripts.
const VERSION: u64 = 1;

pub const EXTENSIONS: [&str; 3] = ["html", "json", "csv"];

/// In the format that the extension names. The first batch is the one that the others are held against.
pub fn write(path: &Path, batches: &[Batch]) -> Result<()> {
    let variants: Vec<Variant> = batches.iter().map(Variant::new).collect();
    match files::extension(path).as_str() {
        "html" => files::write(path, page::render(&variants)?),
        "json" => {
            let variants: Vec<Value> = variants.iter().map(figures).collect();
            files::write(
                path,
                format!("{:#}\n", json!({"version": VERSION, "variants": variants})),
            )
        }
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
    lines.chain(answer::cautions(&variants)).collect()
}

fn figures(variant: &Variant) -> Value {
    let times = &variant.clearances;
    let clearance = statistics::mean(times).zip(statistics::percentile(times, 95.0));
    json!({
        "name": variant.name,
        "runs": variant.runs.len(),
        "unfinished": variant.unfinished.len(),
        "clearance_s": clearance.map(|(mean, p95)| json!({"mean": mean, "p95": p95})),
        "peak_density": variant.peak().map(|(_, peak)| peak),
    })
}
