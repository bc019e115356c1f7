//! A run's figures so far.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Counts;
use crate::behaviour::{Population, Sources};
use crate::clock::seconds;
use crate::scene::{Kind, Scene};

/// A run's figures so far. Always `spawned = left + remaining`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// People who have come in, or were there from the start.
    pub spawned: u64,
    /// People who have reached an exit.
    pub left: u64,
    /// People who are inside.
    pub remaining: u64,
    /// How many of the remaining have no way on, or have made no progress for a long while.
    pub stuck: u64,
    /// The most people who, at one time so far, were in a crowd that had all but locked: streams blocked
    /// each other, and they had not got on by 1.5 m in a minute.
    pub locked: u64,
    /// People who are due, and for whom there has been no room.
    pub waiting_outside: u64,
    /// When the last of those who have left did so.
    pub last_left_s: Option<f64>,
    /// When each level's last person left it. A level has no time while someone is on it, waits
    /// to come in to it or is expected at one of its entrances, or if nobody ever was on it.
    /// It knows nothing of the future: see also [`Simulation::yet_to_come`](crate::Simulation::yet_to_come).
    pub cleared_s: BTreeMap<String, Option<f64>>,
    /// How many have left by each exit.
    pub exits: BTreeMap<String, u64>,
    /// What each counter has counted.
    pub counters: BTreeMap<String, u64>,
}

impl Summary {
    pub(crate) fn new(
        scene: &Scene,
        people: &Population,
        counts: &Counts,
        sources: &Sources,
    ) -> Self {
        let totals = |is_wanted: fn(&Kind) -> bool| {
            let elements = scene
                .elements
                .iter()
                .enumerate()
                .filter(|(_, element)| is_wanted(&element.kind));
            elements
                .map(|(index, element)| {
                    (
                        element.name.clone().unwrap_or_else(|| element.title(index)),
                        counts.of(index),
                    )
                })
                .collect()
        };
        let levels = scene.levels_upwards().into_iter().enumerate();
        let cleared = |(storey, level): (usize, usize)| {
            let step = counts.levels.cleared(storey);
            let step = step.filter(|_| !sources.owes_people_on(storey as f32));
            (scene.level_name(level).to_owned(), step.map(seconds))
        };
        let inside = || people.crowd.walkers.iter().filter(|it| !it.is_visitor());
        Self {
            spawned: people.spawned.into(),
            left: counts.left,
            remaining: inside().count() as u64,
            stuck: inside()
                .filter(|walker| people.state(walker).is_stuck() || people.state(walker).is_locked)
                .count() as u64,
            locked: counts.most_locked,
            waiting_outside: sources.waiting(),
            cleared_s: levels.map(cleared).collect(),
            last_left_s: counts.last_left.map(seconds),
            exits: totals(|kind| matches!(kind, Kind::Exit(_))),
            counters: totals(|kind| matches!(kind, Kind::Counter(_))),
        }
    }
}
