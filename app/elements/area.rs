//! An area: a stop, where people stay for a while.

use crowdsketch_navcore::scene::{Area, Behaviour, Quantity};
use egui::{Color32, Ui};

use super::shapes::draw_region;
use super::{Drawn, ElementKind, Form, Layer, Look, SceneAt, Storey, ToolGroup, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};
use crate::widgets::numbers::{Field, PERCENT, SECONDS};
use crate::widgets::{controls, quantity};

pub const ICON: Icon = Icon::new(
    "M12 21c-4-4-7-7-7-11a7 7 0 0 1 14 0c0 4-3 7-7 11zM9.6 10a2.4 2.4 0 1 0 4.8 0 2.4 2.4 0 1 0-4.8 0",
);

impl ElementKind for Area {
    fn traits(&self) -> Traits {
        Traits {
            group: ToolGroup::Place,
            layer: Layer::Markings,
            label_rank: Some(2),
            tags: &["food", "drink", "toilets", "tickets", "stage"],
            ..Traits::new(ICON, "Draw round a place where people stop.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.area
    }

    fn set_form(&mut self, form: Form) {
        self.outline = form.outline;
    }

    fn inspect(&mut self, ui: &mut Ui, _: SceneAt) {
        quantity::edit(ui, "Stay", "None", &SECONDS, &mut self.stay);
        controls::heading(ui, "Meanwhile they");
        if let Some(chosen) = controls::choice(
            ui,
            &["Wait", "Wander"],
            usize::from(self.behaviour == Behaviour::Wander),
        ) {
            self.behaviour = [Behaviour::Wait, Behaviour::Wander][chosen];
        }
        controls::heading(ui, "Of those with no storyboard");
        Field::new("Call here", &PERCENT).edit(ui, &mut self.visit);
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        draw_region(drawing, look, 0.11, Pen::new(1.5, look.soft(0.65)));
    }

    fn raise(&self, _: &mut Mesh, _: &Look, _: &Storey) {}

    fn fill_in(&mut self, _: &Drawn) {
        self.stay = Some(Quantity::Fixed(10.0));
    }
}
