//! Bystanders whom the graphics device places: a shader makes figures of a portrait or a throng.

use std::sync::Arc;

use wgpu::{BufferUsages, CommandEncoder, RenderPass, RenderPipeline};

use super::device::Gpu;
use super::pipelines::UNIFORM;
use crate::view::people::{Figure, Placing};
use crate::view::throng::Throng;

/// As in `portrayed.wgsl`.
const GROUP_SIZE: u32 = 256;
/// Words of its `Tally`: two commands to draw, the count, and the widest radius.
const TALLY: usize = 10;

pub struct Portrayed {
    layout: wgpu::BindGroupLayout,
    /// `place`, and then `thin_out`.
    kernels: [wgpu::ComputePipeline; 2],
    placing: wgpu::Buffer,
    tally: wgpu::Buffer,
    figures: wgpu::Buffer,
    /// The last throng, and its likenesses.
    throng: Option<Arc<Throng>>,
    likenesses: wgpu::Buffer,
}

impl Portrayed {
    pub fn new(gpu: &Gpu) -> Self {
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
        let module = device.create_shader_module(wgpu::include_wgsl!("portrayed.wgsl"));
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
            throng: None,
            likenesses: buffer(gpu, 4096, BufferUsages::STORAGE),
        }
    }

    /// The buffer that holds a throng's likenesses. Each throng is sent once.
    pub fn hold(&mut self, gpu: &Gpu, throng: &Arc<Throng>) -> wgpu::Buffer {
        let last = self.throng.replace(throng.clone());
        if !last.is_some_and(|last| Arc::ptr_eq(&last, throng)) {
            let bytes = bytemuck::cast_slice(&throng.likenesses);
            grow(gpu, &mut self.likenesses, bytes.len() as u64);
            gpu.queue.write_buffer(&self.likenesses, 0, bytes);
        }
        self.likenesses.clone()
    }

    /// Lists those of the likenesses who are in view, after the bystanders that the host has placed.
    pub fn place(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        likenesses: &wgpu::Buffer,
        placing: Placing,
        placed: &[Figure],
    ) {
        let most = placing.people + placed.len() as u32;
        let size = u64::from(most) * size_of::<Figure>() as u64;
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
        let buffers = [&self.placing, likenesses, &self.tally, &self.figures];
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

fn grow(gpu: &Gpu, old: &mut wgpu::Buffer, size: u64) {
    if old.size() < size {
        *old = buffer(gpu, (size + size / 4).next_multiple_of(4), old.usage());
    }
}

fn buffer(gpu: &Gpu, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage: usage | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}
