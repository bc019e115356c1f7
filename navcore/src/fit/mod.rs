//! Sets arrivals and destinations so that the counters show the scene's measured counts.
//!
//! Traced runs give a linear model of what each person adds to each count. It is solved, the
//! answer is run, and the runs correct the model for queues. `docs/fitting.md` has the outline.

mod doubt;
mod model;
mod problem;
mod schedule;
mod solve;
mod streams;
mod trace;

pub use doubt::Doubt;

use crate::scene::{Scene, SceneError};
use doubt::{Evidence, doubts, is_far};
use model::Model;
use problem::FitProblem;
use schedule::Schedule;
use streams::{Stream, scout};
use trace::{Runner, TracedRun, mean};

/// The slots that an interval is cut into, from the plainest answer to the most detailed.
const PARTS: [u32; 3] = [1, 3, 8];
/// Attempts to correct the model for queues, at each of those.
const CORRECTIONS: usize = 4;
/// Shares of the counts: a miss that ends the search, and a gain that is worth more detail.
const GOOD: f64 = 0.04;
const WORTH_DETAIL: f64 = 0.01;

/// A fitted scene, and how well it fits. The lists are in the order of the scene's `counts`.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// With new `arrivals` and `exits` for its entrances.
    pub scene: Scene,
    /// What a run of it counts with its own seed, which the fitting has not used.
    pub simulated: Vec<u64>,
    /// For each count that cannot be explained, why not.
    pub doubts: Vec<Option<Doubt>>,
    /// The entrances that are left as they were, because no measured counter sees their people.
    pub unseen: Vec<String>,
}

/// An answer, and what runs of it gave.
struct Attempt {
    people: Vec<u64>,
    schedule: Schedule,
    runs: Vec<TracedRun>,
    /// The mean of each count over the runs.
    simulated: Vec<f64>,
    /// In people, for a run on average.
    miss: f64,
}

/// The best attempt with one set of slots.
struct Answer {
    attempt: Attempt,
    unhindered: Vec<f64>,
    is_reached: Vec<bool>,
}

struct Search<'a> {
    problem: &'a FitProblem,
    runner: Runner<'a>,
    streams: Vec<Stream>,
    scouted: Vec<TracedRun>,
    /// What crowds, and entrances that are not fitted, give each count.
    others: Vec<f64>,
}

/// Fits a scene to its `counts`, on the threads of rayon's current pool. The same scene gives the same fit.
///
/// `go_on` is told often what share of the work is done, and cancels it by answering `false`.
pub fn fit(scene: &Scene, go_on: &(dyn Fn(f64) -> bool + Sync)) -> Result<Fit, SceneError> {
    let problem = FitProblem::new(scene)?;
    let mut search = Search::new(&problem, Runner::new(&problem, go_on))?;
    let mut best = search.answer(PARTS[0])?;
    for parts in &PARTS[1..] {
        if best.attempt.is_good() || search.runner.spent() > 1.0 {
            break;
        }
        let finer = search.answer(*parts)?;
        if finer.attempt.miss < best.attempt.miss - WORTH_DETAIL * best.attempt.total() {
            best = finer;
        } else if search.runner.spent() > 0.3 {
            break;
        }
    }
    let (schedule, simulated) = (&best.attempt.schedule, &best.attempt.simulated);
    let scene = schedule.scene(&problem);
    scene.validate()?;
    let shown = search.runner.run(&scene, schedule, scene.seed)?;
    let evidence = Evidence {
        simulated,
        unhindered: &best.unhindered,
        is_reached: &best.is_reached,
        others: &search.others,
        scouted: &search.scouted,
    };
    let unseen = (problem.entrances.iter()).filter(|it| !schedule.0.contains_key(it));
    Ok(Fit {
        simulated: shown.counts.iter().map(|&count| count as u64).collect(),
        doubts: doubts(&problem, &evidence),
        unseen: unseen.map(|&it| problem.name(it).to_owned()).collect(),
        scene,
    })
}

impl Attempt {
    fn total(&self) -> f64 {
        self.simulated.iter().sum()
    }

    fn is_good(&self) -> bool {
        self.miss <= GOOD * self.total()
    }

    /// If two attempts miss alike, the one that leaves fewer people in a queue is better.
    fn is_better_than(&self, other: &Self) -> bool {
        let score = |it: &Self| it.miss + 0.02 * it.schedule.people() as f64;
        score(self) < score(other)
    }
}

impl<'a> Search<'a> {
    fn new(problem: &'a FitProblem, runner: Runner<'a>) -> Result<Self, SceneError> {
        let mut scouted = scout(problem, &runner, &[])?;
        let streams = streams::streams(problem, &scouted);
        // People who are left to the scene's own choice of exit may take other ways, and other times.
        if problem.exits.len() > 1 && streams.iter().any(|it| it.exit.is_none()) {
            scouted = scout(problem, &runner, &streams)?;
        }
        Ok(Self {
            others: mean(&scouted, |run| &run.others),
            problem,
            runner,
            streams,
            scouted,
        })
    }

    fn answer(&mut self, parts: u32) -> Result<Answer, SceneError> {
        self.runner.progress += (1.0 - self.runner.progress) / 3.0;
        let (slots, size) = (self.problem.slots(parts), self.others.len());
        let model = |runs: &[TracedRun]| {
            Model::new(self.problem, &self.streams, &slots, &self.scouted, runs)
        };
        let free = model(&[]);
        let wanted = self.problem.measured().zip(&self.others);
        let wanted: Vec<f64> = wanted.map(|(measured, others)| measured - others).collect();
        let mut attempts = vec![self.attempt(&free, &wanted)?];
        let expected = free.expected(&attempts[0].people, size).into_iter();
        let unhindered: Vec<f64> = expected.zip(&self.others).map(|(a, b)| a + b).collect();
        let may_go_on = |attempts: &[Attempt]| {
            !attempts.iter().any(Attempt::is_good) && self.runner.spent() < 1.0
        };

        // While the runs differ from what the model expected, it has something to learn from them.
        let mut promised = unhindered.clone();
        while attempts.len() <= CORRECTIONS && may_go_on(&attempts) {
            let last = &attempts[attempts.len() - 1];
            let surprises = last.simulated.iter().zip(&promised);
            let surprise: f64 = surprises
                .map(|(got, promised)| (got - promised).abs())
                .sum();
            if surprise < last.miss / 4.0 {
                break;
            }
            let model = model(&last.runs);
            let besides = self.besides(&model, last);
            let wanted = self.problem.measured().zip(&besides).map(|(a, b)| a - b);
            let next = self.attempt(&model, &wanted.collect::<Vec<_>>())?;
            let expected = model.expected(&next.people, size).into_iter();
            promised = expected.zip(besides).map(|(a, b)| a + b).collect();
            let gains = next.miss < 0.95 * last.miss;
            attempts.push(next);
            if !gains && attempts.len() > 2 {
                break;
            }
        }

        // Asking more than a door can pass only lengthens its queue, which spoils the later counts.
        let passed = |index: usize| match (attempts[0].simulated[index], unhindered[index]) {
            (got, sent) if got < sent && is_far(got, sent) => got - self.others[index],
            _ => wanted[index],
        };
        let passed: Vec<f64> = (0..size).map(passed).collect();
        if passed != wanted && !attempts.iter().any(Attempt::is_good) {
            attempts.push(self.attempt(&free, &passed)?);
        }

        let mut is_reached = vec![false; size];
        for effect in free.choices.iter().flat_map(|choice| &choice.effects) {
            is_reached[effect.count] |= effect.mean > 0.02;
        }
        let first = attempts.remove(0);
        let better = |a: Attempt, b: Attempt| if b.is_better_than(&a) { b } else { a };
        Ok(Answer {
            attempt: attempts.into_iter().fold(first, better),
            unhindered,
            is_reached,
        })
    }

    /// What each count had in an attempt beyond what a model gives it, less what may be chance.
    fn besides(&self, model: &Model, attempt: &Attempt) -> Vec<f64> {
        let others = mean(&attempt.runs, |run| &run.others);
        let expected = model.expected(&attempt.people, others.len());
        let besides = |index: usize| {
            let error = attempt.simulated[index] - others[index] - expected[index];
            others[index] + error - error.clamp(-0.5, 0.5)
        };
        (0..others.len()).map(besides).collect()
    }

    fn attempt(&self, model: &Model, wanted: &[f64]) -> Result<Attempt, SceneError> {
        let people = solve::solve(model, wanted);
        let schedule = model.schedule(&people);
        // The fewer the people, the more a run is down to chance.
        let seeds = (1000 / schedule.people().max(1)).clamp(2, 12);
        let runs = self.runner.runs(&schedule, seeds)?;
        let misses = runs.iter().flat_map(|run| {
            self.problem
                .measured()
                .zip(&run.counts)
                .zip(&self.problem.is_absurd)
        });
        let misses = misses.filter(|(_, is_absurd)| !**is_absurd);
        let miss: f64 = misses
            .map(|((measured, got), _)| (got - measured).abs())
            .sum();
        Ok(Attempt {
            miss: miss / runs.len() as f64,
            simulated: mean(&runs, |run| &run.counts),
            people,
            schedule,
            runs,
        })
    }
}
