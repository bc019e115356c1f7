//! The symbols that this person has taught, beside the built-in ones.

mod book;
mod step;

use std::rc::Rc;

use anyhow::Result;
#[cfg(not(target_family = "wasm"))]
pub use book::limit_examples;
pub use book::{Book, Correction, Symbol};
use crowdsketch_navcore::geometry::polyline::{corners, extent};
use crowdsketch_recognizer::{Recognizer, Stroke};
pub use step::{Step, describe};

/// The side of the square that examples are kept in.
pub const SQUARE: f64 = 200.0;
/// In that square, a stroke smaller than this is a dot.
const DOT: f64 = 10.0;

/// A book, and the recognizer that has learnt it.
#[derive(Clone)]
pub struct Symbols {
    book: Rc<Book>,
    recognizer: Rc<Recognizer>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self {
            book: Rc::default(),
            recognizer: Rc::new(Recognizer::with_built_ins()),
        }
    }
}

impl Symbols {
    pub fn of(book: Book) -> Result<Self> {
        Ok(Self {
            recognizer: Rc::new(book.recognizer()?),
            book: Rc::new(book),
        })
    }

    /// A new one after every change.
    pub fn book(&self) -> &Rc<Book> {
        &self.book
    }

    pub fn recognizer(&self) -> &Rc<Recognizer> {
        &self.recognizer
    }

    /// Changes nothing if the book would no longer be sound.
    pub fn change(&mut self, change: impl FnOnce(&mut Book)) -> Result<()> {
        let mut book = Book::clone(&self.book);
        change(&mut book);
        *self = Self::of(book)?;
        Ok(())
    }

    /// Whether a tap can be a part of a taught symbol.
    pub fn have_dots(&self) -> bool {
        let mut examples = self.book.symbols.iter().flat_map(|symbol| &symbol.examples);
        examples.any(|example| fitted(example).iter().any(|stroke| extent(stroke) < DOT))
    }
}

/// The strokes in the middle of the square, with a margin, to a tenth of a unit.
pub fn fitted(strokes: &[Stroke]) -> Vec<Stroke> {
    let [low, high] = corners(strokes.iter().flatten().copied());
    let (middle, size) = (
        low.midpoint(high).to_array(),
        (high - low).max_element().max(1e-9),
    );
    let fit = |point: &[f64; 2]| {
        [0, 1].map(|axis| {
            (10.0 * SQUARE * (0.5 + 0.7 * (point[axis] - middle[axis]) / size)).round() / 10.0
        })
    };
    let drawn = strokes.iter().filter(|stroke| !stroke.is_empty());
    drawn
        .map(|stroke| stroke.iter().map(fit).collect())
        .collect()
}
