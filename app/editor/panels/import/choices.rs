//! The import's controls: the scale, the people, the layers' roles, and what was guessed.

use crowdsketch_analysis::words;
use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::import::Role;
use egui::{Align2, Sense, Ui, pos2};

use super::DraftLayer;
use super::draft::{Choices, Draft};
use super::preview::{self, Preview};
use crate::graphics::Theme;
use crate::widgets::button;
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::numbers::{Field, METRES, PEOPLE, Scale};

const LENGTH: Scale = Scale {
    presets: [0.9, 1., 2., 5., 10., 20., 50., 100.],
    limits: [0.01, 30_000.],
    ..METRES
};

/// `open` is the layer whose roles are unfolded.
pub fn show(
    ui: &mut Ui,
    draft: &Draft,
    choices: &mut Choices,
    preview: &mut Preview,
    open: &mut Option<usize>,
) {
    if let Some(scale) = draft.scale {
        edit_scale(ui, choices.scale.unwrap_or(scale), choices, preview);
    }
    if !draft.openings.is_empty() {
        controls::note(ui, "Tap a door or an exit to open or shut it.");
    }
    edit_part(ui, draft, choices, preview);
    if let Some(scattered) = draft.people {
        let before = choices.people.or(Some(scattered));
        let mut people = before;
        Field::new("People to scatter", &PEOPLE).edit_count(ui, &mut people);
        if people != before {
            choices.people = people;
        }
    }
    if let Some(scene) = draft.scene.as_ref().ok().filter(|it| it.level_count() > 1) {
        let names: Vec<String> = scene.levels.iter().map(|it| it.name.clone()).collect();
        let (title, row) = (
            format!("Showing {}", scene.level_name(preview.level)),
            controls::row(ui),
        );
        let key = Key::text(&title).named("Level on show");
        preview.level = controls::picker(ui, row, key, &names).unwrap_or(preview.level);
    }
    if !draft.notes.is_empty() {
        controls::heading(ui, "Skipped or guessed");
        for note in &draft.notes {
            let text = egui::RichText::new(note).size(13.0);
            let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(6, 2));
            frame.show(ui, |ui| {
                ui.add(egui::Label::new(text).wrap().selectable(false))
            });
        }
    }
    let Some(plan) = &draft.plan else { return };
    controls::heading(ui, "Layers. Tap one to see it and to change its role.");
    for (index, layer) in plan.layers.iter().enumerate() {
        ui.push_id(index, |ui| {
            let chosen = choices.roles.iter().rfind(|it| it.0 == layer.name);
            let role = chosen.map_or(layer.role, |it| it.1);
            let is_open = *open == Some(index);
            if layer_row(ui, layer, role, is_open) {
                *open = (!is_open).then_some(index);
            }
            if is_open && let Some(role) = role_keys(ui, &plan.roles, role) {
                choices.roles.push((layer.name.clone(), role));
                *open = None;
            }
        });
    }
}

/// Which page, which part of it, and whether its drawings are storeys.
fn edit_part(ui: &mut Ui, draft: &Draft, choices: &mut Choices, preview: &mut Preview) {
    const MOST_PAGES: usize = 500;
    if draft.pages > 1 {
        let names =
            Vec::from_iter((1..=draft.pages.min(MOST_PAGES)).map(|it| format!("Page {it}")));
        let title = format!("Page {} of {}", choices.page.unwrap_or(1), draft.pages);
        let (row, key) = (controls::row(ui), Key::text(&title).named("Page"));
        if let Some(index) = controls::picker(ui, row, key, &names) {
            choices.page = Some(index + 1);
        }
    }
    if draft.plan.is_some() {
        let mut is_cropped = choices.crop.is_some() || preview.is_cropping;
        controls::toggle(ui, "Crop to the site", &mut is_cropped);
        choices.crop = choices.crop.filter(|_| is_cropped);
        preview.is_cropping = is_cropped && choices.crop.is_none();
        if preview.is_cropping {
            controls::note(ui, "Drag from one corner of the site to the other.");
        }
    }
    if draft.storeys.is_some() || choices.is_stacked {
        controls::toggle(ui, "Make levels of the storeys", &mut choices.is_stacked);
    }
}

fn edit_scale(ui: &mut Ui, scale: f64, choices: &mut Choices, preview: &Preview) {
    let Some([from, to]) = preview.ruler else {
        return controls::note(ui, "To set the scale, draw over a length that you know.");
    };
    let units = distance(from, to);
    let before = (units * scale * 100.0).round() / 100.0;
    let mut metres = before;
    Field::new("The line's real length", &LENGTH).edit(ui, &mut metres);
    if metres != before {
        choices.scale = Some(metres / units);
    }
}

fn layer_row(ui: &mut Ui, layer: &DraftLayer, role: Role, is_open: bool) -> bool {
    const ROLE_WIDTH: f32 = 76.0;
    let (row, theme) = (controls::row(ui), Theme::of(ui));
    let response = ui.interact(row, ui.scope_id().with("Layer"), Sense::click());
    let face = if is_open { Tone::Chosen } else { Tone::Tinted };
    let colour = button::face(ui, &response, &format!("Layer {}", &layer.name), face);
    let at = |x: f32, down: f32| pos2(x, row.center().y + down);
    ui.painter().circle_filled(
        at(row.left() + 16.0, 0.0),
        5.0,
        preview::colour(role, theme),
    );
    let (left, width) = (row.left() + 30.0, row.width() - 40.0 - ROLE_WIDTH);
    let (count, weak) = (
        words::count(layer.figure_count as u64),
        theme.palette().weak_text,
    );
    let count = format!(
        "{count} {}",
        if layer.figure_count == 1 {
            "shape"
        } else {
            "shapes"
        }
    );
    controls::write(
        ui,
        at(left, -7.0),
        Align2::LEFT_CENTER,
        &layer.name,
        14.0,
        colour,
        width,
    );
    controls::write(
        ui,
        at(left, 10.0),
        Align2::LEFT_CENTER,
        &count,
        11.0,
        weak,
        width,
    );
    let colour = if role == Role::Ignore {
        weak
    } else {
        theme.palette().accent
    };
    let right = at(row.right() - 12.0, 0.0);
    controls::write(
        ui,
        right,
        Align2::RIGHT_CENTER,
        &words::capitalised(role.word()),
        14.0,
        colour,
        ROLE_WIDTH,
    );
    response.clicked()
}

fn role_keys(ui: &mut Ui, roles: &[Role], chosen: Role) -> Option<Role> {
    let mut tapped = None;
    for roles in roles.chunks(4) {
        for (cell, &role) in controls::cells(controls::row(ui), roles.len()).zip(roles) {
            let tone = if role == chosen {
                Tone::Chosen
            } else {
                Tone::Plain
            };
            if Key::text(&words::capitalised(role.word()))
                .size(13.0)
                .tone(tone)
                .show(ui, cell)
            {
                tapped = Some(role);
            }
        }
    }
    tapped
}
