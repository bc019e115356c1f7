//! What part of the scene the window shows.

use crowdsketch_navcore::scene::Point;
use glam::DVec2;

use super::{Lens, Slant};

/// Metres per logical pixel at the closest zoom, where one person fills a hand.
const CLOSEST: f64 = 0.002;
/// Metres per logical pixel at the farthest zoom, where a window holds a whole region.
const FARTHEST: f64 = 200.0;
/// The ground that an empty canvas shows, in metres: a hall.
const EMPTY_CANVAS: [f64; 4] = [0.0, 0.0, 40.0, 25.0];
/// The least width and height that are fitted, in metres, so that a lone point has surroundings.
const LEAST_EXTENT: f64 = 4.0;

/// How much further off the camera is in 3D, so that the near corners of the plan stay in view.
const STAND_BACK: f64 = 1.18;
/// Radians to a pixel of a drag that orbits.
const ORBITING: f64 = 0.005;
/// Metres from a person's feet to their face.
const STATURE: f64 = 1.6;

/// The plan from above with north up, or the scene in 3D. The screen is in logical pixels from its
/// top left, and its places are on the ground of the level on show.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Camera {
    /// The place at the middle of the screen.
    pub centre: Point,
    /// In 3D, across the middle of the screen.
    pub metres_per_pixel: f64,
    pub size: [f64; 2],
    /// Without it, the view is the plan.
    pub slant: Option<Slant>,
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
            slant: None,
        }
    }

    /// A camera on the same place, in 3D or as a plan.
    pub fn raised(self, in_3d: bool) -> Self {
        let (slant, further) = match (self.slant, in_3d) {
            (None, true) => (Some(Slant::default()), STAND_BACK),
            (Some(_), false) => (None, STAND_BACK.recip()),
            _ => return self,
        };
        Self {
            slant,
            metres_per_pixel: self.metres_per_pixel * further,
            ..self
        }
    }

    #[inline]
    pub fn lens(self) -> Option<Lens> {
        Some(self.slant?.lens(self.metres_per_pixel, self.size))
    }

    pub fn is_at_eye_height(self) -> bool {
        self.slant.is_some_and(|slant| slant.eye.is_some())
    }

    /// A plan at the same scale that holds all but the farthest ground in view.
    pub fn overhead(self) -> Self {
        let side = 2.5 * self.size[0].max(self.size[1]);
        Self {
            size: self.slant.map_or(self.size, |_| [side.min(8000.0); 2]),
            slant: None,
            ..self
        }
    }

    #[inline]
    pub fn to_screen(self, point: Point) -> [f64; 2] {
        if let Some(lens) = self.lens() {
            let place = DVec2::from(point) - DVec2::from(self.centre);
            return lens.pixel(place.extend(0.0)).into();
        }
        [
            self.size[0] / 2.0 + (point[0] - self.centre[0]) / self.metres_per_pixel,
            self.size[1] / 2.0 - (point[1] - self.centre[1]) / self.metres_per_pixel,
        ]
    }

    pub fn to_scene(self, pixel: [f64; 2]) -> Point {
        if let Some(lens) = self.lens() {
            return (DVec2::from(self.centre) + lens.ground(pixel.into())).into();
        }
        [
            self.centre[0] + (pixel[0] - self.size[0] / 2.0) * self.metres_per_pixel,
            self.centre[1] - (pixel[1] - self.size[1] / 2.0) * self.metres_per_pixel,
        ]
    }

    /// The radius of a circle on the ground that is as large as the ground under one on the screen.
    pub fn radius_on_ground(self, centre: [f64; 2], radius: f64) -> f64 {
        if self.slant.is_none() {
            return radius * self.metres_per_pixel;
        }
        let ground = |step: DVec2| DVec2::from(self.to_scene((DVec2::from(centre) + step).into()));
        let [wide, deep] = [DVec2::X, DVec2::Y].map(|axis| ground(axis).distance(ground(-axis)));
        radius * (wide * deep.max(wide)).sqrt() / 2.0
    }

    /// The ground that someone who stands at a place hides: from their feet to behind their face.
    pub fn behind(self, place: Point) -> [Point; 2] {
        let face = (DVec2::from(place) - DVec2::from(self.centre)).extend(STATURE);
        let hidden = self
            .lens()
            .map(|lens| self.to_scene(lens.pixel(face).into()));
        [place, hidden.unwrap_or(place)]
    }

    /// Moves the plan across the screen by `pixels`.
    pub fn pan(&mut self, pixels: [f64; 2]) {
        let middle = DVec2::from(self.size) / 2.0;
        self.drag(middle.into(), (middle + DVec2::from(pixels)).into());
    }

    /// Brings the ground under one pixel to another.
    pub fn drag(&mut self, from: [f64; 2], to: [f64; 2]) {
        self.bring(self.to_scene(from), to);
    }

    fn bring(&mut self, place: Point, to: [f64; 2]) {
        let way = DVec2::from(place) - DVec2::from(self.to_scene(to));
        self.centre = (DVec2::from(self.centre) + way).into();
    }

    /// In 3D, turns the ground clockwise about the place under a pixel.
    pub fn turn(&mut self, radians: f64, about: [f64; 2]) {
        let held = self.to_scene(about);
        if let Some(slant) = &mut self.slant {
            slant.orbit([-radians, 0.0]);
            self.bring(held, about);
        }
    }

    /// In 3D, goes round the centre so that the near ground follows a drag.
    pub fn orbit(&mut self, pixels: [f64; 2]) {
        if let Some(slant) = &mut self.slant {
            slant.orbit(pixels.map(|pixels| pixels * ORBITING));
        }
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
        self.bring(held, about);
    }

    /// Where egui paints a place.
    pub fn position(self, point: Point) -> egui::Pos2 {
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
        slant: None,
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
    fn in_3d_the_middle_stays_and_all_that_was_in_view_still_is() {
        for size in [[1600.0, 1000.0], [640.0, 480.0], [800.0, 1280.0]] {
            let plan = Camera { size, ..MAP };
            let raised = plan.raised(true);
            assert_near(raised.to_scene(size.map(|side| side / 2.0)), plan.centre);
            for corner in [[0.0, 0.0], [size[0], 0.0], [0.0, size[1]], size] {
                let seen = raised.to_screen(plan.to_scene(corner));
                let is_in = |axis: usize| (-2.0..size[axis] + 2.0).contains(&seen[axis]);
                assert!(is_in(0) && is_in(1), "{corner:?} has gone to {seen:?}");
            }
            assert_near(raised.raised(false).to_scene(size), plan.to_scene(size));
        }
    }

    #[test]
    fn in_3d_the_ground_follows_the_hand_through_a_drag_a_pinch_and_a_twist() {
        let mut camera = MAP.raised(true);
        camera.orbit([130.0, -60.0]);
        let (held, to) = (camera.to_scene([300.0, 250.0]), [1200.0, 800.0]);
        camera.drag([300.0, 250.0], to);
        camera.zoom(1.7, to);
        camera.turn(0.8, to);
        assert_near(camera.to_screen(held), to);
    }

    #[test]
    fn a_pixel_in_the_sky_is_far_off_on_the_ground_ahead() {
        let mut camera = MAP.raised(true);
        camera.orbit([0.0, -1e4]);
        let north = camera.to_scene([800.0, 0.0])[1] - camera.centre[1];
        assert!((100.0..2000.0).contains(&north), "{north}");
    }

    #[test]
    fn a_point_fits_a_window_of_no_size() {
        let camera = Camera::fitting(Some([3.0, 3.0, 3.0, 3.0]), [0.0, 0.0], [50.0; 4]);
        assert!(camera.metres_per_pixel.is_normal());
    }
}
