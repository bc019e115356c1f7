//! How people look at one moment, kept on the device so that they can be drawn from there.

use bytemuck::{Pod, Zeroable};

use super::device::{Gpu, GpuError};
use super::errand::Errand;
use super::shelf::Shelf;
use super::traits::Traits;
use crate::mesh::Frame;
use crate::scene::Point;
use crate::snapshot::Person;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Likeness {
    at: [f32; 2],
    velocity: [f32; 2],
    heading: [f32; 2],
    radius: f32,
    id: u32,
    state: u32,
}

impl Likeness {
    pub fn new(person: &Person, frame: Frame) -> Self {
        let traits = Traits {
            activity: person.activity,
            knows_of_closure: person.knows_of_closure,
            ..Traits::default()
        };
        Self {
            at: frame.local(person.position).into(),
            velocity: person.velocity,
            heading: person.heading,
            radius: person.radius,
            id: person.id,
            state: u32::from(person.level) << 16 | traits.bits(),
        }
    }

    fn person(&self, frame: Frame) -> Person {
        let traits = Traits::from_bits(self.state);
        Person {
            id: self.id,
            position: frame.world(glam::Vec2::from(self.at)),
            level: (self.state >> 16) as u16,
            velocity: self.velocity,
            heading: self.heading,
            radius: self.radius,
            activity: traits.activity,
            knows_of_closure: traits.knows_of_closure,
            ..Person::default()
        }
    }
}

/// How people look at one moment, in a buffer of the device that the run steps on. It never changes.
#[derive(Debug)]
pub struct GpuSnapshot {
    pub(super) gpu: Gpu,
    pub(super) shelf: Shelf,
    pub(super) count: u32,
    pub(super) frame: Frame,
}

impl GpuSnapshot {
    /// A storage buffer with nine words for each person, in no particular order.
    ///
    /// Seven are `f32`: the position from [`origin`](Self::origin), the velocity, the heading and the
    /// radius. Two are `u32`: the id, and some bits. The lowest two of these are 0 for
    /// walking, 1 for waiting and 2 for running, the next is set for those who know of a
    /// closure, and the upper 16 are the level.
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.shelf.0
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
        let bytes = 0..u64::from(self.count) * size_of::<Likeness>() as u64;
        self.gpu.guarded(|| {
            let mut tray = Shelf::readable(&self.gpu);
            Errand::new(&self.gpu).read(&mut tray, [(self.buffer(), bytes)], |[bytes]| {
                let likenesses: &[Likeness] = bytemuck::cast_slice(bytes);
                likenesses.iter().map(|it| it.person(self.frame)).collect()
            })
        })
    }
}
