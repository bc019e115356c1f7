//! A frame as pixels.

use anyhow::Result;

use super::{Offscreen, PanelShapes};
use crate::render::Picture;

/// Pixels in rows from the top.
pub struct Image {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
}

impl Image {
    pub fn png(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(file)
    }
}

/// The frame that a window would show, as a PNG file.
///
/// The panels must bring every texture that their egui context has ever made.
pub fn screenshot(picture: &Picture, panels: PanelShapes) -> Result<Vec<u8>> {
    Offscreen::new()?.draw(picture, panels)?.png()
}
