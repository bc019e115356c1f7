//! Which level is on show.

use crowdsketch_navcore::scene::{Level, Scene};

use crate::editor::state::EditorState;

/// Metres from a level to a new one above it.
const STOREY: f64 = 3.0;

/// Adds a level above all others, and gives its index.
pub fn add_level(state: &mut EditorState) -> usize {
    state.rewrite(add_level_on_top);
    state.scene().level_count() - 1
}

fn add_level_on_top(scene: &mut Scene) {
    if scene.levels.is_empty() {
        scene.levels.push(Level::new(scene.level_name(0), 0.0));
    }
    let highest = scene
        .levels
        .iter()
        .map(|level| level.elevation)
        .fold(f64::MIN, f64::max);
    let mut names = (scene.levels.len()..).map(|number| format!("level {number}"));
    let name = names
        .find(|name| scene.level_index(Some(name)).is_none())
        .unwrap_or_default();
    scene.levels.push(Level::new(name, highest + STOREY));
}
