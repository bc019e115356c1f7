//! The shaders, and the camera that they share.

use bytemuck::{Pod, Zeroable};
use wgpu::{
    PrimitiveTopology as Topology, RenderPipeline, VertexAttribute, VertexStepMode,
    vertex_attr_array,
};

use super::device::Device;
use crate::graphics::Camera;

/// A shader's source, after the part that all of them share.
macro_rules! shader {
    ($file:literal) => {
        concat!(
            include_str!("shapes.wgsl"),
            include_str!("view.wgsl"),
            include_str!($file)
        )
    };
}

pub const UNIFORM: wgpu::BindingType = wgpu::BindingType::Buffer {
    ty: wgpu::BufferBindingType::Uniform,
    has_dynamic_offset: false,
    min_binding_size: None,
};
const TEXTURE: wgpu::BindingType = wgpu::BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Float { filterable: true },
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};
const SAMPLER: wgpu::BindingType = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);

pub const CORNER: [VertexAttribute; 2] = vertex_attr_array![0 => Float32x2, 1 => Unorm8x4];
pub const SEGMENT: [VertexAttribute; 3] =
    vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4];
pub const PLACING: [VertexAttribute; 2] = vertex_attr_array![0 => Float32x4, 1 => Float32];

/// `View` in `view.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct View {
    size: [f32; 2],
    middle: [f32; 2],
    centre: [f32; 2],
    pixels_per_metre: f32,
    scale: f32,
    paper: [f32; 4],
}

impl View {
    /// The camera's centre is measured from the drawings' origin.
    pub fn new(camera: Camera, size: [u32; 2], scale: f32, paper: egui::Color32) -> Self {
        Self {
            size: size.map(|side| side as f32),
            middle: camera.size.map(|side| side as f32 / 2.0 * scale),
            centre: camera.centre.map(|metres| metres as f32),
            pixels_per_metre: scale / camera.metres_per_pixel as f32,
            scale,
            paper: paper.to_normalized_gamma_f32(),
        }
    }
}

pub struct Pipelines {
    pub fills: RenderPipeline,
    pub lines: RenderPipeline,
    pub specks: RenderPipeline,
    pub people: RenderPipeline,
    pub bodies: RenderPipeline,
    pub ink: RenderPipeline,
    pub heat: RenderPipeline,
    pub backdrop: RenderPipeline,
    pub underlay: RenderPipeline,
    view: wgpu::Buffer,
    view_group: wgpu::BindGroup,
}

impl Pipelines {
    pub fn new(gpu: &Device, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;
        let view = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<View>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = group_layout(device, &[UNIFORM]);
        let entries = &[wgpu::BindGroupEntry {
            binding: 0,
            resource: view.as_entire_binding(),
        }];
        let view_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries,
        });
        let layout_with = |second: &[wgpu::BindingType]| {
            let second = (!second.is_empty()).then(|| group_layout(device, second));
            let groups: Vec<_> = std::iter::once(&layout).chain(&second).map(Some).collect();
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: &groups,
                ..Default::default()
            })
        };
        let (with_image, heat) = (
            layout_with(&[TEXTURE, SAMPLER]),
            layout_with(&[UNIFORM, TEXTURE, SAMPLER]),
        );
        let layout = layout_with(&[]);

        let figure = vertex_attr_array![0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4, 3 => Uint32];
        let ribbon = vertex_attr_array![0 => Float32x4, 1 => Float32, 2 => Unorm8x4];
        let placing = Some((&with_image, Shapes::Quads(&PLACING)));
        let build = |source, shade, shapes| {
            pipeline(device, format, source, shade, Some((&layout, shapes)))
        };
        Self {
            fills: build(shader!("fills.wgsl"), "shade", Shapes::Triangles(&CORNER)),
            lines: build(shader!("lines.wgsl"), "shade", Shapes::Quads(&SEGMENT)),
            specks: build(shader!("specks.wgsl"), "shade", Shapes::Points(&figure)),
            people: build(shader!("people.wgsl"), "shade", Shapes::Quads(&figure)),
            bodies: build(
                shader!("people.wgsl"),
                "shade_bodies",
                Shapes::Quads(&figure),
            ),
            ink: build(shader!("ink.wgsl"), "shade", Shapes::Triangles(&ribbon)),
            heat: pipeline(
                device,
                format,
                shader!("heat.wgsl"),
                "shade",
                Some((&heat, Shapes::Quads(&[]))),
            ),
            backdrop: pipeline(device, format, include_str!("backdrop.wgsl"), "shade", None),
            underlay: pipeline(device, format, shader!("underlay.wgsl"), "shade", placing),
            view,
            view_group,
        }
    }

    pub fn set_view(&self, gpu: &Device, view: View) {
        gpu.queue
            .write_buffer(&self.view, 0, bytemuck::bytes_of(&view));
    }

    pub fn bind_view(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(0, &self.view_group, &[]);
    }
}

pub fn group_layout(device: &wgpu::Device, types: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility,
        ty,
        count: None,
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries,
    })
}

/// What a buffer's items are drawn as, and their fields.
#[derive(Clone, Copy)]
pub enum Shapes<'a> {
    Points(&'a [VertexAttribute]),
    Triangles(&'a [VertexAttribute]),
    /// Each item is one instance of a strip of four vertices.
    Quads(&'a [VertexAttribute]),
    /// Each item is one instance of the triangles in a second buffer, which has the second fields.
    Meshes(&'a [VertexAttribute], &'a [VertexAttribute]),
}

/// What a pipeline draws on.
#[derive(Clone, Copy)]
pub struct Target {
    /// Without it, only depth is drawn.
    pub format: Option<wgpu::TextureFormat>,
    pub samples: u32,
    pub depth: Option<(wgpu::TextureFormat, wgpu::CompareFunction)>,
    /// Whether shapes hide what is behind them and have no back. Others are blended.
    pub is_solid: bool,
}

impl From<wgpu::TextureFormat> for Target {
    fn from(format: wgpu::TextureFormat) -> Self {
        Self {
            format: Some(format),
            samples: 1,
            depth: None,
            is_solid: false,
        }
    }
}

/// A pipeline's first group, with these in its bindings.
pub fn bind<const N: usize>(
    gpu: &Device,
    pipeline: &RenderPipeline,
    resources: [wgpu::BindingResource; N],
) -> wgpu::BindGroup {
    let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &(0..).zip(resources).map(entry).collect::<Vec<_>>(),
    })
}

/// With `shapes`, it draws them on the target. Without, it has no vertices and covers the target.
pub fn pipeline(
    device: &wgpu::Device,
    target: impl Into<Target>,
    source: &str,
    shade: &str,
    shapes: Option<(&wgpu::PipelineLayout, Shapes)>,
) -> RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source,
    });
    let (vertex, instance) = (VertexStepMode::Vertex, VertexStepMode::Instance);
    let (topology, buffers) = match shapes.map(|(_, shapes)| shapes) {
        Some(Shapes::Points(fields)) => (Topology::PointList, vec![(vertex, fields)]),
        Some(Shapes::Triangles(fields)) => (Topology::TriangleList, vec![(vertex, fields)]),
        Some(Shapes::Quads(fields)) => (Topology::TriangleStrip, vec![(instance, fields)]),
        Some(Shapes::Meshes(items, fields)) => (
            Topology::TriangleList,
            vec![(instance, items), (vertex, fields)],
        ),
        None => (Topology::TriangleList, Vec::new()),
    };
    let buffers = buffers.into_iter().filter(|(_, fields)| !fields.is_empty());
    let buffers = buffers.map(|(step_mode, attributes)| {
        Some(wgpu::VertexBufferLayout {
            array_stride: attributes.iter().map(|field| field.format.size()).sum(),
            step_mode,
            attributes,
        })
    });
    let target: Target = target.into();
    let blends = shapes.is_some() && !target.is_solid;
    let colour = [target.format.map(|format| wgpu::ColorTargetState {
        format,
        blend: blends.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        write_mask: wgpu::ColorWrites::ALL,
    })];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: shapes.map(|(layout, ..)| layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            buffers: &buffers.collect::<Vec<_>>(),
            compilation_options: Default::default(),
        },
        primitive: wgpu::PrimitiveState {
            topology,
            cull_mode: target.is_solid.then_some(wgpu::Face::Back),
            ..Default::default()
        },
        depth_stencil: target
            .depth
            .map(|(format, compare)| wgpu::DepthStencilState {
                format,
                depth_write_enabled: Some(target.is_solid),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
        multisample: wgpu::MultisampleState {
            count: target.samples,
            ..Default::default()
        },
        fragment: target.format.map(|_| wgpu::FragmentState {
            module,
            entry_point: Some(shade),
            targets: &colour,
            compilation_options: Default::default(),
        }),
        multiview_mask: None,
        cache: None,
    })
}
