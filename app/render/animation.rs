//! Animated PNG, which every browser plays. Each frame holds only the pixels that have changed.

use anyhow::{Result, ensure};

use super::{Image, Offscreen, PanelShapes, Picture};

/// Frames a second.
pub const RATE: u16 = 10;

pub struct Animation {
    screen: Offscreen,
    size: [u32; 2],
    last: Vec<[u8; 4]>,
    /// The file's header counts the frames, so they wait here, each as a PNG of its own.
    frames: Vec<Vec<u8>>,
}

impl Animation {
    pub fn new() -> Result<Self> {
        Ok(Self {
            screen: Offscreen::new()?,
            size: [0; 2],
            last: Vec::new(),
            frames: Vec::new(),
        })
    }

    /// A frame of another size than the first is an error.
    pub fn add(&mut self, picture: &Picture, panels: PanelShapes) -> Result<()> {
        let Image { size, pixels } = self.screen.draw(picture, panels)?;
        ensure!(
            self.frames.is_empty() || size == self.size,
            "the window changes its size on the way, which an animation cannot."
        );
        let mut changed = pixels.clone();
        for (pixel, _) in changed
            .iter_mut()
            .zip(&self.last)
            .filter(|(pixel, last)| **pixel == **last)
        {
            *pixel = [0; 4];
        }
        self.frames.push(
            Image {
                size,
                pixels: changed,
            }
            .png()?,
        );
        (self.size, self.last) = (size, pixels);
        Ok(())
    }

    /// The file, which loops.
    pub fn finish(self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        // Filters help smooth pictures, and only spread the specks of these.
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_animated(self.frames.len().try_into()?, 0)?;
        encoder.set_frame_delay(1, RATE)?;
        encoder.set_blend_op(png::BlendOp::Over)?;
        let mut writer = encoder.write_header()?;
        let mut pixels = vec![0; 4 * self.last.len()];
        for frame in self.frames {
            png::Decoder::new(std::io::Cursor::new(frame))
                .read_info()?
                .next_frame(&mut pixels)?;
            writer.write_image_data(&pixels)?;
        }
        writer.finish()?;
        Ok(file)
    }
}
