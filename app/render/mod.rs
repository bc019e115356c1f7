//! Draws the canvas: a [`Picture`] in, pixels out. Knows nothing of tools or panels.
//!
//! A frame is, from the bottom up: the plan, marks on the ground, people, marks above them, labels,
//! ink, and the panels. Shaders smooth every edge themselves, because multisampling would make a
//! software driver several times slower. In 3D, the model and its figures take the place of the
//! plan's floors, obstacles and people, and the rest lies on the model's ground.

pub mod animation;
mod figures;
mod gpu;
mod heat;
mod ink;
mod labels;
mod light;
mod marking;
mod marks;
mod model;
mod packed_crowd;
mod people;
mod picture;
mod places;
mod plan;
pub mod recovery;
mod variety;

#[cfg(test)]
mod tests;

#[cfg(test)]
pub use gpu::FramePreparer;
pub use gpu::{Image, Offscreen, PanelShapes, Renderer, screenshot};
pub use packed_crowd::PackedCrowd;
pub use picture::{
    Ink, InkPoint, InkState, Lit, Navmesh, OrderMark, OrderProgress, OrderShape, Overlay, Picture,
};
pub use places::{anchor, storyboard_lines};
