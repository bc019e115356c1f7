//! The level switcher: the level on show, and the way up and down.

use egui::{Context, Label, Rect, Ui, Vec2, vec2};

use crate::editor::actions;
use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::button::{self, Tone};
use crate::widgets::place::{self, MARGIN};

/// As a card of its own beside the toolbar, where it is in view however far that is scrolled.
pub fn show(context: &Context, state: &mut EditorState, toolbar: Rect, tile: Vec2) {
    let corner = toolbar.right_top() + vec2(MARGIN / 2.0, 0.0);
    place::at("Levels", corner).show(context, |ui| {
        state.options.theme.panel_frame().show(ui, |ui| {
            ui.set_width(tile.x);
            ui.spacing_mut().item_spacing = Vec2::ZERO;
            switcher(ui, state, tile);
        });
    });
}

/// Above the top level, a new one is added.
pub fn switcher(ui: &mut Ui, state: &mut EditorState, tile: Vec2) {
    let (below, above) = (
        state.present().level_beside(-1),
        state.present().level_beside(1),
    );
    let (icon, name) = match above {
        Some(_) => (Icon::UP, "Level up"),
        None => (Icon::PLUS, "New level"),
    };
    if button::tile(ui, icon, name, tile, Tone::Plain).clicked() {
        let level = above.unwrap_or_else(|| actions::add_level(state));
        state.show_level(level);
    }
    let name = Label::new(state.scene().level_name(state.level())).truncate();
    ui.add_sized([tile.x, 24.0], name);
    let down = ui.add_enabled(below.is_some(), |ui: &mut Ui| {
        button::tile(ui, Icon::DOWN, "Level down", tile, Tone::Plain)
    });
    if let Some(level) = below.filter(|_| down.clicked()) {
        state.show_level(level);
    }
}
