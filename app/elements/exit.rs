//! An exit.

use crowdsketch_navcore::scene::Exit;
use egui::{Color32, Ui};

use super::shapes::{draw_door, raise_door};
use super::{DrawnAs, ElementKind, Form, Live, Look, SceneAt, Storey, ToolGroup, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette};

pub const ICON: Icon = Icon::new("M10 4h-6v16h6M9.5 12h11M16.5 8l4 4-4 4");

impl ElementKind for Exit {
    fn traits(&self) -> Traits {
        Traits {
            group: ToolGroup::Place,
            drawn_as: DrawnAs::LineOrLoop,
            label_rank: Some(3),
            tags: &["way out", "emergency exit", "platform"],
            ..Traits::new(ICON, "Draw a line along a wall, where people leave.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.exit
    }

    fn set_form(&mut self, form: Form) {
        (self.line, self.outline) = (form.line, form.outline);
    }

    fn inspect(&mut self, _: &mut Ui, _: SceneAt) {}

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        draw_door(drawing, look);
    }

    fn raise(&self, mesh: &mut Mesh, look: &Look, storey: &Storey) {
        raise_door(mesh, look, storey);
    }

    fn facts(&self, size: String, live: &Live) -> String {
        format!("{size}  ·  {} out", live.total(|summary| &summary.exits))
    }
}
