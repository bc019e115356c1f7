//! The card along the bottom: restart, play, the time and the speed.

use egui::{Align, Align2, Context, Layout, Rect, RichText, Ui, vec2};

use super::button::{self, TARGET, Tone};
use super::place::{self, MARGIN};
use crate::player::FASTEST;
use crate::stage::Stage;
use crate::view::{Icon, words};

const SPEEDS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 24.0, FASTEST];
/// Pixels. In a narrower window, one button goes through the speeds.
const ROOM_FOR_ALL_SPEEDS: f32 = 1000.0;

/// Gives its place.
pub fn show(context: &Context, stage: &mut Stage) -> Rect {
    let frame = stage.looks.theme.panel_frame();
    let width = context.content_rect().width() - 2.0 * MARGIN - frame.total_margin().sum().x;
    let card = place::at_edge("Playback", Align2::LEFT_BOTTOM).show(context, |ui| {
        frame.show(ui, |ui| {
            ui.allocate_ui_with_layout(
                vec2(width, TARGET),
                Layout::left_to_right(Align::Center),
                |ui| {
                    play(ui, stage);
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        speeds(ui, stage, width >= ROOM_FOR_ALL_SPEEDS);
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            status(ui, stage)
                        });
                    });
                },
            );
        });
    });
    card.response.rect
}

fn play(ui: &mut Ui, stage: &mut Stage) {
    if button::icon(ui, Icon::Restart, "Restart", Tone::Plain).clicked() {
        stage.seek(0.0);
    }
    let (icon, name) = if stage.player.playing {
        (Icon::Pause, "Pause")
    } else {
        (Icon::Play, "Play")
    };
    stage.player.playing ^= button::icon(ui, icon, name, Tone::Primary).clicked();
    ui.add_sized(
        [64.0, TARGET],
        egui::Label::new(RichText::new(words::clock(stage.time())).size(17.0)),
    );
}

fn speeds(ui: &mut Ui, stage: &mut Stage, has_room: bool) {
    ui.spacing_mut().item_spacing.x = 0.0;
    for (index, speed) in SPEEDS.into_iter().enumerate().rev() {
        let is_chosen = speed == stage.player.speed;
        let (text, name) = match speed {
            FASTEST => ("Max".into(), "As fast as possible".into()),
            _ => (format!("{speed}×"), format!("Speed {speed}")),
        };
        if (has_room || is_chosen)
            && button::short(ui, &text, &name, Tone::chosen_if(is_chosen)).clicked()
        {
            stage.player.speed = if has_room {
                speed
            } else {
                SPEEDS[(index + 1) % SPEEDS.len()]
            };
        }
    }
}

fn status(ui: &mut Ui, stage: &Stage) {
    let Some(summary) = stage.player.shown().map(|snapshot| &snapshot.summary) else {
        return;
    };
    let mut text = format!("{} inside", words::people(summary.remaining));
    for (count, what) in [
        (summary.left, "left"),
        (summary.waiting_outside, "waiting outside"),
        (summary.stuck, "stuck"),
    ] {
        if count > 0 {
            text += &format!("  ·  {} {what}", words::count(count));
        }
    }
    if let Some(goal) = stage
        .player
        .seeking()
        .filter(|goal| *goal > stage.time() + 1.0)
    {
        text = format!("Running on to {}…", words::clock(goal));
    }
    ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
}
