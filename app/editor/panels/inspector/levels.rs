//! The settings of stairs, and of the picture that is traced on a level.

use crowdsketch_analysis::polyline::{length, rounded};
use crowdsketch_navcore::scene::{Point, Stairs};
use egui::Ui;
use glam::DVec2;

use crate::editor::state::EditorState;
use crate::widgets::controls;
use crate::widgets::numbers::{Field, METRES, PERCENT, Scale};

const WIDTH: Scale = Scale {
    rungs: &[0.8, 1., 1.2, 1.5, 2., 2.5, 3., 4., 5., 6., 8., 10.],
    presets: [0.8, 1., 1.2, 1.5, 2., 3., 4., 6.],
    limits: [0.5, 100.],
    ..METRES
};

pub fn edit_stairs(ui: &mut Ui, stairs: &mut Stairs) {
    let before = (length(&stairs.line) * 100.0).round() / 100.0;
    let mut width = before;
    Field::new("Width", &WIDTH).edit(ui, &mut width);
    if width != before {
        [&mut stairs.line, &mut stairs.top.line]
            .into_iter()
            .for_each(|line| widen(line, width));
    }
}

fn widen(line: &mut Vec<Point>, width: f64) {
    let [a, b] = [line[0], line[line.len() - 1]].map(DVec2::from);
    let half = (b - a).normalize_or(DVec2::X) * width / 2.0;
    *line = [-half, half]
        .map(|half| rounded((a.midpoint(b) + half).into()))
        .into();
}

pub fn edit_picture(ui: &mut Ui, state: &mut EditorState) {
    let scene = state.scene().clone();
    let Some(index) = scene
        .pictures
        .iter()
        .position(|it| state.is_here(it.level.as_deref()))
    else {
        return;
    };
    if controls::removable_heading(ui, "The picture to trace") {
        state.rewrite(|scene| drop(scene.pictures.remove(index)));
        return;
    }
    let before = (scene.pictures[index].opacity * 100.0).round();
    let mut percent = before;
    Field::new("Opacity", &PERCENT).edit(ui, &mut percent);
    if percent != before {
        state.rewrite(|scene| scene.pictures[index].opacity = percent / 100.0);
    }
}
