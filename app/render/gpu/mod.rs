//! The graphics device: turns a picture and the panels into pixels, in a window or in a PNG.

mod backdrop;
mod buffers;
mod canvas;
mod cull;
mod device;
mod draft;
mod heat;
mod image;
#[cfg_attr(target_family = "wasm", path = "offscreen_canvas.rs")]
mod offscreen;
mod panels;
mod pipelines;
mod solid;
mod surface;
mod underlay;

pub use self::image::{Image, screenshot};
#[cfg(test)]
pub use draft::FramePreparer;
pub use offscreen::Offscreen;
pub use panels::PanelShapes;
pub use surface::Renderer;
