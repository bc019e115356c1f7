//! The textures that a frame in 3D is drawn on.

use wgpu::{CommandEncoder, LoadOp, RenderPass, Texture, TextureFormat, TextureUsages};

use super::pipelines::DEPTH;
use crate::render::gpu::device::Device;
use crate::render::gpu::pipelines::bind;

pub struct Film {
    /// With one sample a pixel it keeps the model alone. With more, it takes the whole frame.
    pub colour: Texture,
    pub depth: Texture,
    /// With one sample a pixel: the model's own depth, and the group that copies `colour`.
    pub still: Option<(Texture, wgpu::BindGroup)>,
}

impl Film {
    /// `copy` is the pipeline that copies a texture to the frame.
    pub fn new(gpu: &Device, target: &Texture, samples: u32, copy: &wgpu::RenderPipeline) -> Self {
        let size = [target.width(), target.height()];
        let make = |format, usage| {
            let usage = if samples == 1 {
                usage
            } else {
                TextureUsages::empty()
            };
            texture(gpu, size, format, samples, usage)
        };
        let colour = make(target.format(), TextureUsages::TEXTURE_BINDING);
        let still = (samples == 1).then(|| {
            let view = colour.create_view(&Default::default());
            let group = bind(gpu, copy, [wgpu::BindingResource::TextureView(&view)]);
            (make(DEPTH, TextureUsages::COPY_SRC), group)
        });
        Self {
            colour,
            depth: make(DEPTH, TextureUsages::COPY_DST),
            still,
        }
    }
}

fn texture(
    gpu: &Device,
    [width, height]: [u32; 2],
    format: TextureFormat,
    samples: u32,
    usage: TextureUsages,
) -> Texture {
    gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}

/// Begins to draw on some textures. With a depth to `clear` to, it starts afresh.
/// A second colour texture gets the mean of the first one's samples.
pub fn begin(
    encoder: &mut CommandEncoder,
    colours: &[&Texture],
    depth: Option<&Texture>,
    clear: Option<f32>,
) -> RenderPass<'static> {
    let view = |texture: &Texture| texture.create_view(&Default::default());
    let (colours, depth): (Vec<_>, _) =
        (colours.iter().copied().map(view).collect(), depth.map(view));
    let colour = colours.first().map(|view| wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: colours.get(1),
        ops: wgpu::Operations {
            load: clear.map_or(LoadOp::Load, |_| LoadOp::Clear(wgpu::Color::BLACK)),
            store: wgpu::StoreOp::Store,
        },
    });
    let depth = depth
        .as_ref()
        .map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations {
                load: clear.map_or(LoadOp::Load, LoadOp::Clear),
                store: wgpu::StoreOp::Store,
            }),
            stencil_ops: None,
        });
    let colour = colour.map(Some);
    let descriptor = wgpu::RenderPassDescriptor {
        color_attachments: colour.as_slice(),
        depth_stencil_attachment: depth,
        ..Default::default()
    };
    encoder.begin_render_pass(&descriptor).forget_lifetime()
}
