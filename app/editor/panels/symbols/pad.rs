//! A square to draw in, and small pictures of what was drawn.

use crowdsketch_navcore::geometry::polyline::simplified;
use crowdsketch_recognizer::{Recognizer, Stroke};
use egui::{
    Align2, Color32, FontId, Pos2, Rect, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use crate::editor::symbols::{SQUARE, fitted};
use crate::graphics::{Palette, paint_line};
use crate::widgets::button::TARGET;

/// Milliseconds of pause after which the next stroke on a practice pad begins a new drawing.
const PAUSE: f64 = 900.0;

#[derive(Default)]
pub struct Pad {
    /// In units of which the pad has [`SQUARE`] along each side.
    pub strokes: Vec<Stroke>,
    wet: Stroke,
}

impl Pad {
    pub fn holding(strokes: &[Stroke]) -> Self {
        Self {
            strokes: fitted(strokes),
            wet: Stroke::new(),
        }
    }

    /// Shows `hint` while it is empty. Says whether a stroke was just finished.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        side: f32,
        [name, hint]: [&str; 2],
        edge: Color32,
        palette: &Palette,
    ) -> bool {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        // A cancelled stroke ends far outside the window.
        let at = ui
            .input(|input| input.pointer.interact_pos())
            .filter(|at| at.x > -5e3);
        let is_down = response.is_pointer_button_down_on();
        let has_lifted = !is_down && !self.wet.is_empty();
        if let Some(at) = at.filter(|_| is_down || has_lifted) {
            let point = (at - rect.min) / side;
            self.wet
                .push([point.x, point.y].map(|share| f64::from(share) * SQUARE));
            self.wet.dedup();
        }
        if has_lifted {
            let stroke = std::mem::take(&mut self.wet);
            self.strokes.extend(at.map(|_| stroke));
        }
        let ground = ui.visuals().faint_bg_color;
        ui.painter()
            .rect(rect, 10.0, ground, (1.5, edge), StrokeKind::Inside);
        if self.strokes.is_empty() && self.wet.is_empty() {
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                hint,
                FontId::proportional(14.0),
                palette.weak_text,
            );
        }
        paint(
            ui,
            rect,
            self.strokes.iter().chain([&self.wet]),
            2.5,
            palette.ink,
        );
        has_lifted
    }
}

/// A pad that reads whatever is drawn on it, as the `direct` tool would.
#[derive(Default)]
pub struct Practice {
    pad: Pad,
    /// When the last stroke ended, in milliseconds.
    lifted: f64,
    read: Option<String>,
}

impl Practice {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        side: f32,
        recognizer: &Recognizer,
        now: f64,
        palette: &Palette,
    ) {
        let edge = if self.read.is_some() {
            palette.exit
        } else {
            palette.outline
        };
        let was_up = self.pad.wet.is_empty();
        if self
            .pad
            .show(ui, side, ["Practice pad", "Try it here"], edge, palette)
        {
            self.lifted = now;
            self.read_again(recognizer);
        } else if was_up && !self.pad.wet.is_empty() && now - self.lifted > PAUSE {
            self.pad.strokes.clear();
            self.read = None;
        }
        let (text, colour) = match &self.read {
            Some(label) => (format!("Reads as “{label}”"), palette.exit),
            None if self.pad.strokes.is_empty() => ("Practice".into(), palette.weak_text),
            None => ("Reads as no symbol".into(), palette.text),
        };
        let label = egui::Label::new(egui::RichText::new(text).color(colour)).truncate();
        let label = ui.add_sized(vec2(side, TARGET), label);
        ui.ctx().accesskit_node_builder(label.id, |node| {
            node.set_live(egui::accesskit::Live::Polite)
        });
    }

    /// For when the symbols have changed.
    pub fn read_again(&mut self, recognizer: &Recognizer) {
        self.read = recognizer
            .read(&self.pad.strokes)
            .map(|reading| reading.label);
    }
}

pub fn thumbnail(ui: &mut Ui, strokes: &[Stroke], palette: &Palette) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(TARGET), Sense::hover());
    ui.painter()
        .rect_filled(rect, 9.0, ui.visuals().faint_bg_color);
    paint(ui, rect, fitted(strokes).iter(), 1.6, palette.ink);
}

fn paint<'a>(
    ui: &Ui,
    rect: Rect,
    strokes: impl Iterator<Item = &'a Stroke>,
    width: f32,
    colour: Color32,
) {
    let painter = ui.painter_at(rect.shrink(2.0));
    let place =
        |point: &[f64; 2]| rect.lerp_inside(Vec2::from(point.map(|units| (units / SQUARE) as f32)));
    for stroke in strokes.filter(|stroke| !stroke.is_empty()) {
        let points: Vec<Pos2> = simplified(stroke, 0.3).iter().map(place).collect();
        match points[..] {
            [dot, ..] if points.iter().all(|point| point.distance(dot) < width) => {
                painter.circle_filled(dot, 0.8 * width, colour);
            }
            _ => paint_line(&painter, &points, (width, colour).into()),
        }
    }
}
