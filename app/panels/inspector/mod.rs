//! The card at the right edge, with the settings of whatever is selected, or of the whole scene.

mod element;
mod group;
mod header;
mod levels;
mod people;
mod quantity;
mod settings;
mod storyboard;
mod when;

use egui::{Align2, Context, Rangef, Ui, vec2};

use super::controls::{self, GAP, Key, TARGET, Tone};
use super::place::{self, MARGIN};
use super::{button, keyboard};
use crate::document::Selected;
use crate::stage::Stage;
use crate::view::Icon;

/// Pixels inside the card. In a window whose fifth is too narrow, it opens only when it is asked to.
const WIDTHS: Rangef = Rangef {
    min: 4.0 * TARGET + 3.0 * GAP,
    max: 260.0,
};
/// The frame's padding and its line, on both sides together.
const FRAME: f32 = 14.0;

#[derive(Default)]
pub struct Inspector {
    /// What was selected in the pass before.
    focus: Option<Selected>,
    /// Whether its button has opened it.
    is_asked_for: bool,
    /// Whether it reaches into the middle of the window, and so must get every press.
    pub is_modal: bool,
}

impl Inspector {
    /// Ends above `floor`.
    pub fn show(&mut self, context: &Context, stage: &mut Stage, floor: f32) {
        let focus = stage.selection.focus;
        if salt(std::mem::replace(&mut self.focus, focus)) != salt(focus) {
            controls::unfold(context, None);
            header::name_field().stop(context);
            self.is_asked_for &= self.is_modal;
        }
        let fifth = place::fifth(context);
        let fits = fifth.x - FRAME >= WIDTHS.min;
        if !(self.is_asked_for || fits && focus.is_some()) {
            self.is_asked_for = opener(context, stage, fits);
            self.is_modal = false;
            return;
        }
        let width = if fits {
            WIDTHS.clamp(fifth.x - FRAME)
        } else {
            WIDTHS.max
        };
        let corner = context.content_rect().right_top() + vec2(-MARGIN - FRAME - width, MARGIN);
        let shown = place::at("Inspector", corner).show(context, |ui| {
            let frame = stage.looks.theme.panel_frame().show(ui, |ui| {
                ui.set_width(width);
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                ui.push_id(salt(focus), |ui| {
                    card(ui, stage, floor - 2.0 * MARGIN - FRAME)
                })
                .inner
            });
            frame.inner
        });
        let is_renaming = header::name_field().is_active(context);
        self.is_modal = !fits || is_renaming && fifth.y + MARGIN < keyboard::HEIGHT;
        if !shown.inner || !fits && !is_renaming && shown.response.clicked_elsewhere() {
            stage.selection.focus.take_if(|_| fits);
            controls::unfold(context, None);
            header::name_field().stop(context);
            (self.is_asked_for, self.is_modal) = (false, false);
        }
    }
}

/// Each thing keeps its own scrolling. A group's orders share it, for a drag may give one of them anew.
fn salt(focus: Option<Selected>) -> String {
    match focus {
        Some(Selected::Order { group, .. }) => salt(Some(Selected::Group(group))),
        _ => format!("{focus:?}"),
    }
}

/// The button that stands for the closed inspector. Says whether it is tapped.
fn opener(context: &Context, stage: &Stage, is_worded: bool) -> bool {
    let shown = place::at_edge("Inspector's button", Align2::RIGHT_TOP).show(context, |ui| {
        let frame = stage
            .looks
            .theme
            .panel_frame()
            .show(ui, |ui| match stage.selection.focus {
                Some(_) => button::icon(ui, Icon::Sliders, "Inspect", Tone::Primary),
                None if is_worded => button::worded(ui, Icon::Sliders, "Scene", None, Tone::Plain),
                None => button::icon(ui, Icon::Sliders, "Scene", Tone::Plain),
            });
        frame.inner.clicked()
    });
    shown.inner
}

/// Says whether it is to stay open.
fn card(ui: &mut Ui, stage: &mut Stage, height: f32) -> bool {
    let stays = header::show(ui, stage);
    let focus = stage.selection.focus;
    let is_idle = |group: usize| stage.scene().groups[group].orders.is_empty();
    let erasable =
        focus.filter(|focus| !matches!(*focus, Selected::Group(group) if is_idle(group)));
    let rows = if erasable.is_some() { 2.0 } else { 1.0 };
    ui.scope(|ui| {
        controls::scrolling(ui, height - rows * (TARGET + GAP) - GAP, |ui| match focus {
            Some(Selected::Element(index)) => element::show(ui, stage, index),
            Some(Selected::Storyboard(index)) => storyboard::show(ui, stage, index),
            Some(Selected::Group(group)) => group::show(ui, stage, group),
            Some(Selected::Order { group, order }) => group::show_order(ui, stage, group, order),
            None => settings::show(ui, stage),
        });
    });
    if let Some(focus) = erasable {
        footer(ui, stage, focus);
    }
    stays
}

fn footer(ui: &mut Ui, stage: &mut Stage, focus: Selected) {
    ui.add_space(GAP);
    let mut row = controls::row(ui);
    let text = match focus {
        Selected::Element(_) => {
            if Key::labelled(Icon::Duplicate, "Duplicate")
                .show(ui, row.with_max_x(row.center().x - GAP / 2.0))
            {
                stage.duplicate_selected();
            }
            row.min.x = row.center().x + GAP / 2.0;
            "Erase"
        }
        Selected::Storyboard(_) => "Erase",
        Selected::Group(_) => "Erase its orders",
        Selected::Order { .. } => "Erase this order",
    };
    let danger = stage.looks.theme.palette().danger;
    if Key::labelled(Icon::Trash, text)
        .named("Erase the selection")
        .icon_colour(danger)
        .show(ui, row)
    {
        stage.erase_selected();
    }
}
