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
pub use draft::Draft;
pub use offscreen::{Image, Offscreen, screenshot};
pub use panels::Panels;
pub use surface::Renderer;
