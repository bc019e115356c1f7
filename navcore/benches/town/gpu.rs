//! The town on the graphics device. `docs/gpu.md` gives the method.

use std::process::ExitCode;

use crowdsketch_navcore::{Gpu, Simulation};

use crate::figures::{TIMED, peak_megabytes};
use crate::ours;
use crate::town::{PITCH, Town};

/// On each square metre of the whole town.
const DENSITY: f64 = 0.5;

pub fn main(arguments: &[String]) -> ExitCode {
    let people = match arguments {
        [] => Some(1_000_000),
        [count] => count.parse().ok(),
        _ => None,
    };
    let Some(people) = people.filter(|people| (200..=1_000_000).contains(people)) else {
        eprintln!("After `gpu`, give a number of people from 200 to 1000000, or nothing.");
        return ExitCode::from(2);
    };
    time(people).unwrap_or_else(|error| {
        eprintln!("Nothing was timed: {error}.");
        ExitCode::FAILURE
    })
}

fn time(people: usize) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let gpu = Gpu::open()?;
    println!("Graphics device: {}", gpu.name());
    let blocks = ((people as f64 / DENSITY).sqrt() / PITCH) as usize;
    let town = Town::new(blocks, people);
    let mut simulation = Simulation::new(&town.scene())?;
    simulation.use_gpu(&gpu);
    let mut figures = ours::measure(&town, &mut simulation);
    figures.megabytes = peak_megabytes();
    if let Some(reason) = simulation.fallback() {
        return Err(reason.clone().into());
    }
    println!("Times are for each person and step. `motion` is the device's part.");
    figures.print(&format!("{people} on {blocks} x {blocks} blocks"));
    let seconds: f64 = figures.phases.iter().map(|phase| phase.1).sum();
    println!("A step takes {:.2} ms.", 1e3 * seconds / TIMED as f64);
    Ok(ExitCode::SUCCESS)
}
