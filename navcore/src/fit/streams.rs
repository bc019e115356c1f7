//! A thin trickle from every entrance to every exit, which shows what the counters can tell.

use std::collections::BTreeMap;

use super::problem::{FitProblem, Span};
use super::schedule::{Batch, Schedule};
use super::trace::{Runner, TracedRun, Trip};
use crate::scene::SceneError;

/// People a second at one entrance, at most: too few to make a queue.
const TRICKLE: f64 = 0.25;
/// People who are to be seen on each way, over all runs.
const SCOUTS: f64 = 96.0;
/// Counts a person by which two ways must differ at some counter, to be told apart.
const DISTINCT: f64 = 0.2;

/// The people from one entrance to one exit.
pub struct Stream {
    pub entrance: usize,
    /// None where the counters cannot tell the exits apart. Then the scene's own choice stands.
    pub exit: Option<usize>,
    /// The share of the entrance's people that is assumed where the counts leave it open.
    pub share: f64,
    /// Whether the scene gives its exit a weight, and so has people on it even if no counter sees them.
    pub is_given: bool,
}

/// `streams` is empty when nothing is known yet. Otherwise the trickle keeps to them.
pub fn scout(
    problem: &FitProblem,
    runner: &Runner,
    streams: &[Stream],
) -> Result<Vec<TracedRun>, SceneError> {
    let ways = problem.exits.len() as f64;
    let rate = (problem.usual_rate() / problem.entrances.len() as f64).min(TRICKLE);
    let each = (rate * problem.horizon / ways).clamp(2.0, SCOUTS / 2.0);
    let mut schedule = Schedule::default();
    for &entrance in &problem.entrances {
        let own = streams.iter().filter(|it| it.entrance == entrance);
        let exits: Vec<Option<usize>> = match streams {
            [] => problem.exits.iter().copied().map(Some).collect(),
            _ => own.map(|it| it.exit).collect(),
        };
        let batch = |slot: Span| {
            let people = (each * (slot[1] - slot[0]) / problem.horizon).ceil() as u64;
            let people = exits.iter().map(|&exit| (exit, people)).collect();
            Batch { slot, people }
        };
        let open =
            (problem.stretches([]).into_iter()).filter(|&slot| problem.is_open(entrance, slot));
        if !exits.is_empty() {
            schedule.0.insert(entrance, open.map(batch).collect());
        }
    }
    runner.runs(&schedule, ((SCOUTS / each).ceil() as u64).min(16))
}

/// In order of entrance. One whose people no measured counter sees has none.
pub fn streams(problem: &FitProblem, scouted: &[TracedRun]) -> Vec<Stream> {
    let mut ways: BTreeMap<(usize, Option<usize>), Vec<&Trip>> = BTreeMap::new();
    for trip in scouted.iter().flat_map(|run| &run.trips) {
        if !trip.is_astray {
            let way = (trip.entrance, trip.exit);
            ways.entry(way).or_default().push(trip);
        }
    }
    let mut streams = Vec::new();
    for &entrance in &problem.entrances {
        let own = ways.range((entrance, None)..=(entrance, Some(usize::MAX)));
        let own: Vec<_> = own
            .map(|(way, trips)| (way.1, passes(problem, trips)))
            .collect();
        let is_seen = |passes: &[f64]| passes.iter().any(|&it| it > 0.02);
        if !own.iter().any(|(_, passes)| is_seen(passes)) {
            continue;
        }
        let bound = || own.iter().filter_map(|(exit, it)| Some(((*exit)?, it)));
        let differ = |a: &[f64], b: &[f64]| a.iter().zip(b).any(|(a, b)| (a - b).abs() > DISTINCT);
        let given = problem.scene.elements[entrance].kind.exits();
        let weight = |exit| given.and_then(|it| it.get(problem.name(exit)).copied());
        let weight = |exit| weight(exit).unwrap_or(0.0);
        // By its own choice, an entrance that is also an exit would send everyone straight out again.
        let turns_round = || {
            let mut trips = scouted.iter().flat_map(|run| &run.trips);
            given.is_none_or(BTreeMap::is_empty)
                && trips.any(|it| it.entrance == entrance && it.turned_round)
        };
        let can_tell = bound().any(|a| bound().any(|b| differ(a.1, b.1)));
        if bound().next().is_none() || !(can_tell || turns_round()) {
            streams.push(Stream {
                entrance,
                exit: None,
                share: 1.0,
                is_given: false,
            });
            continue;
        }
        let total: f64 = bound().map(|(exit, _)| weight(exit)).sum();
        let assumed = |(exit, passes): (usize, &Vec<f64>)| match is_seen(passes) {
            true => weight(exit) + 0.05 * total.max(1e-9),
            false => weight(exit),
        };
        let sum: f64 = bound().map(assumed).sum();
        streams.extend(bound().map(|way| Stream {
            entrance,
            exit: Some(way.0),
            share: assumed(way) / sum.max(1e-12),
            is_given: weight(way.0) > 0.0,
        }));
    }
    streams
}

/// How often one of these people is counted, on average, by each counter that has measured counts.
fn passes(problem: &FitProblem, trips: &[&Trip]) -> Vec<f64> {
    let mut sums: BTreeMap<usize, f64> = problem.counters().map(|it| (it, 0.0)).collect();
    for &(counter, _, change) in trips.iter().flat_map(|trip| &trip.passes) {
        sums.entry(counter).and_modify(|sum| *sum += change);
    }
    sums.values().map(|sum| sum / trips.len() as f64).collect()
}
