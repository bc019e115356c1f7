//! What part of the scene the window shows.

use crowdsketch_navcore::scene::Point;

/// Metres per logical pixel at the closest zoom, where one person fills a hand.
const CLOSEST: f64 = 0.002;
/// Metres per logical pixel at the farthest zoom, where a window holds a whole region.
const FARTHEST: f64 = 200.0;
/// The ground that an empty canvas shows, in metres: a hall.
const EMPTY_CANVAS: [f64; 4] = [0.0, 0.0, 40.0, 25.0];
/// The least width and height that are fitted, in metres, so that a lone point has surroundings.
const LEAST_EXTENT: f64 = 4.0;

/// A view from above with north up. The screen is in logical pixels from its top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The place at the middle of the screen.
    pub centre: Point,
    pub metres_per_pixel: f64,
    pub size: [f64; 2],
}

impl Camera {
    /// Shows all of `bounds`, clear of `margins`: pixels at the left, top, right and bottom.
    pub fn fitting(bounds: Option<[f64; 4]>, size: [f64; 2], margins: [f64; 4]) -> Self {
        let [west, south, east, north] = bounds.unwrap_or(EMPTY_CANVAS);
        let [left, top, right, bottom] = margins;
        let fit = |metres: f64, pixels: f64, margin: f64| {
            metres.max(LEAST_EXTENT) / (pixels - margin).max(pixels / 2.0).max(1.0)
        };
        let metres_per_pixel =
            fit(east - west, size[0], left + right).max(fit(north - south, size[1], top + bottom));
        let centre = [
            (west + east + (right - left) * metres_per_pixel) / 2.0,
            (south + north + (top - bottom) * metres_per_pixel) / 2.0,
        ];
        Self {
            centre,
            metres_per_pixel,
            size,
        }
    }

    pub fn to_screen(self, point: Point) -> [f64; 2] {
        [
            self.size[0] / 2.0 + (point[0] - self.centre[0]) / self.metres_per_pixel,
            self.size[1] / 2.0 - (point[1] - self.centre[1]) / self.metres_per_pixel,
        ]
    }

    pub fn to_scene(self, pixel: [f64; 2]) -> Point {
        [
            self.centre[0] + (pixel[0] - self.size[0] / 2.0) * self.metres_per_pixel,
            self.centre[1] - (pixel[1] - self.size[1] / 2.0) * self.metres_per_pixel,
        ]
    }

    /// Moves the plan across the screen by `pixels`.
    pub fn pan(&mut self, pixels: [f64; 2]) {
        self.centre[0] -= pixels[0] * self.metres_per_pixel;
        self.centre[1] += pixels[1] * self.metres_per_pixel;
    }

    /// Enlarges the plan by `factor`, and keeps the place under the pixel `about` where it is.
    pub fn zoom(&mut self, factor: f64, about: [f64; 2]) {
        if !(factor.is_finite() && factor > 0.0) {
            return;
        }
        let held = self.to_scene(about);
        // A view that was set beyond the limits comes back gradually, without a jump.
        let now = self.metres_per_pixel;
        self.metres_per_pixel = (now / factor).clamp(CLOSEST.min(now), FARTHEST.max(now));
        let drifted = self.to_screen(held);
        self.pan([about[0] - drifted[0], about[1] - drifted[1]]);
    }

    /// Where egui paints a place.
    pub(super) fn position(self, point: Point) -> egui::Pos2 {
        let [x, y] = self.to_screen(point);
        egui::pos2(x as f32, y as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAP: Camera = Camera {
        centre: [2_500_000.0, 6_700_000.0],
        metres_per_pixel: 0.05,
        size: [1600.0, 1000.0],
    };

    fn assert_near(a: [f64; 2], b: [f64; 2]) {
        assert!(
            (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-4,
            "{a:?} is not {b:?}"
        );
    }

    #[test]
    fn north_is_up_and_the_centre_is_in_the_middle() {
        assert_near(MAP.to_screen([2_500_001.0, 6_700_002.0]), [820.0, 460.0]);
        assert_near(MAP.to_scene([820.0, 460.0]), [2_500_001.0, 6_700_002.0]);
    }

    #[test]
    fn the_plan_follows_the_hand() {
        let mut camera = MAP;
        camera.pan([30.0, -20.0]);
        assert_near(camera.to_screen(MAP.centre), [830.0, 480.0]);
    }

    #[test]
    fn zooming_keeps_the_place_under_the_fingers_even_at_its_limits() {
        for factor in [0.5, 3.0, 1e9, 1e-9, 0.0, f64::NAN] {
            let mut camera = MAP;
            camera.zoom(factor, [100.0, 900.0]);
            assert_near(
                camera.to_screen(MAP.to_scene([100.0, 900.0])),
                [100.0, 900.0],
            );
            assert!((CLOSEST..=FARTHEST).contains(&camera.metres_per_pixel));
        }
    }

    #[test]
    fn a_fitted_plan_fills_the_room_between_the_panels() {
        let camera = Camera::fitting(
            Some([0.0, 0.0, 100.0, 10.0]),
            [1200.0, 800.0],
            [150.0, 20.0, 50.0, 80.0],
        );
        assert_near(camera.to_screen([0.0, 5.0]), [150.0, 370.0]);
        assert_near(camera.to_screen([100.0, 5.0]), [1150.0, 370.0]);
    }

    #[test]
    fn a_point_fits_a_window_of_no_size() {
        let camera = Camera::fitting(Some([3.0, 3.0, 3.0, 3.0]), [0.0, 0.0], [50.0; 4]);
        assert!(camera.metres_per_pixel.is_normal());
    }
}
