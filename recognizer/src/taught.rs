//! The examples that were taught, and how well a drawing matches each symbol's.

use glam::Mat2;

use crate::ink::Ink;
use crate::stroke_kind::StrokeKind;
use crate::template::{Care, Probe, Template};

/// The distance up to which a drawing is accepted as a taught symbol.
const TOLERANCE: f32 = 0.8;
/// The share of that which is left to a plain lasso or path, since those have a meaning of their own.
const PLAIN: f32 = 0.45;
/// The share that is left to a plain stroke, where the nearest example is itself nothing so plain.
const PLAIN_AGAINST_FANCY: f32 = 0.25;

/// The share that is left to a plain stroke, where a dot is all that sets the example apart: the dot is then needed.
const PLAIN_AGAINST_DOTTED: f32 = 0.01;
/// Added to a distance that leaves a dot out, so that a dot which was meant still tells two symbols apart.
const STRAY_PENALTY: f32 = 0.12;
/// The weight of a symbol's second-nearest example.
const SECOND_SAY: f32 = 0.35;
/// Each round compares so many of the examples that were nearest in the round before.
const ROUNDS: [(Care, usize); 3] = [
    (Care::Glance, usize::MAX),
    (Care::Quick, 48),
    (Care::Close, 8),
];

#[derive(Clone, Debug)]
struct Example {
    /// The index of what it shows.
    key: usize,
    templates: Vec<Template>,
    /// The share of the tolerance that it leaves to a plain lasso or path.
    share_for_plain: f32,
}

/// Examples, and what they show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Taught<Key> {
    keys: Vec<Key>,
    examples: Vec<Example>,
}

impl<Key: PartialEq> Taught<Key> {
    /// Adds the ink as it is after `turn`.
    pub fn add(&mut self, key: Key, ink: &Ink, turn: Mat2) {
        let known = self.keys.iter().position(|known| *known == key);
        self.examples.push(Example {
            key: known.unwrap_or(self.keys.len()),
            templates: versions(ink, |ink| Template::of(ink, turn)),
            share_for_plain: share_for_plain(ink),
        });
        self.keys.extend(known.is_none().then_some(key));
    }

    /// How far the ink, after `turn`, is from each key's examples, nearest first. Up to 1 is a match.
    pub fn distances(&self, ink: &Ink, turn: Mat2) -> Vec<(&Key, f32)> {
        if self.examples.is_empty() {
            return Vec::new();
        }
        let ranked = self.ranked(&versions(ink, |ink| Probe::of(ink, turn)));
        let share = StrokeKind::of_plain(ink).map_or(1.0, |_| ranked[0].1.share_for_plain);
        let mut by_key = vec![Vec::new(); self.keys.len()];
        for (distance, example) in ranked {
            by_key[example.key].push(distance / (TOLERANCE * share));
        }
        let mut found: Vec<_> = self
            .keys
            .iter()
            .zip(by_key.iter().map(|own| together(own)))
            .collect();
        found.sort_by(|a, b| a.1.total_cmp(&b.1));
        found
    }

    /// Every example with its distance, nearest first.
    fn ranked(&self, probes: &[Probe]) -> Vec<(f32, &Example)> {
        let mut ranked: Vec<_> = self.examples.iter().map(|example| (0.0, example)).collect();
        let mut count = ranked.len();
        for (care, most) in ROUNDS {
            count = count.min(most);
            let (near, far) = ranked.split_at_mut(count);
            for (distance, example) in &mut *near {
                *distance = example.distance(probes, care);
            }
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            // What was ruled out stays behind the best, though its distance was measured in another way.
            far.iter_mut()
                .for_each(|far| far.0 = far.0.max(1.01 * near[0].0));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }
}

fn share_for_plain(example: &Ink) -> f32 {
    let is_plain = |ink: &Ink| StrokeKind::of_plain(ink).is_some();
    if is_plain(example) {
        PLAIN
    } else if example.without_stray().as_ref().is_some_and(is_plain) {
        PLAIN_AGAINST_DOTTED
    } else {
        PLAIN_AGAINST_FANCY
    }
}

/// A drawing as it is, and then without its stray touch. A dot that is all that sets it apart from a lasso or a
/// path, as in an exclamation mark, is no stray.
fn versions<T>(ink: &Ink, make: impl Fn(&Ink) -> T) -> Vec<T> {
    let tidied = ink
        .without_stray()
        .filter(|rest| StrokeKind::of_plain(rest).is_none());
    std::iter::once(ink).chain(&tidied).map(make).collect()
}

impl Example {
    fn distance(&self, probes: &[Probe], care: Care) -> f32 {
        let mut least = f32::INFINITY;
        for (index, template) in self.templates.iter().enumerate() {
            for (other, probe) in probes.iter().enumerate() {
                let penalty = if index + other > 0 {
                    STRAY_PENALTY
                } else {
                    0.0
                };
                least = least.min(template.distance(probe, care) + penalty);
            }
        }
        least
    }
}

/// The distance to a symbol, from those to its examples in rising order. The second has a say, so that one odd
/// example does not decide alone; but a symbol may be taught in two styles, so its say is limited.
fn together(distances: &[f32]) -> f32 {
    let first = distances[0];
    let second = distances
        .get(1)
        .map_or(first, |second| second.min(2.0 * first));
    first + SECOND_SAY * (second - first)
}
