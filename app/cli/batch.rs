//! `crowdsketch batch`: one run for each seed, kept in a folder.

use std::path::PathBuf;

use anyhow::{Context, Result};
use crowdsketch_analysis::batch::{self, Setup};
use crowdsketch_analysis::headless;

use super::batch_folder::Folder;
use super::{meter, numbers, output, slurm};
use crate::platform::plans;

/// Run a scene with many seeds, on all cores or on a cluster
#[derive(clap::Args)]
pub struct Args {
    /// The scene file
    scene: PathBuf,
    /// How many seeds to run. Those that DIR already holds are skipped
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000))]
    runs: u64,
    /// Count the seeds from this one [default: the scene's]
    #[arg(long, value_name = "N")]
    first_seed: Option<u64>,
    /// Stop each run after so many simulated seconds
    #[arg(long, value_name = "S", value_parser = numbers::zero_or_more)]
    until: Option<f64>,
    /// Submit the runs as a Slurm job array, and wait for it
    #[arg(long)]
    slurm: bool,
    /// The folder of results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let (name, scene) = (args.scene.display(), plans::read_scene(&args.scene)?);
    let first = args.first_seed.unwrap_or(scene.seed);
    let last = (first.checked_add(args.runs - 1))
        .with_context(|| format!("seeds end at {}. Give a lower --first-seed.", u64::MAX))?;
    let setup = Setup::new(&scene, args.until).with_context(|| name.to_string())?;
    let folder = Folder::claim(&args.output, &setup)?;
    for warning in headless::warnings(&scene) {
        output::warning(format_args!("{name}: {warning}"));
    }
    let seeds = folder.missing(first..=last)?;
    let meter = meter::show(
        "[{bar:30}] {pos} of {len} runs, about {eta} left",
        seeds.len(),
    );
    match args.slurm {
        true => slurm::fill(&folder, &seeds, &meter)?,
        false => folder.fill(&seeds, batch::all_cores(), || meter.inc(1))?,
    }
    meter.finish_and_clear();
    let (ran, skipped) = (seeds.len(), args.runs as usize - seeds.len());
    let folder = args.output.display();
    output::result(format_args!(
        "{folder}: seeds {first} to {last}, {ran} run, {skipped} already there"
    ))
}

/// What each task of a Slurm job runs. Not for people or scripts: it may change
#[derive(clap::Args)]
pub struct TaskArgs {
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    cores: u16,
    folder: PathBuf,
    seeds: Vec<u64>,
}

pub fn run_task(args: TaskArgs) -> Result<()> {
    // The program may have been updated while the task was in the queue.
    let held = Folder::open(&args.folder)?.setup;
    let folder = Folder::claim(&args.folder, &Setup::new(&held.scene, held.until)?)?;
    let seeds = folder.missing(args.seeds)?;
    folder.fill(&seeds, args.cores.into(), || {})
}
