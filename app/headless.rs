//! A run from its start to its end, with no window. Single runs and batches end by the same rule.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{STEP, Simulation, check};

/// Refuses a run that would never end.
pub fn start(scene: &Scene, until: Option<f64>) -> Result<Simulation> {
    let simulation = Simulation::new(scene)?;
    if let (Some(entrance), None) = (simulation.never_stopping_entrance(), until) {
        bail!("{entrance} never stops, so the run would not end. Give --until, or a `count`.");
    }
    Ok(simulation)
}

/// What bears on a run's figures, and may not be meant: the scene's problems, and its walks.
pub fn warnings(scene: &Scene) -> Vec<String> {
    let walks = (!scene.walks.is_empty()).then(|| {
        "people make way for the `walks` that were taken in the window, which changes the figures. \
         Erase them for a run with no visitor."
            .to_owned()
    });
    let problems = check(scene).problems.into_iter();
    problems.map(|it| it.message).chain(walks).collect()
}

pub fn is_over(simulation: &Simulation, until: Option<f64>) -> bool {
    until.is_some_and(|until| simulation.time() >= until - STEP / 1000.0)
        || simulation.is_finished()
}

/// Shows `observe` every state from the first to the last. Returns the time spent on steps alone.
pub fn step_to_end<E>(
    simulation: &mut Simulation,
    until: Option<f64>,
    mut observe: impl FnMut(&Simulation) -> Result<(), E>,
) -> Result<Duration, E> {
    let mut wall = Duration::ZERO;
    observe(simulation)?;
    while !is_over(simulation, until) {
        let start = Instant::now();
        simulation.step();
        wall += start.elapsed();
        observe(simulation)?;
    }
    Ok(wall)
}
