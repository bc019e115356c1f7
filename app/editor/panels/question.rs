//! A question that must be answered before anything else, as when work would be lost.

use egui::{Align, Context, Id, Layout, Modal, RichText, vec2};

use crate::editor::request::{Answer, HostRequest};
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};

const WIDTH: f32 = 440.0;

#[derive(Clone, Debug)]
pub struct Question {
    pub title: String,
    pub text: String,
    /// The first answer is the likeliest, and the last is `Cancel`.
    pub answers: Vec<Answer>,
}

pub fn show(context: &Context, theme: Theme, question: &Question) -> Option<HostRequest> {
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
                    let mut chosen = None;
                    for (index, &answer) in question.answers.iter().enumerate() {
                        let (icon, name) = face_of(answer);
                        let tone = if index == 0 {
                            Tone::Primary
                        } else {
                            Tone::Tinted
                        };
                        if button::worded(ui, icon, name, None, tone).clicked() {
                            chosen = Some(answer);
                        }
                    }
                    chosen
                },
            );
            answers.inner
        });
    let cancelled = shown.should_close().then_some(Answer::Cancel);
    shown.inner.or(cancelled).map(HostRequest::Answer)
}

fn face_of(answer: Answer) -> (Icon, &'static str) {
    match answer {
        Answer::Save => (Icon::SAVE, "Save"),
        Answer::DontSave => (Icon::TRASH, "Don't save"),
        Answer::SaveAs => (Icon::DUPLICATE, "Save as…"),
        Answer::Replace => (Icon::SAVE, "Replace"),
        Answer::Format((name, _)) => (Icon::SAVE, name),
        Answer::Cancel => (Icon::CLOSE, "Cancel"),
    }
}
