//! The shaders, and the camera that they share.

use bytemuck::{Pod, Zeroable};
use wgpu::{
    PrimitiveTopology as Topology, RenderPipeline, VertexAttribute, VertexStepMode,
    vertex_attr_array,
};

use super::device::Gpu;
use crate::view::camera::Camera;

/// A shader's source, after the part that all of them share.
macro_rules! shader {
    ($file:literal) => {
        concat!(include_str!("view.wgsl"), include_str!($file))
    };
}

const UNIFORM: wgpu::BindingType = wgpu::BindingType::Buffer {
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
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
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

        let corner = vertex_attr_array![0 => Float32x2, 1 => Unorm8x4];
        let segment = vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4];
        let figure = vertex_attr_array![0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4, 3 => Uint32];
        let ribbon = vertex_attr_array![0 => Float32x4, 1 => Float32, 2 => Unorm8x4];
        let placing = vertex_attr_array![0 => Float32x4, 1 => Float32];
        let placing = Some((&with_image, Shapes::Quads(&placing)));
        let build = |source, shade, shapes| {
            pipeline(device, format, source, shade, Some((&layout, shapes)))
        };
        Self {
            fills: build(shader!("fills.wgsl"), "shade", Shapes::Triangles(&corner)),
            lines: build(shader!("lines.wgsl"), "shade", Shapes::Quads(&segment)),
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

    pub fn set_view(&self, gpu: &Gpu, view: View) {
        gpu.queue
            .write_buffer(&self.view, 0, bytemuck::bytes_of(&view));
    }

    pub fn bind_view(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(0, &self.view_group, &[]);
    }
}

fn group_layout(device: &wgpu::Device, types: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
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
enum Shapes<'a> {
    Points(&'a [VertexAttribute]),
    Triangles(&'a [VertexAttribute]),
    /// Each item is one instance of a strip of four vertices.
    Quads(&'a [VertexAttribute]),
}

/// With `shapes`, it blends them over the target. Without, it has no vertices and covers the target.
fn pipeline(
    device: &wgpu::Device,
    format: wgpu::TextureFormat,
    source: &str,
    shade: &str,
    shapes: Option<(&wgpu::PipelineLayout, Shapes)>,
) -> RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source,
    });
    let (topology, step_mode, attributes) = match shapes {
        Some((_, Shapes::Points(attributes))) => {
            (Topology::PointList, VertexStepMode::Vertex, attributes)
        }
        Some((_, Shapes::Triangles(attributes))) => {
            (Topology::TriangleList, VertexStepMode::Vertex, attributes)
        }
        Some((_, Shapes::Quads(attributes))) => (
            Topology::TriangleStrip,
            VertexStepMode::Instance,
            attributes,
        ),
        None => (Topology::TriangleList, VertexStepMode::Vertex, &[][..]),
    };
    let array_stride = attributes
        .iter()
        .map(|attribute| attribute.format.size())
        .sum();
    let buffer = (!attributes.is_empty()).then_some(Some(wgpu::VertexBufferLayout {
        array_stride,
        step_mode,
        attributes,
    }));
    let blend = shapes.map(|_| wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: shapes.map(|(layout, ..)| layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            buffers: buffer.as_slice(),
            compilation_options: Default::default(),
        },
        primitive: wgpu::PrimitiveState {
            topology,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(shade),
            targets: &[Some(wgpu::ColorTargetState {
                format,
                blend,
                write_mask: wgpu::ColorWrites::ALL,
            })],
            compilation_options: Default::default(),
        }),
        multiview_mask: None,
        cache: None,
    })
}
