//! The import step: a plan or a picture is previewed and corrected before it becomes the scene.
//!
//! Only a window shows it. What it gives goes into a recording as a whole scene.

mod choices;
mod draft;
mod marks;
mod preview;

use anyhow::Result;
use crowdsketch_analysis::words;
use crowdsketch_navcore::scene::Scene;
use egui::{Align2, Context, Id, Modal, ProgressBar, Rect, RichText, Ui, UiBuilder, vec2};

use crate::editor::request::HostRequest;
use crate::graphics::{Icon, Theme};
use crate::widgets::controls::{self, GAP, Key, TARGET, Tone};
use crate::widgets::place::{self, Screen};
use preview::Preview;

pub use draft::{Choices, Draft, DraftLayer, DraftPicture, DraftPlan};

/// Pixels: across the controls, round the card, and the card at its largest.
const SIDE: f32 = 320.0;
const MARGIN: f32 = 30.0;
const LARGEST: [f32; 2] = [1400.0, 860.0];

#[derive(Default)]
pub struct ImportStep {
    name: String,
    choices: Choices,
    /// How far the host has come with a draft, from 0 to 1, while it is at one.
    pub progress: Option<f32>,
    draft: Option<Draft>,
    /// Why the file cannot be read with the last choices.
    failure: Option<String>,
    preview: Preview,
    open_layer: Option<usize>,
    /// Whether it was accepted, once it is over.
    verdict: Option<bool>,
}

impl ImportStep {
    /// The host is making the first draft.
    pub fn new(name: String) -> Self {
        Self {
            name,
            progress: Some(0.0),
            ..Self::default()
        }
    }

    pub fn take(&mut self, result: Result<Draft>) {
        self.progress = None;
        self.failure = result.as_ref().err().map(|error| format!("{error:#}"));
        if let Ok(draft) = result {
            if let (None, Ok(scene)) = (&self.draft, &draft.scene) {
                self.preview.level = scene.ground_level();
            }
            let levels = draft.scene.as_ref().map_or(1, Scene::level_count);
            self.preview.level = self.preview.level.min(levels - 1);
            self.draft = Some(draft);
            self.preview.forget();
        }
    }

    /// Says whether the step goes on.
    pub fn show(
        &mut self,
        context: &Context,
        theme: Theme,
        requests: &mut Vec<HostRequest>,
    ) -> bool {
        let before = self.choices.clone();
        let (id, title) = (Id::unique("Import"), format!("Import “{}”", self.name));
        let area = Modal::default_area(id)
            .fade_in(false)
            .accessible_name(&title);
        let screen = Screen::of(context);
        let margin = if screen.is_small() {
            place::MARGIN + 17.0
        } else {
            MARGIN
        };
        let room = context.content_rect().size() - egui::Vec2::splat(2.0 * margin);
        let size = match self.draft {
            Some(_) => room.min(LARGEST.into()),
            None => room.min(vec2(440.0, if screen.is_small() { 240.0 } else { 190.0 })),
        };
        let modal = Modal::new(id)
            .area(area)
            .frame(theme.panel_frame().inner_margin(16));
        modal.show(context, |ui| {
            ui.spacing_mut().item_spacing = vec2(GAP, GAP);
            let card = ui.allocate_space(size).1;
            let side = match self.draft {
                Some(_) if screen == Screen::Narrow => card.with_min_y(card.top() + 0.4 * size.y),
                Some(_) => card.with_min_x(card.right() - SIDE),
                None => card,
            };
            if let Some(draft) = &self.draft {
                let picture = match screen {
                    Screen::Narrow => card.with_max_y(side.top() - 8.0),
                    _ => card.with_max_x(side.left() - 16.0),
                };
                self.preview
                    .show(ui, picture, draft, self.open_layer, &mut self.choices);
            }
            self.side(
                &mut ui.new_child(UiBuilder::new().max_rect(side)),
                side,
                &title,
            );
        });
        if self.choices != before {
            self.choices.follow(&before);
            self.progress = Some(0.0);
            requests.push(HostRequest::Draft(self.choices.clone()));
        }
        if let Some(is_accepted) = self.verdict {
            let scene = self.scene().filter(|_| is_accepted).cloned();
            requests.push(HostRequest::EndImport(scene.map(Box::new)));
        }
        self.verdict.is_none()
    }

    fn side(&mut self, ui: &mut Ui, side: Rect, title: &str) {
        let (palette, row) = (
            Theme::of(ui).palette(),
            ui.allocate_space(vec2(side.width(), 28.0)).1,
        );
        let at = row.left_center() + vec2(6.0, 0.0);
        controls::write(
            ui,
            at,
            Align2::LEFT_CENTER,
            title,
            18.0,
            palette.text,
            row.width() - 6.0,
        );
        self.status(ui);
        let buttons = side.with_min_y(side.bottom() - TARGET);
        if let Some(draft) = &self.draft {
            let height = buttons.top() - 2.0 * GAP - ui.cursor().top();
            ui.scope(|ui| {
                controls::scrolling(ui, height, |ui| {
                    choices::show(
                        ui,
                        draft,
                        &mut self.choices,
                        &mut self.preview,
                        &mut self.open_layer,
                    );
                });
            });
        }

        let is_ready = self.progress.is_none() && self.failure.is_none() && self.scene().is_some();
        let keys = [
            (false, Key::labelled(Icon::CLOSE, "Cancel")),
            (
                true,
                Key::labelled(Icon::CHECK, "Import")
                    .tone(if is_ready {
                        Tone::Primary
                    } else {
                        Tone::Tinted
                    })
                    .enabled(is_ready),
            ),
        ];
        for (cell, (verdict, key)) in controls::cells(buttons, 2).zip(keys) {
            if key.show(ui, cell) {
                self.verdict = Some(verdict);
            }
        }
    }

    fn scene(&self) -> Option<&Scene> {
        self.draft.as_ref()?.scene.as_ref().ok()
    }

    /// How far the work has come, what is wrong, or how large the place is.
    fn status(&self, ui: &mut Ui) {
        let refusal = self
            .draft
            .as_ref()
            .and_then(|draft| draft.scene.as_ref().err());
        let trouble = self
            .failure
            .clone()
            .or(refusal.map(|error| format!("{error:#}")));
        let bounds = self
            .scene()
            .and_then(|it| it.bounds().or(it.pictures.first().map(|it| it.bounds)));
        let palette = Theme::of(ui).palette();
        ui.vertical(|ui| {
            ui.set_min_height(40.0);
            if let Some(progress) = self.progress {
                ui.add(ProgressBar::new(progress).desired_height(8.0));
                ui.ctx().request_repaint();
            } else if let Some(trouble) = trouble {
                let text = RichText::new(words::capitalised(&trouble)).color(palette.danger);
                ui.add(egui::Label::new(text).wrap());
            } else if let Some([x0, y0, x1, y1]) = bounds {
                controls::note(ui, &format!("{:.1} m by {:.1} m", x1 - x0, y1 - y0));
                if let Some(cut_off) = self
                    .draft
                    .as_ref()
                    .map(|it| it.cut_off.m2)
                    .filter(|&it| it >= 1.0)
                {
                    let m2 = words::count(cut_off.round() as u64);
                    let text =
                        RichText::new(format!("The red ground, {m2} m², cannot reach an exit."));
                    let text = text.size(12.5).color(palette.danger);
                    let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(6, 0));
                    frame.show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
                }
            }
        });
    }
}
