//! Draws the canvas: a [`Picture`] in, pixels out. Knows nothing of tools or panels.
//!
//! A frame is, from the bottom up: the plan, marks on the ground, people, marks above them, labels,
//! ink, and the panels. Shaders smooth every edge themselves, because multisampling would make a
//! software driver several times slower.

mod camera;
mod drawing;
mod fonts;
mod gpu;
mod icons;
mod ink;
mod labels;
mod marks;
mod people;
mod picture;
mod places;
mod plan;
mod theme;
pub mod words;

#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use gpu::{Image, Offscreen, Panels, Renderer, screenshot};
pub use icons::{Icon, paint_line};
#[cfg(test)]
pub use people::Figures;
pub use picture::{
    Ink, InkPoint, InkState, Lit, OrderMark, OrderShape, Overlay, Picture, Progress,
};
pub use places::{anchor, halfway, length, storyboard_line};
pub use theme::{Palette, Theme};
