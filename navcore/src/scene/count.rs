//! What real counters have counted.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::amounts::MOST_PEOPLE;
use super::error::suggestion;
use super::{Kind, Scene, SceneError};

/// Seconds: two days.
const LATEST: f64 = 172_800.0;

/// How many people a real counter counted in an interval. It has no effect on a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Count {
    /// The name of the counter that stands for it.
    pub counter: String,
    /// When the interval begins.
    pub from: f64,
    /// When it ends, at least a second later.
    pub until: f64,
    /// People.
    pub count: u64,
}

impl Count {
    /// Refuses an interval or a number of people that is out of range.
    pub fn new(counter: &str, [from, until]: [f64; 2], count: u64) -> Result<Self, SceneError> {
        let count = Self {
            counter: counter.into(),
            from,
            until,
            count,
        };
        count.validate().map(|()| count)
    }

    fn validate(&self) -> Result<(), SceneError> {
        let Self { from, until, .. } = *self;
        let fault = if !(from >= 0.0 && until <= LATEST) {
            format!(
                "the interval from {from} s until {until} s is outside the limit of 0 to {LATEST} s \
                 (two days). Count from the start of the run, and take a day at a time."
            )
        } else if until - from < 1.0 - 1e-6 {
            format!(
                "the interval from {from} s until {until} s must end at least a second after it \
                 begins. Check the times."
            )
        } else if self.count > MOST_PEOPLE {
            format!("the count is past the limit of {MOST_PEOPLE} people. Check it.")
        } else {
            return Ok(());
        };
        Err(SceneError::new(fault))
    }
}

impl Scene {
    pub(super) fn validate_counts(&self) -> Result<(), SceneError> {
        let counters = (self.elements.iter()).filter(|it| matches!(it.kind, Kind::Counter(_)));
        let names: BTreeSet<&str> = counters.filter_map(|it| it.name.as_deref()).collect();
        for (index, count) in self.counts.iter().enumerate() {
            let checked = match count.counter.as_str() {
                name if names.contains(name) => count.validate(),
                name => Err(SceneError::new(format!(
                    "`counter` names {name:?}, but no counter has that name. {}",
                    suggestion(name, names.iter().copied())
                ))),
            };
            checked.map_err(|error| error.within(&format!("count {}", index + 1)))?;
        }
        Ok(())
    }
}
