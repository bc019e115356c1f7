//! The density map, as a texture of the cells in view.

use crowdsketch_analysis::measure::{FULL, SERVICE_LEVELS};

use super::device::Device;
use super::pipelines::Pipelines;
use crate::render::heat::Texels;

#[derive(Default)]
pub struct Heat {
    group: Option<wgpu::BindGroup>,
}

impl Heat {
    pub fn clear(&mut self) {
        self.group = None;
    }

    pub fn write(&mut self, gpu: &Device, pipelines: &Pipelines, texels: &Texels) {
        let texture = gpu.texture(
            texels.size,
            wgpu::TextureFormat::Rg8Unorm,
            wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        );
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(2 * texels.size[0]),
            ..Default::default()
        };
        gpu.queue.write_texture(
            texture.as_image_copy(),
            texels.values.as_flattened(),
            layout,
            texture.size(),
        );
        let linear = wgpu::FilterMode::Linear;
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        let (settings, texture) = (
            settings(gpu, texels.place),
            texture.create_view(&Default::default()),
        );
        let resources = [
            settings.as_entire_binding(),
            wgpu::BindingResource::TextureView(&texture),
            wgpu::BindingResource::Sampler(&sampler),
        ];
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let layout = &pipelines.heat.get_bind_group_layout(1);
        self.group = Some(gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        }));
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, pipeline: &wgpu::RenderPipeline) {
        if let Some(group) = &self.group {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(1, group, &[]);
            pass.draw(0..4, 0..1);
        }
    }
}

/// `Heat` in `heat.wgsl`.
fn settings(gpu: &Device, place: [f32; 4]) -> wgpu::Buffer {
    let mut rows = vec![place];
    rows.extend(SERVICE_LEVELS.iter().map(|level| {
        let [red, green, blue] = level.colour.map(|part| f32::from(part) / 255.0);
        [red, green, blue, level.from / FULL]
    }));
    let contents = bytemuck::cast_slice(&rows);
    wgpu::util::DeviceExt::create_buffer_init(
        &gpu.device,
        &wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage: wgpu::BufferUsages::UNIFORM,
        },
    )
}
