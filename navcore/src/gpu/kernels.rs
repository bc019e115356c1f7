//! The compute shaders.

use wgpu::{BufferBindingType, ComputePipeline};

use super::uniforms::{self, StepUniforms};
use super::{PersonInstance, status};
use crate::motion::{self, ModelParameters, PackedBody, PackedWalker};
use crate::wgsl::Wgsl;
use crate::{behaviour, mesh, route};

crate::wgsl::shared_constants! {
    self: GROUP_SIZE;
    uniforms: BLOCK, SENT, LISTED, ALLOTTED, HEADER;
    status: SHOWN, EVACUATES, NOTABLE, STEERED, ON_CALL;
}

/// Threads in a workgroup.
pub(super) const GROUP_SIZE: u32 = 64;
/// The buffers of `shaders/buffers.wgsl`: the uniforms, six that are written and two that are only read.
pub(super) const BINDINGS: usize = 9;

pub(super) const SHADERS: &str = concat!(
    include_str!("shaders/buffers.wgsl"),
    include_str!("shaders/geometry.wgsl"),
    include_str!("shaders/mesh.wgsl"),
    include_str!("shaders/bins.wgsl"),
    include_str!("shaders/terrain.wgsl"),
    include_str!("shaders/query.wgsl"),
    include_str!("shaders/steering.wgsl"),
    include_str!("shaders/neighbours.wgsl"),
    include_str!("shaders/contact.wgsl"),
    include_str!("shaders/motion.wgsl"),
    include_str!("shaders/report.wgsl"),
);

/// Gives the shaders, after all that they share with Rust.
fn source() -> String {
    let shared = [
        behaviour::shader_constants(),
        mesh::shader_constants(),
        motion::shader_constants(),
        route::shader_constants(),
        shader_constants(),
        PackedBody::declaration(),
        PackedWalker::declaration(),
        ModelParameters::declaration(),
        StepUniforms::declaration(),
        PersonInstance::offsets(),
    ];
    #[cfg(test)]
    return shared.concat() + &super::tests::instrumented(SHADERS).0;
    #[cfg(not(test))]
    return shared.concat() + SHADERS;
}

#[derive(Debug)]
pub(super) struct Kernel {
    pub pipeline: ComputePipeline,
    /// About so many of its threads take as long as one person's step.
    pub threads_per_step: u32,
}

#[derive(Debug)]
pub(super) struct Kernels {
    layout: wgpu::BindGroupLayout,
    pub count: Kernel,
    pub allocate: Kernel,
    pub list_ids: Kernel,
    pub arrange: Kernel,
    pub look: Kernel,
    pub walk: Kernel,
    pub read_back: Kernel,
    pub write_snapshot: Kernel,
}

impl Kernels {
    /// Nothing if the device falls short of what WebGPU promises everywhere.
    pub fn new(device: &wgpu::Device) -> Option<Self> {
        let limits = device.limits();
        if (limits.max_storage_buffers_per_shader_stage as usize) < BINDINGS - 1
            || limits.max_compute_invocations_per_workgroup < GROUP_SIZE
        {
            return None;
        }
        let entry = |index: usize| wgpu::BindGroupLayoutEntry {
            binding: index as u32,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: match index {
                    0 => BufferBindingType::Uniform,
                    _ => BufferBindingType::Storage {
                        read_only: index >= BINDINGS - 2,
                    },
                },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &std::array::from_fn::<_, BINDINGS, _>(entry),
        });
        let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("crowd"),
            source: wgpu::ShaderSource::Wgsl(source().into()),
        });
        let kernel = |name: &str, threads_per_step| Kernel {
            pipeline: device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(name),
                layout: Some(&pipeline_layout),
                module: &module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            }),
            threads_per_step,
        };
        Some(Self {
            count: kernel("count", 32),
            allocate: kernel("allocate", 8),
            list_ids: kernel("list_ids", 32),
            arrange: kernel("arrange", 8),
            look: kernel("look", 1),
            walk: kernel("walk", 1),
            read_back: kernel("read_back", 8),
            write_snapshot: kernel("write_snapshot", 8),
            layout,
        })
    }

    pub fn bind(
        &self,
        device: &wgpu::Device,
        buffers: [&wgpu::Buffer; BINDINGS],
    ) -> wgpu::BindGroup {
        let entry = |index: usize| wgpu::BindGroupEntry {
            binding: index as u32,
            resource: buffers[index].as_entire_binding(),
        };
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.layout,
            entries: &std::array::from_fn::<_, BINDINGS, _>(entry),
        })
    }
}
