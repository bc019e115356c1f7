//! The small classifier that weighs a fit's measurements.

/// Units in the one hidden layer.
pub const HIDDEN: usize = 96;

/// A network with one hidden layer of rectified units.
#[derive(Clone, Debug)]
pub struct Judge {
    /// Rows of [`HIDDEN`]: the output's weights, the units' biases, and then a row for each measurement.
    pub weights: Vec<f32>,
}

impl Judge {
    /// Reads the weights as little-endian numbers.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Self {
        let numbers = bytes.as_chunks().0.iter();
        Self {
            weights: numbers.map(|&number| f32::from_le_bytes(number)).collect(),
        }
    }

    /// How many weights it takes to judge so many measurements.
    pub fn weight_count(measurements: usize) -> usize {
        (measurements + 2) * HIDDEN
    }

    /// The log-odds that the fit shows the symbol.
    pub fn evidence(&self, measurements: &[f32]) -> f32 {
        self.output(&self.hidden(measurements))
    }

    /// What the hidden units make of the measurements.
    pub fn hidden(&self, measurements: &[f32]) -> [f32; HIDDEN] {
        debug_assert_eq!(
            self.weights.len(),
            Self::weight_count(measurements.len()),
            "train the judge again"
        );
        let rows = self.weights.as_chunks::<HIDDEN>().0;
        let mut units = rows[1];
        for (row, &measurement) in rows[2..].iter().zip(measurements) {
            for (unit, weight) in units.iter_mut().zip(row) {
                *unit += weight * measurement;
            }
        }
        units.map(|unit| unit.max(0.0))
    }

    /// The log-odds, from the hidden units.
    pub fn output(&self, hidden: &[f32; HIDDEN]) -> f32 {
        hidden
            .iter()
            .zip(&self.weights)
            .map(|(unit, weight)| unit * weight)
            .sum()
    }
}
