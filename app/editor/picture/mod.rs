//! Turns the state into the plain data that a frame is drawn from. Nothing here changes the state.

mod comparison;
mod flow_field;
mod measures;
mod order_marks;
mod walks;

use super::document::Selected;
use super::state::EditorState;
use crate::render::{Lit, Picture};
use comparison::show_comparison;
use flow_field::show_flow_field;
use measures::show_measures;
pub use measures::{curves, selected_person};
pub use order_marks::{colour_of, order_marks};
use walks::show_walks;

/// The frame without what the tools add to it.
pub fn of_state(state: &EditorState) -> Picture<'_> {
    let mut picture = Picture::new(state.scene(), state.camera, state.options.theme);
    picture.time = state.time();
    picture.level = state.level();
    picture.snapshot = state.playback.player.shown();
    picture.packed_crowd = state.playback.player.packed_crowd();
    picture.ahead = state.playback.player.ahead();
    picture.navmesh =
        (state.playback.player.metrics().navmesh.as_ref()).filter(|_| state.options.navmesh);
    picture.show_knowledge = state.options.knowledge;
    picture
        .hidden_storyboards
        .clone_from(&state.options.hidden_storyboards);
    picture.orders = order_marks(state, state.playback.player.shown())
        .into_iter()
        .map(|(.., mark)| mark)
        .collect();
    let lit = state.selection.groups.iter().map(|chosen| Lit {
        people: chosen.people.clone(),
        group: chosen.group,
    });
    picture.lit = lit.collect();
    show_flow_field(state, &mut picture);
    show_comparison(state, &mut picture);
    show_measures(state, &mut picture);
    show_walks(state, &mut picture);
    match state.selection.focus.map(Selected::owner) {
        Some(Selected::Element(index)) => picture.selected_elements.push(index),
        Some(Selected::Storyboard(index)) => picture.selected_storyboard = Some(index),
        _ => {}
    }
    picture
}
