//! What is kept of one run. `docs/reports.md` describes it as a file.

use serde::{Deserialize, Serialize};

use super::map::Map;
use crate::measure::{Peak, Topic};
use crate::outcome::Outcome;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub seed: u64,
    #[serde(flatten)]
    pub outcome: Outcome,
    /// Whether `until` ended it while there was more to come.
    pub cut_short: bool,
    /// By group, how many its lasso held. Empty where it was not recorded.
    #[serde(default)]
    pub circled: Vec<u64>,
    pub peak_density: Option<Peak>,
    pub person_minutes_above_2: f64,
    pub person_minutes_above_4: f64,
    /// Of those who left, with their wait outside.
    pub journey_s: Option<Times>,
    pub queue_s: Option<Times>,
    pub curves: Vec<Series>,
    /// Of each level that had someone on it.
    pub maps: Vec<Map>,
}

impl Run {
    pub fn curve(&self, topic: Topic, name: &str) -> Option<&[f32]> {
        let mut curves = self.curves.iter();
        let curve = curves.find(|it| it.topic == topic && it.name == name)?;
        Some(&curve.values)
    }
}

/// Seconds, over the people of one run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Times {
    pub mean: f64,
    pub p95: f64,
    pub longest: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub topic: Topic,
    pub name: String,
    /// One for each second from 0. The last is of the run's end.
    pub values: Vec<f32>,
}
