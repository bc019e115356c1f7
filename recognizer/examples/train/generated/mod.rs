//! Seeded drawings, for training, the property tests and the benchmark.

mod arrows;
mod clocks;
pub mod dice;
mod hand;
mod others;
mod shapes;

use crowdsketch_recognizer::Stroke;

use dice::Dice;
pub use shapes::Sketch;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Clock,
    Arrow,
    NearlyClock,
    NearlyArrow,
    /// Paths, lassos, letters and doodles.
    Other,
    /// One of the given drawings, whole.
    Given,
}

/// A drawing as a hand might make it. What is no symbol borrows strokes from `given`.
pub fn drawing(dice: &mut Dice, kind: Kind, given: &[Sketch]) -> Vec<Stroke> {
    let doodle = others::doodle(dice, given);
    let sketch = match kind {
        Kind::Clock => clocks::clock(dice),
        Kind::Arrow => arrows::arrow(dice),
        Kind::NearlyClock => clocks::near_miss(dice, doodle),
        Kind::NearlyArrow => arrows::near_miss(dice, doodle),
        Kind::Other => others::other(dice, doodle),
        Kind::Given => dice.pick(given).clone(),
    };
    hand::draw(dice, sketch)
}

/// Made-up symbols of a few bars each.
pub fn letters(dice: &mut Dice, count: usize) -> Vec<Sketch> {
    (0..count).map(|_| others::letter(dice)).collect()
}
