//! Whether someone is in view in 3D, and how large.

use glam::{DVec2, DVec3};

use crate::graphics::Lens;
use crate::render::picture::Picture;

/// Metres from an eye within which a figure is the eye's own, or would fill the window.
const OWN: f64 = 0.25;
/// Metres from the feet to the waist, and from there to the end of a shadow.
const WAIST: f64 = 0.9;
const REACH: f64 = 1.8;

pub struct Frustum {
    lens: Lens,
    /// The feet of someone whose waist would be at the eye, in the scene's coordinates.
    under_eye: DVec3,
    /// The slopes of the window's edges.
    half: DVec2,
    /// The physical pixels of a metre that is a metre away.
    focal: f64,
}

impl Frustum {
    /// `scale` is the physical pixels in a logical one.
    pub fn new(picture: &Picture, lens: Lens, scale: f32) -> Self {
        let level = picture.scene.elevation(picture.level);
        Self {
            lens,
            under_eye: DVec2::from(picture.camera.centre).extend(level - WAIST) + lens.eye,
            half: DVec2::from(picture.camera.size) / 2.0 / lens.focal,
            focal: lens.focal * f64::from(scale),
        }
    }

    /// Nothing for someone out of view, shadow and all.
    #[inline(always)]
    pub fn pixels_of_a_metre(&self, feet: DVec3) -> Option<f64> {
        let (lens, seen) = (&self.lens, feet - self.under_eye);
        let depth = seen.dot(lens.forward);
        let across = DVec2::new(seen.dot(lens.right), seen.dot(lens.up)).abs();
        let is_in_view = across.cmple(self.half * (depth + REACH) + REACH).all();
        let is_own = seen.truncate().length_squared() < OWN * OWN && seen.z.abs() < 1.5;
        (is_in_view && !is_own).then(|| self.focal / depth.max(0.1))
    }
}
