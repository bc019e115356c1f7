//! The shaders of the view in 3D.

use wgpu::{BindingType, CompareFunction, RenderPipeline, TextureFormat, vertex_attr_array};

use crate::render::gpu::pipelines::{
    CORNER, PLACING, Pipelines, SEGMENT, Shapes, Target, UNIFORM, group_layout, pipeline,
};

/// A shader's source, after the parts that all of them share.
macro_rules! shader {
    ($($file:literal),*) => {
        concat!(include_str!("../shapes.wgsl"), include_str!("sight.wgsl"), $(include_str!($file)),*)
    };
}

pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;

const SHADOW_MAP: BindingType = BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Depth,
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};
const COMPARISON: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Comparison);

pub struct Shaders {
    pub shadows: RenderPipeline,
    /// A pipeline for each finish.
    pub model: [RenderPipeline; 3],
    pub land: RenderPipeline,
    /// Fills and lines on the ground, and the same over whatever would hide them.
    pub under: [RenderPipeline; 2],
    pub over: [RenderPipeline; 2],
    pub heat: RenderPipeline,
    pub underlay: RenderPipeline,
    pub figures: RenderPipeline,
    pub pegs: RenderPipeline,
    pub hidden: RenderPipeline,
    pub footing: RenderPipeline,
}

impl Shaders {
    /// The density map and the traced picture are bound as they are for the `plan`.
    pub fn new(
        device: &wgpu::Device,
        plan: &Pipelines,
        format: TextureFormat,
        samples: u32,
    ) -> Self {
        let sight = group_layout(device, &[UNIFORM, SHADOW_MAP, COMPARISON]);
        let layout = |groups: &[Option<&wgpu::BindGroupLayout>]| {
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: groups,
                ..Default::default()
            })
        };
        let like =
            |flat: &RenderPipeline| layout(&[Some(&sight), Some(&flat.get_bind_group_layout(1))]);
        let (plain, unlit) = (
            layout(&[Some(&sight)]),
            layout(&[Some(&group_layout(device, &[UNIFORM]))]),
        );
        let target = |is_solid, compare| Target {
            format: Some(format),
            samples,
            depth: Some((DEPTH, compare)),
            is_solid,
        };
        let (solid, painted) = (
            target(true, CompareFunction::GreaterEqual),
            target(false, CompareFunction::GreaterEqual),
        );
        let from_sun = Target {
            format: None,
            samples: 1,
            ..target(true, CompareFunction::Less)
        };
        let build = |target, source, shade, shapes| {
            pipeline(device, target, source, shade, Some((&plain, shapes)))
        };
        let marks = |target| {
            [
                build(
                    target,
                    shader!("../fills.wgsl"),
                    "shade",
                    Shapes::Triangles(&CORNER),
                ),
                build(
                    target,
                    shader!("lines.wgsl"),
                    "shade",
                    Shapes::Quads(&SEGMENT),
                ),
            ]
        };
        let model = Shapes::Triangles(&MODEL);
        let pegs = shader!("figure.wgsl", "pegs.wgsl");
        Self {
            shadows: pipeline(
                device,
                from_sun,
                shader!("shadows.wgsl"),
                "",
                Some((&unlit, model)),
            ),
            model: ["shade", "shade_facade", "shade_paving"]
                .map(|shade| build(solid, shader!("model.wgsl"), shade, model)),
            land: build(solid, shader!("land.wgsl"), "shade", Shapes::Triangles(&[])),
            under: marks(painted),
            over: marks(target(false, CompareFunction::Always)),
            heat: pipeline(
                device,
                painted,
                shader!("../heat.wgsl"),
                "shade",
                Some((&like(&plan.heat), Shapes::Quads(&[]))),
            ),
            underlay: pipeline(
                device,
                painted,
                shader!("../underlay.wgsl"),
                "shade",
                Some((&like(&plan.underlay), Shapes::Quads(&PLACING))),
            ),
            figures: build(
                solid,
                shader!("figure.wgsl", "figures.wgsl"),
                "shade",
                Shapes::Meshes(&FIGURE, &BODY),
            ),
            pegs: build(painted, pegs, "shade", Shapes::Quads(&FIGURE)),
            hidden: build(
                target(false, CompareFunction::Less),
                pegs,
                "shade_hidden",
                Shapes::Quads(&FIGURE),
            ),
            footing: build(
                painted,
                shader!("figure.wgsl", "footing.wgsl"),
                "shade",
                Shapes::Quads(&FIGURE),
            ),
        }
    }
}

const MODEL: [wgpu::VertexAttribute; 4] =
    vertex_attr_array![0 => Float32x3, 1 => Snorm8x4, 2 => Unorm8x4, 3 => Float32x2];
const FIGURE: [wgpu::VertexAttribute; 7] = vertex_attr_array![
    0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Unorm8x4, 4 => Unorm8x4, 5 => Unorm8x4, 6 => Uint32
];
const BODY: [wgpu::VertexAttribute; 3] =
    vertex_attr_array![7 => Float32x3, 8 => Float32x3, 9 => Uint8x4];
