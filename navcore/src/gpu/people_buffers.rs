//! Bodies and walkers in a pair of buffers, and their way to and from the host.

use std::ops::Range;

use super::batch::CommandBatch;
use super::buffer::GrowableBuffer;
use super::device::{Gpu, GpuError};
use crate::motion::{PackedBody, PackedWalker};

const SIZES: [u64; 2] = [
    size_of::<PackedBody>() as u64,
    size_of::<PackedWalker>() as u64,
];
/// The most people that are read at a time.
const MOST_READ: u32 = 1 << 17;

#[derive(Debug)]
pub(super) struct PeopleBuffers(pub [GrowableBuffer; 2]);

impl PeopleBuffers {
    pub fn new(gpu: &Gpu) -> Self {
        Self([GrowableBuffer::new(gpu), GrowableBuffer::new(gpu)])
    }

    /// Makes room for so many, and keeps the first `kept`.
    pub fn fit(&mut self, gpu: &Gpu, people: u32, kept: u32) -> Result<(), GpuError> {
        for (buffer, size) in self.0.iter_mut().zip(SIZES) {
            let old = buffer.fit(gpu, size * u64::from(people))?;
            if let Some(old) = old.filter(|_| kept > 0) {
                let mut batch = CommandBatch::new(gpu);
                batch.copy(&old, buffer, size * u64::from(kept));
                batch.submit()?;
            }
        }
        Ok(())
    }

    pub fn copy(&self, gpu: &Gpu, people: u32) -> Result<Self, GpuError> {
        let (mut copy, mut batch) = (Self::new(gpu), CommandBatch::new(gpu));
        copy.fit(gpu, people, 0)?;
        for ((from, to), size) in self.0.iter().zip(&copy.0).zip(SIZES) {
            batch.copy(&from.0, to, size * u64::from(people));
        }
        batch.submit().map(|()| copy)
    }

    pub fn write(&self, gpu: &Gpu, first: u32, bodies: &[PackedBody], walkers: &[PackedWalker]) {
        let parts = [bytemuck::cast_slice(bodies), bytemuck::cast_slice(walkers)];
        for ((buffer, size), bytes) in self.0.iter().zip(SIZES).zip(parts) {
            buffer.write(gpu, size * u64::from(first), bytes);
        }
    }

    /// The bytes of some people's bodies, and of their walkers.
    pub fn parts(&self, people: Range<u32>) -> [(&wgpu::Buffer, Range<u64>); 2] {
        let [first, end] = [people.start, people.end].map(u64::from);
        [0, 1].map(|part| (&self.0[part].0, SIZES[part] * first..SIZES[part] * end))
    }

    pub fn read(
        &self,
        batch: &mut CommandBatch,
        staging: &mut GrowableBuffer,
        people: Range<u32>,
        mut take: impl FnMut(&PackedBody, &PackedWalker),
    ) -> Result<(), GpuError> {
        for first in people.clone().step_by(MOST_READ as usize) {
            let some = self.parts(first..people.end.min(first + MOST_READ));
            batch.read(staging, some, |parts| {
                unpacked(parts).for_each(|(body, walker)| take(body, walker))
            })?;
        }
        Ok(())
    }
}

pub(super) fn unpacked(
    [bodies, walkers]: [&[u8]; 2],
) -> impl Iterator<Item = (&PackedBody, &PackedWalker)> {
    let bodies: &[PackedBody] = bytemuck::cast_slice(bodies);
    bodies.iter().zip(bytemuck::cast_slice(walkers))
}
