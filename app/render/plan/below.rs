//! The level under the one on show, as faint outlines to line things up by.

use crowdsketch_navcore::geometry::outline::rings_of;
use crowdsketch_navcore::scene::{Kind, Scene};

use super::shown::ShownElement;
use crate::graphics::{Drawing, Pen, Theme};

pub fn draw(
    drawing: &mut Drawing,
    elements: &[ShownElement],
    scene: &Scene,
    level: usize,
    theme: Theme,
) {
    let Some(below) = scene.level_below(level) else {
        return;
    };
    let pen = Pen::new(1.0, theme.palette().wall.gamma_multiply(0.3));
    let present = elements.iter().filter(|shown| shown.present);
    for element in present.map(|shown| &shown.element) {
        match &element.kind {
            _ if scene.level_index(element.level.as_deref()) != Some(below) => {}
            Kind::Floor(_) | Kind::Obstacle(_) => drawing.rings(&rings_of(&element.kind), pen),
            Kind::Barrier(barrier) => drawing.line(&barrier.line, pen),
            _ => {}
        }
    }
}
