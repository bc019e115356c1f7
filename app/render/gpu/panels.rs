//! Draws what egui has painted.

use egui::epaint::ClippedShape;
use egui::{ClippedPrimitive, TextureId, TexturesDelta};
use egui_wgpu::ScreenDescriptor;

use super::device::Device;

/// egui's output for one frame.
pub struct PanelShapes {
    pub primitives: Vec<ClippedPrimitive>,
    pub textures: TexturesDelta,
    /// Physical pixels in a logical one, for the canvas too.
    pub pixels_per_point: f32,
}

impl Default for PanelShapes {
    fn default() -> Self {
        Self {
            primitives: Vec::new(),
            textures: TexturesDelta::default(),
            pixels_per_point: 1.0,
        }
    }
}

impl PanelShapes {
    pub fn new(
        context: &egui::Context,
        shapes: Vec<ClippedShape>,
        textures: TexturesDelta,
        pixels_per_point: f32,
    ) -> Self {
        Self {
            primitives: context.tessellate(shapes, pixels_per_point),
            textures,
            pixels_per_point,
        }
    }
}

/// The device's side of one egui context.
pub struct Layer {
    renderer: egui_wgpu::Renderer,
    /// Textures that the last frame was the last to use.
    spent: Vec<TextureId>,
}

impl Layer {
    pub fn new(gpu: &Device, format: wgpu::TextureFormat) -> Self {
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        Self {
            renderer: egui_wgpu::Renderer::new(&gpu.device, format, options),
            spent: Vec::new(),
        }
    }

    /// egui sends each change to a texture once, so this is needed even for a frame that is skipped.
    pub fn take_textures(&mut self, gpu: &Device, textures: &mut TexturesDelta) {
        for id in std::mem::replace(&mut self.spent, textures.free.drain().collect()) {
            self.renderer.free_texture(&id);
        }
        for (id, changes) in textures.set.drain() {
            for change in &changes {
                self.renderer
                    .update_texture(&gpu.device, &gpu.queue, id, change);
            }
        }
    }

    pub fn upload(
        &mut self,
        gpu: &Device,
        encoder: &mut wgpu::CommandEncoder,
        panels: &PanelShapes,
        screen: &ScreenDescriptor,
    ) {
        // It returns the commands of paint callbacks, of which there are none.
        self.renderer
            .update_buffers(&gpu.device, &gpu.queue, encoder, &panels.primitives, screen);
    }

    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'static>,
        panels: &PanelShapes,
        screen: &ScreenDescriptor,
    ) {
        self.renderer.render(pass, &panels.primitives, screen);
    }
}
