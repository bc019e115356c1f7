//! `crowdsketch run`: a scene's run with no window.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{STEP, Simulation, Summary, check};
use serde::Serialize;

use super::trajectories::Trajectories;
use super::{meter, numbers, output};
use crate::{files, plans};

/// Run a scene with no window, as fast as possible
#[derive(clap::Args)]
pub struct Args {
    scene: PathBuf,
    /// Use this seed in place of the scene's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop after so many simulated seconds
    #[arg(long, value_name = "S", value_parser = numbers::zero_or_more)]
    until: Option<f64>,
    /// Use so many threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Write everyone's positions to this .csv file
    #[arg(long, value_name = "FILE", value_parser = csv_file)]
    trajectories: Option<PathBuf>,
    /// Seconds between the positions that are written
    #[arg(long, value_name = "S", default_value_t = 0.1, value_parser = numbers::above_zero)]
    every: f64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

fn csv_file(text: &str) -> Result<PathBuf, &'static str> {
    let extension = Path::new(text).extension().unwrap_or_default();
    match extension.eq_ignore_ascii_case("csv") {
        true => Ok(text.into()),
        false => Err("give a name that ends in .csv"),
    }
}

#[derive(Serialize)]
struct Outcome {
    backend: &'static str,
    simulated_s: f64,
    wall_s: f64,
    #[serde(flatten)]
    summary: Summary,
}

pub fn run(args: Args) -> Result<()> {
    let mut scene = plans::read_scene(&args.scene)?;
    scene.seed = args.seed.unwrap_or(scene.seed);
    let threads = rayon::ThreadPoolBuilder::new().num_threads(args.threads.map_or(0, usize::from));
    let threads = threads.build().context("cannot start the threads")?;
    let outcome = threads.install(|| simulate(&scene, &args))?;
    match args.json {
        true => output::result(serde_json::to_string(&outcome)?),
        false => print(&outcome),
    }
}

fn simulate(scene: &Scene, args: &Args) -> Result<Outcome> {
    let name = args.scene.display();
    let mut simulation = Simulation::new(scene).with_context(|| name.to_string())?;
    if let (Some(entrance), None) = (simulation.never_stopping_entrance(), args.until) {
        bail!(
            "{name}: {entrance} never stops, so the run would not end. Give --until, or a `count`."
        );
    }
    for problem in check(scene).problems {
        output::warning(format_args!("{name}: {}", problem.message));
    }
    let wall = match &args.trajectories {
        None => step_to_end(&mut simulation, args.until, |_| Ok(()))?,
        Some(path) if files::is_same(path, &args.scene) => {
            bail!("{name}: the trajectories would replace the scene. Give them another name.")
        }
        Some(path) => files::write_with(path, |out| {
            let mut trajectories = Trajectories::new(out, scene, args.every)?;
            step_to_end(&mut simulation, args.until, |now| trajectories.record(now))
        })?,
    };
    Ok(Outcome {
        backend: "cpu",
        simulated_s: (simulation.time() * 1e6).round() / 1e6,
        wall_s: wall.as_secs_f64(),
        summary: simulation.summary(),
    })
}

/// Shows `record` every state from the first to the last. Returns the time spent on steps alone.
fn step_to_end(
    simulation: &mut Simulation,
    until: Option<f64>,
    mut record: impl FnMut(&Simulation) -> io::Result<()>,
) -> io::Result<Duration> {
    let seconds = AtomicU64::new(0);
    let status = || format!("Simulated: {} s", seconds.load(Relaxed));
    let end = until.unwrap_or(f64::INFINITY) - STEP / 1000.0;
    meter::showing(status, || {
        let mut wall = Duration::ZERO;
        record(simulation)?;
        while simulation.time() < end && !simulation.is_finished() {
            let start = Instant::now();
            simulation.step();
            wall += start.elapsed();
            record(simulation)?;
            seconds.store(simulation.time() as u64, Relaxed);
        }
        Ok(wall)
    })
}

fn print(outcome: &Outcome) -> Result<()> {
    let (summary, simulated, wall) = (&outcome.summary, outcome.simulated_s, outcome.wall_s);
    let last = summary.last_left_s;
    let last = last.map_or(String::new(), |time| format!(", the last at {time:.1} s"));
    let mut lines = vec![
        format!("Simulated:       {simulated:.1} s, in {wall:.2} s"),
        format!("People:          {}", summary.spawned),
        format!("Left:            {}{last}", summary.left),
        format!("Remaining:       {}", summary.remaining),
        format!("Stuck:           {}", summary.stuck),
        format!("Waiting outside: {}", summary.waiting_outside),
    ];
    for (title, counts) in [("Exits:", &summary.exits), ("Counters:", &summary.counters)] {
        lines.extend((!counts.is_empty()).then(|| title.into()));
        let line = |(name, count): (&String, _)| format!("{count:8}  {}", output::plain(name));
        lines.extend(counts.iter().map(line));
    }
    output::result(lines.join("\n"))
}
