//! The perspective of a view in 3D. Heights are metres above the level on show.

use glam::{DVec2, DVec3};

/// Radians below the horizon at which a view in 3D begins.
const FIRST_PITCH: f64 = 0.9;
/// Radians down from the horizon at which the view is nearly level.
const FLATTEST: f64 = 0.17;
/// Radians at which it looks straight down.
const STEEPEST: f64 = std::f64::consts::FRAC_PI_2;
/// The tangents of half the angle from the window's top to its bottom. The first is narrow, so
/// that a pixel is about as many metres all over the window.
const FROM_ABOVE: f64 = 0.287;
const AT_EYE_HEIGHT: f64 = 0.55;
/// The least slope at which a ray meets the ground. Pixels above that are on the far ground too.
const LEAST_DIP: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Slant {
    /// Radians clockwise from north that the camera looks.
    pub bearing: f64,
    /// Radians below the horizon.
    pub pitch: f64,
    /// The height of an eye that stands on the camera's centre. Without it, the camera looks at that.
    pub eye: Option<f64>,
}

impl Default for Slant {
    fn default() -> Self {
        Self {
            bearing: 0.0,
            pitch: FIRST_PITCH,
            eye: None,
        }
    }
}

impl Slant {
    /// Goes round the centre, and up, by so many radians.
    pub fn orbit(&mut self, [round, up]: [f64; 2]) {
        self.bearing = (self.bearing + round).rem_euclid(std::f64::consts::TAU);
        self.pitch = (self.pitch + up).clamp(FLATTEST, STEEPEST);
    }

    pub fn lens(self, metres_per_pixel: f64, size: [f64; 2]) -> Lens {
        let ((east, north), (down, level)) = (self.bearing.sin_cos(), self.pitch.sin_cos());
        let forward = DVec3::new(east * level, north * level, -down);
        let right = DVec3::new(north, -east, 0.0);
        let focal = size[1] / 2.0 / self.eye.map_or(FROM_ABOVE, |_| AT_EYE_HEIGHT);
        Lens {
            eye: self
                .eye
                .map_or(-forward * focal * metres_per_pixel, |up| DVec3::Z * up),
            right,
            up: right.cross(forward),
            forward,
            focal,
            middle: DVec2::from(size) / 2.0,
        }
    }
}

/// Places are measured from the camera's centre.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub eye: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    pub forward: DVec3,
    /// The logical pixels of a metre that is a metre away.
    pub focal: f64,
    middle: DVec2,
}

impl Lens {
    /// Metres before the eye.
    pub fn depth(&self, place: DVec3) -> f64 {
        (place - self.eye).dot(self.forward)
    }

    /// What lies behind the eye comes out far outside the window.
    pub fn pixel(&self, place: DVec3) -> DVec2 {
        let seen = place - self.eye;
        let across = DVec2::new(seen.dot(self.right), -seen.dot(self.up));
        self.middle + across * self.focal / self.depth(place).max(1e-4)
    }

    /// Where the ray through a pixel meets the ground.
    pub fn ground(&self, pixel: DVec2) -> DVec2 {
        let across = (pixel - self.middle) / self.focal;
        let ray = self.forward + self.right * across.x - self.up * across.y;
        self.eye.truncate() + ray.truncate() * self.eye.z / (-ray.z).max(LEAST_DIP)
    }
}
