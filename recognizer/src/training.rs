//! Measurements and the network that judges them, for training the built-in symbols as `examples/train` does.
//!
//! Weights fit only the version of this library whose measurements they were trained on.

use crate::ink::{Ink, Stroke};
pub use crate::judge::{HIDDEN, Judge};
use crate::{CLOCK, arrow, clock};

/// The measurements of each way to see the strokes as the built-in symbol `label`.
pub fn measure(label: &str, strokes: &[Stroke]) -> Vec<Vec<f32>> {
    match Ink::new(strokes) {
        Ok(ink) if label == CLOCK => clock::fits(&ink)
            .into_iter()
            .map(|fit| fit.features)
            .collect(),
        Ok(ink) => arrow::fits(&ink)
            .into_iter()
            .map(|fit| fit.features)
            .collect(),
        Err(_) => Vec::new(),
    }
}
