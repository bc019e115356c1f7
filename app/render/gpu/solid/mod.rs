//! The scene in 3D: the model with its shadows, the plan's marks on its ground, and the people.
//!
//! The shadow map is drawn again only when the model changes or the camera has moved far. A
//! graphics card smooths edges with four samples a pixel. A software driver in a window takes one,
//! and keeps the model's picture for as long as the camera stands still.

mod film;
mod pipelines;
mod sight;

use wgpu::{BindingResource, CommandEncoder, RenderPass, Texture, TextureUsages};

use super::backdrop::Backdrop;
use super::buffers::{List, Shapes, Triangles};
use super::device::Device;
use super::draft::FramePreparer;
use super::heat::Heat;
use super::pipelines::{Pipelines, bind};
use crate::graphics::{Camera, Finish, Lens};
use crate::render::figures::body;
use crate::render::model::Model;
use crate::render::picture::Picture;
use film::{Film, begin};
use pipelines::{DEPTH, Shaders};
use sight::Sight;

/// How much a picture may cost.
#[derive(Clone, Copy, PartialEq)]
pub enum Quality {
    Frugal,
    Fine,
}

impl Quality {
    /// Samples a pixel, and texels along the shadow map.
    fn sizes(self) -> (u32, u32) {
        match self {
            Self::Frugal => (1, 2048),
            Self::Fine => (4, 4096),
        }
    }
}

/// What the plan has on the device, and the view in 3D lays on its ground.
pub struct Flat<'a> {
    pub pipelines: &'a Pipelines,
    pub backdrop: &'a Backdrop,
    pub heat: &'a Heat,
    pub under: &'a Shapes,
    pub over: &'a Shapes,
    /// Its centre is measured from the drawings' origin.
    pub camera: Camera,
}

pub struct Solid {
    quality: Quality,
    shaders: Shaders,
    uniform: wgpu::Buffer,
    /// For the shadow map's own pass, and for the others.
    groups: [wgpu::BindGroup; 2],
    shadow_map: Texture,
    film: Option<Film>,
    model: Model,
    /// The meshes of each part, and within that of each finish.
    meshes: [[Triangles; 3]; 2],
    /// Fine and coarse, each with its instances.
    figures: [(Triangles, List); 2],
    pegs: List,
    on_ground: List,
    marked: List,
    /// What the shadow map and the model's picture now show.
    shown: Option<Sight>,
    wanted: Option<Sight>,
}

impl Solid {
    pub fn new(
        gpu: &Device,
        plan: &Pipelines,
        format: wgpu::TextureFormat,
        quality: Quality,
    ) -> Self {
        let (samples, side) = quality.sizes();
        let shaders = Shaders::new(&gpu.device, plan, format, samples);
        let uniform = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<Sight>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let side = side.min(gpu.longest_side());
        let shadow_map = gpu.texture([side; 2], DEPTH, TextureUsages::TEXTURE_BINDING);
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        });
        let shadows = shadow_map.create_view(&Default::default());
        let lit = [
            uniform.as_entire_binding(),
            BindingResource::TextureView(&shadows),
            BindingResource::Sampler(&sampler),
        ];
        let groups = [
            bind(gpu, &shaders.shadows, [uniform.as_entire_binding()]),
            bind(gpu, &shaders.land, lit),
        ];
        let figures = [body::fine(), body::coarse()].map(|body| {
            let mut triangles = Triangles::default();
            triangles.write(gpu, &body);
            (triangles, List::default())
        });
        Self {
            quality,
            shaders,
            uniform,
            groups,
            shadow_map,
            film: None,
            model: Model::default(),
            meshes: Default::default(),
            figures,
            pegs: List::default(),
            on_ground: List::default(),
            marked: List::default(),
            shown: None,
            wanted: None,
        }
    }

    /// `scale` is the physical pixels in a logical one.
    pub fn upload(
        &mut self,
        gpu: &Device,
        picture: &Picture,
        FramePreparer { plan, cast, .. }: &FramePreparer,
        lens: Lens,
        size: [u32; 2],
        scale: f32,
    ) {
        for (part, mesh) in self.model.update(picture, plan) {
            for (held, made) in self.meshes[part as usize].iter_mut().zip(&mesh.triangles) {
                held.write(gpu, made);
            }
            self.shown = None;
        }
        self.figures[0].1.write(gpu, &cast.fine);
        self.figures[1].1.write(gpu, &cast.coarse);
        self.pegs.write(gpu, &cast.pegs);
        self.on_ground.write(gpu, &cast.on_ground);
        self.marked.write(gpu, &cast.marked);
        let sight = Sight::new(
            picture,
            lens,
            plan.origin,
            size,
            scale,
            self.shadow_map.width(),
        );
        gpu.queue
            .write_buffer(&self.uniform, 0, bytemuck::bytes_of(&sight));
        self.wanted = Some(sight);
    }

    /// Fills the target, and gives a pass in which more can be drawn over it.
    pub fn draw(
        &mut self,
        gpu: &Device,
        encoder: &mut CommandEncoder,
        target: &Texture,
        flat: &Flat,
    ) -> RenderPass<'static> {
        let copy = &flat.pipelines.backdrop;
        let film = self
            .film
            .take()
            .filter(|film| film.colour.size() == target.size());
        let film = film.unwrap_or_else(|| Film::new(gpu, target, self.quality.sizes().0, copy));
        let before = std::mem::replace(&mut self.shown, self.wanted);
        if before.map(|it| it.to_sun) != self.shown.map(|it| it.to_sun) {
            let mut pass = begin(encoder, &[], Some(&self.shadow_map), Some(1.0));
            pass.set_bind_group(0, &self.groups[0], &[]);
            for mesh in self.meshes.iter().flatten() {
                mesh.draw(&mut pass, &self.shaders.shadows);
            }
        }
        if let Some((still_depth, still_colour)) = &film.still {
            if before != self.shown {
                self.draw_model(&mut begin(
                    encoder,
                    &[&film.colour],
                    Some(still_depth),
                    Some(0.0),
                ));
            }
            encoder.copy_texture_to_texture(
                still_depth.as_image_copy(),
                film.depth.as_image_copy(),
                target.size(),
            );
            let mut pass = begin(encoder, &[target], None, Some(0.0));
            pass.set_pipeline(copy);
            pass.set_bind_group(0, still_colour, &[]);
            pass.draw(0..3, 0..1);
            drop(pass);
            self.draw_life(
                &mut begin(encoder, &[target], Some(&film.depth), None),
                flat,
            );
        } else {
            let mut pass = begin(
                encoder,
                &[&film.colour, target],
                Some(&film.depth),
                Some(0.0),
            );
            self.draw_model(&mut pass);
            self.draw_life(&mut pass, flat);
        }
        self.film = Some(film);
        begin(encoder, &[target], None, None)
    }

    /// What hides most comes first, so that little is shaded in vain.
    fn draw_model(&self, pass: &mut RenderPass) {
        pass.set_bind_group(0, &self.groups[1], &[]);
        for finish in [Finish::Plain, Finish::Facade, Finish::Paving].map(|it| it as usize) {
            for part in &self.meshes {
                part[finish].draw(pass, &self.shaders.model[finish]);
            }
        }
        pass.set_pipeline(&self.shaders.land);
        pass.draw(0..3, 0..1);
    }

    fn draw_life(&self, pass: &mut RenderPass, flat: &Flat) {
        let (shaders, camera) = (&self.shaders, flat.camera);
        let under = shaders.under.each_ref();
        pass.set_bind_group(0, &self.groups[1], &[]);
        flat.backdrop
            .lay_on_ground(pass, under, &shaders.underlay, camera);
        flat.heat.draw(pass, &shaders.heat);
        flat.under.draw_with(pass, under, camera);
        self.on_ground.draw(pass, &shaders.footing);
        // A walker sees through no walls.
        if camera.is_at_eye_height() {
            flat.over.draw_with(pass, under, camera);
        }
        self.marked.draw(pass, &shaders.hidden);
        for (body, instances) in &self.figures {
            body.draw_instances(pass, &shaders.figures, instances);
        }
        self.pegs.draw(pass, &shaders.pegs);
        if !camera.is_at_eye_height() {
            flat.over.draw_with(pass, shaders.over.each_ref(), camera);
        }
    }
}
