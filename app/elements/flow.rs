//! A flow: a one-way lane. Its arrowheads are bolder where it draws people more.

use crowdsketch_navcore::geometry::polyline::{along, length};
use crowdsketch_navcore::scene::Flow;
use egui::{Color32, Ui};

use super::{DrawnAs, ElementKind, Form, Layer, Look, SceneAt, Storey, Traits};
use crate::graphics::{Drawing, Icon, Mesh, Palette, Pen};
use crate::widgets::controls::{self, Key};
use crate::widgets::numbers::{Field, METRES, PLAIN, Scale};

pub const ICON: Icon =
    Icon::new("M3 4.5h18M3 19.5h18M7 8.5l3.5 3.5-3.5 3.5M13.5 8.5l3.5 3.5-3.5 3.5");

impl ElementKind for Flow {
    fn traits(&self) -> Traits {
        Traits {
            drawn_as: DrawnAs::Arrow,
            layer: Layer::Markings,
            depth: 0,
            ..Traits::new(ICON, "Draw a one-way line in the direction of walking.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.flow
    }

    fn set_form(&mut self, form: Form) {
        self.line = form.line;
    }

    fn inspect(&mut self, ui: &mut Ui, _: SceneAt) {
        Field::new("Strength", &STRENGTH).edit(ui, &mut self.strength);
        Field::new("Width", &LANE).edit(ui, &mut self.width);
        let row = controls::row(ui);
        if Key::labelled(Icon::REVERSE, "Reverse").show(ui, row) {
            self.line.reverse();
        }
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        drawing.line(
            &self.line,
            Pen::new(4.0, look.soft(0.13)).or_metres(self.width),
        );
        let boldness = 0.4 + 0.15 * self.strength.clamp(0.0, 3.0) as f32;
        let pen = Pen::new(1.25, look.soft(boldness)).or_metres(self.width * 0.07);
        let length = length(&self.line);
        let count = (length / self.width.max(0.5))
            .round()
            .clamp(1.0, MOST_CHEVRONS);
        let size = self.width * 0.26;
        for chevron in 0..count as usize {
            if let Some((place, direction)) =
                along(&self.line, length * (chevron as f64 + 0.5) / count)
            {
                drawing.chevron(place + direction * size / 2.0, direction, size, pen);
            }
        }
    }

    fn raise(&self, _: &mut Mesh, _: &Look, _: &Storey) {}
}

/// The most arrowheads on one flow, however long and thin it is.
const MOST_CHEVRONS: f64 = 400.0;

const STRENGTH: Scale = Scale {
    rungs: &[0., 0.25, 0.5, 1., 1.5, 2., 3., 5., 10.],
    presets: [0., 0.25, 0.5, 1., 2., 3., 5., 10.],
    limits: [0., 100.],
    ..PLAIN
};

const LANE: Scale = Scale {
    limits: [0.1, 1000.],
    ..METRES
};
