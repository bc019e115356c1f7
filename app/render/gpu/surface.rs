//! Draws in a window.

use std::sync::Arc;

use anyhow::{Context, Result};
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::window::Window;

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
    instance: wgpu::Instance,
    window: Arc<Window>,
}

impl Renderer {
    pub fn new(window: Arc<Window>) -> Result<Self> {
        let instance = instance();
        let surface = instance.create_surface(window.clone()).map_err(no_driver)?;
        let gpu = Device::new(&instance, Some(&surface))?;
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
        let quality = match gpu.adapter.get_info().device_type {
            wgpu::DeviceType::Cpu => Quality::Frugal,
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
            instance,
            window,
        })
    }

    /// The device that it draws on, for a run to step on.
    pub fn shared(&self) -> &crowdsketch_navcore::Gpu {
        &self.gpu.shared
    }

    /// Draws and shows one frame, at the size that the window has now. A hidden window gets none.
    pub fn draw(&mut self, picture: &Picture, mut panels: PanelShapes) -> Result<()> {
        self.canvas.take_textures(&self.gpu, &mut panels);
        if let Some(frame) = self.next_frame()? {
            self.canvas
                .draw(&self.gpu, &frame.texture, picture, &panels);
            self.window.pre_present_notify();
            self.gpu.queue.present(frame);
        }
        self.gpu.check()
    }

    fn next_frame(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let size: [u32; 2] = self.window.inner_size().into();
        let size = size.map(|side| side.min(self.gpu.longest_side()));
        if size.contains(&0) {
            return Ok(None);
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
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => return Ok(Some(frame)),
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.configured = false;
                return Ok(Some(frame));
            }
            CurrentSurfaceTexture::Occluded | CurrentSurfaceTexture::Validation => return Ok(None),
            CurrentSurfaceTexture::Timeout => {}
            CurrentSurfaceTexture::Outdated => self.configured = false,
            CurrentSurfaceTexture::Lost => {
                let surface = self.instance.create_surface(self.window.clone());
                self.surface = surface.context("the window can no longer be drawn in")?;
                self.configured = false;
            }
        }
        self.window.request_redraw();
        Ok(None)
    }
}
