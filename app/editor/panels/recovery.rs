//! The offer of work that a crash left behind. It blocks nothing, and stays in the menu once drawing has begun.

use egui::{Align, Context, Layout, Order, Rect, Ui, vec2};

use super::notice::{Band, line};
use crate::editor::request::{HostRequest, Next};
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};

/// Pixels. It covers whatever else is at the top.
const WIDTH: f32 = 680.0;
const HEIGHT: f32 = 70.0;
/// Pixels. On a narrower card the buttons go below the words.
const ONE_ROW: f32 = 520.0;

/// Gives its place.
pub fn show(
    context: &Context,
    theme: Theme,
    name: &str,
    band: Band,
    requests: &mut Vec<HostRequest>,
) -> Rect {
    let text = format!("Crowdsketch ended before your changes to “{name}” were saved.");
    let (width, from_right) = (WIDTH.min(band.width), Layout::right_to_left(Align::Center));
    let words = |ui: &mut Ui| {
        line(
            ui,
            Icon::SAVE,
            theme.palette().accent,
            &text,
            ui.available_width(),
        )
    };
    let mut buttons = |ui: &mut Ui| {
        if button::worded(ui, Icon::UNDO, "Recover", None, Tone::Primary).clicked() {
            requests.push(HostRequest::Leave(Next::Recover));
        }
        if button::worded(ui, Icon::TRASH, "Discard", None, Tone::Tinted).clicked() {
            requests.push(HostRequest::DiscardLeftBehind);
        }
    };
    let area = band.area("Recovery").order(Order::Foreground);
    let card = area.show(context, |ui| {
        theme.panel_frame().show(ui, |ui| {
            ui.set_width(width);
            if width < ONE_ROW {
                ui.horizontal(words);
                ui.allocate_ui_with_layout(vec2(width, TARGET), from_right, buttons);
                return;
            }
            ui.allocate_ui_with_layout(vec2(width, HEIGHT), from_right, |ui| {
                ui.set_min_height(HEIGHT);
                ui.add_space(8.0);
                buttons(ui);
                ui.with_layout(Layout::left_to_right(Align::Center), words);
            });
        });
    });
    card.response.rect
}
