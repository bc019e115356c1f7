//! The symbols that are known, and the choice among them.

use glam::{Mat2, Vec2};

use crate::built_in::BuiltIn;
use crate::error::Error;
use crate::ink::{Ink, Stroke};
use crate::picture::Picture;
use crate::reading::{Geometry, Reading};
use crate::stroke_kind::StrokeKind;

/// A set of symbols to read drawings as.
///
/// It stores nothing on disk. To forget an example, make a new one and teach it the rest.
#[derive(Clone, Debug, Default)]
pub struct Recognizer {
    built_ins: Vec<BuiltIn>,
    examples: Vec<(Option<String>, Picture)>,
}

/// What a new symbol could be mistaken for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clash {
    /// The symbol with this label.
    Symbol(String),
    /// A plain loop, such as a lasso.
    Loop,
    /// A plain open stroke.
    Path,
}

impl Recognizer {
    /// Knows no symbol until it is taught.
    pub fn new() -> Self {
        Self::default()
    }

    /// Knows the clock and the arrow.
    pub fn with_built_ins() -> Self {
        Self {
            built_ins: BuiltIn::ALL.to_vec(),
            ..Self::default()
        }
    }

    /// Adds an example of a symbol, new or known.
    ///
    /// An example labelled [`CLOCK`](crate::CLOCK) or [`ARROW`](crate::ARROW) that has that symbol's structure also
    /// brings in the built-in symbol. Further examples of it teach one person's way of drawing it.
    pub fn teach(&mut self, label: &str, strokes: &[Stroke]) -> Result<(), Error> {
        if label.trim().is_empty() {
            return Err(Error::NoLabel);
        }
        let ink = Ink::new(strokes)?;
        for symbol in BuiltIn::ALL {
            if symbol.label() == label
                && !self.built_ins.contains(&symbol)
                && symbol.judge(&ink).evidence > 0.0
            {
                self.built_ins.push(symbol);
            }
        }
        self.examples
            .push((Some(label.into()), Picture::of(&ink, Mat2::IDENTITY)));
        Ok(())
    }

    /// Adds an example of something that is no symbol: drawings very like it are no longer read.
    pub fn teach_no_symbol(&mut self, strokes: &[Stroke]) -> Result<(), Error> {
        self.examples
            .push((None, Picture::of(&Ink::new(strokes)?, Mat2::IDENTITY)));
        Ok(())
    }

    /// The symbol that the strokes show, or `None`: never a guess.
    pub fn read(&self, strokes: &[Stroke]) -> Option<Reading> {
        self.nearest(strokes)
            .into_iter()
            .next()
            .filter(|reading| reading.score >= 0.5)
    }

    /// A reading as every known symbol, best first, however poor. Empty for a drawing that could not be taught.
    pub fn nearest(&self, strokes: &[Stroke]) -> Vec<Reading> {
        let Ok(ink) = Ink::new(strokes) else {
            return Vec::new();
        };
        let picture = Picture::of(&ink, Mat2::IDENTITY);
        let mut readings: Vec<Reading> = Vec::new();
        for symbol in &self.built_ins {
            let verdict = symbol.judge(&ink);
            let score = 1.0 / (1.0 + libm::exp(-f64::from(verdict.evidence)));
            readings.push(Reading {
                label: symbol.label().into(),
                score,
                geometry: verdict.geometry,
            });
        }
        let mut veto = false;
        for (label, example) in &self.examples {
            let distance = f64::from(picture.distance(example));
            let Some(label) = label else {
                veto |= distance < 0.15;
                continue;
            };
            match readings.iter_mut().find(|reading| reading.label == *label) {
                Some(reading) if matches!(reading.geometry, Geometry::Taught { .. }) => {
                    reading.score = reading.score.max(0.5 / (0.5 + distance));
                }
                Some(reading) => reading.score = reading.score.max(0.1 / (0.1 + distance)),
                None => {
                    let geometry = Geometry::Taught {
                        centre: ink.point_in_pixels(Vec2::ZERO),
                        radius: ink.length_in_pixels(0.5),
                    };
                    readings.push(Reading {
                        label: label.clone(),
                        score: 0.5 / (0.5 + distance),
                        geometry,
                    });
                }
            }
        }
        if veto {
            readings
                .iter_mut()
                .for_each(|reading| reading.score *= 0.49);
        }
        readings.sort_by(|a, b| {
            b.score
                .total_cmp(&a.score)
                .then_with(|| a.label.cmp(&b.label))
        });
        readings
    }

    /// What these strokes, as an example of `label`, could be mistaken for. Ask before teaching them.
    pub fn clash(&self, label: &str, strokes: &[Stroke]) -> Option<Clash> {
        if let Some(other) = self
            .nearest(strokes)
            .into_iter()
            .find(|r| r.label != label && r.score >= 0.5)
        {
            return Some(Clash::Symbol(other.label));
        }
        let [stroke] = strokes else { return None };
        match StrokeKind::of(stroke) {
            StrokeKind::Loop => Some(Clash::Loop),
            StrokeKind::Path => Some(Clash::Path),
            StrokeKind::Neither => None,
        }
    }
}
