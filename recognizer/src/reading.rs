//! What a drawing was read as.

use crate::ink::Point;

/// One way to read a drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The symbol's name.
    pub label: String,
    /// From 0 to 1. A symbol is accepted from 0.5.
    pub score: f64,
    /// Where the symbol lies, in the drawing's own pixels.
    pub geometry: Geometry,
}

/// The lowest score of a reading that is no guess.
pub(crate) const ACCEPTED: f64 = 0.5;

impl Reading {
    /// Whether the score is high enough to act on.
    pub fn is_accepted(&self) -> bool {
        self.score >= ACCEPTED
    }
}

/// Where a symbol lies, in the drawing's own pixels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Geometry {
    /// The built-in clock.
    #[non_exhaustive]
    Clock {
        /// The middle of the dial.
        centre: Point,
        /// The radius of a circle as large as the dial.
        radius: f64,
    },
    /// The built-in arrow.
    #[non_exhaustive]
    Arrow {
        /// Where it starts.
        tail: Point,
        /// Where it points.
        tip: Point,
        /// The line from `tail` to `tip`, without the head.
        shaft: Vec<Point>,
    },
    /// A taught symbol.
    #[non_exhaustive]
    Taught {
        /// The middle of its bounding box.
        centre: Point,
        /// The distance from there to its furthest ink.
        radius: f64,
    },
}
