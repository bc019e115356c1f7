//! What a tool is.

use super::stroke::Stroke;
use crate::stage::Stage;
use crate::view::Picture;

/// A tool edits only when a stroke is lifted, so a cancelled stroke leaves nothing behind.
pub trait Tool {
    /// The only stroke that is down has grown.
    fn drag(&mut self, _stroke: &Stroke, _stage: &mut Stage) {}

    fn lift(&mut self, stroke: Stroke, stage: &mut Stage);

    /// Adds what the tool shows while it is in hand.
    fn show(&self, _stage: &Stage, _picture: &mut Picture) {}

    /// Adds a stroke that is being drawn, and what it would do.
    fn show_stroke(&self, stroke: &Stroke, stage: &Stage, picture: &mut Picture);
}
