//! Strokes in, a symbol or nothing out.
//!
//! Two symbols are built in and read by their structure: the [`CLOCK`] and the [`ARROW`]. Any other is taught by an
//! example or two, at once. Size, position, sampling rate, stroke order and stroke direction do not matter, and time
//! is not used.
//!
//! ```
//! use crowdsketch_recognizer::{Geometry, Recognizer};
//!
//! let mut recognizer = Recognizer::with_built_ins();
//! let shaft = vec![[10.0, 50.0], [90.0, 50.0]];
//! let head = vec![[70.0, 35.0], [90.0, 50.0], [70.0, 65.0]];
//! assert_eq!(recognizer.read(&[shaft.clone()]), None);
//!
//! let arrow = recognizer.read(&[shaft, head]).unwrap();
//! assert!(matches!(arrow.geometry, Geometry::Arrow { tip, .. } if tip[0] > 85.0));
//!
//! recognizer.teach("cross", &[vec![[0.0, 0.0], [9.0, 9.0]], vec![[9.0, 0.0], [0.0, 9.0]]])?;
//! let cross = [vec![[200.0, 95.0], [105.0, 10.0]], vec![[100.0, 100.0], [190.0, 5.0]]];
//! assert_eq!(recognizer.read(&cross).unwrap().label, "cross");
//! # Ok::<(), crowdsketch_recognizer::Error>(())
//! ```
#![warn(missing_docs)]

mod arrow;
mod built_in;
mod clock;
mod dial;
mod drawing;
mod elastic;
mod error;
mod hull;
mod ink;
mod judge;
mod picture;
mod reading;
mod recognizer;
mod stroke_kind;
mod taught;
mod template;
pub mod training;

pub use built_in::{ARROW, CLOCK};
pub use drawing::Drawing;
pub use error::Error;
pub use ink::{Point, Stroke};
pub use reading::{Geometry, Reading};
pub use recognizer::{Clash, Recognizer};
pub use stroke_kind::StrokeKind;
