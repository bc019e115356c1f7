//! The picture that is traced. It lies over the floors and under all else.

use std::sync::Arc;

use crowdsketch_navcore::scene::{Point, Underlay};
use wgpu::util::{BufferInitDescriptor, DeviceExt, TextureDataOrder};

use super::device::Device;
use super::pipelines::Pipelines;
use crate::graphics::photo;

/// Pixels along the longer side. More would cost memory and show nothing that a pen could trace.
const LONGEST: u32 = 4096;

#[derive(Default)]
pub struct Tracing {
    image: Option<Arc<[u8]>>,
    /// None if the image cannot be decoded.
    texture: Option<wgpu::BindGroup>,
    /// Its bounds from the drawings' origin, and its opacity.
    placing: Option<([f32; 5], wgpu::Buffer)>,
}

impl Tracing {
    /// Says whether it now looks different.
    pub fn update(
        &mut self,
        gpu: &Device,
        pipelines: &Pipelines,
        wanted: Option<&Underlay>,
        origin: Point,
    ) -> bool {
        let Some(wanted) = wanted else {
            return self.placing.take().is_some();
        };
        if !self
            .image
            .as_ref()
            .is_some_and(|image| Arc::ptr_eq(image, &wanted.image))
        {
            self.image = Some(wanted.image.clone());
            self.texture = upload(gpu, pipelines, &wanted.image);
            self.placing = None;
        }
        let ([x0, y0, x1, y1], [x, y]) = (wanted.bounds, origin);
        let placing = [x0 - x, y0 - y, x1 - x, y1 - y, wanted.opacity].map(|value| value as f32);
        if self.placing.as_ref().is_some_and(|old| old.0 == placing) {
            return false;
        }
        let buffer = gpu.device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents: bytemuck::bytes_of(&placing),
            usage: wgpu::BufferUsages::VERTEX,
        });
        self.placing = Some((placing, buffer));
        true
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, pipeline: &wgpu::RenderPipeline) {
        if let (Some(texture), Some((_, buffer))) = (&self.texture, &self.placing) {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(1, texture, &[]);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..4, 0..1);
        }
    }
}

fn upload(gpu: &Device, pipelines: &Pipelines, file: &[u8]) -> Option<wgpu::BindGroup> {
    let mut image = photo::at_most(photo::decode(file).ok()?, LONGEST.min(gpu.longest_side()));
    let (width, height) = (image.width(), image.height());
    // Halved again and again, so that thin lines do not flicker from afar.
    let halvings = width.min(height).checked_ilog2()?;
    let mut texels = image.to_rgba8().into_raw();
    for _ in 0..halvings {
        image = image.thumbnail_exact(image.width() / 2, image.height() / 2);
        texels.extend(image.to_rgba8().into_raw());
    }
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: 1,
        },
        mip_level_count: halvings + 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let device = &gpu.device;
    let texture = device.create_texture_with_data(
        &gpu.queue,
        &descriptor,
        TextureDataOrder::MipMajor,
        &texels,
    );
    let view = texture.create_view(&Default::default());
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    });
    let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
    Some(device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipelines.underlay.get_bind_group_layout(1),
        entries: &[
            entry(0, wgpu::BindingResource::TextureView(&view)),
            entry(1, wgpu::BindingResource::Sampler(&sampler)),
        ],
    }))
}
