//! Paint: ground that attracts or repels.
//!
//! The file has one `cost`, under 1 or over. People think of a direction and a strength.

use crowdsketch_navcore::scene::Paint;
use egui::{Color32, Ui};

use super::shapes::draw_region;
use super::{Drawn, DrawnAs, ElementKind, Form, Layer, Look, SceneAt, Storey, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};
use crate::widgets::controls;
use crate::widgets::numbers::{Field, PLAIN, Scale};

pub const ICON: Icon = Icon::new("M3.5 3.5h14v6h-14zM17.5 6.5h3v6.5h-9.5v3M9.5 16h3v5h-3z");

impl ElementKind for Paint {
    fn traits(&self) -> Traits {
        Traits {
            drawn_as: DrawnAs::Brushed,
            layer: Layer::Markings,
            adds_up: true,
            depth: 1,
            ..Traits::new(ICON, "Paint the ground that people seek or avoid.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        if self.cost < 1.0 {
            palette.attracting
        } else {
            palette.repelling
        }
    }

    fn set_form(&mut self, form: Form) {
        (self.outline, self.holes) = (form.outline, form.holes);
    }

    fn inspect(&mut self, ui: &mut Ui, _: SceneAt) {
        let attracts = self.cost < 1.0;
        let factor = self.cost.max(self.cost.recip());
        let mut new_factor = factor;
        let turned =
            controls::choice(ui, &["Attracts", "Repels"], usize::from(!attracts)).is_some();
        Field::new(
            if attracts {
                "Feels shorter by"
            } else {
                "Feels longer by"
            },
            &FACTOR,
        )
        .edit(ui, &mut new_factor);
        if turned || new_factor != factor {
            let factor = FACTOR.allow(new_factor);
            self.cost = if attracts != turned {
                factor.recip()
            } else {
                factor
            };
        }
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        let strength = (self.cost.ln().abs() as f32 / 2.0).min(1.0);
        // Repelling paint has a broken edge, for those who cannot go by its colour.
        let edge = Pen::new(1.25, look.soft(0.5)).dashed(if self.cost < 1.0 { 0.0 } else { 7.0 });
        draw_region(drawing, look, 0.1 + 0.16 * strength, edge);
    }

    fn raise(&self, _: &mut Mesh, _: &Look, _: &Storey) {}

    fn fill_in(&mut self, drawn: &Drawn) {
        self.cost = if drawn.attracts { 0.25 } else { 4.0 };
    }
}

const FACTOR: Scale = Scale {
    rungs: &[1.1, 1.25, 1.5, 2., 3., 4., 5., 10., 20., 50., 100.],
    presets: [1.25, 1.5, 2., 3., 4., 5., 10., 100.],
    limits: [1.01, 1000.],
    unit: " times",
    ..PLAIN
};
