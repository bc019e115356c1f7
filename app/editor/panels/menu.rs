//! The menu: files, and how things are shown.

use std::path::PathBuf;

use egui::{Align2, Color32, Context, Id, Modal, Rect, RichText, Ui};

use super::request::Request;
use crate::editor::state::EditorState;
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, Tone};
use crate::widgets::controls;
use crate::widgets::place::MARGIN;

const WIDTH: f32 = 244.0;

pub enum Choice {
    /// The menu stays open.
    None,
    /// The menu closes, with nothing more to do.
    Done,
    Request(Request),
}

/// What only a window knows of.
#[derive(Clone, Copy)]
pub struct Files<'a> {
    pub recent: &'a [PathBuf],
    pub magnification: Option<f64>,
    pub recoverable: Option<&'a str>,
}

/// Opens beside the toolbar. The recent files come last, so that a replay, which has none, finds the rest in place.
pub fn show(
    context: &Context,
    state: &mut EditorState,
    files: Files,
    shows_hint: &mut bool,
    toolbar: Rect,
) -> Choice {
    let id = Id::unique("Menu");
    let area = Modal::default_area(id)
        .anchor(Align2::LEFT_TOP, [toolbar.right() + MARGIN / 2.0, MARGIN])
        .fade_in(false);
    let modal = Modal::new(id)
        .area(area)
        .backdrop_color(Color32::TRANSPARENT)
        .frame(state.options.theme.panel_frame());
    let shown = modal.show(context, |ui| {
        let height = context.content_rect().height() - 4.0 * MARGIN;
        ui.set_width(WIDTH);
        ui.set_max_height(height);
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut chosen = Choice::None;
        controls::scrolling(ui, height, |ui| {
            let request = commands(ui);
            ui.add(egui::Separator::default().spacing(9.0));
            let choice = options(ui, state, files.magnification, shows_hint);
            chosen = request
                .or(recent_files(ui, files))
                .map_or(choice, Choice::Request);
        });
        chosen
    });
    if shown.should_close() || shown.backdrop_response.drag_stopped() {
        Choice::Done
    } else {
        shown.inner
    }
}

fn item(ui: &mut Ui, icon: Icon, name: &str) -> bool {
    button::worded(ui, icon, name, Some(WIDTH), Tone::Plain).clicked()
}

fn commands(ui: &mut Ui) -> Option<Request> {
    let items = [
        (Icon::Save, "Save", Request::Save),
        (Icon::Duplicate, "Save as…", Request::SaveAs),
        (Icon::Exit, "Export the plan…", Request::Export),
        (Icon::Open, "Open…", Request::Open),
        (Icon::Tag, "Bring in a story…", Request::BringStory),
        (Icon::New, "New scene", Request::New),
        (Icon::Crowd, "Open the demo", Request::OpenDemo),
        (
            Icon::Compare,
            "Open the corridor example",
            Request::OpenExample,
        ),
    ];
    items
        .into_iter()
        .fold(None, |chosen, (icon, name, request)| {
            item(ui, icon, name).then_some(request).or(chosen)
        })
}

fn options(
    ui: &mut Ui,
    state: &mut EditorState,
    magnification: Option<f64>,
    shows_hint: &mut bool,
) -> Choice {
    let mut choice = Choice::None;
    let (icon, name, other) = match state.options.theme {
        Theme::Light => (Icon::Moon, "Dark", Theme::Dark),
        Theme::Dark => (Icon::Sun, "Light", Theme::Light),
    };
    if item(ui, icon, name) {
        state.options.theme = other;
        choice = Choice::Done;
    }
    if item(
        ui,
        Icon::Fit,
        &format!("Controls at {}%", 100.0 * magnification.unwrap_or(1.0)),
    ) {
        choice = Choice::Request(Request::Magnify);
    }
    if item(ui, Icon::Help, "Show the gestures") {
        *shows_hint = true;
        choice = Choice::Done;
    }
    choice
}

fn recent_files(
    ui: &mut Ui,
    Files {
        recent,
        recoverable,
        ..
    }: Files,
) -> Option<Request> {
    if !recent.is_empty() || recoverable.is_some() {
        ui.add(egui::Separator::default().spacing(9.0));
        ui.add_sized(
            [64.0, 24.0],
            egui::Label::new(RichText::new("Recent").small().weak()),
        );
    }
    let recover = recoverable.filter(|name| item(ui, Icon::Undo, &format!("Recover “{name}”")));
    recent
        .iter()
        .fold(recover.map(|_| Request::Recover), |chosen, path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            item(ui, Icon::Floor, &name)
                .then(|| Request::OpenFile(path.clone()))
                .or(chosen)
        })
}
