//! Draws with no window.

use anyhow::{Context, Result, ensure};

use super::Image;
use super::canvas::Canvas;
use super::device::{Device, instance};
use super::panels::PanelShapes;
use super::solid::Quality;
use crate::render::picture::Picture;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub struct Offscreen {
    canvas: Canvas,
    gpu: Device,
}

impl Offscreen {
    pub fn new() -> Result<Self> {
        Self::of(Quality::Fine)
    }

    /// As a window on a software driver draws.
    #[cfg(test)]
    pub fn frugal() -> Result<Self> {
        Self::of(Quality::Frugal)
    }

    #[cfg(test)]
    pub fn shared(&self) -> &crowdsketch_navcore::Gpu {
        &self.gpu.shared
    }

    fn of(quality: Quality) -> Result<Self> {
        let gpu = pollster::block_on(Device::new(&instance(wgpu::Backends::all()), None))?;
        Ok(Self {
            canvas: Canvas::new(&gpu, FORMAT, quality),
            gpu,
        })
    }

    pub fn draw(&mut self, picture: &Picture, mut panels: PanelShapes) -> Result<Image> {
        let scale = f64::from(panels.pixels_per_point);
        let size = picture
            .camera
            .size
            .map(|side| ((side * scale).round() as u32).max(1));
        let ([width, height], longest) = (size, self.gpu.longest_side());
        self.canvas.take_textures(&self.gpu, &mut panels);
        ensure!(
            width.max(height) <= longest,
            "a picture of {width} x {height} pixels is too large for the graphics device. \
             Use a view of at most {longest} a side."
        );
        let texture = self
            .gpu
            .texture(size, FORMAT, wgpu::TextureUsages::COPY_SRC);
        self.canvas.draw(&self.gpu, &texture, picture, &panels);
        self.gpu.check()?;
        Ok(Image {
            size,
            pixels: self.read(&texture)?,
        })
    }

    #[cfg(test)]
    pub fn lose_device(&self) {
        self.gpu.device.destroy();
    }

    fn read(&self, texture: &wgpu::Texture) -> Result<Vec<[u8; 4]>> {
        let Device { device, queue, .. } = &self.gpu;
        let row = (texture.width() * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row) * u64::from(texture.height()),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(row),
            rows_per_image: None,
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        queue.submit([encoder.finish()]);

        // A mapping that failed shows when its bytes are asked for.
        buffer.map_async(wgpu::MapMode::Read, .., |_| ());
        let unread = "the picture cannot be read from the graphics device";
        device
            .poll(wgpu::PollType::wait_indefinitely())
            .context(unread)?;
        self.gpu.check()?;
        let bytes = buffer.get_mapped_range(..).context(unread)?;
        let mut pixels = Vec::with_capacity(bytes.len() / 4);
        for row in bytes.chunks(row as usize) {
            pixels.extend_from_slice(&row.as_chunks().0[..texture.width() as usize]);
        }
        Ok(pixels)
    }
}
