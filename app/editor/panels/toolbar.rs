//! The toolbar: the menu, undo, the tools and the zoom.

use crowdsketch_analysis::words;
use egui::{Align2, Context, Rect, Ui, Vec2, vec2};

use super::levels;
use crate::editor::actions;
use crate::editor::input::ToolName;
use crate::editor::state::EditorState;
use crate::editor::tools::Toolbox;
use crate::elements::{self, ToolGroup};
use crate::graphics::Icon;
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::place::{self, MARGIN};
use crate::widgets::{controls, layout_changes};

const TILE: Vec2 = vec2(69.0, 50.0);
/// What the card adds to its contents, both ways.
const PADDING: f32 = 14.0;
const ZOOM_STEP: f64 = 1.5;

/// Whether each of the sheets that the toolbar opens is open.
pub struct Sheets<'a> {
    pub menu: &'a mut bool,
    pub symbols: &'a mut bool,
    pub compare: &'a mut bool,
}

/// Ends above `floor`, and scrolls if it must. Gives its place.
pub fn show(
    context: &Context,
    state: &mut EditorState,
    tools: &mut Toolbox,
    sheets: Sheets,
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
                ui.horizontal_wrapped(|ui| history(ui, state, sheets.menu, columns));
                for group in [ToolGroup::Directing, ToolGroup::Place, ToolGroup::Detail] {
                    rule(ui);
                    ui.horizontal_wrapped(|ui| choose(ui, group, state, tools));
                }
                rule(ui);
                ui.horizontal_wrapped(|ui| {
                    opener(ui, Icon::SYMBOL, "Symbols", sheets.symbols);
                    opener(ui, Icon::COMPARE, "Compare", sheets.compare);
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
        button::tile(ui, Icon::MENU, "Menu", size, Tone::chosen_if(*is_menu_open)).clicked();
    let mut tile = |is_enabled, icon, name| {
        ui.add_enabled(is_enabled, |ui: &mut Ui| {
            button::tile(ui, icon, name, size, Tone::Plain)
        })
        .clicked()
    };
    if tile(state.document().can_undo(), Icon::UNDO, "Undo") {
        state.undo();
    }
    if tile(state.document().can_redo(), Icon::REDO, "Redo") {
        state.redo();
    }
}

/// For a pen or a mouse with no wheel. Fingers pinch.
fn zoom(ui: &mut Ui, state: &mut EditorState) {
    ui.spacing_mut().item_spacing.x = (2.0 * TILE.x - 3.0 * TARGET) / 2.0;
    if button::icon(ui, Icon::MINUS, "Zoom out", Tone::Plain).clicked() {
        actions::zoom(state, ZOOM_STEP.recip());
    }
    if button::icon(ui, Icon::FIT, "Show all", Tone::Plain).clicked() {
        actions::show_all(state);
    }
    if button::icon(ui, Icon::PLUS, "Zoom in", Tone::Plain).clicked() {
        actions::zoom(state, ZOOM_STEP);
    }
}

/// The kinds that had a tool when logs pressed by pixel. Later ones follow them.
const FIRST_KINDS: usize = 13;

fn choose(ui: &mut Ui, group: ToolGroup, state: &mut EditorState, tools: &mut Toolbox) {
    let mut tile = |ui: &mut Ui, tool: ToolName, icon| {
        let tile = button::tile(
            ui,
            icon,
            &words::capitalised(tool.word()),
            TILE,
            Tone::chosen_if(tool == tools.current()),
        );
        if tile.clicked() {
            tools.choose(tool, state);
        }
        tile.rect
    };
    if group == ToolGroup::Directing {
        tile(ui, ToolName::Direct, Icon::DIRECT);
        tile(ui, ToolName::Select, Icon::SELECT);
    } else if group == ToolGroup::Detail {
        tile(ui, ToolName::Storyboard, Icon::STORYBOARD);
    }
    for (index, kind) in elements::blanks().iter().enumerate() {
        let traits = elements::traits(kind);
        if traits.group != group {
            continue;
        }
        let place = tile(ui, ToolName::Element(kind.word()), traits.icon);
        if index >= FIRST_KINDS {
            layout_changes::note(ui, place);
            // A tile that begins a row pushes all else down.
            if place.left() < ui.min_rect().left() + 1.0 {
                layout_changes::note_below(ui, place.top());
            }
        }
    }
    if group == ToolGroup::Directing {
        tile(ui, ToolName::Erase, Icon::ERASE);
    }
}
