//! What a tool is.

use super::stroke::Stroke;
use crate::editor::state::EditorState;
use crate::render::Picture;

/// A tool edits only when a stroke is lifted, so a cancelled stroke leaves nothing behind.
pub trait Tool {
    /// The only stroke that is down has grown.
    fn drag(&mut self, _stroke: &Stroke, _stage: &mut EditorState) {}

    fn lift(&mut self, stroke: Stroke, state: &mut EditorState);

    /// Adds what the tool shows while it is in hand.
    fn show(&self, _stage: &EditorState, _picture: &mut Picture) {}

    /// Adds a stroke that is being drawn, and what it would do.
    fn show_stroke(&self, stroke: &Stroke, state: &EditorState, picture: &mut Picture);
}
