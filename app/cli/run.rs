//! `crowdsketch run`: a scene's run with no window.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use anyhow::{Context, Result};
use crowdsketch_navcore::scene::{Navigator, Scene};
use crowdsketch_navcore::{Gpu, Simulation, Summary};
use serde::Serialize;

use super::{clashes, endings, meter, numbers, output};
use crate::measure::{self, Sampler};
use crate::player::{Backend, Fallback};
use crate::{files, headless, plans, trajectories};

/// Run a scene with no window, as fast as possible
#[derive(clap::Args)]
pub struct Args {
    /// The scene file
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
    /// Where to step the crowd. If the graphics device cannot, the CPU does, with a warning
    #[arg(long, value_enum, default_value_t = Backend::Cpu)]
    backend: Backend,
    /// Steer by this navigator in place of the scene's
    #[arg(long, value_parser = ["navmesh", "grid"])]
    navigator: Option<String>,
    /// Write everyone's positions to this file: .csv, .txt (PedPy) or .sqlite (JuPedSim)
    #[arg(long, value_name = "FILE", value_parser = endings::one_of(&trajectories::EXTENSIONS))]
    trajectories: Option<PathBuf>,
    /// Seconds between the positions that are written
    #[arg(long, value_name = "S", default_value_t = 0.1, value_parser = numbers::interval)]
    every: f64,
    /// Write the charts' numbers, for each second, to this .csv file
    #[arg(long, value_name = "FILE", value_parser = endings::one_of(&["csv"]))]
    measures: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Outcome {
    backend: Backend,
    simulated_s: f64,
    wall_s: f64,
    #[serde(flatten)]
    summary: Summary,
}

pub fn run(args: Args) -> Result<()> {
    let mut scene = plans::read_scene(&args.scene)?;
    scene.seed = args.seed.unwrap_or(scene.seed);
    scene.navigator = match args.navigator.as_deref() {
        None => scene.navigator,
        Some("grid") => Navigator::Grid,
        Some(_) => Navigator::Navmesh,
    };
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
    let mut simulation = headless::start(scene, args.until).with_context(|| name.to_string())?;
    let outputs = [args.trajectories.as_deref(), args.measures.as_deref()];
    clashes::refuse(&[(&args.scene, "the scene")], outputs.into_iter().flatten())?;
    for warning in headless::warnings(scene) {
        output::warning(format_args!("{name}: {warning}"));
    }
    if args.backend == Backend::Gpu {
        use_gpu(&mut simulation);
    }
    let mut sampler = args.measures.as_ref().map(|_| Sampler::default());
    let mut run = |record: &mut dyn FnMut(&Simulation) -> io::Result<()>| {
        step_to_end(&mut simulation, args.until, |now| {
            if let Some(sampler) = &mut sampler {
                sampler.observe(scene, now, headless::is_over(now, args.until));
            }
            record(now)
        })
    };
    let wall = match &args.trajectories {
        None => run(&mut |_| Ok(()))?,
        Some(path) => {
            if scene.level_count() > 1 && files::extension(path) == "sqlite" {
                output::warning("JuPedSim's format has no levels, so they lie over each other.");
            }
            trajectories::write(path, scene, args.every, |it| run(&mut |now| it.record(now)))?
        }
    };
    if let Some(fallback) = Fallback::of(&simulation) {
        output::warning(format_args!("{fallback}"));
    }
    if let (Some(path), Some(sampler)) = (&args.measures, sampler) {
        let variant = args.scene.file_stem().unwrap_or_default().to_string_lossy();
        let curves = measure::curves(&sampler.samples);
        files::write_with(path, |out| measure::write_csv(out, &[(&variant, &curves)]))?;
    }
    Ok(Outcome {
        backend: match simulation.is_on_gpu() {
            true => Backend::Gpu,
            false => Backend::Cpu,
        },
        simulated_s: (simulation.time() * 1e6).round() / 1e6,
        wall_s: wall.as_secs_f64(),
        summary: simulation.summary(),
    })
}

fn use_gpu(simulation: &mut Simulation) {
    match Gpu::open() {
        Ok(gpu) => {
            simulation.use_gpu(&gpu);
            if simulation.is_on_gpu() {
                output::aside(format_args!("Graphics device: {}", gpu.name()));
            }
        }
        Err(reason) => output::warning(format_args!("{}", Fallback::from(reason))),
    }
}

/// Returns the time spent on steps alone.
fn step_to_end(
    simulation: &mut Simulation,
    until: Option<f64>,
    mut observe: impl FnMut(&Simulation) -> io::Result<()>,
) -> io::Result<Duration> {
    let seconds = AtomicU64::new(0);
    let status = || format!("Simulated: {} s", seconds.load(Relaxed));
    meter::showing(status, || {
        headless::step_to_end(simulation, until, |now| {
            seconds.store(now.time() as u64, Relaxed);
            observe(now)
        })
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
