//! The offer of work that a crash left behind. It blocks nothing, and stays in the menu once drawing has begun.

use egui::{Align2, Context, Order, Rect};

use super::notice::{line, room};
use crate::editor::request::{HostRequest, Next};
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, Tone};
use crate::widgets::place;

/// Pixels. It covers whatever else is at the top.
const WIDTH: f32 = 680.0;
const HEIGHT: f32 = 70.0;

/// Gives its place.
pub fn show(context: &Context, theme: Theme, name: &str, requests: &mut Vec<HostRequest>) -> Rect {
    let text = format!("Crowdsketch ended before your changes to “{name}” were saved.");
    let area = place::at_edge("Recovery", Align2::CENTER_TOP).order(Order::Foreground);
    let card = area.show(context, |ui| {
        theme.panel_frame().show(ui, |ui| {
            let size = egui::vec2(WIDTH.min(room(context)), HEIGHT);
            ui.allocate_ui_with_layout(
                size,
                egui::Layout::right_to_left(egui::Align::Center),
                |ui| {
                    ui.set_min_size(size);
                    ui.add_space(8.0);
                    if button::worded(ui, Icon::UNDO, "Recover", None, Tone::Primary).clicked() {
                        requests.push(HostRequest::Leave(Next::Recover));
                    }
                    if button::worded(ui, Icon::TRASH, "Discard", None, Tone::Tinted).clicked() {
                        requests.push(HostRequest::DiscardLeftBehind);
                    }
                    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                        line(
                            ui,
                            Icon::SAVE,
                            theme.palette().accent,
                            &text,
                            ui.available_width(),
                        );
                    });
                },
            );
        });
    });
    card.response.rect
}
