//! What one more person would add to each count, by their stream and the slot that they come in.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::problem::{FitProblem, Span};
use super::schedule::{Batch, Schedule};
use super::streams::Stream;
use super::trace::{TracedRun, Trip};

/// The fewest trips that an estimate may rest on.
const FEWEST_TRIPS: usize = 24;
/// The number of trips that is looked for.
const WANTED_TRIPS: usize = 48;
/// The most trips that an estimate uses.
const MOST_TRIPS: usize = 128;
/// Seconds, at least, for which a queue is taken to stay as it is.
const STEADY: f64 = 15.0;
/// A smaller chance of being counted is left out.
const SLIGHTEST: f64 = 0.004;

#[derive(Clone, Copy)]
pub struct Effect {
    /// An index into the measured counts.
    pub count: usize,
    pub mean: f64,
    pub variance: f64,
}

/// One stream in one slot.
#[derive(Default)]
pub struct Choice {
    pub effects: Vec<Effect>,
    /// Whether anyone may be sent.
    pub is_open: bool,
}

pub struct Model<'a> {
    pub streams: &'a [Stream],
    pub slots: &'a [Span],
    /// Stream by stream, and slot by slot within each.
    pub choices: Vec<Choice>,
}

/// The trips by entrance and exit, in the order in which they were due.
struct Trips<'a>(BTreeMap<(usize, Option<usize>), Vec<&'a Trip>>);

impl<'a> Trips<'a> {
    fn new(runs: &'a [TracedRun], streams: &[Stream]) -> Self {
        let undirected = streams.iter().filter(|it| it.exit.is_none());
        let undirected: Vec<usize> = undirected.map(|it| it.entrance).collect();
        let mut ways: BTreeMap<_, Vec<&Trip>> = BTreeMap::new();
        for trip in runs.iter().flat_map(|run| &run.trips) {
            let exit = trip.exit.filter(|_| !undirected.contains(&trip.entrance));
            ways.entry((trip.entrance, exit)).or_default().push(trip);
        }
        for trips in ways.values_mut() {
            trips.sort_by(|a, b| a.due.total_cmp(&b.due));
        }
        Self(ways)
    }

    /// Gives the trips of a slot, and as many of the nearest within `reach` seconds as it takes.
    fn near(&self, way: (usize, Option<usize>), [from, until]: Span, reach: f64) -> Vec<&'a Trip> {
        let trips = self.0.get(&way).map_or(&[][..], Vec::as_slice);
        let [mut first, mut end] = [from, until].map(|at| trips.partition_point(|it| it.due < at));
        while end - first < WANTED_TRIPS {
            let before = (first.checked_sub(1)).map_or(f64::INFINITY, |it| from - trips[it].due);
            let after = trips.get(end).map_or(f64::INFINITY, |it| it.due - until);
            match before < after {
                _ if before.min(after) >= reach => break,
                true => first -= 1,
                false => end += 1,
            }
        }
        let stride = (end - first).div_ceil(MOST_TRIPS).max(1);
        trips[first..end].iter().copied().step_by(stride).collect()
    }
}

impl<'a> Model<'a> {
    /// Walking times are those of the `latest` runs, queues and all, where they have enough people.
    pub fn new(
        problem: &FitProblem,
        streams: &'a [Stream],
        slots: &'a [Span],
        scouted: &[TracedRun],
        latest: &[TracedRun],
    ) -> Self {
        let [scouted, latest] = [scouted, latest].map(|runs| Trips::new(runs, streams));
        let sample = |way, slot: Span| {
            let mut trips = latest.near(way, slot, STEADY.max((slot[1] - slot[0]) / 2.0));
            if trips.len() < FEWEST_TRIPS {
                trips.extend(scouted.near(way, slot, f64::INFINITY));
            }
            trips
        };
        let led: Vec<_> = slots.iter().map(|&slot| led(problem, slot)).collect();
        let choice = |index: usize| {
            let (stream, number) = (&streams[index / slots.len()], index % slots.len());
            let slot = slots[number];
            let own = sample((stream.entrance, stream.exit), slot);
            let astray = own.iter().filter(|trip| trip.is_astray).count();
            if !problem.is_open(stream.entrance, slot)
                || (stream.exit.is_some() && 2 * astray > own.len())
            {
                return Choice::default();
            }
            let led = led[number].get(problem.name(stream.entrance));
            let effects = match led.filter(|_| stream.exit.is_some()) {
                None => effects(problem, slot, &[(1.0, own)]),
                Some(&led) => {
                    let others = sample((stream.entrance, None), slot);
                    effects(problem, slot, &[(1.0 - led, own), (led, others)])
                }
            };
            Choice {
                is_open: !effects.is_empty() || stream.is_given,
                effects,
            }
        };
        let choices = (0..streams.len() * slots.len()).into_par_iter().map(choice);
        Self {
            streams,
            slots,
            choices: choices.collect(),
        }
    }

    /// What so many people on each choice add to each of so many counts.
    pub fn expected(&self, people: &[u64], counts: usize) -> Vec<f64> {
        let mut sums = vec![0.0; counts];
        for (choice, &people) in self.choices.iter().zip(people) {
            for effect in &choice.effects {
                sums[effect.count] += effect.mean * people as f64;
            }
        }
        sums
    }

    pub fn schedule(&self, people: &[u64]) -> Schedule {
        let mut schedule = Schedule::default();
        for (stream, people) in self.streams.iter().zip(people.chunks(self.slots.len())) {
            let empty = |&slot| Batch {
                slot,
                people: Vec::new(),
            };
            let batches = (schedule.0.entry(stream.entrance))
                .or_insert_with(|| self.slots.iter().map(empty).collect());
            for (batch, &people) in batches.iter_mut().zip(people).filter(|it| *it.1 > 0) {
                batch.people.push((stream.exit, people));
            }
        }
        for batches in schedule.0.values_mut() {
            batches.retain(|batch| !batch.people.is_empty());
        }
        schedule
    }
}

/// Gives the share of each entrance's people, by its name, whose exit a storyboard chooses.
fn led(problem: &FitProblem, slot: Span) -> BTreeMap<String, f64> {
    let mut sums: BTreeMap<String, [f64; 2]> = BTreeMap::new();
    for (_, storyboard) in problem.scene.storyboards_at(slot[0].midpoint(slot[1])) {
        let [led, all] = sums.entry(storyboard.from.clone()).or_default();
        *led += storyboard.to.as_ref().map_or(0.0, |_| storyboard.share);
        *all += storyboard.share;
    }
    let share = |(name, [led, all]): (String, [f64; 2])| (name, led / all.max(100.0));
    sums.into_iter().map(share).collect()
}

/// Gives the effects of someone who comes at any moment of the slot, and makes one of these trips. Each kind has its share.
fn effects(problem: &FitProblem, slot: Span, kinds: &[(f64, Vec<&Trip>)]) -> Vec<Effect> {
    let mut means: BTreeMap<usize, f64> = BTreeMap::new();
    for (share, trips) in kinds {
        for &(counter, lag, change) in trips.iter().flat_map(|trip| &trip.passes) {
            for (count, part) in problem.shares(counter, slot.map(|edge| edge + lag)) {
                *means.entry(count).or_default() += change * part * share / trips.len() as f64;
            }
        }
    }
    let effect = |(count, mean): (usize, f64)| Effect {
        count,
        mean,
        variance: mean.fract() * (1.0 - mean.fract()),
    };
    let means = means
        .into_iter()
        .filter(|&(count, mean)| mean > SLIGHTEST && !problem.is_absurd[count]);
    means.map(effect).collect()
}
