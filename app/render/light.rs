//! The light of the view in 3D: a clear day, or a moonlit night.

use egui::Color32;
use glam::Vec3;

use crate::graphics::{Theme, rgb};

/// Towards the sun. From the south-west it lights the walls that face a camera which looks north.
pub const SUN: Vec3 = Vec3::new(-0.6, -0.36, 0.714);

pub struct Light {
    /// What a colour is multiplied by in the shade, and what full sun adds to that.
    pub shade: Vec3,
    pub sunlight: Vec3,
    pub horizon: Color32,
    pub zenith: Color32,
    pub egui_host: Color32,
    /// The share of windows with a lamp behind them.
    pub lamps: f32,
    /// How much of their own colour walls and roofs take. The rest is the plan's.
    pub paint: f32,
    /// What clothes are paled by, so that they show against the floor.
    pub pallor: f32,
}

const DAY: Light = Light {
    shade: Vec3::new(0.765, 0.78, 0.83),
    sunlight: Vec3::new(0.33, 0.3, 0.21),
    horizon: rgb(0xeef0ee),
    zenith: rgb(0xa9c9e8),
    egui_host: rgb(0x8d9daa),
    lamps: 0.0,
    paint: 0.9,
    pallor: 0.0,
};

const NIGHT: Light = Light {
    shade: Vec3::new(0.92, 0.95, 1.05),
    sunlight: Vec3::new(0.85, 0.86, 0.85),
    horizon: rgb(0x2c3446),
    zenith: rgb(0x0b0f1a),
    egui_host: rgb(0x1b2029),
    lamps: 0.3,
    paint: 0.1,
    pallor: 0.2,
};

impl Light {
    /// A surface's own colour, as far as it shows over the one that it has in the plan.
    pub fn painted(&self, plain: Color32, own: u32) -> Color32 {
        plain.lerp_to_gamma(rgb(own), self.paint)
    }

    pub fn of(theme: Theme) -> &'static Self {
        match theme {
            Theme::Light => &DAY,
            Theme::Dark => &NIGHT,
        }
    }
}
