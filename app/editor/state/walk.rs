//! The walk that is seen through.

use crate::editor::document::Revision;

/// The walk that is seen through.
pub struct Visit {
    /// The stick on the screen, from -1 to 1 to the right and ahead.
    pub thumb: [f64; 2],
    /// The walk's index in the scene, and its `at`.
    pub index: usize,
    pub at: f64,
    /// Radians clockwise: from north while steering, and from the walk's own facing while riding.
    pub turn: f64,
    pub pitch: f64,
    pub steering: Option<Steering>,
}

/// A stretch of steering, which is one step to undo.
#[derive(Clone, Copy)]
pub struct Steering {
    pub since: f64,
    /// The latest time that has been on show.
    pub reached: f64,
    pub revision: Option<Revision>,
}

impl Steering {
    pub fn from(time: f64) -> Option<Self> {
        Some(Self {
            since: time,
            reached: time,
            revision: None,
        })
    }
}
