//! What can be wrong with a drawing.

/// Why a drawing could not be parsed or taught.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a drawing. Holds what is wrong with it.
    #[error(r#"{0}. A drawing is one line such as {{"strokes": [[[10, 50], [90, 50]]]}}."#)]
    Malformed(String),
    /// There are no points, or all lie in one place.
    #[error("the drawing is empty or a single dot. Draw at least one line.")]
    NoInk,
    /// A coordinate is infinite, not a number, or too large to be a pixel.
    #[error("a coordinate is not a number between -1e15 and 1e15. Give points in pixels.")]
    BadCoordinate,
    /// There are more strokes or more ink than any symbol has.
    #[error("the drawing has too much ink for a symbol. Draw it with fewer, simpler strokes.")]
    TooMuchInk,
    /// The symbol's label is blank.
    #[error(r#"the symbol has no name. Give it a "label"."#)]
    NoLabel,
}
