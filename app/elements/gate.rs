//! A gate: a ticket check, which lets people through at a rate.

use crowdsketch_analysis::words;
use crowdsketch_navcore::scene::Gate;
use egui::{Color32, Ui};

use super::shapes::{FENCE, draw_posts, ends, raise_tape};
use super::{Drawn, DrawnAs, ElementKind, Form, Live, Look, SceneAt, Storey, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};
use crate::widgets::numbers::{Field, RATE};

pub const ICON: Icon = Icon::new("M3 5h4v15h-4zM17 5h4v15h-4zM7 11h3.3M13.7 11h3.3");

impl ElementKind for Gate {
    fn traits(&self) -> Traits {
        Traits {
            drawn_as: DrawnAs::Line,
            label_rank: Some(2),
            tags: &["tickets", "security"],
            ..Traits::new(ICON, "Draw a ticket check across the way.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        if self.rate > 0.0 {
            palette.gate
        } else {
            palette.danger
        }
    }

    fn set_form(&mut self, form: Form) {
        self.line = form.line;
    }

    fn inspect(&mut self, ui: &mut Ui, _: SceneAt) {
        let remark = if self.rate == 0.0 { ": shut" } else { "" };
        Field::new("Lets through", &RATE)
            .remark(remark)
            .edit(ui, &mut self.rate);
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        let dash = if self.rate > 0.0 { 11.0 } else { 0.0 };
        drawing.line(&self.line, Pen::new(7.0, look.soft(0.25)));
        drawing.line(&self.line, Pen::new(3.0, look.colour).dashed(dash));
        draw_posts(
            drawing,
            &self.line,
            Pen::new(9.0, look.colour).or_metres(0.2),
        );
    }

    fn raise(&self, mesh: &mut Mesh, look: &Look, storey: &Storey) {
        for end in ends(&self.line).into_iter().flatten() {
            mesh.post(end, 0.2, storey.up_to(FENCE), look.colour);
        }
        if self.rate <= 0.0 {
            raise_tape(mesh, &self.line, 0.06, look, storey);
        }
    }

    fn fill_in(&mut self, _: &Drawn) {
        self.rate = 1.0;
    }

    fn label(&self, _: &Live) -> Option<String> {
        Some(match self.rate > 0.0 {
            true => format!("{} a second", words::number(self.rate)),
            false => "shut".into(),
        })
    }
}
