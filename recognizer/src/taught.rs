//! The examples that were taught, and how well a drawing matches each symbol's.

use glam::Mat2;

use crate::ink::Ink;
use crate::stroke_kind::StrokeKind;
use crate::template::{Probe, Template};

/// The distance up to which a drawing is accepted as a taught symbol.
const TOLERANCE: f32 = 0.55;
/// The share of that which is left to a plain lasso or path, since those have a meaning of their own.
const PLAIN: f32 = 0.55;
/// The same, where the nearest example is itself nothing so plain.
const PLAIN_AGAINST_FANCY: f32 = 0.3;

#[derive(Clone, Debug)]
struct Example {
    template: Template,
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
            template: Template::of(ink, turn),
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
        let probe = Probe::of(ink, turn);
        let mut found: Vec<_> = self
            .0
            .iter()
            .map(|(key, examples)| (key, nearest(examples, &probe)))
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

fn nearest<'a>(examples: &'a [Example], probe: &Probe) -> (f32, &'a Example) {
    examples
        .iter()
        .map(|example| (example.template.distance(probe), example))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .expect("a key is added with an example")
}
