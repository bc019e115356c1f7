//! One frame, from the plan up to the panels.

use egui_wgpu::ScreenDescriptor;

use super::backdrop::Backdrop;
use super::buffers::{List, Shapes, Triangles};
use super::cull::CullPass;
use super::device::{Device, begin_pass};
use super::draft::{FramePreparer, Layers};
use super::heat::Heat;
use super::panels::{Layer, PanelShapes};
use super::pipelines::{Pipelines, View};
use super::solid::{Flat, Quality, Solid};
use crate::render::people::{Detail, Placing};
use crate::render::picture::Picture;

pub struct Canvas {
    draft: FramePreparer,
    pipelines: Pipelines,
    backdrop: Backdrop,
    heat: Heat,
    under: Shapes,
    glows: List,
    bystanders: List,
    /// Made for the first picture with a GPU snapshot or a packed crowd.
    cull: Option<CullPass>,
    marked: List,
    over: Shapes,
    label_layer: Layer,
    ink: Triangles,
    panel_layer: Layer,
    /// Made for the first picture in 3D.
    solid: Option<Solid>,
    quality: Quality,
}

impl Canvas {
    pub fn new(gpu: &Device, format: wgpu::TextureFormat, quality: Quality) -> Self {
        Self {
            draft: FramePreparer::default(),
            pipelines: Pipelines::new(gpu, format),
            backdrop: Backdrop::default(),
            heat: Heat::default(),
            under: Shapes::default(),
            glows: List::default(),
            bystanders: List::default(),
            cull: None,
            marked: List::default(),
            over: Shapes::default(),
            label_layer: Layer::new(gpu, format),
            ink: Triangles::default(),
            panel_layer: Layer::new(gpu, format),
            solid: None,
            quality,
        }
    }

    /// Comes before each frame, whether or not it is then drawn.
    pub fn take_textures(&mut self, gpu: &Device, panels: &mut PanelShapes) {
        self.panel_layer.take_textures(gpu, &mut panels.textures);
    }

    pub fn draw(
        &mut self,
        gpu: &Device,
        target: &wgpu::Texture,
        picture: &Picture,
        panels: &PanelShapes,
    ) {
        let palette = picture.theme.palette();
        let (size, scale) = ([target.width(), target.height()], panels.pixels_per_point);
        let screen = ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point: scale,
        };
        let mut layers = self.draft.update(picture, scale);
        let mut labels = std::mem::take(&mut layers.labels);
        self.label_layer.take_textures(gpu, &mut labels.textures);
        self.upload_shapes(gpu, picture, layers);
        let mut camera = picture.camera;
        camera.centre = [0, 1].map(|axis| camera.centre[axis] - self.draft.plan.origin[axis]);
        let view = View::new(camera, size, scale, palette.floor);
        self.pipelines.set_view(gpu, view);

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        self.label_layer.upload(gpu, &mut encoder, &labels, &screen);
        self.panel_layer.upload(gpu, &mut encoder, panels, &screen);
        let mut pass = if let Some(lens) = camera.lens() {
            let new = || Solid::new(gpu, &self.pipelines, target.format(), self.quality);
            let solid = self.solid.get_or_insert_with(new);
            solid.upload(gpu, picture, &self.draft, lens, size, scale);
            let flat = Flat {
                pipelines: &self.pipelines,
                backdrop: &self.backdrop,
                heat: &self.heat,
                under: &self.under,
                over: &self.over,
                camera,
            };
            solid.draw(gpu, &mut encoder, target, &flat)
        } else {
            let detail = self.upload_people(gpu, &mut encoder, picture, scale);
            self.backdrop.fit(gpu, &self.pipelines, target);
            self.backdrop
                .refresh(&mut encoder, &self.pipelines, view, camera, palette.outside);
            let mut pass = begin_pass(&mut encoder, target, palette.outside);
            let pipelines = &self.pipelines;
            self.backdrop.draw(&mut pass, pipelines);
            pipelines.bind_view(&mut pass);
            self.heat.draw(&mut pass, &pipelines.heat);
            self.under.draw(&mut pass, pipelines, camera);
            self.draw_people(&mut pass, detail);
            self.over.draw(&mut pass, pipelines, camera);
            pass
        };
        let pipelines = &self.pipelines;
        self.label_layer.draw(&mut pass, &labels, &screen);
        pipelines.bind_view(&mut pass);
        self.ink.draw(&mut pass, &pipelines.ink);
        self.panel_layer.draw(&mut pass, panels, &screen);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
    }

    fn upload_shapes(&mut self, gpu: &Device, picture: &Picture, layers: Layers) {
        for (sheet, drawing) in layers.sheets {
            self.backdrop.replace(gpu, sheet, drawing);
        }
        let origin = self.draft.plan.origin;
        self.backdrop.trace(gpu, &self.pipelines, picture, origin);
        if let Some(texels) = &layers.heat {
            self.heat.write(gpu, &self.pipelines, texels);
        } else if picture.density.is_none() {
            self.heat.clear();
        }
        self.under.write(gpu, layers.marks.under);
        self.over.write(gpu, layers.marks.over);
        self.ink.write(gpu, &layers.ink);
    }

    /// Gives the detail, and whether the bystanders are `cull`.
    fn upload_people(
        &mut self,
        gpu: &Device,
        encoder: &mut wgpu::CommandEncoder,
        picture: &Picture,
        scale: f32,
    ) -> (Detail, bool) {
        let figures = &self.draft.figures;
        self.glows.write(gpu, &figures.glows);
        self.marked.write(gpu, &figures.marked);
        // One from a device that has been lost and replaced cannot be drawn.
        let gpu_snapshot = picture.gpu_snapshot.filter(|it| *it.gpu() == gpu.shared);
        let new = || CullPass::new(gpu);
        let (instances, count, origin) = match (gpu_snapshot, &figures.packed_crowd) {
            (Some(it), _) => (it.buffer().clone(), it.count(), it.origin()),
            (None, Some(it)) => {
                let held = self.cull.get_or_insert_with(new).hold(gpu, it);
                (held, it.instances.len() as u32, it.origin)
            }
            (None, None) => {
                self.bystanders.write(gpu, &figures.bystanders);
                return (figures.detail, false);
            }
        };
        let placing = Placing::new(picture, count, origin, scale);
        let cull = self.cull.get_or_insert_with(new);
        cull.place(gpu, encoder, &instances, placing, &figures.bystanders);
        (figures.detail, true)
    }

    fn draw_people(&self, pass: &mut wgpu::RenderPass, (detail, is_portrayed): (Detail, bool)) {
        let Pipelines {
            specks,
            people,
            bodies,
            ..
        } = &self.pipelines;
        let figures = if detail == Detail::Bodies {
            bodies
        } else {
            people
        };
        self.glows.draw(pass, people);
        match (self.cull.as_ref().filter(|_| is_portrayed), detail) {
            (Some(cull), _) => cull.draw(pass, specks, figures),
            (_, Detail::Specks) => self.bystanders.draw_as_points(pass, specks),
            _ => self.bystanders.draw(pass, figures),
        }
        self.marked.draw(pass, figures);
    }
}
