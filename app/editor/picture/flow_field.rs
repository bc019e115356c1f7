//! The grid navigator's flow field, as arrows on the plan.

use crowdsketch_navcore::geometry::polyline::corners;
use glam::{DVec2, Vec2};

use crate::editor::state::EditorState;
use crate::graphics::Camera;
use crate::render::{Overlay, Picture};

/// Pixels between two arrows, at least.
const PITCH: f64 = 26.0;
/// The length of an arrow, as a share of that.
const ARROW: f64 = 0.56;

/// One arrow for each square of the grid, or for every second or fourth where they would be too small.
pub fn show_flow_field(state: &EditorState, picture: &mut Picture) {
    let field = state.playback.player.metrics().flow_field.as_ref();
    let Some(field) = field.filter(|_| state.options.flow_field) else {
        return;
    };
    let squares = (state.pixels(PITCH) / field.spacing()).log2().ceil();
    let pitch = field.spacing() * squares.max(0.0).exp2();
    let length = ARROW * pitch.min(state.pixels(1.5 * PITCH));
    let palette = state.options.theme.palette();
    let colour = palette.floor.lerp_to_gamma(palette.accent, 0.6);
    let [[west, south], [east, north]] = ground_in_view(state.camera).map(<[f64; 2]>::from);
    let marks = |low: f64, high: f64| {
        let marks = (low / pitch).floor() as i64..=(high / pitch).ceil() as i64;
        marks.map(move |mark| mark as f64 * pitch + field.spacing() / 2.0)
    };
    for at in marks(south, north).flat_map(|y| marks(west, east).map(move |x| [x, y])) {
        let Some(direction) = field.direction(at, state.level()) else {
            continue;
        };
        let half = Vec2::from(direction).as_dvec2() * length / 2.0;
        let [tail, tip] = [-half, half].map(|way| (DVec2::from(at) + way).into());
        picture.overlays.push(Overlay::Arrow { tail, tip, colour });
    }
}

/// The box round it. In 3D it is turned, and stops short of where arrows would be too small to read.
fn ground_in_view(camera: Camera) -> [DVec2; 2] {
    let [width, height] = camera.size;
    let window = [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]];
    let (centre, reach) = (
        DVec2::from(camera.centre),
        width.max(height) * camera.metres_per_pixel,
    );
    corners(window.map(|pixel| camera.to_scene(pixel)))
        .map(|corner| corner.clamp(centre - reach, centre + reach))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_3d_the_field_covers_the_near_ground_from_any_side_and_stops_before_the_horizon() {
        for turn in [0.0, 150.0, 314.0, 628.0] {
            let mut camera = Camera::fitting(None, [1600.0, 1000.0], [0.0; 4]).raised(true);
            camera.orbit([turn, -1e4]);
            let [low, high] = ground_in_view(camera);
            for pixel in [[0.0, 1000.0], [1600.0, 1000.0], [800.0, 500.0]] {
                let place = DVec2::from(camera.to_scene(pixel));
                assert_eq!(place.clamp(low, high), place, "{turn} {pixel:?}");
            }
            assert!((high - low).max_element() <= 3201.0 * camera.metres_per_pixel);
        }
    }
}
