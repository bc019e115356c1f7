//! A question that must be answered before anything else, as when work would be lost.

use egui::{Align, Context, Id, Layout, Modal, RichText, vec2};

use super::request::Request;
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};

const WIDTH: f32 = 440.0;

#[derive(Clone, Debug)]
pub struct Question {
    pub title: String,
    pub text: String,
    /// The first is the likeliest, and the last does nothing.
    pub answers: Vec<(Icon, &'static str)>,
}

pub fn show(context: &Context, theme: Theme, question: &Question) -> Option<Request> {
    let id = Id::unique("Question");
    let area = Modal::default_area(id)
        .fade_in(false)
        .accessible_name(&question.title);
    let shown = Modal::new(id)
        .area(area)
        .frame(theme.panel_frame().inner_margin(22))
        .show(context, |ui| {
            ui.set_width(WIDTH);
            ui.heading(&question.title);
            ui.label(RichText::new(&question.text).weak());
            ui.add_space(14.0);
            let answers = ui.allocate_ui_with_layout(
                vec2(WIDTH, TARGET),
                Layout::right_to_left(Align::Center),
                |ui| {
                    question.answers.iter().enumerate().fold(
                        None,
                        |chosen, (index, (icon, name))| {
                            let tone = if index == 0 {
                                Tone::Primary
                            } else {
                                Tone::Tinted
                            };
                            button::worded(ui, *icon, name, None, tone)
                                .clicked()
                                .then_some(index)
                                .or(chosen)
                        },
                    )
                },
            );
            answers.inner
        });
    let cancelled = shown.should_close().then(|| question.answers.len() - 1);
    shown.inner.or(cancelled).map(Request::Answer)
}
