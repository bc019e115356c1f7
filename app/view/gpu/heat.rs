//! The density map, as a texture of the cells in view.

use std::sync::Arc;

use crowdsketch_navcore::scene::Point;
use glam::DVec2;

use super::device::Gpu;
use super::pipelines::Pipelines;
use crate::measure::{CELL, Density, SERVICE_LEVELS};
use crate::view::camera::Camera;
use crate::view::picture::Picture;

/// The people per square metre of a full texel. It lies well inside the highest level of service.
const FULL: f32 = 4.0;
/// The least logical pixels along a texel. From further off, a texel is the densest of several cells.
const FINEST: f64 = 2.0;

#[derive(Default)]
pub struct Heat {
    group: Option<wgpu::BindGroup>,
    /// What the texture was filled from, with the level and the drawings' origin.
    shown: Option<(Arc<Density>, (Grid, usize, Point))>,
}

/// Texels that cover the view.
#[derive(Clone, Copy, PartialEq)]
struct Grid {
    south_west: DVec2,
    /// Metres.
    side: f64,
    size: [u32; 2],
}

impl Grid {
    fn covering(camera: Camera) -> Self {
        let side = CELL
            * (FINEST * camera.metres_per_pixel / CELL)
                .max(1.0)
                .log2()
                .ceil()
                .exp2();
        let low = (DVec2::from(camera.to_scene([0.0, camera.size[1]])) / side).floor() - 1.0;
        let high = (DVec2::from(camera.to_scene([camera.size[0], 0.0])) / side).ceil() + 1.0;
        Self {
            south_west: low * side,
            side,
            size: (high - low).as_uvec2().max(glam::UVec2::ONE).into(),
        }
    }

    /// The density and whether it was measured, by rows from the south.
    fn texels(self, density: &Density, level: usize) -> Vec<[u8; 2]> {
        let [width, height] = self.size.map(|side| side as usize);
        let mut texels = vec![[0; 2]; width * height];
        for ([x, y], per_m2) in density.cells(level) {
            let (column, row) = (
                (x - self.south_west.x) / self.side,
                (y - self.south_west.y) / self.side,
            );
            if (0.0..width as f64).contains(&column) && (0.0..height as f64).contains(&row) {
                let texel = &mut texels[row as usize * width + column as usize];
                *texel = [texel[0].max((per_m2 / FULL * 255.0).round() as u8), u8::MAX];
            }
        }
        texels
    }
}

impl Heat {
    pub fn update(&mut self, gpu: &Gpu, pipelines: &Pipelines, picture: &Picture, origin: Point) {
        let Some(density) = picture.density else {
            return *self = Self::default();
        };
        let grid = Grid::covering(picture.camera.overhead());
        let view = (grid, picture.level, origin);
        if self
            .shown
            .as_ref()
            .is_some_and(|shown| Arc::ptr_eq(&shown.0, density) && shown.1 == view)
        {
            return;
        }
        self.shown = Some((density.clone(), view));

        let texture = gpu.texture(
            grid.size,
            wgpu::TextureFormat::Rg8Unorm,
            wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        );
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(2 * grid.size[0]),
            ..Default::default()
        };
        gpu.queue.write_texture(
            texture.as_image_copy(),
            grid.texels(density, picture.level).as_flattened(),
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
            settings(gpu, grid, origin),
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
fn settings(gpu: &Gpu, grid: Grid, origin: Point) -> wgpu::Buffer {
    let corner = (grid.south_west - DVec2::from(origin)).as_vec2();
    let [width, height] = grid.size.map(|texels| texels as f32 * grid.side as f32);
    let mut rows = vec![[corner.x, corner.y, width, height]];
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
