//! The card at the top: what has just happened, and what else can be done about it.

use egui::{Align2, Color32, Context, Id, Label, Rect, Sense, Ui, Vec2, vec2};

use crate::editor::input::ToolName;
use crate::editor::state::{EditorState, Offer};
use crate::editor::tools::{PaintOptions, Toolbox};
use crate::elements;
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::place::{self, MARGIN};

/// Pixels that a card with two rows of buttons needs.
const TWO_ROWS: f32 = 2.0 * TARGET + 20.0;

/// Says whether there was anything to show.
pub fn show(context: &Context, state: &mut EditorState, tools: &mut Toolbox) -> bool {
    let Some(notice) = state.notice().cloned() else {
        let is_painting = tools.current() == ToolName::Element("paint");
        if is_painting {
            card(context, state.options.theme, "Paint options", |ui| {
                paint_options(ui, tools.paint_options())
            });
        }
        return is_painting;
    };
    let palette = state.options.theme.palette();
    let colour = if notice.icon == Icon::WARNING {
        palette.danger
    } else {
        palette.accent
    };
    // The other readings get a row of their own, or else what room is left beside the offers.
    let (mut offers, mut readings) = (notice.offers, notice.readings);
    if offers.is_empty() && readings.len() < 3 || place::fifth(context).y < TWO_ROWS {
        let most = ((room(context) - 140.0) / (TARGET + 6.0)) as usize;
        offers.extend(readings.drain(..).take(most.saturating_sub(offers.len())));
    }
    card(context, state.options.theme, "Notice", |ui| {
        ui.vertical(|ui| {
            ui.horizontal(|ui| {
                // In a narrow window the buttons keep only their icons.
                let has_room = room(context) >= 300.0 + 190.0 * offers.len() as f32;
                let buttons = if has_room { 150.0 } else { TARGET + 6.0 } * offers.len() as f32;
                line(
                    ui,
                    notice.icon,
                    colour,
                    &notice.text,
                    room(context) - buttons,
                );
                buttons_for(ui, &offers, has_room.then_some(200.0), state);
            });
            if !readings.is_empty() {
                ui.horizontal(|ui| {
                    ui.add_space(8.0);
                    ui.weak("I meant");
                    let widest = (room(context) - 80.0) / readings.len() as f32 - 6.0;
                    buttons_for(ui, &readings, (widest >= 110.0).then_some(widest), state);
                });
            }
        });
    });
    true
}

/// With words if they are given a width, to which a long name is cut.
fn buttons_for(ui: &mut Ui, offers: &[Offer], widest: Option<f32>, state: &mut EditorState) {
    for Offer { icon, label, act } in offers {
        let button = match widest {
            Some(widest) => {
                let is_long =
                    *icon == Icon::SYMBOL && 56.0 + 7.5 * label.chars().count() as f32 > widest;
                button::worded(ui, *icon, label, is_long.then_some(widest), Tone::Tinted)
            }
            None => button::icon(ui, *icon, label, Tone::Tinted),
        };
        if button.clicked() {
            state.clear_notice();
            let act = act.clone();
            state.follow_up(move |state| act(state));
        }
    }
}

/// A word about a file, above `floor`. It takes no presses, for a replay does not show it.
pub fn show_report(context: &Context, theme: Theme, icon: Icon, text: &str, floor: f32) {
    let colour = if icon == Icon::WARNING {
        theme.palette().danger
    } else {
        theme.palette().accent
    };
    let lift = context.content_rect().bottom() - floor + MARGIN;
    let area = egui::Area::new(Id::unique("Report")).anchor(Align2::CENTER_BOTTOM, [0.0, -lift]);
    area.interactable(false).fade_in(false).show(context, |ui| {
        theme.panel_frame().show(ui, |ui| {
            ui.horizontal(|ui| line(ui, icon, colour, text, room(context)))
        });
    });
}

/// A row at the top, between the toolbar and the inspector.
pub fn card(context: &Context, theme: Theme, name: &str, contents: impl FnOnce(&mut Ui)) {
    place::at_edge(name, Align2::CENTER_TOP).show(context, |ui| {
        theme.panel_frame().show(ui, |ui| ui.horizontal(contents));
    });
}

/// Pixels between the panels at the sides.
pub fn room(context: &Context) -> f32 {
    context.content_rect().width() * 0.6 - 3.0 * MARGIN
}

/// An icon and a sentence, which wraps to keep within `width`.
pub fn line(ui: &mut Ui, icon: Icon, colour: Color32, text: &str, width: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(32.0, TARGET), Sense::hover());
    icon.paint(
        ui.painter(),
        Rect::from_center_size(rect.center() + vec2(3.0, 0.0), Vec2::splat(22.0)),
        colour,
    );
    let font = egui::TextStyle::Body.resolve(ui.style());
    let text = ui.painter().layout(
        text.into(),
        font,
        ui.visuals().text_color(),
        (width - 60.0).max(80.0),
    );
    let label = ui.add(Label::new(text));
    ui.ctx().accesskit_node_builder(label.id, |node| {
        node.set_live(egui::accesskit::Live::Polite)
    });
    ui.add_space(6.0);
}

fn paint_options(ui: &mut Ui, options: &mut PaintOptions) {
    let either = |ui: &mut Ui, option: &mut bool, choices: [(Icon, &str); 2]| {
        for (value, (icon, name)) in [false, true].into_iter().zip(choices) {
            let tone = Tone::chosen_if(*option == value);
            let button = match room(ui.ctx()) >= 450.0 {
                true => button::worded(ui, icon, name, None, tone),
                false => button::icon(ui, icon, name, tone),
            };
            if button.clicked() {
                *option = value;
            }
        }
    };
    either(
        ui,
        &mut options.attracts,
        [(Icon::MINUS, "Repel"), (Icon::PLUS, "Attract")],
    );
    ui.separator();
    either(
        ui,
        &mut options.block,
        [
            (elements::paint::ICON, "Brush"),
            (elements::obstacle::ICON, "Block"),
        ],
    );
}
