//! A trigger. Its orders are drawn and changed as those of a group are.

use crowdsketch_navcore::scene::Trigger;
use egui::{Color32, Ui};

use super::shapes::draw_region;
use super::{ElementKind, Form, Layer, Look, SceneAt, Storey, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};

pub const ICON: Icon = Icon::new("M13.5 3l-8 10.5h5.5l-.5 7.5 8-10.5h-5.5z");

impl ElementKind for Trigger {
    fn traits(&self) -> Traits {
        Traits {
            layer: Layer::Markings,
            label_rank: Some(2),
            next_step: Some("Draw a path, a clock or an arrow for whoever enters it."),
            ..Traits::new(
                ICON,
                "Draw a loop, and then the orders for whoever enters it.",
            )
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.trigger
    }

    fn set_form(&mut self, form: Form) {
        self.outline = form.outline;
    }

    fn inspect(&mut self, _: &mut Ui, _: SceneAt) {}

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        draw_region(
            drawing,
            look,
            0.07,
            Pen::new(2.0, look.soft(0.8)).dashed(14.0),
        );
    }

    fn raise(&self, _: &mut Mesh, _: &Look, _: &Storey) {}
}
