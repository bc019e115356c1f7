//! The people who are on the device, and their step.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::batch::CommandBatch;
use super::beliefs::Beliefs;
use super::buffer::GrowableBuffer;
use super::device::{Gpu, GpuError};
use super::people_buffers::{PeopleBuffers, unpacked};
use super::snapshot::{GpuSnapshot, PersonInstance};
use super::status::Status;
use super::uniforms::{HEADER, LISTED, SENT, StepUniforms};
use super::world_buffers::{World, WorldBuffers};
use crate::behaviour::Population;
use crate::measure::Headcount;
use crate::mesh::{LocalFrame, NONE};
use crate::motion::{Body, Crowd, PackedBody, PackedWalker, Walker};
use crate::snapshot::{Activity, Person};

/// The most people that are read with a step on the chance that they were sent.
const MOST_EXPECTED: u32 = 1 << 16;

#[derive(Debug)]
pub(crate) struct GpuCrowd {
    gpu: Gpu,
    /// Made when it is first needed. A copy that failed is an error, until it is needed.
    buffers: Mutex<Option<Result<Buffers, GpuError>>>,
    /// The figures of those who are on the device.
    headcount: Headcount,
    /// The places that they and those who are on the host take up.
    slots: u32,
    /// More than the highest index of their groups.
    groups: u32,
    beliefs: Beliefs,
    /// About how many have been read back after a step of late.
    expected: u32,
}

/// The buffers of `shaders/buffers.wgsl`, and one to read them through.
#[derive(Debug)]
struct Buffers {
    uniforms: GrowableBuffer,
    people: PeopleBuffers,
    sorted: PeopleBuffers,
    counters: GrowableBuffer,
    work: GrowableBuffer,
    world: WorldBuffers,
    staging: GrowableBuffer,
}

/// What a step gives the host.
pub(crate) struct StepResult {
    /// The people whom the host now has, in no particular order.
    pub read_back: Crowd,
    /// How many stand in each triangle, if the step ended with a survey.
    pub tallies: Vec<u32>,
}

impl Buffers {
    fn new(gpu: &Gpu, people: PeopleBuffers) -> Self {
        let uniform = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Self {
            uniforms: GrowableBuffer::with_usage(gpu, uniform),
            people,
            sorted: PeopleBuffers::new(gpu),
            counters: GrowableBuffer::new(gpu),
            work: GrowableBuffer::new(gpu),
            world: WorldBuffers::new(gpu),
            staging: GrowableBuffer::readable(gpu),
        }
    }

    fn bind(
        &self,
        gpu: &Gpu,
        uniforms: &StepUniforms,
        work: &GrowableBuffer,
    ) -> Result<wgpu::BindGroup, GpuError> {
        self.uniforms.write(gpu, 0, bytemuck::bytes_of(uniforms));
        let ([bodies, walkers], [sorted_bodies, sorted_walkers]) = (&self.people.0, &self.sorted.0);
        let buffers = [
            &self.uniforms,
            bodies,
            walkers,
            sorted_bodies,
            sorted_walkers,
            &self.counters,
            work,
            &self.world.ground,
            &self.world.ways,
        ];
        Ok(gpu.kernels()?.bind(gpu.device(), buffers.map(|it| &it.0)))
    }

    fn encode_step<'a>(
        &self,
        gpu: &'a Gpu,
        uniforms: &StepUniforms,
        counters: u32,
    ) -> Result<CommandBatch<'a>, GpuError> {
        let (kernels, buffers) = (gpu.kernels()?, self.bind(gpu, uniforms, &self.work)?);
        let mut batch = CommandBatch::new(gpu);
        batch.clear(&self.counters, 0..words(counters));
        for (kernel, threads) in [
            (&kernels.count, uniforms.slots),
            (&kernels.allocate, uniforms.blocks()),
            (&kernels.list_ids, uniforms.slots),
            (&kernels.arrange, uniforms.slots),
            (&kernels.look, uniforms.people),
            (&kernels.walk, uniforms.people),
            (&kernels.read_back, uniforms.people),
        ] {
            batch.run(kernel, threads, &buffers, &self.uniforms)?;
        }
        Ok(batch)
    }

    /// Submits a batch, and reads back the people whom it sends, in the same read if they are no more than
    /// `expected`. Gives some words of the counters.
    fn collect(
        &mut self,
        mut batch: CommandBatch,
        expected: u32,
        counters: std::ops::Range<u32>,
        mut take: impl FnMut(&PackedBody, &PackedWalker),
    ) -> Result<Vec<u32>, GpuError> {
        let [bodies, walkers] = self.sorted.parts(0..expected);
        let header = (&self.counters.0, 0..words(HEADER));
        let more = (&self.counters.0, words(counters.start)..words(counters.end));
        let parts = [header, more, bodies, walkers];
        let look = |[header, more, bodies, walkers]: [&[u8]; 4]| {
            let header: &[u32] = bytemuck::cast_slice(header);
            #[cfg(test)]
            super::tests::note_coverage(header);
            let sent = header[SENT as usize];
            let first = unpacked([bodies, walkers]).take(sent as usize);
            first.for_each(|(body, walker)| take(body, walker));
            (sent, bytemuck::cast_slice(more).to_vec())
        };
        let (sent, more) = batch.read(&mut self.staging, parts, look)?;
        self.sorted
            .read(&mut batch, &mut self.staging, expected..sent, take)?;
        Ok(more)
    }
}

fn words(count: u32) -> u64 {
    4 * u64::from(count)
}

fn counted(status: Status) -> Headcount {
    Headcount {
        people: 1,
        stuck: u32::from(status.activity == Activity::Stuck),
        busy: u32::from(!status.is_at_an_end),
    }
}

impl GpuCrowd {
    /// Makes a crowd with nobody in it.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            buffers: Mutex::default(),
            headcount: Headcount::default(),
            slots: 0,
            groups: 0,
            beliefs: Beliefs::default(),
            expected: 0,
        }
    }

    pub fn headcount(&self) -> Headcount {
        self.headcount
    }

    fn lock(&self) -> MutexGuard<'_, Option<Result<Buffers, GpuError>>> {
        self.buffers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_buffers<T>(
        &self,
        work: impl FnOnce(&mut Buffers) -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        let (gpu, mut buffers) = (&self.gpu, self.lock());
        gpu.guarded(|| {
            let buffers =
                buffers.get_or_insert_with(|| Ok(Buffers::new(gpu, PeopleBuffers::new(gpu))));
            work(buffers.as_mut().map_err(|error| error.clone())?)
        })
    }

    /// Takes in the host's people, and moves everyone by a step.
    pub fn step(
        &mut self,
        world: World,
        people: &Population,
        status_of: impl Fn(&Body, &Walker) -> Status,
    ) -> Result<StepResult, GpuError> {
        let is_empty = self.headcount.people == 0;
        if is_empty {
            (self.slots, self.groups, self.beliefs) = Default::default();
        }
        let (bodies, walkers) = self.pack(people, status_of);
        let (gpu, mut headcount) = (&self.gpu, self.headcount);
        let mut read_back = Crowd::default();
        let tallies = self.with_buffers(|buffers| {
            let mut uniforms = buffers
                .world
                .update(gpu, world, &self.beliefs.words, is_empty)?;
            uniforms.slots = self.slots + bodies.len() as u32;
            uniforms.people = headcount.people;
            let [counters, work] = uniforms.lay_out(buffers.world.size, self.groups, world.surveys);
            buffers.people.fit(gpu, uniforms.slots, self.slots)?;
            buffers.sorted.fit(gpu, uniforms.people, 0)?;
            buffers.counters.fit(gpu, words(counters))?;
            buffers.work.fit(gpu, words(work))?;
            buffers.people.write(gpu, self.slots, &bodies, &walkers);
            let batch = buffers.encode_step(gpu, &uniforms, counters)?;
            let expected = (2 * self.expected + 256).min(uniforms.people);
            let tallies = uniforms.tallies_at.min(counters)..counters;
            buffers.collect(batch, expected, tallies, |body, walker| {
                read_back.push_packed(body, walker);
                headcount -= counted(Status::from_bits(walker.status));
            })
        })?;
        (self.slots, self.headcount) = (self.headcount.people, headcount);
        self.expected = (read_back.len() as u32).clamp(self.expected * 7 / 8, MOST_EXPECTED);
        Ok(StepResult { read_back, tallies })
    }

    /// Packs the host's people for the device, and adds them to the headcount.
    fn pack(
        &mut self,
        people: &Population,
        status_of: impl Fn(&Body, &Walker) -> Status,
    ) -> (Vec<PackedBody>, Vec<PackedWalker>) {
        let pack = |(body, walker): (&Body, &Walker)| {
            let status = status_of(body, walker);
            let belief = self.beliefs.place_of(&people.state(walker).belief);
            self.headcount += counted(status);
            if walker.group != NONE {
                self.groups = self.groups.max(walker.group + 1);
            }
            let packed = PackedWalker::new(walker, belief, status.bits());
            (PackedBody::new(body, walker), packed)
        };
        people.crowd.iter().map(pack).unzip()
    }

    /// Adds copies of them all to a crowd.
    pub fn read_into(&self, crowd: &mut Crowd) -> Result<(), GpuError> {
        if self.headcount.people == 0 {
            return Ok(());
        }
        self.with_buffers(|buffers| {
            let take = |body: &PackedBody, walker: &_| {
                if !body.is_on_host() {
                    crowd.push_packed(body, walker);
                }
            };
            let batch = &mut CommandBatch::new(&self.gpu);
            (buffers.people).read(batch, &mut buffers.staging, 0..self.slots, take)
        })
    }

    /// Moves everyone on the device into the host's crowd.
    pub fn move_into(&mut self, crowd: &mut Crowd) -> Result<(), GpuError> {
        self.read_into(crowd)?;
        self.headcount = Headcount::default();
        Ok(())
    }

    /// A GPU snapshot of some of the host's people and of all these, but for the notable, who are copied to a crowd.
    /// `levels` are listed from the lowest up.
    pub fn snapshot(
        &self,
        hosted: &[Person],
        frame: LocalFrame,
        levels: &[usize],
        notable: &mut Crowd,
    ) -> Result<GpuSnapshot, GpuError> {
        let gpu = &self.gpu;
        let origin = frame.world(glam::Vec2::ZERO);
        let hosted = Vec::from_iter(hosted.iter().map(|it| PersonInstance::new(it, origin)));
        let count = hosted.len() as u32 + self.headcount.people;
        let notable_before = notable.len() as u32;
        let mut counters = vec![0; HEADER as usize];
        counters[LISTED as usize] = hosted.len() as u32;
        counters.extend(levels.iter().map(|&it| it as u32));
        let buffer = self.with_buffers(|buffers| {
            let mut buffer = GrowableBuffer::new(gpu);
            buffer.fit(gpu, u64::from(count) * size_of::<PersonInstance>() as u64)?;
            buffer.write(gpu, 0, bytemuck::cast_slice(&hosted));
            buffers.sorted.fit(gpu, self.headcount.people, 0)?;
            buffers.counters.fit(gpu, words(counters.len() as u32))?;
            buffers
                .counters
                .write(gpu, 0, bytemuck::cast_slice(&counters));
            let slots = self.slots * u32::from(self.headcount.people > 0);
            let uniforms = StepUniforms {
                slots,
                ..StepUniforms::default()
            };
            let (bound, kernels) = (buffers.bind(gpu, &uniforms, &buffer)?, gpu.kernels()?);
            let mut batch = CommandBatch::new(gpu);
            batch.run(&kernels.write_snapshot, slots, &bound, &buffers.uniforms)?;
            let expected = self.headcount.people.min(1024);
            let take = |body: &_, walker: &_| notable.push_packed(body, walker);
            buffers.collect(batch, expected, 0..0, take).map(|_| buffer)
        })?;
        Ok(GpuSnapshot {
            gpu: gpu.clone(),
            buffer,
            count: count - (notable.len() as u32 - notable_before),
            frame,
        })
    }
}

/// The copy is made on the device.
impl Clone for GpuCrowd {
    fn clone(&self) -> Self {
        let gpu = &self.gpu;
        let copy =
            |buffers: &mut Buffers| Ok(Buffers::new(gpu, buffers.people.copy(gpu, self.slots)?));
        Self {
            gpu: gpu.clone(),
            buffers: Mutex::new((self.headcount.people > 0).then(|| self.with_buffers(copy))),
            beliefs: self.beliefs.clone(),
            ..*self
        }
    }
}
