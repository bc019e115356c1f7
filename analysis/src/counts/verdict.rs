//! A fit in words, for the terminal and for the window.

use std::collections::BTreeMap;

use crowdsketch_navcore::Fit;
use crowdsketch_navcore::scene::Count;

use super::clock;
use crate::words;

/// A fit, with what it takes to put it into words.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Verdict {
    /// The fitted scene, and how well it fits.
    pub fit: Fit,
    /// The time of day at the start of the run, if the table had times of day.
    pub start: Option<f64>,
    /// What was skipped or guessed in the table.
    pub notes: Vec<String>,
}

impl Verdict {
    /// A time of the run, as the table has it.
    pub fn time(&self, time: f64) -> String {
        (self.start).map_or(format!("{time} s"), |start| clock::written(start + time))
    }

    /// Writes an interval of the run as the table has it.
    pub fn interval(&self, [from, until]: [f64; 2]) -> String {
        match self.start {
            Some(_) => [from, until].map(|it| self.time(it)).join("-"),
            None => format!("{from}-{until} s"),
        }
    }

    /// Says by how much the run misses the counts.
    pub fn headline(&self) -> String {
        let pairs = self.fit.scene.counts.iter().zip(&self.fit.simulated);
        missed(pairs.map(|(count, simulated)| [count.count, *simulated]))
    }

    /// A sentence for each counter and reason.
    pub fn unexplained(&self) -> Vec<String> {
        let mut spans: BTreeMap<_, Vec<[f64; 2]>> = BTreeMap::new();
        for (count, doubt) in self.fit.scene.counts.iter().zip(&self.fit.doubts) {
            let (
                Count {
                    counter,
                    from,
                    until,
                    ..
                },
                Some(doubt),
            ) = (count, doubt)
            else {
                continue;
            };
            let spans = spans.entry((counter, doubt)).or_default();
            match spans.last_mut() {
                Some([_, end]) if end == from => *end = *until,
                _ => spans.push([*from, *until]),
            }
        }
        let sentence = |((counter, doubt), spans): ((_, _), Vec<[f64; 2]>)| {
            let spans: Vec<String> = spans.into_iter().map(|it| self.interval(it)).collect();
            format!("{counter}, {}: {doubt}.", spans.join(", "))
        };
        spans.into_iter().map(sentence).collect()
    }

    /// What else there is to know.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let start = self.start.map(clock::written);
        let start = start.map(|start| format!("The run begins at {start}."));
        start.into_iter().chain(self.fit.unseen.iter().map(|name| {
            format!("No measured counter sees the people of “{name}”, so it is left as it was.")
        }))
    }
}

/// Says by how much a run misses some counts. Each pair is a measured count and the simulated one.
pub fn missed(pairs: impl Iterator<Item = [u64; 2]>) -> String {
    let (sum, miss) = pairs.fold((0, 0), |(sum, miss), [measured, simulated]| {
        (sum + measured, miss + measured.abs_diff(simulated))
    });
    let share = match sum {
        0 => String::new(),
        _ => format!(" ({:.1}%)", 100.0 * miss as f64 / sum as f64),
    };
    let [sum, miss] = [sum, miss].map(words::count);
    format!("The run misses the counts by {miss} of {sum}{share}.")
}
