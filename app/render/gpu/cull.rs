//! Bystanders whom the graphics device places: a shader makes figures of a GPU snapshot or a packed crowd.

use std::sync::Arc;

use wgpu::{BufferUsages, CommandEncoder, RenderPass, RenderPipeline};

use super::device::Device;
use super::pipelines::UNIFORM;
use crate::render::packed_crowd::PackedCrowd;
use crate::render::people::{PersonShape, Placing};

/// As in `cull.wgsl`.
const GROUP_SIZE: u32 = 256;
/// Words of its `Tally`: two commands to draw, the count, and the widest radius.
const TALLY: usize = 10;

pub struct CullPass {
    layout: wgpu::BindGroupLayout,
    /// `place`, and then `thin_out`.
    kernels: [wgpu::ComputePipeline; 2],
    placing: wgpu::Buffer,
    tally: wgpu::Buffer,
    figures: wgpu::Buffer,
    /// The last packed crowd, and its likenesses.
    packed_crowd: Option<Arc<PackedCrowd>>,
    instances: wgpu::Buffer,
}

impl CullPass {
    pub fn new(gpu: &Device) -> Self {
        let device = &gpu.device;
        let storage = |read_only| wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only },
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty,
            count: None,
        };
        let types = [UNIFORM, storage(true), storage(false), storage(false)];
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &(0..).zip(types).map(entry).collect::<Vec<_>>(),
        });
        let groups = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("cull"),
            source: wgpu::ShaderSource::Wgsl(
                (crowdsketch_navcore::PersonInstance::wgsl() + include_str!("cull.wgsl")).into(),
            ),
        });
        let kernel = |name| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: Some(&groups),
                module: &module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        let tally = BufferUsages::STORAGE | BufferUsages::INDIRECT;
        Self {
            kernels: ["place", "thin_out"].map(kernel),
            layout,
            placing: buffer(gpu, size_of::<Placing>() as u64, BufferUsages::UNIFORM),
            tally: buffer(gpu, 4 * TALLY as u64, tally),
            figures: buffer(gpu, 4096, BufferUsages::STORAGE | BufferUsages::VERTEX),
            packed_crowd: None,
            instances: buffer(gpu, 4096, BufferUsages::STORAGE),
        }
    }

    /// The buffer that holds a packed crowd's likenesses. Each packed crowd is sent once.
    pub fn hold(&mut self, gpu: &Device, packed_crowd: &Arc<PackedCrowd>) -> wgpu::Buffer {
        let last = self.packed_crowd.replace(packed_crowd.clone());
        if !last.is_some_and(|last| Arc::ptr_eq(&last, packed_crowd)) {
            let bytes = bytemuck::cast_slice(&packed_crowd.instances);
            grow(gpu, &mut self.instances, bytes.len() as u64);
            gpu.queue.write_buffer(&self.instances, 0, bytes);
        }
        self.instances.clone()
    }

    /// Lists those of the likenesses who are in view, after the bystanders that the host has placed.
    pub fn place(
        &mut self,
        gpu: &Device,
        encoder: &mut CommandEncoder,
        instances: &wgpu::Buffer,
        placing: Placing,
        placed: &[PersonShape],
    ) {
        let most = placing.people + placed.len() as u32;
        let size = u64::from(most) * size_of::<PersonShape>() as u64;
        grow(gpu, &mut self.figures, size);
        let mut tally = [0; TALLY];
        tally[8] = placed.len() as u32;
        for (buffer, bytes) in [
            (&self.placing, bytemuck::bytes_of(&placing)),
            (&self.tally, bytemuck::bytes_of(&tally)),
            (&self.figures, bytemuck::cast_slice(placed)),
        ] {
            gpu.queue.write_buffer(buffer, 0, bytes);
        }
        let buffers = [&self.placing, instances, &self.tally, &self.figures];
        let entry = |(binding, buffer)| wgpu::BindGroupEntry {
            binding,
            resource: wgpu::Buffer::as_entire_binding(buffer),
        };
        let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.layout,
            entries: &(0..).zip(buffers).map(entry).collect::<Vec<_>>(),
        });
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &group, &[]);
        for kernel in &self.kernels {
            pass.set_pipeline(kernel);
            pass.dispatch_workgroups(most.div_ceil(GROUP_SIZE), 1, 1);
        }
    }

    /// Only the device knows how many are in view, so it chooses which of the two draws them.
    pub fn draw(&self, pass: &mut RenderPass, specks: &RenderPipeline, figures: &RenderPipeline) {
        for (command, pipeline) in [(0, specks), (16, figures)] {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, self.figures.slice(..));
            pass.draw_indirect(&self.tally, command);
        }
    }
}

fn grow(gpu: &Device, old: &mut wgpu::Buffer, size: u64) {
    if old.size() < size {
        *old = buffer(gpu, (size + size / 4).next_multiple_of(4), old.usage());
    }
}

fn buffer(gpu: &Device, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage: usage | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}
