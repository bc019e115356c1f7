//! Bringing another scene's story into the one on show.

use crowdsketch_analysis::words;
use crowdsketch_navcore::Retargeted;
use crowdsketch_navcore::scene::SceneError;

use crate::editor::document::Selection;
use crate::editor::state::{EditorState, Notice};
use crate::graphics::Icon;

/// Lines of a notice that list what was guessed or left behind.
const MOST_NOTES: usize = 3;

/// Takes up a story that has been moved into this very scene, as one step to undo. The run goes
/// back to its start.
pub fn bring_in(state: &mut EditorState, moved: Result<Retargeted, SceneError>) {
    let Retargeted {
        mut scene, notes, ..
    } = match moved {
        Ok(retargeted) => retargeted,
        Err(error) => {
            return state.warn(format!("Not brought in: {error}"));
        }
    };
    let mut text = format!("Brought in {}.", words::story(&scene));
    for note in notes.iter().take(MOST_NOTES) {
        text += &format!("\nNote: {note}");
    }
    if notes.len() > MOST_NOTES {
        text += &format!("\n`crowdsketch retarget` lists all {} notes.", notes.len());
    }
    scene.variants.clone_from(&state.scene().variants);
    state.seek(0.0);
    state.rewrite(|open| *open = scene);
    state.selection = Selection::default();
    state.arrows.clear();
    state.tell(Notice::new(Icon::TAG, text));
}
