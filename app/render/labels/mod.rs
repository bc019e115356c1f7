//! Words and icons on the canvas. They keep their size at every zoom, and give way to each other.

mod elements;
mod label;
mod legend;
mod names;
mod notes;
mod scale_bar;
mod skyline;

use egui::{Context, FullOutput, LayerId, Pos2, RawInput, Rect, vec2};

use super::picture::Picture;
use super::plan::PlanSheets;
use crate::graphics::Theme;
use label::LabelPage;
use skyline::Skyline;

/// Has an egui context to itself, so that labels lie under the ink, and the panels over it.
#[derive(Default)]
pub struct Labels {
    context: Context,
    theme: Option<Theme>,
    skyline: Skyline,
}

impl Labels {
    pub fn paint(
        &mut self,
        picture: &Picture,
        plan: &PlanSheets,
        scale: f32,
    ) -> (&Context, FullOutput) {
        if self.theme.replace(picture.theme) != Some(picture.theme) {
            picture.theme.apply(&self.context);
        }
        if picture.camera.slant.is_some() {
            self.skyline.update(plan);
        }
        let [width, height] = picture.camera.size;
        let screen = Rect::from_min_size(Pos2::ZERO, vec2(width as f32, height as f32));
        let mut input = RawInput {
            screen_rect: Some(screen),
            ..RawInput::default()
        };
        input
            .viewports
            .entry(input.viewport_id)
            .or_default()
            .native_pixels_per_point = Some(scale);
        let output = self.context.run_pass(input, |context| {
            let mut page = LabelPage::new(context.layer_painter(LayerId::background()), picture);
            // Whatever comes first has the first choice of place.
            scale_bar::paint(&mut page, picture);
            legend::paint(&mut page, picture);
            // From eye height they would hang in front of the walls that hide their places.
            if picture.camera.is_at_eye_height() {
                return;
            }
            notes::place_overlays(&mut page, picture);
            notes::place_orders(&mut page, picture);
            notes::place_problems(&mut page, picture, plan);
            notes::place_stuck(&mut page, picture);
            elements::place(&mut page, picture, plan, &self.skyline);
            notes::place_storyboards(&mut page, picture, plan);
            names::paint(&mut page, picture, plan);
            page.finish();
        });
        (&self.context, output)
    }
}
