//! How people look at one moment, kept on the device so that they can be drawn from there.

use super::batch::CommandBatch;
use super::buffer::GrowableBuffer;
use super::device::{Gpu, GpuError};
use super::status::Status;
use crate::mesh::LocalFrame;
use crate::scene::Point;
use crate::snapshot::Person;
use crate::wgsl::{Wgsl, constant};

crate::wgsl::shared_struct! {
    /// One person in the buffer of a [`GpuSnapshot`].
    pub struct PersonInstance {
        /// Metres from the origin.
        pub at: [f32; 2],
        /// Metres a second.
        pub velocity: [f32; 2],
        /// The direction that they face, of length 1.
        pub heading: [f32; 2],
        /// Metres.
        pub radius: f32,
        /// The person's id.
        pub id: u32,
        /// The lowest two bits are 0 for walking, 1 for waiting, 2 for running and 3 for stuck. The
        /// next is set for those who know of a closure, and the upper 16 are the level.
        pub state: u32,
    }
}

impl PersonInstance {
    /// Packs a person, whose position is then measured from `origin`.
    pub fn new(person: &Person, origin: Point) -> Self {
        let status = Status {
            activity: person.activity,
            knows_of_closure: person.knows_of_closure,
            ..Status::default()
        };
        Self {
            at: [0, 1].map(|axis| (person.position[axis] - origin[axis]) as f32),
            velocity: person.velocity,
            heading: person.heading,
            radius: person.radius,
            id: person.id,
            state: u32::from(person.level) << 16 | status.bits(),
        }
    }

    /// Declares the struct `PersonInstance` in WGSL. Its pairs are of the type `array<f32, 2>`.
    pub fn wgsl() -> String {
        Self::declaration()
    }

    /// Declares in WGSL how many words it has, and at which of them each field begins.
    pub(super) fn offsets() -> String {
        let fields = Self::FIELDS.iter().map(|it| (it.0.to_uppercase(), it.2));
        let all = fields.chain([("WORDS".into(), size_of::<Self>())]);
        all.map(|(name, bytes)| constant(&format!("INSTANCE_{name}"), bytes as u32 / 4))
            .collect()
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
    /// A storage buffer with a [`PersonInstance`] for each person, in no particular order.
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
