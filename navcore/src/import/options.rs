//! What the user says of a plan before it is read.

use std::str::FromStr;

use super::error::{ImportError, Result, refuse};

/// How to read a plan. The default accepts every guess.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// In place of the file's own.
    pub scale: Option<Scale>,
    /// The page of a PDF, counted from 1.
    pub page: Option<usize>,
    /// `[x0, y0, x1, y1]` in the scene's metres. All else is left out.
    pub crop: Option<[f64; 4]>,
}

/// How large a drawing is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    /// For each of its own units. Those of a PDF are points.
    Metres(f64),
    /// The 48 of 1:48, for what is drawn on paper.
    OneTo(f64),
}

impl Scale {
    /// Metres per unit, given the metres that a unit measures on `paper`, if the file says.
    pub(super) fn metres(self, paper: Option<f64>) -> Result<f64> {
        match (self, paper) {
            (Self::Metres(metres), _) => Ok(metres),
            (Self::OneTo(ratio), Some(paper)) => Ok(ratio * paper),
            (Self::OneTo(_), None) => refuse(
                "this plan does not say how large it is on paper. Give its scale in metres per unit.",
            ),
        }
    }

    pub(super) fn is_sound(self) -> bool {
        let (Self::Metres(number) | Self::OneTo(number)) = self;
        number.is_finite() && number > 0.0
    }
}

impl FromStr for Scale {
    type Err = ImportError;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| text.trim().parse::<f64>().ok();
        let scale = match text.split_once(':') {
            Some((drawn, real)) => number(drawn)
                .zip(number(real))
                .map(|it| Self::OneTo(it.1 / it.0)),
            None => number(text).map(Self::Metres),
        };
        (scale.filter(|it| it.is_sound()))
            .ok_or_else(|| ImportError::new("give a number above 0, or a ratio such as 1:100"))
    }
}
