//! The toolbar: the menu, undo, the tools and the zoom.

use egui::{Align2, Context, Rect, Ui, Vec2, vec2};

use super::levels;
use crate::editor::input::ToolName;
use crate::editor::state::EditorState;
use crate::editor::tools::Toolbox;
use crate::graphics::Icon;
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::controls;
use crate::widgets::place::{self, MARGIN};

const TILE: Vec2 = vec2(69.0, 50.0);
/// What the card adds to its contents, both ways.
const PADDING: f32 = 14.0;
const ZOOM_STEP: f64 = 1.5;

/// The tools in their groups.
const TOOLS: [&[(ToolName, Icon, &str)]; 3] = [
    &[
        (ToolName::Direct, Icon::Direct, "Direct"),
        (ToolName::Select, Icon::Select, "Select"),
        (ToolName::Barrier, Icon::Barrier, "Barrier"),
        (ToolName::Erase, Icon::Erase, "Erase"),
    ],
    &[
        (ToolName::Floor, Icon::Floor, "Floor"),
        (ToolName::Obstacle, Icon::Obstacle, "Obstacle"),
        (ToolName::Entrance, Icon::Entrance, "Entrance"),
        (ToolName::Exit, Icon::Exit, "Exit"),
        (ToolName::Crowd, Icon::Crowd, "Crowd"),
        (ToolName::Area, Icon::Area, "Area"),
    ],
    &[
        (ToolName::Storyboard, Icon::Storyboard, "Storyboard"),
        (ToolName::Gate, Icon::Gate, "Gate"),
        (ToolName::Flow, Icon::Flow, "Flow"),
        (ToolName::Paint, Icon::Paint, "Paint"),
        (ToolName::Counter, Icon::Counter, "Counter"),
        (ToolName::Stairs, Icon::Stairs, "Stairs"),
        (ToolName::Trigger, Icon::Trigger, "Trigger"),
    ],
];

/// Ends above `floor`, and scrolls if it must. Gives its place.
pub fn show(
    context: &Context,
    state: &mut EditorState,
    tools: &mut Toolbox,
    [is_menu_open, are_symbols_open, is_comparing]: [&mut bool; 3],
    floor: f32,
) -> Rect {
    let columns = if place::fifth(context).x >= 2.0 * TILE.x + PADDING {
        2.0
    } else {
        1.0
    };
    let has_levels = state.scene().level_count() > 1;
    let has_room_beside =
        place::fifth(context).x >= (columns + 1.0) * TILE.x + 2.0 * PADDING + MARGIN / 2.0;
    let card = place::at_edge("Toolbar", Align2::LEFT_TOP).show(context, |ui| {
        state.options.theme.panel_frame().show(ui, |ui| {
            let height = floor - 2.0 * MARGIN - PADDING;
            ui.set_width(columns * TILE.x);
            ui.set_max_height(height);
            ui.spacing_mut().item_spacing = Vec2::ZERO;
            controls::scrolling(ui, height, |ui| {
                ui.horizontal_wrapped(|ui| history(ui, state, is_menu_open, columns));
                for group in TOOLS {
                    rule(ui);
                    ui.horizontal_wrapped(|ui| choose(ui, group, state, tools));
                }
                rule(ui);
                ui.horizontal_wrapped(|ui| {
                    opener(ui, Icon::Symbol, "Symbols", are_symbols_open);
                    opener(ui, Icon::Compare, "Compare", is_comparing);
                });
                rule(ui);
                ui.horizontal_wrapped(|ui| zoom(ui, state));
                if has_levels && !has_room_beside {
                    rule(ui);
                    levels::switcher(ui, state, vec2(columns * TILE.x, TILE.y));
                }
            });
        });
    });
    if has_levels && has_room_beside {
        levels::show(context, state, card.response.rect, TILE);
    }
    card.response.rect
}

fn rule(ui: &mut Ui) {
    ui.add(
        egui::Separator::default()
            .horizontal()
            .spacing(9.0)
            .shrink(6.0),
    );
}

/// The tile that opens a sheet.
fn opener(ui: &mut Ui, icon: Icon, name: &str, is_open: &mut bool) {
    *is_open |= button::tile(ui, icon, name, TILE, Tone::chosen_if(*is_open)).clicked();
}

fn history(ui: &mut Ui, state: &mut EditorState, is_menu_open: &mut bool, columns: f32) {
    let size = if columns > 1.0 {
        vec2(2.0 * TILE.x / 3.0, TILE.y)
    } else {
        TILE
    };
    *is_menu_open |=
        button::tile(ui, Icon::Menu, "Menu", size, Tone::chosen_if(*is_menu_open)).clicked();
    let mut tile = |is_enabled, icon, name| {
        ui.add_enabled(is_enabled, |ui: &mut Ui| {
            button::tile(ui, icon, name, size, Tone::Plain)
        })
        .clicked()
    };
    if tile(state.document().can_undo(), Icon::Undo, "Undo") {
        state.undo();
    }
    if tile(state.document().can_redo(), Icon::Redo, "Redo") {
        state.redo();
    }
}

fn choose(
    ui: &mut Ui,
    group: &[(ToolName, Icon, &str)],
    state: &mut EditorState,
    tools: &mut Toolbox,
) {
    for &(tool, icon, name) in group {
        if button::tile(
            ui,
            icon,
            name,
            TILE,
            Tone::chosen_if(tool == tools.current()),
        )
        .clicked()
        {
            tools.choose(tool, state);
        }
    }
}

/// For a pen or a mouse with no wheel. Fingers pinch.
fn zoom(ui: &mut Ui, state: &mut EditorState) {
    ui.spacing_mut().item_spacing.x = (2.0 * TILE.x - 3.0 * TARGET) / 2.0;
    if button::icon(ui, Icon::Minus, "Zoom out", Tone::Plain).clicked() {
        state.zoom(ZOOM_STEP.recip());
    }
    if button::icon(ui, Icon::Fit, "Show all", Tone::Plain).clicked() {
        state.fit();
    }
    if button::icon(ui, Icon::Plus, "Zoom in", Tone::Plain).clicked() {
        state.zoom(ZOOM_STEP);
    }
}
