//! Draws in a window, or on a canvas of a page.

use anyhow::{Context, Result};
use wgpu::{CurrentSurfaceTexture, TextureFormat};

use super::canvas::Canvas;
use super::device::{Device, instance, no_driver};
use super::panels::PanelShapes;
use super::solid::Quality;
use crate::render::picture::Picture;

pub struct Renderer {
    canvas: Canvas,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    /// Whether the surface still is as `configuration` says.
    configured: bool,
    gpu: Device,
}

impl Renderer {
    pub async fn new(
        target: impl Into<wgpu::SurfaceTarget<'static>>,
        backends: wgpu::Backends,
    ) -> Result<Self> {
        let instance = instance(backends);
        let surface = instance.create_surface(target).map_err(no_driver)?;
        let gpu = Device::new(&instance, Some(&surface)).await?;
        let unfit = "the graphics driver cannot draw in a window on this display";
        let mut configuration = surface
            .get_default_config(&gpu.adapter, 1, 1)
            .context(unfit)?;
        // Colours are mixed as they are stored, as egui expects.
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let is_plain = |format: &_| {
            matches!(
                format,
                TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm
            )
        };
        configuration.format = formats
            .into_iter()
            .find(is_plain)
            .unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        // Every frame that is queued puts the ink further behind the pen.
        configuration.desired_maximum_frame_latency = 1;
        let info = gpu.adapter.get_info();
        let quality = match info.device_type {
            // That copies depth, which WebGL cannot.
            wgpu::DeviceType::Cpu if info.backend != wgpu::Backend::Gl => Quality::Frugal,
            _ => Quality::Fine,
        };
        let canvas = Canvas::new(&gpu, configuration.format, quality);
        gpu.check()?;
        Ok(Self {
            canvas,
            surface,
            configuration,
            configured: false,
            gpu,
        })
    }

    /// The device that it draws on, for a run to step on.
    pub fn shared(&self) -> &crowdsketch_navcore::Gpu {
        &self.gpu.shared
    }

    /// Draws and shows one frame of so many pixels. Says whether that is dealt with, or must be tried again.
    /// A hidden window gets none.
    pub fn draw(
        &mut self,
        picture: &Picture,
        mut panels: PanelShapes,
        size: [u32; 2],
    ) -> Result<bool> {
        self.canvas.take_textures(&self.gpu, &mut panels);
        let longest = self.gpu.longest_side();
        let size = size.map(|side| side.min(longest));
        if size.contains(&0) {
            return Ok(true);
        }
        if !self.configured || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            let configure = || {
                self.surface
                    .configure(&self.gpu.device, &self.configuration)
            };
            self.gpu.shared.undisturbed(configure);
            self.configured = true;
        }
        let current = self.surface.get_current_texture();
        self.configured = !matches!(
            current,
            CurrentSurfaceTexture::Suboptimal(_) | CurrentSurfaceTexture::Outdated
        );
        let is_dealt_with = match current {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                self.canvas
                    .draw(&self.gpu, &frame.texture, picture, &panels);
                self.gpu.queue.present(frame);
                true
            }
            CurrentSurfaceTexture::Occluded | CurrentSurfaceTexture::Validation => true,
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Outdated => false,
            CurrentSurfaceTexture::Lost => anyhow::bail!("the window's surface was lost"),
        };
        self.gpu.check().map(|()| is_dealt_with)
    }
}
