//! A buffer that is replaced by a larger one when it must be.

use wgpu::BufferUsages;

use super::device::{Gpu, GpuError};

/// Bytes. Enough for any one record, since no buffer that is bound may be smaller.
const LEAST: u64 = 1024;

#[derive(Debug)]
pub(super) struct GrowableBuffer(pub wgpu::Buffer);

impl GrowableBuffer {
    /// Makes a buffer for the kernels.
    pub fn new(gpu: &Gpu) -> Self {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        Self::with_usage(gpu, usage)
    }

    /// Makes a buffer for the host to read.
    pub fn readable(gpu: &Gpu) -> Self {
        Self::with_usage(gpu, BufferUsages::MAP_READ | BufferUsages::COPY_DST)
    }

    pub fn with_usage(gpu: &Gpu, usage: BufferUsages) -> Self {
        Self(buffer(gpu, LEAST, usage))
    }

    /// Makes room for so many bytes. If that takes a new buffer, which is empty, it gives the old one.
    pub fn fit(&mut self, gpu: &Gpu, bytes: u64) -> Result<Option<wgpu::Buffer>, GpuError> {
        if bytes <= self.0.size() {
            return Ok(None);
        }
        let limits = gpu.device().limits();
        let bound = match self.0.usage().contains(BufferUsages::STORAGE) {
            true => limits.max_storage_buffer_binding_size,
            false => u64::MAX,
        };
        let most = bound.min(limits.max_buffer_size) & !15;
        if bytes > most {
            return Err(GpuError::TooLarge {
                needed: bytes.div_ceil(1_000_000),
                allowed: most / 1_000_000,
            });
        }
        let size = (bytes + bytes / 4).next_multiple_of(LEAST).min(most);
        let larger = buffer(gpu, size, self.0.usage());
        Ok(Some(std::mem::replace(&mut self.0, larger)))
    }

    pub fn write(&self, gpu: &Gpu, offset: u64, bytes: &[u8]) {
        if !bytes.is_empty() {
            gpu.queue().write_buffer(&self.0, offset, bytes);
        }
    }
}

fn buffer(gpu: &Gpu, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    })
}
