//! What is kept of one run. `docs/reports.md` describes it as a file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::map::Map;
use crate::measure::{Peak, Topic};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub seed: u64,
    pub simulated_s: f64,
    pub spawned: u64,
    pub left: u64,
    pub remaining: u64,
    pub stuck: u64,
    pub waiting_outside: u64,
    pub last_left_s: Option<f64>,
    pub exits: BTreeMap<String, u64>,
    pub counters: BTreeMap<String, u64>,
    /// Whether `until` ended it while there was more to come.
    pub cut_short: bool,
    pub peak_density: Option<Peak>,
    pub person_minutes_above_2: f64,
    pub person_minutes_above_4: f64,
    /// Of those who left.
    pub journey_s: Option<Times>,
    pub queue_s: Option<Times>,
    pub curves: Vec<Series>,
    /// Of each level that had someone on it.
    pub maps: Vec<Map>,
}

impl Run {
    pub fn is_unfinished(&self) -> bool {
        self.remaining > 0
    }

    pub fn clearance(&self) -> Option<f64> {
        self.last_left_s.filter(|_| !self.is_unfinished())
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
