//! The plan, drawn once into a texture. While it and the camera stand still, a frame costs the
//! same for a city as for a room.

use super::buffers::Shapes;
use super::device::{Device, begin_pass};
use super::pipelines::{Pipelines, View, bind};
use super::underlay::Tracing;
use crate::graphics::{Camera, Drawing};
use crate::render::picture::Picture;
use crate::render::plan::Sheet;

#[derive(Default)]
pub struct Backdrop {
    sheets: [Shapes; Sheet::COUNT],
    tracing: Tracing,
    texture: Option<(wgpu::Texture, wgpu::BindGroup)>,
    /// The view that the texture shows the present sheets in.
    shown: Option<View>,
}

impl Backdrop {
    pub fn replace(&mut self, gpu: &Device, sheet: Sheet, drawing: Drawing) {
        self.sheets[sheet as usize].write(gpu, drawing);
        self.shown = None;
    }

    /// Follows the picture that is traced on the level on show.
    pub fn trace(
        &mut self,
        gpu: &Device,
        pipelines: &Pipelines,
        picture: &Picture,
        origin: [f64; 2],
    ) {
        let mut pictures = picture.scene.pictures.iter();
        let wanted = pictures
            .find(|it| picture.scene.level_index(it.level.as_deref()) == Some(picture.level));
        if self.tracing.update(gpu, pipelines, wanted, origin) {
            self.shown = None;
        }
    }

    /// Makes the texture the size of `target`.
    pub fn fit(&mut self, gpu: &Device, pipelines: &Pipelines, target: &wgpu::Texture) {
        if self
            .texture
            .as_ref()
            .is_none_or(|(texture, _)| texture.size() != target.size())
        {
            let size = [target.width(), target.height()];
            let texture = gpu.texture(size, target.format(), wgpu::TextureUsages::TEXTURE_BINDING);
            let resource =
                wgpu::BindingResource::TextureView(&texture.create_view(&Default::default()));
            let group = bind(gpu, &pipelines.backdrop, [resource]);
            self.texture = Some((texture, group));
            self.shown = None;
        }
    }

    /// Draws the sheets into the texture, unless it already shows them in this view.
    pub fn refresh(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        pipelines: &Pipelines,
        view: View,
        camera: Camera,
        outside: egui::Color32,
    ) {
        if let Some((texture, _)) = &self.texture
            && self.shown.replace(view) != Some(view)
        {
            let mut pass = begin_pass(encoder, texture, outside);
            pipelines.bind_view(&mut pass);
            for (index, sheet) in self.sheets.iter().enumerate() {
                sheet.draw(&mut pass, pipelines, camera);
                if index == Sheet::Floors as usize {
                    self.tracing.draw(&mut pass, &pipelines.underlay);
                }
            }
        }
    }

    /// Draws the sheets that are flat in 3D too, with pipelines for fills, lines and the traced picture.
    pub fn lay_on_ground(
        &self,
        pass: &mut wgpu::RenderPass,
        marks: [&wgpu::RenderPipeline; 2],
        underlay: &wgpu::RenderPipeline,
        camera: Camera,
    ) {
        self.tracing.draw(pass, underlay);
        for sheet in Sheet::ON_GROUND {
            self.sheets[sheet as usize].draw_with(pass, marks, camera);
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, pipelines: &Pipelines) {
        if let Some((_, group)) = &self.texture {
            pass.set_pipeline(&pipelines.backdrop);
            pass.set_bind_group(0, group, &[]);
            pass.draw(0..3, 0..1);
        }
    }
}
