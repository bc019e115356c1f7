//! Bodies and walkers in a pair of buffers, and their way to and from the host.

use std::ops::Range;

use super::device::{Gpu, GpuError};
use super::errand::Errand;
use super::shelf::Shelf;
use crate::crowd::{PackedBody, PackedWalker};

const SIZES: [u64; 2] = [
    size_of::<PackedBody>() as u64,
    size_of::<PackedWalker>() as u64,
];
/// The most people that are read at a time.
const A_TRAYFUL: u32 = 1 << 17;

#[derive(Debug)]
pub(super) struct Roster(pub [Shelf; 2]);

impl Roster {
    pub fn new(gpu: &Gpu) -> Self {
        Self([Shelf::new(gpu), Shelf::new(gpu)])
    }

    /// Makes room for so many, and keeps the first `kept`.
    pub fn fit(&mut self, gpu: &Gpu, people: u32, kept: u32) -> Result<(), GpuError> {
        for (shelf, size) in self.0.iter_mut().zip(SIZES) {
            let old = shelf.fit(gpu, size * u64::from(people))?;
            if let Some(old) = old.filter(|_| kept > 0) {
                let mut errand = Errand::new(gpu);
                errand.copy(&old, shelf, size * u64::from(kept));
                errand.submit()?;
            }
        }
        Ok(())
    }

    pub fn copy(&self, gpu: &Gpu, people: u32) -> Result<Self, GpuError> {
        let (mut copy, mut errand) = (Self::new(gpu), Errand::new(gpu));
        copy.fit(gpu, people, 0)?;
        for ((from, to), size) in self.0.iter().zip(&copy.0).zip(SIZES) {
            errand.copy(&from.0, to, size * u64::from(people));
        }
        errand.submit().map(|()| copy)
    }

    pub fn write(&self, gpu: &Gpu, first: u32, bodies: &[PackedBody], walkers: &[PackedWalker]) {
        let parts = [bytemuck::cast_slice(bodies), bytemuck::cast_slice(walkers)];
        for ((shelf, size), bytes) in self.0.iter().zip(SIZES).zip(parts) {
            shelf.write(gpu, size * u64::from(first), bytes);
        }
    }

    /// The bytes of some people's bodies, and of their walkers.
    pub fn parts(&self, people: Range<u32>) -> [(&wgpu::Buffer, Range<u64>); 2] {
        let [first, end] = [people.start, people.end].map(u64::from);
        [0, 1].map(|part| (&self.0[part].0, SIZES[part] * first..SIZES[part] * end))
    }

    pub fn read(
        &self,
        errand: &mut Errand,
        tray: &mut Shelf,
        people: Range<u32>,
        mut take: impl FnMut(&PackedBody, &PackedWalker),
    ) -> Result<(), GpuError> {
        for first in people.clone().step_by(A_TRAYFUL as usize) {
            let some = self.parts(first..people.end.min(first + A_TRAYFUL));
            errand.read(tray, some, |parts| {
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
