//! Measures one run from its start to its end.

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Simulation, Snapshot};

use super::map::Map;
use super::run::{Series, Times};
use super::{Run, Setup};
use crate::measure::{self, Density, Sample, Sampler};
use crate::outcome::Outcome;
use crate::{headless, statistics};

/// `go_on` is asked before every step, and its error ends the run.
pub fn run(setup: &Setup, seed: u64, go_on: impl Fn() -> Result<()>) -> Result<Run> {
    let mut scene = setup.scene.clone();
    scene.seed = seed;
    let mut simulation = headless::start(&scene, setup.until)?;
    let mut tally = Tally::default();
    headless::step_to_end(&mut simulation, setup.until, |now| {
        let is_last = headless::is_over(now, setup.until);
        if let Some((snapshot, density)) = tally.sampler.observe(&scene, now, is_last) {
            tally.follow_people(&snapshot);
            tally.raise_maps(&scene, &density);
            let groups = snapshot.groups.iter();
            tally.circled = groups.map(|it| it.members.len() as u64).collect();
        }
        go_on()
    })?;
    Ok(tally.finish(&scene, &simulation))
}

#[derive(Default)]
struct Tally {
    sampler: Sampler,
    /// By id.
    journeys: Vec<Option<Journey>>,
    /// The time of the sample before.
    before: f64,
    /// By level.
    maps: Vec<Option<Map>>,
    /// By group.
    circled: Vec<u64>,
}

/// Someone comes and goes halfway between two samples, as far as anyone can tell.
#[derive(Clone, Copy)]
struct Journey {
    /// When they were due, which is before they came in if they had to wait outside.
    began: f64,
    /// The index of the last sample that they were in.
    last_seen: usize,
    queued: f64,
}

impl Tally {
    fn follow_people(&mut self, snapshot: &Snapshot) {
        let interval = snapshot.time - self.before;
        for person in &snapshot.people {
            let id = person.id as usize;
            self.journeys.resize(self.journeys.len().max(id + 1), None);
            let is_new = self.journeys[id].is_none();
            let outside = f64::from(person.waited_outside);
            let journey = self.journeys[id].get_or_insert(Journey {
                began: snapshot.time - interval / 2.0 - outside,
                last_seen: 0,
                queued: outside,
            });
            journey.last_seen = self.sampler.samples.len() - 1;
            if !is_new && measure::is_queueing(person) {
                journey.queued += interval;
            }
        }
        self.before = snapshot.time;
    }

    fn raise_maps(&mut self, scene: &Scene, density: &Density) {
        self.maps.resize(scene.level_count(), None);
        for (level, map) in self.maps.iter_mut().enumerate() {
            let mut cells = density.cells(level).peekable();
            if cells.peek().is_some() {
                let map =
                    map.get_or_insert_with(|| Map::over(scene.bounds().unwrap_or_default(), level));
                cells.for_each(|(centre, per_m2)| map.raise(centre, per_m2));
            }
        }
    }

    fn finish(self, scene: &Scene, simulation: &Simulation) -> Run {
        let samples = &self.sampler.samples;
        let ended = |journey: &Journey| {
            let gone = samples.get(journey.last_seen + 1)?;
            let end = samples[journey.last_seen].t.midpoint(gone.t);
            Some((end - journey.began, journey.queued))
        };
        let (journeys, queues): (Vec<f64>, Vec<f64>) =
            self.journeys.iter().flatten().filter_map(ended).unzip();
        let series = |curve: measure::Curve| Series {
            topic: curve.topic,
            name: curve.name,
            values: curve
                .points
                .iter()
                .map(|it| rounded(it[1]) as f32)
                .collect(),
        };
        Run {
            seed: scene.seed,
            outcome: Outcome::of(scene, simulation, samples[0].inside),
            cut_short: !simulation.is_finished(),
            circled: self.circled,
            peak_density: measure::worst(samples),
            person_minutes_above_2: person_minutes(samples, |it| it.above_2),
            person_minutes_above_4: person_minutes(samples, |it| it.above_4),
            journey_s: times(&journeys),
            queue_s: times(&queues),
            curves: measure::curves(samples).into_iter().map(series).collect(),
            maps: self.maps.into_iter().flatten().collect(),
        }
    }
}

fn person_minutes(samples: &[Sample], people: fn(&Sample) -> u64) -> f64 {
    let between =
        |it: &[Sample]| (people(&it[0]) + people(&it[1])) as f64 / 2.0 * (it[1].t - it[0].t);
    rounded(samples.windows(2).map(between).fold(0.0, |a, b| a + b) / 60.0)
}

fn times(seconds: &[f64]) -> Option<Times> {
    Some(Times {
        mean: rounded(statistics::mean(seconds)?),
        p95: rounded(statistics::percentile(seconds, 95.0)?),
        longest: rounded(statistics::percentile(seconds, 100.0)?),
    })
}

fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}
