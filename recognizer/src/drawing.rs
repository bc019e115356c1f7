//! The JSON Lines form of a drawing.

use std::str::FromStr;

use serde::Deserialize;

use crate::error::Error;
use crate::ink::{Point, Stroke};

/// One line of a drawings or templates file.
///
/// A point is `[x, y]` or `[x, y, milliseconds]`; the time and any other fields are ignored.
///
/// ```
/// use crowdsketch_recognizer::Drawing;
///
/// let drawing: Drawing = r#"{"label": "dash", "strokes": [[[0, 0], [9, 0, 120]]]}"#.parse()?;
/// assert_eq!(drawing.strokes, [[[0.0, 0.0], [9.0, 0.0]]]);
/// # Ok::<(), crowdsketch_recognizer::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The symbol that it shows, or `None` where that is absent or `null`.
    pub label: Option<String>,
    /// Its strokes, in pixels.
    pub strokes: Vec<Stroke>,
}

#[derive(Deserialize)]
struct Line {
    label: Option<String>,
    strokes: Vec<Vec<LinePoint>>,
}

#[derive(Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct LinePoint(Point);

impl TryFrom<Vec<f64>> for LinePoint {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Self, Self::Error> {
        match numbers[..] {
            [x, y] | [x, y, _] => Ok(Self([x, y])),
            _ => Err("a point must be [x, y] or [x, y, milliseconds]"),
        }
    }
}

impl FromStr for Drawing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // serde would also take a list for a struct.
        if !text.trim_start().starts_with('{') {
            return Err(Error::Malformed("expected a JSON object".into()));
        }
        let line: Line = serde_json::from_str(text).map_err(|error| {
            Error::Malformed(
                error
                    .to_string()
                    .replace(" at line 1 column ", " at column "),
            )
        })?;
        let points = |stroke: Vec<LinePoint>| stroke.into_iter().map(|point| point.0).collect();
        Ok(Self {
            label: line.label,
            strokes: line.strokes.into_iter().map(points).collect(),
        })
    }
}
