//! How people look at one moment, kept on the device so that they can be drawn from there.

use bytemuck::{Pod, Zeroable};

use super::batch::CommandBatch;
use super::buffer::GrowableBuffer;
use super::device::{Gpu, GpuError};
use super::status::Status;
use crate::mesh::LocalFrame;
use crate::scene::Point;
use crate::snapshot::Person;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct PersonInstance {
    at: [f32; 2],
    velocity: [f32; 2],
    heading: [f32; 2],
    radius: f32,
    id: u32,
    state: u32,
}

impl PersonInstance {
    pub fn new(person: &Person, frame: LocalFrame) -> Self {
        let status = Status {
            activity: person.activity,
            knows_of_closure: person.knows_of_closure,
            ..Status::default()
        };
        Self {
            at: frame.local(person.position).into(),
            velocity: person.velocity,
            heading: person.heading,
            radius: person.radius,
            id: person.id,
            state: u32::from(person.level) << 16 | status.bits(),
        }
    }

    fn person(&self, frame: LocalFrame) -> Person {
        let status = Status::from_bits(self.state);
        Person {
            id: self.id,
            position: frame.world(glam::Vec2::from(self.at)),
            level: (self.state >> 16) as u16,
            velocity: self.velocity,
            heading: self.heading,
            radius: self.radius,
            activity: status.activity,
            knows_of_closure: status.knows_of_closure,
            ..Person::default()
        }
    }
}

/// How people look at one moment, in a buffer of the device that the run steps on. It never changes.
#[derive(Debug)]
pub struct GpuSnapshot {
    pub(super) gpu: Gpu,
    pub(super) buffer: GrowableBuffer,
    pub(super) count: u32,
    pub(super) frame: LocalFrame,
}

impl GpuSnapshot {
    /// A storage buffer with nine words for each person, in no particular order.
    ///
    /// Seven are `f32`: the position from [`origin`](Self::origin), the velocity, the heading and the
    /// radius. Two are `u32`: the id, and some bits. The lowest two of these are 0 for
    /// walking, 1 for waiting and 2 for running, the next is set for those who know of a
    /// closure, and the upper 16 are the level.
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer.0
    }

    /// The device that holds the buffer.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// How many people it holds.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The point of the scene from which the buffer's positions are measured.
    pub fn origin(&self) -> Point {
        self.frame.world(glam::Vec2::ZERO)
    }

    /// Reads them from the device.
    pub fn people(&self) -> Result<Vec<Person>, GpuError> {
        let bytes = 0..u64::from(self.count) * size_of::<PersonInstance>() as u64;
        self.gpu.guarded(|| {
            let mut staging = GrowableBuffer::readable(&self.gpu);
            CommandBatch::new(&self.gpu).read(&mut staging, [(self.buffer(), bytes)], |[bytes]| {
                let instances: &[PersonInstance] = bytemuck::cast_slice(bytes);
                instances.iter().map(|it| it.person(self.frame)).collect()
            })
        })
    }
}
