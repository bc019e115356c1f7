//! A run from its start to its end, with no window. Single runs and batches end by the same rule.

use std::time::Duration;

use anyhow::{Result, bail};
use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{STEP, Simulation, check};
use web_time::Instant;

/// Seconds that a run may last: more than eleven days.
const LONGEST: f64 = 1e6;

/// Refuses a run that would never end, or not within the limit.
pub fn start(scene: &Scene, until: Option<f64>) -> Result<Simulation> {
    if let Some((time, what)) = scene.horizon()
        && time.min(until.unwrap_or(time)) > LONGEST
    {
        match (time.is_finite(), until) {
            (false, None) => {
                bail!("{what} never stops, so the run would not end. Give --until, or a `count`.")
            }
            (false, Some(_)) => bail!(
                "{what} never stops, and --until is past the limit of {LONGEST} s for a run. Lower it."
            ),
            (true, _) => bail!(
                "{what} goes on until {time:.0} s, past the limit of {LONGEST} s for a run. Give an --until within that."
            ),
        }
    }
    Ok(Simulation::new(scene)?)
}

/// Whether a run needs to be told when to end.
pub fn is_endless(scene: &Scene) -> bool {
    scene.horizon().is_some_and(|(time, _)| time > LONGEST)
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

/// Tells whether a run has finished, or has reached `until` or the limit of its length.
pub fn is_over(simulation: &Simulation, until: Option<f64>) -> bool {
    simulation.time() >= until.unwrap_or(LONGEST).min(LONGEST) - STEP / 1000.0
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
