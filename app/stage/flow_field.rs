//! The grid navigator's flow field, as arrows on the plan.

use glam::{DVec2, Vec2};

use super::Stage;
use crate::view::{Overlay, Picture};

/// Pixels between two arrows, at least.
const PITCH: f64 = 26.0;
/// The length of an arrow and of its barbs, as shares of that.
const ARROW: [f64; 2] = [0.56, 0.17];

impl Stage {
    /// One arrow for each square of the grid, or for every second or fourth where they would be too small.
    pub(super) fn show_flow_field(&self, picture: &mut Picture) {
        let field = self.player.findings().flow_field.as_ref();
        let Some(field) = field.filter(|_| self.looks.flow_field) else {
            return;
        };
        let squares = (self.pixels(PITCH) / field.spacing()).log2().ceil();
        let pitch = field.spacing() * squares.max(0.0).exp2();
        let [length, barb] = ARROW.map(|share| share * pitch.min(self.pixels(1.5 * PITCH)));
        let colour = self.looks.theme.palette().accent.gamma_multiply(0.45);
        let ([west, north], [east, south]) = (
            self.camera.to_scene([0.0, 0.0]),
            self.camera.to_scene(self.camera.size),
        );
        let marks = |low: f64, high: f64| {
            let marks = (low / pitch).floor() as i64..=(high / pitch).ceil() as i64;
            marks.map(move |mark| mark as f64 * pitch + field.spacing() / 2.0)
        };
        for at in marks(south, north).flat_map(|y| marks(west, east).map(move |x| [x, y])) {
            let Some(direction) = field.direction(at, self.level()) else {
                continue;
            };
            let along = Vec2::from(direction).as_dvec2();
            let tip = DVec2::from(at) + along * length / 2.0;
            let [left, right] = [0.6, -0.6].map(|side| tip - (along + along.perp() * side) * barb);
            let points = [tip - along * length, tip, left, right, tip];
            picture.overlays.push(Overlay::Line {
                points: points.map(Into::into).into(),
                width: 1.25,
                colour,
                dashed: false,
            });
        }
    }
}
