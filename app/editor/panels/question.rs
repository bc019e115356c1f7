//! A question that must be answered before anything else, as when work would be lost.

use egui::{Align, Context, Id, Layout, Modal, RichText, Vec2, vec2};

use crate::editor::request::{Answer, HostRequest};
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::{controls, place};

const WIDTH: f32 = 440.0;
/// Pixels between two answers.
const GAP: f32 = 6.0;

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
            let room = place::within_margins(context).size() - Vec2::splat(46.0);
            let width = WIDTH.min(room.x);
            ui.set_width(width);
            let need = |answer: &Answer| button::worded_width(context, face_of(*answer).1) + GAP;
            // Answers that do not fit in a row are stacked: two abreast, or else one.
            let columns = match question.answers.iter().map(need).sum::<f32>() - GAP <= width {
                true => None,
                false => Some(if width < WIDTH { 1 } else { 2 }),
            };
            let abreast = columns.unwrap_or(question.answers.len()).max(1);
            let rows = question.answers.chunks(abreast);
            let height = room.y - 14.0 - rows.len() as f32 * (TARGET + GAP);
            ui.scope(|ui| {
                controls::scrolling(ui, height, |ui| {
                    ui.heading(&question.title);
                    ui.label(RichText::new(&question.text).weak());
                })
            });
            ui.add_space(14.0);
            let each = columns.map(|columns| (width + GAP) / columns as f32 - GAP);
            let mut chosen = None;
            for answers in rows {
                let layout = Layout::right_to_left(Align::Center);
                ui.allocate_ui_with_layout(vec2(width, TARGET), layout, |ui| {
                    for &answer in answers {
                        let (icon, name) = face_of(answer);
                        let tone = if answer == question.answers[0] {
                            Tone::Primary
                        } else {
                            Tone::Tinted
                        };
                        if button::worded(ui, icon, name, each, tone).clicked() {
                            chosen = Some(answer);
                        }
                    }
                });
            }
            chosen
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
