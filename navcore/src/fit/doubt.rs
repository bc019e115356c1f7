//! Which counts cannot be explained, and why.

use std::collections::BTreeSet;
use std::fmt;

use super::problem::FitProblem;
use super::trace::TracedRun;

/// Why no arrivals explain a count. It reads as the end of a sentence about the count.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum Doubt {
    /// No way from an entrance to an exit passes the counter.
    OffTheWay,
    /// Ways pass the counter, but not in this interval.
    OutOfReach,
    /// The scene's crowds alone give more.
    Crowded,
    /// So many cannot pass the counter, or a door or a gate before it.
    Queue,
    /// Meeting it would miss other counts by more.
    Contradicted,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::OffTheWay => "no way from an entrance to an exit passes this counter",
            Self::OutOfReach => "nobody can have walked there at that time",
            Self::Crowded => "the scene's crowds alone give more",
            Self::Queue => "so many cannot get through in that time",
            Self::Contradicted => "the other counts contradict it",
        })
    }
}

/// What is known of each count.
pub struct Evidence<'a> {
    /// The mean over several seeds.
    pub simulated: &'a [f64],
    /// What was expected with no queues.
    pub unhindered: &'a [f64],
    /// Whether anyone from an entrance can be counted in it.
    pub is_reached: &'a [bool],
    /// The part of it that no entrance gives.
    pub others: &'a [f64],
    pub scouted: &'a [TracedRun],
}

/// Whether a number of people is further from a count than chance would take it.
pub fn is_far(people: f64, count: f64) -> bool {
    (people - count).abs() > (0.15 * count).max(1.5 * count.max(1.0).sqrt())
}

pub fn doubts(problem: &FitProblem, evidence: &Evidence) -> Vec<Option<Doubt>> {
    let trips = evidence.scouted.iter().flat_map(|run| &run.trips);
    let passes = trips.flat_map(|trip| &trip.passes);
    let passed: BTreeSet<&str> = passes.map(|pass| problem.name(pass.0)).collect();
    let doubt = |(index, measured): (usize, f64)| {
        let (simulated, is_reached) = (evidence.simulated[index], evidence.is_reached[index]);
        let is_missed =
            is_far(simulated, measured) || (!is_reached && simulated == 0.0 && measured > 0.0);
        let is_short = simulated < measured;
        is_missed.then(|| match () {
            _ if !is_short && evidence.others[index] > measured => Doubt::Crowded,
            _ if !passed.contains(&*problem.scene.counts[index].counter) => Doubt::OffTheWay,
            _ if problem.is_absurd[index] => Doubt::Queue,
            _ if !is_reached => Doubt::OutOfReach,
            _ if !is_far(evidence.unhindered[index], measured) => Doubt::Queue,
            _ => Doubt::Contradicted,
        })
    };
    problem.measured().enumerate().map(doubt).collect()
}
