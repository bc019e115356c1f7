//! The pattern of a crowd that is placed by example.

use crowdsketch_analysis::words;
use crowdsketch_navcore::Pattern;
use crowdsketch_navcore::scene::{Crowd, Kind};
use egui::Ui;

use crate::editor::actions;
use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key, Tone};

/// What a crowd's example is read as, and the ways back from it.
pub fn show(ui: &mut Ui, state: &mut EditorState, index: usize, crowd: &Crowd) {
    let Some(pattern) = Pattern::of(&crowd.example) else {
        return;
    };
    controls::note(ui, &words::pattern(pattern));
    let mut key = |icon, text| {
        let row = controls::row(ui);
        Key::labelled(icon, text).tone(Tone::Plain).show(ui, row)
    };
    let mut changed = crowd.clone();
    if !crowd.holes.is_empty() && key(Icon::UNDO, "Fill the gaps again") {
        changed.holes.clear();
        actions::recast_crowd(state, index, Kind::Crowd(changed.clone()));
    }
    if key(Icon::CLOSE, "Drop the example") {
        // This rewinds to when they appear, where they can be counted.
        actions::recast_crowd(state, index, Kind::Crowd(crowd.clone()));
        state.follow_up(move |state| {
            let inside = state
                .crowd()
                .map(|it| it.inside(&changed.outline, state.level()).len());
            changed.example.clear();
            changed.count = Some(inside.unwrap_or(0) as u64);
            actions::recast_crowd(state, index, Kind::Crowd(changed));
        });
    }
}
