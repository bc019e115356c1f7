//! The symbols that are known, and the choice among them.

use glam::{DVec2, Mat2, Vec2};

use crate::built_in::{ARROW, BuiltIn};
use crate::error::Error;
use crate::ink::{Ink, Stroke};
use crate::reading::{ACCEPTED, Geometry, Reading};
use crate::stroke_kind::StrokeKind;
use crate::taught::Taught;

/// A set of symbols to read drawings as.
///
/// It stores nothing on disk. To forget an example, make a new one and teach it the rest.
#[derive(Clone, Debug, Default)]
pub struct Recognizer {
    built_ins: Vec<BuiltIn>,
    /// The examples under their labels, or under `None` for no symbol.
    examples: Taught<Option<String>>,
    /// The examples of the arrow again, turned to point along x so that they serve at any angle.
    arrows: Taught<()>,
}

/// The distance from an example, as a share of what is accepted, within which it overrules a built-in symbol's judge.
const OVERRULES: f32 = 0.33;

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
        if label == ARROW {
            self.arrows
                .add((), &ink, levelling(&BuiltIn::Arrow.judge(&ink).geometry));
        }
        self.examples.add(Some(label.into()), &ink, Mat2::IDENTITY);
        Ok(())
    }

    /// Adds an example of something that is no symbol: drawings very like it are no longer read.
    pub fn teach_no_symbol(&mut self, strokes: &[Stroke]) -> Result<(), Error> {
        self.examples.add(None, &Ink::new(strokes)?, Mat2::IDENTITY);
        Ok(())
    }

    /// The symbol that the strokes show, or `None`: never a guess.
    pub fn read(&self, strokes: &[Stroke]) -> Option<Reading> {
        self.nearest(strokes)
            .into_iter()
            .next()
            .filter(Reading::is_accepted)
    }

    /// A reading as every known symbol, best first, however poor. Empty for a drawing that could not be taught.
    pub fn nearest(&self, strokes: &[Stroke]) -> Vec<Reading> {
        let Ok(ink) = Ink::new(strokes) else {
            return Vec::new();
        };
        let distances = self.examples.distances(&ink, Mat2::IDENTITY);
        let mut readings: Vec<Reading> = self
            .built_ins
            .iter()
            .map(|&symbol| self.read_built_in(symbol, &ink, &distances))
            .collect();
        let radius = ink.points().map(Vec2::length).fold(0.0, f32::max);
        for &(label, distance) in &distances {
            if let Some(label) = label
                && self.built_ins.iter().all(|symbol| symbol.label() != label)
            {
                readings.push(Reading {
                    label: label.clone(),
                    score: score(distance),
                    geometry: Geometry::Taught {
                        centre: ink.point_in_pixels(Vec2::ZERO),
                        radius: ink.length_in_pixels(radius),
                    },
                });
            }
        }
        if let Some(&(None, distance)) = distances.first() {
            // The nearest example of all is no symbol.
            let hit = |reading: &&mut Reading| {
                distance < OVERRULES || matches!(reading.geometry, Geometry::Taught { .. })
            };
            readings
                .iter_mut()
                .filter(hit)
                .for_each(|reading| reading.score *= 0.98 * ACCEPTED);
        }
        readings.sort_by(|a, b| {
            b.score
                .total_cmp(&a.score)
                .then_with(|| a.label.cmp(&b.label))
        });
        readings
    }

    /// The judge's verdict, unless an example that is very near says otherwise.
    fn read_built_in(
        &self,
        symbol: BuiltIn,
        ink: &Ink,
        distances: &[(&Option<String>, f32)],
    ) -> Reading {
        let verdict = symbol.judge(ink);
        let is_own = |label: &Option<String>| label.as_deref() == Some(symbol.label());
        let own = distances.iter().find(|near| is_own(near.0));
        let mut own = own.map_or(f32::INFINITY, |near| near.1);
        if symbol == BuiltIn::Arrow && verdict.has_structure() {
            let turned = self.arrows.distances(ink, levelling(&verdict.geometry));
            own = turned.first().map_or(own, |near| own.min(near.1));
        }
        let judged = 1.0 / (1.0 + libm::exp(-f64::from(verdict.evidence)));
        // A long arrow is very nearly a line, so likeness alone must not make a plain stroke a symbol.
        let is_bare = !verdict.has_structure() && StrokeKind::of_plain(ink).is_some();
        let taught = if is_bare {
            score(own / OVERRULES)
        } else {
            score(own)
        };
        let ceiling = match distances.first() {
            Some(&(Some(_), rival)) if rival < own.min(OVERRULES) => score(OVERRULES),
            _ => 1.0,
        };
        Reading {
            label: symbol.label().into(),
            score: judged.max(taught).min(ceiling),
            geometry: verdict.geometry,
        }
    }

    /// What these strokes, as an example of `label`, could be mistaken for. Ask before teaching them.
    pub fn clash(&self, label: &str, strokes: &[Stroke]) -> Option<Clash> {
        let mut others = self.nearest(strokes).into_iter();
        if let Some(other) = others.find(|other| other.label != label && other.is_accepted()) {
            return Some(Clash::Symbol(other.label));
        }
        let ink = Ink::new(strokes).ok()?;
        // A built-in symbol's head or hands set it apart, however plain it is.
        let is_judged =
            |symbol: &BuiltIn| symbol.label() == label && symbol.judge(&ink).has_structure();
        if self.built_ins.iter().any(is_judged) {
            return None;
        }
        match StrokeKind::of_plain(&ink)? {
            StrokeKind::Loop => Some(Clash::Loop),
            _ => Some(Clash::Path),
        }
    }
}

/// 1 at no distance, and just accepted at a distance of 1.
fn score(distance: f32) -> f64 {
    1.0 / (1.0 + f64::from(distance * distance))
}

/// The turn that makes an arrow point along x.
fn levelling(geometry: &Geometry) -> Mat2 {
    let Geometry::Arrow { tail, tip, .. } = *geometry else {
        return Mat2::IDENTITY;
    };
    let ahead = (DVec2::from(tip) - DVec2::from(tail))
        .normalize_or(DVec2::X)
        .as_vec2();
    Mat2::from_cols(ahead, ahead.perp()).transpose()
}
