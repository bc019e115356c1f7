//! How many people to send on each choice, so that a run with any seed misses the counts by little.
//!
//! A count's loss is the root of its expected squared miss. Far out it grows only as the miss does,
//! so one broken sensor does not drag the other counts along.

use super::model::Model;
use crate::rng::{KeyedRng, Purpose};

/// What a person costs, in missed counts, so that nobody is sent for nothing.
const PERSON: f64 = 0.01;
/// The pulls, in missed counts a person, towards steady rates and towards the assumed shares.
const STEADINESS: f64 = 0.03;
const FAITH: f64 = 0.06;
/// A rearrangement that gains less is not worth the unevenness.
const WORTHWHILE: f64 = 0.03;
/// Effects that each of the two stages may look at.
const EFFORT: usize = 100_000_000;

/// The counts that some choice of people gives, beside those that are wanted.
struct Tally<'a> {
    model: &'a Model<'a>,
    wanted: &'a [f64],
    mean: Vec<f64>,
    variance: Vec<f64>,
}

impl<'a> Tally<'a> {
    fn new(model: &'a Model, wanted: &'a [f64], people: impl Iterator<Item = f64>) -> Self {
        let mut tally = Self {
            model,
            wanted,
            mean: vec![0.0; wanted.len()],
            variance: vec![0.0; wanted.len()],
        };
        (people.enumerate()).for_each(|(choice, people)| tally.add(choice, people));
        tally
    }

    fn add(&mut self, choice: usize, people: f64) {
        for effect in &self.model.choices[choice].effects {
            self.mean[effect.count] += people * effect.mean;
            self.variance[effect.count] += people * effect.variance;
        }
    }

    /// With so much more in its mean and in its variance.
    fn loss(&self, count: usize, [mean, variance]: [f64; 2]) -> f64 {
        let miss = self.mean[count] + mean - self.wanted[count];
        let softness = 0.25 + 0.05 * self.wanted[count].max(0.0);
        (miss * miss + self.variance[count] + variance + softness).sqrt()
    }

    /// What so many more people on a choice would add to the loss.
    fn cost(&self, choice: usize, people: f64) -> f64 {
        let effects = self.model.choices[choice].effects.iter();
        let costs = effects.map(|it| {
            self.loss(it.count, [people * it.mean, people * it.variance])
                - self.loss(it.count, [0.0; 2])
        });
        costs.sum::<f64>() + PERSON * people
    }
}

/// Gives the number of people for each choice.
pub fn solve(model: &Model, wanted: &[f64]) -> Vec<u64> {
    let fractions = in_fractions(model, wanted);
    let mut people = Vec::new();
    for stream in fractions.chunks(model.slots.len()) {
        let mut owed = 0.0;
        people.extend(stream.iter().map(|&fraction| {
            owed += fraction;
            let whole = if fraction > 0.0 {
                owed.round().max(0.0)
            } else {
                0.0
            };
            owed -= whole;
            whole as u64
        }));
    }
    rearrange(model, wanted, &mut people);
    people
}

/// Multiplies each number by the ratio of what pulls it up to what pulls it down, until they balance.
/// That keeps them positive, and leaves them as they began wherever the counts say nothing.
fn in_fractions(model: &Model, wanted: &[f64]) -> Vec<f64> {
    let (streams, slots, choices) = (model.streams, model.slots.len(), &model.choices);
    let length = |choice: usize| model.slots[choice % slots][1] - model.slots[choice % slots][0];
    let entrances: Vec<usize> = (streams.iter())
        .map(|stream| streams.partition_point(|it| it.entrance < stream.entrance))
        .collect();
    let batch = |choice: usize| entrances[choice / slots] * slots + choice % slots;
    let mut is_seen = vec![false; choices.len()];
    (0..choices.len()).for_each(|it| is_seen[batch(it)] |= !choices[it].effects.is_empty());
    let is_open = |choice: usize| choices[choice].is_open && is_seen[batch(choice)];
    let open: Vec<usize> = (0..choices.len()).filter(|&it| is_open(it)).collect();

    let mut people = vec![0.0; choices.len()];
    let mut shares = vec![0.0; choices.len()];
    for &choice in &open {
        let share = streams[choice / slots].share.max(1e-3);
        people[choice] = 0.1 * length(choice) * share;
        shares[batch(choice)] += share;
    }
    let size: usize = choices.iter().map(|it| it.effects.len() + 1).sum();
    for _ in 0..(EFFORT / size.max(1)).clamp(150, 1500) {
        let tally = Tally::new(model, wanted, people.iter().copied());
        let weights = (0..wanted.len()).map(|count| 1.0 / tally.loss(count, [0.0; 2]));
        let weights: Vec<f64> = weights.collect();
        let mut totals = vec![0.0; choices.len()];
        open.iter().for_each(|&it| totals[batch(it)] += people[it]);
        let before = people.clone();
        for &choice in &open {
            let (mut up, mut down) = (0.0, PERSON);
            for effect in &choices[choice].effects {
                let (weight, wanted) = (weights[effect.count], wanted[effect.count]);
                let given = tally.mean[effect.count] - wanted.min(0.0);
                up += weight * effect.mean * wanted.max(0.0);
                down += weight * (effect.mean * given + effect.variance / 2.0);
            }
            let rate = |choice: usize| before[choice] / length(choice) + 1e-9;
            let beside = [choice.wrapping_sub(1), choice + 1].into_iter();
            for other in beside.filter(|&it| it / slots == choice / slots && is_open(it)) {
                let lead = rate(choice) / (rate(choice) + rate(other));
                (up, down) = (
                    up + STEADINESS * (2.0 - lead),
                    down + STEADINESS * (1.0 + lead),
                );
            }
            let total = totals[batch(choice)];
            let assumed = streams[choice / slots].share.max(1e-3) / shares[batch(choice)];
            up += FAITH * assumed * total / (total + 1.0);
            down += FAITH * before[choice] / (total + 1.0);
            people[choice] = (before[choice] * up / down).max(1e-9);
        }
    }
    people
}

/// Takes a few people away round one count, puts back the best there are, and keeps that if it is better.
/// Where counts are small, it is this that finds whole people who meet all of them at once.
fn rearrange(model: &Model, wanted: &[f64], people: &mut [u64]) {
    let mut tally = Tally::new(model, wanted, people.iter().map(|&it| it as f64));
    let mut feeders = vec![Vec::new(); wanted.len()];
    for (index, choice) in model.choices.iter().enumerate() {
        (choice.effects.iter()).for_each(|effect| feeders[effect.count].push(index));
    }
    let (mut rng, mut effort) = (KeyedRng::new(0, Purpose::Placing, [0, 0]), 0);
    for first in (0..wanted.len()).cycle().take(200 * wanted.len()) {
        let (mut counts, mut moves, mut cost) = (vec![first], Vec::new(), 0.0);
        let mut shift = |tally: &mut Tally, people: &mut [u64], choice: usize, change: i64| {
            cost += tally.cost(choice, change as f64);
            tally.add(choice, change as f64);
            people[choice] = people[choice].saturating_add_signed(change);
            moves.push((choice, change));
        };
        for _ in 0..rng.below(5) {
            let near = feeders[counts[rng.below(counts.len())]].iter();
            let used: Vec<usize> = near.copied().filter(|&it| people[it] > 0).collect();
            if !used.is_empty() {
                let choice = used[rng.below(used.len())];
                shift(&mut tally, people, choice, -1);
                counts.extend(model.choices[choice].effects.iter().map(|it| it.count));
            }
        }
        let mut near: Vec<usize> = counts
            .iter()
            .flat_map(|&it| &feeders[it])
            .copied()
            .collect();
        effort += near.len() + 1;
        near.sort_unstable();
        near.dedup();
        for _ in 0..6 {
            effort += 4 * near.len();
            let costs = near.iter().map(|&choice| (tally.cost(choice, 1.0), choice));
            match costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((cost, choice)) if cost < 0.0 => shift(&mut tally, people, choice, 1),
                _ => break,
            }
        }
        if cost > -WORTHWHILE {
            for (choice, change) in moves.into_iter().rev() {
                tally.add(choice, -change as f64);
                people[choice] = people[choice].saturating_add_signed(-change);
            }
        }
        if effort > EFFORT {
            break;
        }
    }
}
