//! The compute shaders.

use wgpu::{BufferBindingType, ComputePipeline};

/// Threads in a workgroup.
pub(super) const GROUP_SIZE: u32 = 64;
/// The buffers of `shaders/buffers.wgsl`: the uniforms, six that are written and two that are only read.
pub(super) const BINDINGS: usize = 9;

const SOURCE: &str = concat!(
    include_str!("shaders/constants.wgsl"),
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
            source: wgpu::ShaderSource::Wgsl(SOURCE.into()),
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

#[cfg(test)]
mod tests {
    use std::path::Path;

    /// The values of the constants of this name in a Rust file, or in all those of a folder.
    fn values_in(path: &Path, name: &str) -> Vec<String> {
        if let Ok(entries) = path.read_dir() {
            let paths = entries.map(|entry| entry.unwrap().path());
            let rust = paths.filter(|path| path.extension().is_some_and(|it| it == "rs"));
            return rust.flat_map(|path| values_in(&path, name)).collect();
        }
        let source = std::fs::read_to_string(path).unwrap();
        let declarations = source.split("const ").skip(1);
        declarations
            .filter(|it| it.starts_with(&format!("{name}:")))
            .filter_map(|it| Some(it.split_once(" = ")?.1.split_once(';')?.0.into()))
            .collect()
    }

    #[test]
    fn the_shaders_constants_are_those_of_the_model() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let sections = include_str!("shaders/constants.wgsl").split("\n\n// ");
        let mut compared = 0;
        for (place, lines) in sections.skip(1).filter_map(|it| it.split_once('\n')) {
            for line in lines.lines() {
                let (left, right) = line.split_once(" = ").unwrap();
                let (value, comment) = right.split_once(';').unwrap();
                let own_name = left.split([' ', ':']).nth(1).unwrap();
                let name = comment.strip_prefix(" // ").unwrap_or(own_name);
                let value = match value.split_once('(') {
                    Some((_, items)) => format!("[{}]", items.trim_end_matches(')')),
                    None => value.into(),
                };
                let mut in_rust = values_in(&root.join(place), name);
                in_rust.dedup();
                assert_eq!(in_rust, [value], "{name} in {place}");
                compared += 1;
            }
        }
        assert!(compared > 50);
    }
}
