//! Bringing another scene's story into the one on show.

use crowdsketch_analysis::words;
use crowdsketch_navcore::Retargeted;
use crowdsketch_navcore::scene::SceneError;

use super::{EditorState, Notice};
use crate::editor::document::Selection;
use crate::graphics::Icon;

/// Lines of a notice that list what was guessed or left behind.
const MOST_NOTES: usize = 3;

impl EditorState {
    /// Takes up a story that has been moved into this very scene, as one step to undo. The run goes
    /// back to its start.
    pub fn bring_in(&mut self, moved: Result<Retargeted, SceneError>) {
        let Retargeted {
            mut scene, notes, ..
        } = match moved {
            Ok(retargeted) => retargeted,
            Err(error) => {
                return self.tell(Notice::new(
                    Icon::Warning,
                    format!("Not brought in: {error}"),
                ));
            }
        };
        let mut text = format!("Brought in {}.", words::story(&scene));
        for note in notes.iter().take(MOST_NOTES) {
            text += &format!("\nNote: {note}");
        }
        if notes.len() > MOST_NOTES {
            text += &format!("\n`crowdsketch retarget` lists all {} notes.", notes.len());
        }
        scene.variants.clone_from(&self.scene().variants);
        self.seek(0.0);
        self.rewrite(|open| *open = scene);
        self.selection = Selection::default();
        self.arrows.clear();
        self.tell(Notice::new(Icon::Tag, text));
    }
}
