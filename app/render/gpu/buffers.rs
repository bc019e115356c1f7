//! Shapes on the device, and the commands that draw them.

use bytemuck::Pod;
use lyon::tessellation::VertexBuffers;
use wgpu::{BufferUsages, RenderPass, RenderPipeline};

use super::device::Device;
use super::pipelines::Pipelines;
use crate::graphics::{Camera, Drawing, ShapeKind, ShapeRun};

/// A buffer that grows to hold whatever is written to it.
#[derive(Default)]
pub struct List {
    buffer: Option<wgpu::Buffer>,
    count: u32,
}

impl List {
    pub fn write<Item: Pod>(&mut self, gpu: &Device, items: &[Item]) {
        self.write_as(BufferUsages::VERTEX, gpu, items);
    }

    /// WebGL lets no buffer hold both vertices and indices.
    fn write_as<Item: Pod>(&mut self, usage: BufferUsages, gpu: &Device, items: &[Item]) {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let size = bytes.len() as u64;
        self.count = items.len() as u32;
        self.buffer.take_if(|buffer| buffer.size() < size);
        if size > 0 {
            let buffer = self.buffer.get_or_insert_with(|| {
                gpu.device.create_buffer(&wgpu::BufferDescriptor {
                    label: None,
                    size: (size + size / 4).next_multiple_of(4096),
                    usage: usage | BufferUsages::COPY_DST,
                    mapped_at_creation: false,
                })
            });
            gpu.queue.write_buffer(buffer, 0, bytes);
        }
    }

    /// Draws some items, each as one instance of a strip of four vertices.
    fn draw_some(
        &self,
        pass: &mut RenderPass,
        pipeline: &RenderPipeline,
        items: std::ops::Range<u32>,
    ) {
        if let Some(buffer) = self.buffer.as_ref().filter(|_| self.count > 0) {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..4, items);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, pipeline: &RenderPipeline) {
        self.draw_some(pass, pipeline, 0..self.count);
    }

    pub fn draw_as_points(&self, pass: &mut RenderPass, pipeline: &RenderPipeline) {
        if let Some(buffer) = self.buffer.as_ref().filter(|_| self.count > 0) {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..self.count, 0..1);
        }
    }
}

#[derive(Default)]
pub struct Triangles {
    vertices: List,
    indices: List,
}

impl Triangles {
    pub fn write<Vertex: Pod>(&mut self, gpu: &Device, triangles: &VertexBuffers<Vertex, u32>) {
        self.vertices.write(gpu, &triangles.vertices);
        self.indices
            .write_as(BufferUsages::INDEX, gpu, &triangles.indices);
    }

    fn draw_some(
        &self,
        pass: &mut RenderPass,
        pipeline: &RenderPipeline,
        range: std::ops::Range<u32>,
    ) {
        if let (Some(vertices), Some(indices)) = (&self.vertices.buffer, &self.indices.buffer) {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(range, 0, 0..1);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, pipeline: &RenderPipeline) {
        self.draw_some(pass, pipeline, 0..self.indices.count);
    }

    /// Draws them once for each item of a list.
    pub fn draw_instances(&self, pass: &mut RenderPass, pipeline: &RenderPipeline, items: &List) {
        let buffers = [items, &self.vertices, &self.indices].map(|list| list.buffer.as_ref());
        if let [Some(instances), Some(vertices), Some(indices)] = buffers {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, instances.slice(..));
            pass.set_vertex_buffer(1, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..self.indices.count, 0, 0..items.count);
        }
    }
}

/// A [`Drawing`] on the device.
#[derive(Default)]
pub struct Shapes {
    fills: Triangles,
    segments: List,
    runs: Vec<ShapeRun>,
}

impl Shapes {
    pub fn write(&mut self, gpu: &Device, drawing: Drawing) {
        self.fills.write(gpu, &drawing.fills);
        self.segments.write(gpu, &drawing.segments);
        self.runs = drawing.runs;
    }

    /// The camera's centre is measured from the drawing's origin.
    pub fn draw(&self, pass: &mut RenderPass, pipelines: &Pipelines, camera: Camera) {
        self.draw_with(pass, [&pipelines.fills, &pipelines.lines], camera);
    }

    pub fn draw_with(
        &self,
        pass: &mut RenderPass,
        [fills, lines]: [&RenderPipeline; 2],
        camera: Camera,
    ) {
        for run in self.runs.iter().filter(|run| run.shows(camera)) {
            let range = run.range.clone();
            match run.stuff {
                ShapeKind::Fills => self.fills.draw_some(pass, fills, range),
                ShapeKind::Lines | ShapeKind::Details => {
                    self.segments.draw_some(pass, lines, range)
                }
            }
        }
    }
}
