//! Draws the canvas: a [`Picture`] in, pixels out. Knows nothing of tools or panels.
//!
//! A frame is, from the bottom up: the plan, marks on the ground, people, marks above them, labels,
//! ink, and the panels. Shaders smooth every edge themselves, because multisampling would make a
//! software driver several times slower. In 3D, the model and its figures take the place of the
//! plan's floors, obstacles and people, and the rest lies on the model's ground.

mod camera;
mod drawing;
mod era;
mod figures;
mod fonts;
mod gpu;
mod heat;
mod icons;
mod ink;
mod labels;
mod light;
mod marking;
mod marks;
mod model;
mod people;
mod picture;
mod places;
mod plan;
mod slant;
mod theme;
mod throng;
mod variety;
pub mod words;

#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use era::Era;
#[cfg(test)]
pub use gpu::Draft;
pub use gpu::{Image, Offscreen, Panels, Renderer, screenshot};
pub use icons::{Icon, paint_line};
pub use picture::{
    Ink, InkPoint, InkState, Lit, OrderMark, OrderShape, Overlay, Picture, Progress,
};
pub use places::{anchor, storyboard_lines};
pub use slant::Slant;
pub use theme::{Palette, TARGET, Theme};
pub use throng::Throng;
