//! The switch between the CPU and the graphics device.

use egui::text::LayoutJob;
use egui::{FontId, Label, Ui, UiBuilder};

use crate::editor::playback::{ActiveBackend, Backend};
use crate::editor::state::EditorState;
use crate::graphics::Theme;
use crate::widgets::controls;

pub fn show(ui: &mut Ui, state: &mut EditorState) {
    if cfg!(target_family = "wasm") {
        return;
    }
    controls::heading(ui, "The crowd runs on");
    let is_gpu = state.options.backend == Backend::Gpu;
    if let Some(chosen) = controls::choice(ui, &["CPU", "GPU"], usize::from(is_gpu)) {
        state.options.backend = [Backend::Cpu, Backend::Gpu][chosen];
    }
    let note = match state.playback.player.active_backend() {
        _ if !is_gpu => "The same run on every machine.".into(),
        ActiveBackend::Cpu => "Starting…".into(),
        ActiveBackend::Gpu(name) => name.clone(),
        ActiveBackend::FellBack(fallback) => fallback.sentence(),
    };
    // The note differs between machines, and must not move what a replay taps.
    let room = controls::row(ui).shrink2(egui::vec2(6.0, 0.0));
    let colour = Theme::of(ui).palette().weak_text;
    let mut text = LayoutJob::simple(note, FontId::proportional(12.5), colour, room.width());
    text.wrap.max_rows = 2;
    let label = Label::new(ui.painter().layout_job(text));
    ui.new_child(UiBuilder::new().max_rect(room)).add(label);
}
