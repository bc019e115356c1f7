//! A note: a steward's post or a remark, pinned to a place.

use crowdsketch_navcore::scene::Note;
use egui::{Color32, Id, Ui};

use super::{Drawn, DrawnAs, ElementKind, Form, Live, Look, SceneAt, Storey, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};
use crate::widgets::controls::{self, Key};
use crate::widgets::name_field::NameField;

pub const ICON: Icon = Icon::new("M4 4h16v10l-6 6h-10zM20 14h-6v6M8 9h8M8 13h3");
/// Metres that its post is high in 3D.
const POST: f64 = 1.6;

impl ElementKind for Note {
    fn traits(&self) -> Traits {
        Traits {
            drawn_as: DrawnAs::Tap,
            adds_up: true,
            label_rank: Some(2),
            tags: &["steward", "first aid", "sign"],
            ..Traits::new(
                ICON,
                "Tap where a steward stands, or where a remark belongs.",
            )
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.text
    }

    fn set_form(&mut self, form: Form) {
        self.at = form.line[0];
    }

    fn inspect(&mut self, ui: &mut Ui, _: SceneAt) {
        let (field, row) = (NameField(Id::unique("text of a note")), controls::row(ui));
        if field.is_active(ui) {
            field.show(ui, row, |text| {
                self.text = text.into();
                true
            });
        } else if Key::labelled(Icon::RENAME, &self.text)
            .named("Change the text")
            .show(ui, row)
        {
            field.start(ui, self.text.clone());
        }
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        drawing.dot(self.at, Pen::new(7.0, look.colour));
    }

    fn raise(&self, mesh: &mut Mesh, look: &Look, storey: &Storey) {
        mesh.post(self.at.into(), 0.08, storey.up_to(POST), look.colour);
    }

    fn fill_in(&mut self, _: &Drawn) {
        self.text = "Steward".into();
    }

    fn facts(&self, _: String, _: &Live) -> String {
        "no effect on the crowd".into()
    }

    fn label(&self, _: &Live) -> Option<String> {
        Some(self.text.clone())
    }
}
