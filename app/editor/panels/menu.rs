//! The menu: files, and how things are shown.

use egui::{Align2, Color32, Context, Id, Modal, Rect, RichText, Ui};

use crate::editor::request::{HostRequest, Next};
use crate::editor::state::EditorState;
use crate::elements;
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, Tone};
use crate::widgets::controls;
use crate::widgets::place::{FRAME, MARGIN, Screen};

const WIDTH: f32 = 244.0;

pub enum Choice {
    /// The menu stays open.
    None,
    /// The menu closes, with nothing more to do.
    Done,
    HostRequest(HostRequest),
}

/// What the host says of its files. A replay has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileStatus {
    /// The names of recent files, the newest first.
    pub recent: Vec<String>,
    /// How much larger than the system's own scale the host draws everything.
    pub magnification: Option<f64>,
    /// The name of work that a crash left behind.
    pub recoverable: Option<String>,
    /// Whether the host can save a scene with a player.
    pub has_player: bool,
}

/// Opens beside the toolbar. The recent files come last, so that a replay, which has none, finds the rest in place.
pub fn show(
    context: &Context,
    state: &mut EditorState,
    files: &FileStatus,
    shows_hint: &mut bool,
    room: Rect,
) -> Choice {
    let id = Id::unique("Menu");
    let area = Modal::default_area(id)
        .anchor(Align2::LEFT_TOP, room.min.to_vec2())
        .fade_in(false)
        .accessible_name("Menu");
    let modal = Modal::new(id)
        .area(area)
        .backdrop_color(Color32::TRANSPARENT)
        .frame(state.options.theme.panel_frame());
    let shown = modal.show(context, |ui| {
        let height = match Screen::of(context) {
            Screen::Large => context.content_rect().height() - 4.0 * MARGIN,
            _ => room.height() - FRAME,
        };
        ui.set_width(WIDTH);
        ui.set_max_height(height);
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut chosen = Choice::None;
        controls::scrolling(ui, height, |ui| {
            let request = commands(ui);
            let is_sent = files.has_player && item(ui, Icon::ARROW, "Send as one file…");
            let request = request.or(is_sent.then_some(HostRequest::SendPlayer));
            ui.add(egui::Separator::default().spacing(9.0));
            let choice = options(ui, state, files.magnification, shows_hint);
            chosen = request
                .or(recent_files(ui, files))
                .map_or(choice, Choice::HostRequest);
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

fn commands(ui: &mut Ui) -> Option<HostRequest> {
    let items = [
        (Icon::SAVE, "Save", HostRequest::Save),
        (Icon::DUPLICATE, "Save as…", HostRequest::SaveAs),
        (
            elements::exit::ICON,
            "Export the plan…",
            HostRequest::ExportPlan,
        ),
        (Icon::OPEN, "Open…", HostRequest::Leave(Next::Open)),
        (Icon::TAG, "Bring in a story…", HostRequest::BringStory),
        (Icon::NEW, "New scene", HostRequest::Leave(Next::New)),
        (
            elements::crowd::ICON,
            "Open the demo",
            HostRequest::Leave(Next::Demo),
        ),
        (
            Icon::COMPARE,
            "Open the corridor example",
            HostRequest::Leave(Next::Example),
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
        Theme::Light => (Icon::MOON, "Dark", Theme::Dark),
        Theme::Dark => (Icon::SUN, "Light", Theme::Light),
    };
    if item(ui, icon, name) {
        state.options.theme = other;
        choice = Choice::Done;
    }
    if item(
        ui,
        Icon::FIT,
        &format!("Controls at {}%", 100.0 * magnification.unwrap_or(1.0)),
    ) {
        choice = Choice::HostRequest(HostRequest::Magnify);
    }
    if item(ui, Icon::HELP, "Show the gestures") {
        *shows_hint = true;
        choice = Choice::Done;
    }
    choice
}

fn recent_files(ui: &mut Ui, files: &FileStatus) -> Option<HostRequest> {
    if !files.recent.is_empty() || files.recoverable.is_some() {
        ui.add(egui::Separator::default().spacing(9.0));
        ui.add_sized(
            [64.0, 24.0],
            egui::Label::new(RichText::new("Recent").small().weak()),
        );
    }
    let recover = files
        .recoverable
        .as_ref()
        .filter(|name| item(ui, Icon::UNDO, &format!("Recover “{name}”")));
    let mut chosen = recover.map(|_| HostRequest::Leave(Next::Recover));
    for (index, name) in files.recent.iter().enumerate() {
        if item(ui, elements::floor::ICON, name) {
            chosen = Some(HostRequest::OpenRecent(index));
        }
    }
    chosen
}
