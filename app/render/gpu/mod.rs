//! The graphics device: turns a picture and the panels into pixels, in a window or in a PNG.

mod backdrop;
mod buffers;
mod canvas;
mod cull;
mod device;
mod draft;
mod heat;
mod offscreen;
mod panels;
mod pipelines;
mod solid;
mod surface;
mod underlay;

#[cfg(test)]
pub use draft::FramePreparer;
pub use offscreen::{Image, Offscreen, screenshot};
pub use panels::PanelShapes;
pub use surface::Renderer;
