//! The settings of stairs, and of the picture that is traced on a level.

use egui::Ui;

use crate::editor::state::EditorState;
use crate::widgets::controls;
use crate::widgets::numbers::{Field, PERCENT};

pub fn edit_picture(ui: &mut Ui, state: &mut EditorState) {
    let scene = state.scene().clone();
    let Some(index) = scene
        .pictures
        .iter()
        .position(|it| state.present().is_here(it.level.as_deref()))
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
