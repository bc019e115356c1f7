//! The symbols panel: teaching, practising, and forgetting. While it is open it takes every press.

mod lesson;
mod list;
mod orders;
mod pad;

use egui::{Align, Align2, Color32, Context, Id, Key, Layout, Modal, Ui};

use crate::editor::request::HostRequest;
use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::button::{self, Tone};
use crate::widgets::place::{MARGIN, Screen};
use lesson::Lesson;
use list::List;

const WIDTH: f32 = 760.0;
const PADDING: f32 = 16.0;

#[derive(Default)]
pub struct SymbolsPanel {
    pub is_open: bool,
    list: List,
    lesson: Option<Lesson>,
}

impl SymbolsPanel {
    pub fn show(
        &mut self,
        context: &Context,
        state: &mut EditorState,
        requests: &mut Vec<HostRequest>,
    ) {
        if !self.is_open {
            return;
        }
        state.clear_notice();
        let room =
            context.content_rect().size() - egui::Vec2::splat(2.0 * (MARGIN + PADDING + 1.0));
        // It hangs from the top, so that nothing moves under the pen as rows come and go.
        let top = match Screen::of(context) {
            Screen::Large => ((room.y - 600.0) / 2.0).max(0.0),
            _ => 0.0,
        };
        let id = Id::unique("Symbols");
        let area = Modal::default_area(id)
            .anchor(Align2::CENTER_TOP, [0.0, MARGIN + top])
            .fade_in(false);
        let modal = Modal::new(id)
            .area(area.accessible_name("Symbols panel"))
            .backdrop_color(Color32::from_black_alpha(60))
            .frame(state.options.theme.panel_frame().inner_margin(PADDING));
        modal.show(context, |ui| {
            ui.set_width(WIDTH.min(room.x));
            ui.set_max_height(room.y - top);
            ui.horizontal(|ui| self.header(ui, state, requests));
            let floor = MARGIN + PADDING + room.y;
            match &mut self.lesson {
                Some(lesson) => lesson.body(ui, state, floor),
                None => self.lesson = self.list.body(ui, state, floor),
            }
        });
    }

    fn header(&mut self, ui: &mut Ui, state: &mut EditorState, requests: &mut Vec<HostRequest>) {
        if let Some(lesson) = &mut self.lesson {
            if !lesson.header(ui, state) {
                (self.lesson, self.list) = (None, List::default());
            }
            return;
        }
        ui.heading("Symbols");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_closed = button::icon(ui, Icon::CLOSE, "Close", Tone::Plain).clicked();
            if is_closed || ui.input(|input| input.key_pressed(Key::Escape)) {
                (self.is_open, self.list) = (false, List::default());
            }
            for (icon, name, request) in [
                (Icon::SAVE, "Export…", HostRequest::ExportSymbols),
                (Icon::OPEN, "Import…", HostRequest::ImportSymbols),
            ] {
                let has_room = Screen::of(ui) != Screen::Narrow;
                if button::worded_if(ui, has_room, icon, name, Tone::Plain).clicked() {
                    requests.push(request);
                }
            }
        });
    }
}
