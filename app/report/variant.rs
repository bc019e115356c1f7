//! A batch's runs, sorted into those that are averaged and those that are not.

use std::collections::BTreeSet;

use crowdsketch_navcore::scene::Scene;

use crate::batch::{Batch, Run, Setup};
use crate::measure::{self, Curve, Peak, Topic};
use crate::statistics;

pub struct Variant<'a> {
    pub name: &'a str,
    pub setup: &'a Setup,
    pub scene: &'a Scene,
    pub runs: &'a [Run],
    /// The runs that ended with people inside.
    pub unfinished: Vec<&'a Run>,
    /// The other runs. The two kinds are never mixed, but if none emptied, it is the unfinished ones.
    pub averaged: Vec<&'a Run>,
    pub clearances: Vec<f64>,
}

impl<'a> Variant<'a> {
    pub fn new(batch: &'a Batch) -> Self {
        let (unfinished, finished): (Vec<_>, Vec<_>) =
            batch.runs.iter().partition(|it| it.is_unfinished());
        Self {
            name: &batch.name,
            setup: &batch.setup,
            scene: &batch.setup.scene,
            runs: &batch.runs,
            averaged: if finished.is_empty() {
                unfinished.clone()
            } else {
                finished
            },
            unfinished,
            clearances: batch.runs.iter().filter_map(Run::clearance).collect(),
        }
    }

    pub fn never_emptied(&self) -> bool {
        self.unfinished.len() == self.runs.len()
    }

    /// The highest density of all runs, unfinished or not, with its seed.
    pub fn peak(&self) -> Option<(u64, Peak)> {
        let peak = measure::highest(self.runs.iter().filter_map(|run| run.peak_density))?;
        let run = self
            .runs
            .iter()
            .find(|run| run.peak_density == Some(peak))?;
        Some((run.seed, peak))
    }

    /// A figure of each averaged run that has it.
    pub fn values(&self, figure: impl Fn(&Run) -> Option<f64>) -> Vec<f64> {
        self.averaged.iter().filter_map(|run| figure(run)).collect()
    }

    pub fn mean(&self, figure: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        statistics::mean(&self.values(figure))
    }

    pub fn subjects(&self) -> BTreeSet<(Topic, &'a str)> {
        let curves = self.averaged.iter().flat_map(|run| &run.curves);
        curves.map(|it| (it.topic, it.name.as_str())).collect()
    }

    /// The lowest, the mean and the highest value of a curve at each second. A run that has emptied
    /// counts as 0 from then on. One that has not says nothing about the time after its end.
    pub fn spread(&self, topic: Topic, name: &str) -> Vec<[f64; 3]> {
        let values = |run: &&'a Run| {
            let curve = run
                .curves
                .iter()
                .find(|it| it.topic == topic && it.name == name)?;
            Some(curve.values.as_slice())
        };
        let runs: Vec<&[f32]> = self.averaged.iter().filter_map(values).collect();
        let after_the_end = (!self.never_emptied()).then_some(0.0);
        let at = |second: usize| {
            let values = runs
                .iter()
                .filter_map(|it| it.get(second).copied().or(after_the_end));
            let values: Vec<f64> = values.map(f64::from).collect();
            let extreme = |pick| values.iter().copied().reduce(pick).unwrap_or(0.0);
            let mean = statistics::mean(&values).unwrap_or(0.0);
            [
                extreme(f64::min as fn(f64, f64) -> f64),
                mean,
                extreme(f64::max),
            ]
        };
        (0..runs.iter().map(|it| it.len()).max().unwrap_or(0))
            .map(at)
            .collect()
    }

    pub fn mean_curves(&self) -> Vec<Curve> {
        let curve = |(topic, name): (Topic, &str)| Curve {
            topic,
            name: name.into(),
            points: (0..)
                .zip(self.spread(topic, name))
                .map(|(t, it)| [f64::from(t), it[1]])
                .collect(),
        };
        self.subjects().into_iter().map(curve).collect()
    }
}
