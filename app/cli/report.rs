//! `crowdsketch report`: compares batches.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use crowdsketch_analysis::report;

use super::batch_folder::{Folder, read_batch};
use super::{endings, output};
use crate::platform::files::write_report;

/// Compare batches
#[derive(clap::Args)]
pub struct Args {
    /// A batch's folder for each variant. The others are compared with the first
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The report: .html for people, .json for scripts, or .csv for the charts' numbers
    #[arg(short, long, value_name = "FILE", value_parser = endings::one_of(&report::EXTENSIONS))]
    output: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let names: Vec<String> = args.folders.iter().map(|it| last_name(it)).collect();
    let mut batches = Vec::new();
    for (folder, name) in args.folders.iter().zip(&names) {
        let is_shared = names.iter().filter(|other| *other == name).count() > 1;
        let name = if is_shared {
            folder.display().to_string()
        } else {
            name.clone()
        };
        if Folder::owns(folder, &args.output) {
            bail!(
                "{}: the report would replace part of a batch. Give it another name.",
                args.output.display()
            );
        }
        batches.push(read_batch(name, folder)?);
    }
    write_report(&args.output, &batches)?;
    output::result(
        report::answers(&batches)
            .iter()
            .map(|it| output::plain(it))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

fn last_name(folder: &Path) -> String {
    let full = folder.canonicalize().unwrap_or_default();
    let name = folder.file_name().or(full.file_name());
    name.unwrap_or(folder.as_os_str()).to_string_lossy().into()
}
