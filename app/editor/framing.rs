//! Fits a scene into the window.

use crowdsketch_navcore::scene::Scene;

use crate::graphics::Camera;
use crate::widgets::place::Screen;

/// Round the plan and the pictures that it is traced from.
fn bounds(scene: &Scene) -> Option<[f64; 4]> {
    let pictures = scene.pictures.iter().map(|picture| picture.bounds);
    let both = |a: [f64; 4], b: [f64; 4]| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    };
    pictures.chain(scene.bounds()).reduce(both)
}

/// Shows all of a scene, clear of the panels that are there when nothing is selected.
pub fn fitted(scene: &Scene, size: [f64; 2]) -> Camera {
    let bottom = if scene.timeline.is_empty() {
        115.0
    } else {
        205.0
    };
    let margins = match Screen::sized(size) {
        Screen::Large => [200.0, 45.0, 40.0, bottom].map(|pixels| pixels * panel_zoom(size)),
        Screen::Narrow => [16.0, 92.0, 16.0, 130.0],
        Screen::Short => [96.0, 16.0, 132.0, 82.0],
    };
    Camera::fitting(bounds(scene), size, margins)
}

/// How much larger the panels are in a window as large as a table.
pub fn panel_zoom([width, height]: [f64; 2]) -> f64 {
    let quarters = (4.0 * (width / 1920.0).min(height / 1000.0)).floor();
    (quarters / 4.0).clamp(1.0, 2.0)
}
