//! The examples that were taught, and how well a drawing matches each symbol's.

use glam::Mat2;

use crate::ink::Ink;
use crate::stroke_kind::StrokeKind;
use crate::template::{Probe, Template};

/// The distance up to which a drawing is accepted as a taught symbol.
const TOLERANCE: f32 = 0.9;
/// The share of that which is left to a plain lasso or path, since those have a meaning of their own.
const PLAIN: f32 = 0.45;
/// The same, where the nearest example is itself nothing so plain.
const PLAIN_AGAINST_FANCY: f32 = 0.25;

/// Added to a distance that leaves a dot out, so that a dot which was meant still tells two symbols apart.
const STRAY_PENALTY: f32 = 0.12;
/// The weight of a symbol's second-nearest example.
const SECOND_SAY: f32 = 0.35;

#[derive(Clone, Debug)]
struct Example {
    templates: Vec<Template>,
    is_plain: bool,
}

/// Examples, by what they show.
#[derive(Clone, Debug)]
pub(crate) struct Taught<Key>(Vec<(Key, Vec<Example>)>);

impl<Key> Default for Taught<Key> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Key: PartialEq> Taught<Key> {
    /// Adds the ink as it is after `turn`.
    pub fn add(&mut self, key: Key, ink: &Ink, turn: Mat2) {
        let example = Example {
            templates: versions(ink, |ink| Template::of(ink, turn)),
            is_plain: StrokeKind::of_plain(ink).is_some(),
        };
        match self.0.iter_mut().find(|known| known.0 == key) {
            Some((_, examples)) => examples.push(example),
            None => self.0.push((key, vec![example])),
        }
    }

    /// How far the ink, after `turn`, is from each key's examples, nearest first. Up to 1 is a match.
    pub fn distances(&self, ink: &Ink, turn: Mat2) -> Vec<(&Key, f32)> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let probes = versions(ink, |ink| Probe::of(ink, turn));
        let mut found: Vec<_> = self
            .0
            .iter()
            .map(|(key, examples)| (key, nearest(examples, &probes)))
            .collect();
        found.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let share = match (StrokeKind::of_plain(ink), found[0].1.1.is_plain) {
            (None, _) => 1.0,
            (Some(_), true) => PLAIN,
            (Some(_), false) => PLAIN_AGAINST_FANCY,
        };
        found
            .into_iter()
            .map(|(key, (distance, _))| (key, distance / (TOLERANCE * share)))
            .collect()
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
    fn distance(&self, probes: &[Probe]) -> f32 {
        let mut least = f32::INFINITY;
        for (index, template) in self.templates.iter().enumerate() {
            for (other, probe) in probes.iter().enumerate() {
                let penalty = if index + other > 0 {
                    STRAY_PENALTY
                } else {
                    0.0
                };
                least = least.min(template.distance(probe) + penalty);
            }
        }
        least
    }
}

/// The distance to a symbol, and its nearest example. The next nearest has a say, so that one odd example does not
/// decide alone; but a symbol may be taught in two styles, so its say is limited.
fn nearest<'a>(examples: &'a [Example], probes: &[Probe]) -> (f32, &'a Example) {
    let mut found: Vec<_> = examples
        .iter()
        .map(|example| (example.distance(probes), example))
        .collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (first, example) = found[0];
    let second = found
        .get(1)
        .map_or(first, |second| second.0.min(2.0 * first));
    (first + SECOND_SAY * (second - first), example)
}
