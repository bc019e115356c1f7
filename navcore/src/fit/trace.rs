//! Runs that note which counters each person passes, and how long after they were due.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::problem::FitProblem;
use super::schedule::Schedule;
use crate::clock::{STEP, steps};
use crate::events::{Event, EventKind};
use crate::scene::{Scene, SceneError};
use crate::simulation::Simulation;

/// Seconds that a run may always go on after the last count, to see where the last people go.
const SHORTEST_OVERRUN: f64 = 300.0;
/// Seconds up to which it may go on as long again as the counts last.
const LONGEST_OVERRUN: f64 = 1800.0;
/// Steps. Whoever leaves sooner has turned round in a door that is both entrance and exit.
const BRIEFEST_VISIT: u32 = steps(2.0);
/// An empty step takes about as long as moving so many people.
const EMPTY_STEP: u64 = 20;
/// Steps of one person, in all runs together, after which no further attempt is begun.
const BUDGET: f64 = 1e8;

/// One scheduled person.
#[derive(Default)]
pub struct Trip {
    pub entrance: usize,
    /// The exit that they were assigned, if they were.
    pub exit: Option<usize>,
    pub due: f64,
    /// Each is a counter, the seconds since they were due, and 1, or -1 for a count taken back.
    pub passes: Vec<(usize, f64, f64)>,
    /// Whether they turned round, or could not reach their exit.
    pub is_astray: bool,
    pub turned_round: bool,
}

pub struct TracedRun {
    /// What the run gave for each measured count.
    pub counts: Vec<f64>,
    /// The part of those that is owed to crowds, and to entrances with no schedule.
    pub others: Vec<f64>,
    pub trips: Vec<Trip>,
}

/// Keeps the account of the work, which is the same on any machine.
pub struct Runner<'a> {
    problem: &'a FitProblem,
    go_on: &'a (dyn Fn(f64) -> bool + Sync),
    effort: AtomicU64,
    /// The share of the search that is done.
    pub progress: f64,
}

impl<'a> Runner<'a> {
    pub fn new(problem: &'a FitProblem, go_on: &'a (dyn Fn(f64) -> bool + Sync)) -> Self {
        Self {
            problem,
            go_on,
            effort: AtomicU64::new(0),
            progress: 0.0,
        }
    }

    /// The share of the budget.
    pub fn spent(&self) -> f64 {
        self.effort.load(Relaxed) as f64 / BUDGET
    }

    /// Up to so many runs, but fewer if they are costly. None has the scene's own seed.
    pub fn runs(&self, schedule: &Schedule, most: u64) -> Result<Vec<TracedRun>, SceneError> {
        let (scene, before) = (schedule.scene(self.problem), self.spent());
        let run = |number| {
            self.run(
                &scene,
                schedule,
                scene.seed.wrapping_add(1 << 32).wrapping_add(number),
            )
        };
        let runs = |numbers: std::ops::Range<u64>| {
            let runs = numbers.into_par_iter().map(run);
            runs.collect::<Result<Vec<TracedRun>, _>>()
        };
        let mut all = runs(0..most.min(2))?;
        let affordable = (0.4 / (self.spent() - before)) as u64;
        all.extend(runs(2..most.min(affordable))?);
        Ok(all)
    }

    pub fn run(
        &self,
        scene: &Scene,
        schedule: &Schedule,
        seed: u64,
    ) -> Result<TracedRun, SceneError> {
        let scene = Scene {
            seed,
            ..scene.clone()
        };
        let mut simulation = Simulation::before_start(Arc::new(scene));
        simulation.record_events();
        simulation.apply_due_changes();
        let horizon = self.problem.horizon;
        let (end, mut effort) = (
            steps(horizon + horizon.clamp(SHORTEST_OVERRUN, LONGEST_OVERRUN)),
            0,
        );
        while simulation.steps() < end {
            simulation.step();
            effort += EMPTY_STEP + simulation.people.crowd.len() as u64;
            if simulation.steps().is_multiple_of(10) {
                self.effort.fetch_add(std::mem::take(&mut effort), Relaxed);
                if !(self.go_on)(1.0 - (1.0 - self.progress) / (1.0 + 3.0 * self.spent())) {
                    return Err(SceneError::new("the fit was cancelled."));
                }
                if simulation.is_finished() {
                    break;
                }
            }
        }
        Ok(self.read(simulation.take_events(), schedule))
    }

    fn read(&self, events: Vec<Event>, schedule: &Schedule) -> TracedRun {
        let entrances = schedule.0.keys();
        let mut dues: BTreeMap<_, _> = entrances.map(|&it| (it, schedule.dues(it))).collect();
        let mut trips = BTreeMap::new();
        let mut counts = vec![0.0; self.problem.scene.counts.len()];
        let mut others = counts.clone();
        for event in events {
            let (element, change) = match event.kind {
                EventKind::Appeared { source, exit, .. } => {
                    if let Some(due) = dues.get_mut(&source).and_then(Iterator::next) {
                        let trip = Trip {
                            entrance: source,
                            exit,
                            due,
                            ..Trip::default()
                        };
                        trips.insert(event.person, (trip, steps(event.time)));
                    }
                    continue;
                }
                EventKind::Crossed { counter, change } => (counter, f64::from(change)),
                EventKind::Left { exit } => (exit, 1.0),
                EventKind::Queued { .. } | EventKind::Served { .. } => continue,
            };
            let (trip, time) = (trips.get_mut(&event.person), event.time - STEP / 2.0);
            for (count, _) in self.problem.shares(element, [time, time + 1e-6]) {
                counts[count] += change;
                others[count] += if trip.is_none() { change } else { 0.0 };
            }
            match trip {
                Some((trip, came)) if self.problem.exits.contains(&element) => {
                    trip.turned_round = steps(event.time) < *came + BRIEFEST_VISIT;
                    trip.is_astray = trip.turned_round || trip.exit.is_some_and(|it| it != element);
                }
                Some((trip, _)) => trip.passes.push((element, time - trip.due, change)),
                None => {}
            }
        }
        TracedRun {
            counts,
            others,
            trips: trips.into_values().map(|it| it.0).collect(),
        }
    }
}

/// Gives the mean of one figure of each count, over some runs.
pub fn mean(runs: &[TracedRun], figures: fn(&TracedRun) -> &[f64]) -> Vec<f64> {
    let mean = |index| runs.iter().map(|run| figures(run)[index]).sum::<f64>() / runs.len() as f64;
    (0..figures(&runs[0]).len()).map(mean).collect()
}
