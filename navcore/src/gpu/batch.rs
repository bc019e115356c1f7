//! Work for the device, in as few submissions as will keep each of them short.

use std::ops::Range;
use std::sync::mpsc;

use super::buffer::GrowableBuffer;
use super::device::{Gpu, GpuError};
use super::kernels::{GROUP_SIZE, Kernel};

/// The most workgroups that every device takes in one dispatch.
const MOST_GROUPS: u32 = 65_535;

pub(super) struct CommandBatch<'a> {
    gpu: &'a Gpu,
    encoder: wgpu::CommandEncoder,
    /// What has been encoded, in people's steps.
    load: u32,
}

impl<'a> CommandBatch<'a> {
    pub fn new(gpu: &'a Gpu) -> Self {
        Self {
            gpu,
            encoder: gpu.device().create_command_encoder(&Default::default()),
            load: 0,
        }
    }

    pub fn clear(&mut self, buffer: &GrowableBuffer, bytes: Range<u64>) {
        self.encoder
            .clear_buffer(&buffer.0, bytes.start, Some(bytes.end - bytes.start));
    }

    pub fn copy(&mut self, from: &wgpu::Buffer, to: &GrowableBuffer, bytes: u64) {
        self.encoder.copy_buffer_to_buffer(from, 0, &to.0, 0, bytes);
    }

    /// Runs so many threads of a kernel, which counts them from the first word of the `uniforms`.
    pub fn run(
        &mut self,
        kernel: &Kernel,
        threads: u32,
        buffers: &wgpu::BindGroup,
        uniforms: &GrowableBuffer,
    ) -> Result<(), GpuError> {
        let max_dispatch = self.gpu.max_dispatch();
        let most = (max_dispatch * kernel.threads_per_step).min(MOST_GROUPS * GROUP_SIZE);
        for first in (0..threads).step_by(most as usize) {
            let count = most.min(threads - first);
            let load = count / kernel.threads_per_step;
            if first > 0 || self.load + load > 3 * max_dispatch {
                self.submit()?;
            }
            if first > 0 {
                uniforms.write(self.gpu, 0, &first.to_ne_bytes());
            }
            let mut pass = self.encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&kernel.pipeline);
            pass.set_bind_group(0, buffers, &[]);
            pass.dispatch_workgroups(count.div_ceil(GROUP_SIZE), 1, 1);
            self.load += load;
        }
        if threads > most {
            self.submit()?;
            uniforms.write(self.gpu, 0, &[0; 4]);
        }
        Ok(())
    }

    /// Waits until all the work so far is done.
    pub fn submit(&mut self) -> Result<(), GpuError> {
        let done = std::mem::replace(self, Self::new(self.gpu));
        self.gpu.wait_for(self.gpu.submit(done.encoder))
    }

    /// Does the work so far, and shows some ranges of bytes. Each begins at a multiple of 16.
    pub fn read<T, const N: usize>(
        &mut self,
        staging: &mut GrowableBuffer,
        parts: [(&wgpu::Buffer, Range<u64>); N],
        look: impl FnOnce([&[u8]; N]) -> T,
    ) -> Result<T, GpuError> {
        let mut end = 0u64;
        let places = parts.each_ref().map(|(_, range)| {
            let start = end.next_multiple_of(16);
            end = start + (range.end - range.start);
            start..end
        });
        let end = end.max(16);
        staging.fit(self.gpu, end)?;
        for ((buffer, range), place) in parts.iter().zip(&places) {
            if !range.is_empty() {
                let size = range.end - range.start;
                self.encoder.copy_buffer_to_buffer(
                    buffer,
                    range.start,
                    &staging.0,
                    place.start,
                    size,
                );
            }
        }
        let done = std::mem::replace(self, Self::new(self.gpu));
        let submission = self.gpu.submit(done.encoder);
        let (sender, mapped) = mpsc::channel();
        let tell = move |outcome| _ = sender.send(outcome);
        staging.0.map_async(wgpu::MapMode::Read, ..end, tell);
        self.gpu.wait_for(submission)?;
        // Another thread that shares the device may be the one that tells.
        if !matches!(mapped.recv(), Ok(Ok(()))) {
            return Err(GpuError::Lost);
        }
        let view = staging.0.get_mapped_range(..end).or(Err(GpuError::Lost))?;
        let seen = look(places.map(|place| &view[place.start as usize..place.end as usize]));
        drop(view);
        staging.0.unmap();
        Ok(seen)
    }
}
