//! The people who are on the device, and their step.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::atlas::{Atlas, World};
use super::beliefs::Beliefs;
use super::brief::{Brief, HEADER};
use super::device::{Gpu, GpuError};
use super::errand::Errand;
use super::portrait::{GpuSnapshot, Likeness};
use super::roster::{Roster, unpacked};
use super::shelf::Shelf;
use super::traits::Traits;
use crate::crowd::{Body, Crowd, PackedBody, PackedWalker, Walker};
use crate::measure::Headcount;
use crate::mesh::{Frame, NONE};
use crate::plan::Population;
use crate::snapshot::{Activity, Person};

/// The most people that are read with a step on the chance that they were lent.
const MOST_EXPECTED: u32 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Residents {
    gpu: Gpu,
    /// Made when it is first needed. A copy that failed is an error, until it is needed.
    store: Mutex<Option<Result<Store, GpuError>>>,
    /// Of those who are not lent to the host.
    headcount: Headcount,
    /// The places that they and those who are lent take up.
    slots: u32,
    /// More than the highest index of their groups.
    groups: u32,
    beliefs: Beliefs,
    /// About how many have been lent after a step of late.
    expected: u32,
}

/// The buffers of `shaders/buffers.wgsl`, and one to read them through.
#[derive(Debug)]
struct Store {
    brief: Shelf,
    people: Roster,
    sorted: Roster,
    ledger: Shelf,
    work: Shelf,
    atlas: Atlas,
    tray: Shelf,
}

/// What a step gives the host.
pub(crate) struct Report {
    /// In no particular order.
    pub lent: Crowd,
    /// How many stand in each triangle, if the step ended with a survey.
    pub tallies: Vec<u32>,
}

impl Store {
    fn new(gpu: &Gpu, people: Roster) -> Self {
        let uniform = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Self {
            brief: Shelf::with_usage(gpu, uniform),
            people,
            sorted: Roster::new(gpu),
            ledger: Shelf::new(gpu),
            work: Shelf::new(gpu),
            atlas: Atlas::new(gpu),
            tray: Shelf::readable(gpu),
        }
    }

    fn bind(&self, gpu: &Gpu, brief: &Brief, work: &Shelf) -> Result<wgpu::BindGroup, GpuError> {
        self.brief.write(gpu, 0, bytemuck::bytes_of(brief));
        let ([bodies, walkers], [sorted_bodies, sorted_walkers]) = (&self.people.0, &self.sorted.0);
        let shelves = [
            &self.brief,
            bodies,
            walkers,
            sorted_bodies,
            sorted_walkers,
            &self.ledger,
            work,
            &self.atlas.ground,
            &self.atlas.ways,
        ];
        Ok(gpu.kernels()?.bind(gpu.device(), shelves.map(|it| &it.0)))
    }

    fn encode_step<'a>(
        &self,
        gpu: &'a Gpu,
        brief: &Brief,
        ledger: u32,
    ) -> Result<Errand<'a>, GpuError> {
        let (kernels, buffers) = (gpu.kernels()?, self.bind(gpu, brief, &self.work)?);
        let mut errand = Errand::new(gpu);
        errand.clear(&self.ledger, 0..words(ledger));
        for (kernel, threads) in [
            (&kernels.count, brief.slots),
            (&kernels.allot, brief.blocks()),
            (&kernels.enrol, brief.slots),
            (&kernels.arrange, brief.slots),
            (&kernels.look, brief.people),
            (&kernels.walk, brief.people),
            (&kernels.lend, brief.people),
        ] {
            errand.run(kernel, threads, (&buffers, &self.brief))?;
        }
        Ok(errand)
    }

    /// Does an errand, and takes those whom it sends, in the same read if they are no more than
    /// `expected`. Gives some words of the ledger.
    fn collect(
        &mut self,
        mut errand: Errand,
        expected: u32,
        ledger: std::ops::Range<u32>,
        mut take: impl FnMut(&PackedBody, &PackedWalker),
    ) -> Result<Vec<u32>, GpuError> {
        let [bodies, walkers] = self.sorted.parts(0..expected);
        let header = (&self.ledger.0, 0..words(HEADER));
        let more = (&self.ledger.0, words(ledger.start)..words(ledger.end));
        let parts = [header, more, bodies, walkers];
        let (sent, more) =
            errand.read(&mut self.tray, parts, |[header, more, bodies, walkers]| {
                let sent = bytemuck::cast_slice::<u8, u32>(header)[0];
                let first = unpacked([bodies, walkers]).take(sent as usize);
                first.for_each(|(body, walker)| take(body, walker));
                (sent, bytemuck::cast_slice(more).to_vec())
            })?;
        self.sorted
            .read(&mut errand, &mut self.tray, expected..sent, take)?;
        Ok(more)
    }
}

fn words(count: u32) -> u64 {
    4 * u64::from(count)
}

fn counted(traits: Traits) -> Headcount {
    Headcount {
        people: 1,
        stuck: u32::from(traits.activity == Activity::Stuck),
        busy: u32::from(!traits.is_at_an_end),
    }
}

impl Residents {
    /// Nobody yet.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            store: Mutex::default(),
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

    fn lock(&self) -> MutexGuard<'_, Option<Result<Store, GpuError>>> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_store<T>(
        &self,
        work: impl FnOnce(&mut Store) -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        let (gpu, mut store) = (&self.gpu, self.lock());
        gpu.guarded(|| {
            let store = store.get_or_insert_with(|| Ok(Store::new(gpu, Roster::new(gpu))));
            work(store.as_mut().map_err(|error| error.clone())?)
        })
    }

    /// Takes in the host's people, and moves everyone by a step.
    pub fn step(
        &mut self,
        world: World,
        people: &Population,
        traits_of: impl Fn(&Body, &Walker) -> Traits,
    ) -> Result<Report, GpuError> {
        let is_empty = self.headcount.people == 0;
        if is_empty {
            (self.slots, self.groups, self.beliefs) = Default::default();
        }
        let (bodies, walkers) = self.pack(people, traits_of);
        let (gpu, mut headcount) = (&self.gpu, self.headcount);
        let mut lent = Crowd::default();
        let tallies = self.with_store(|store| {
            let mut brief = store
                .atlas
                .update(gpu, world, (&self.beliefs.heap, is_empty))?;
            (brief.slots, brief.people) = (self.slots + bodies.len() as u32, headcount.people);
            let [ledger, work] = brief.lay_out(store.atlas.size, self.groups, world.surveys);
            store.people.fit(gpu, brief.slots, self.slots)?;
            store.sorted.fit(gpu, brief.people, 0)?;
            store.ledger.fit(gpu, words(ledger))?;
            store.work.fit(gpu, words(work))?;
            store.people.write(gpu, self.slots, &bodies, &walkers);
            let errand = store.encode_step(gpu, &brief, ledger)?;
            let expected = (2 * self.expected + 256).min(brief.people);
            let tallies = brief.tallies_at.min(ledger)..ledger;
            store.collect(errand, expected, tallies, |body, walker| {
                lent.push_packed(body, walker);
                headcount -= counted(Traits::from_bits(walker.traits));
            })
        })?;
        (self.slots, self.headcount) = (self.headcount.people, headcount);
        self.expected = (lent.len() as u32).clamp(self.expected * 7 / 8, MOST_EXPECTED);
        Ok(Report { lent, tallies })
    }

    /// Counts them in, too.
    fn pack(
        &mut self,
        people: &Population,
        traits_of: impl Fn(&Body, &Walker) -> Traits,
    ) -> (Vec<PackedBody>, Vec<PackedWalker>) {
        let pack = |(body, walker): (&Body, &Walker)| {
            let traits = traits_of(body, walker);
            let belief = self.beliefs.place_of(&people.agenda(walker).belief);
            self.headcount += counted(traits);
            if walker.group != NONE {
                self.groups = self.groups.max(walker.group + 1);
            }
            let packed = PackedWalker::new(walker, belief, traits.bits());
            (PackedBody::new(body, walker), packed)
        };
        people.crowd.iter().map(pack).unzip()
    }

    /// Adds copies of them all to a crowd.
    pub fn read_into(&self, crowd: &mut Crowd) -> Result<(), GpuError> {
        if self.headcount.people == 0 {
            return Ok(());
        }
        self.with_store(|Store { people, tray, .. }| {
            let everyone = 0..self.slots;
            people.read(
                &mut Errand::new(&self.gpu),
                tray,
                everyone,
                |body, walker| {
                    if !body.is_lent() {
                        crowd.push_packed(body, walker);
                    }
                },
            )
        })
    }

    /// Lends them all to the host.
    pub fn move_into(&mut self, crowd: &mut Crowd) -> Result<(), GpuError> {
        self.read_into(crowd)?;
        self.headcount = Headcount::default();
        Ok(())
    }

    /// A portrait of some of the host's people and of all these, but for the notable, who are copied to a crowd.
    /// `levels` are listed from the lowest up.
    pub fn portray(
        &self,
        hosted: &[Person],
        (frame, levels): (Frame, &[usize]),
        notable: &mut Crowd,
    ) -> Result<GpuSnapshot, GpuError> {
        let gpu = &self.gpu;
        let hosted: Vec<Likeness> = hosted.iter().map(|it| Likeness::new(it, frame)).collect();
        let count = hosted.len() as u32 + self.headcount.people;
        let notable_before = notable.len() as u32;
        let header = [0, hosted.len() as u32, 0, 0].into_iter();
        let ledger: Vec<u32> = header.chain(levels.iter().map(|&it| it as u32)).collect();
        let shelf = self.with_store(|store| {
            let mut shelf = Shelf::new(gpu);
            shelf.fit(gpu, u64::from(count) * size_of::<Likeness>() as u64)?;
            shelf.write(gpu, 0, bytemuck::cast_slice(&hosted));
            store.sorted.fit(gpu, self.headcount.people, 0)?;
            store.ledger.fit(gpu, words(ledger.len() as u32))?;
            store.ledger.write(gpu, 0, bytemuck::cast_slice(&ledger));
            let brief = Brief {
                slots: if self.headcount.people == 0 {
                    0
                } else {
                    self.slots
                },
                ..Brief::default()
            };
            let (buffers, mut errand) = (store.bind(gpu, &brief, &shelf)?, Errand::new(gpu));
            errand.run(
                &gpu.kernels()?.portray,
                brief.slots,
                (&buffers, &store.brief),
            )?;
            let expected = self.headcount.people.min(1024);
            let take = |body: &_, walker: &_| notable.push_packed(body, walker);
            store.collect(errand, expected, 0..0, take).map(|_| shelf)
        })?;
        Ok(GpuSnapshot {
            gpu: gpu.clone(),
            shelf,
            count: count - (notable.len() as u32 - notable_before),
            frame,
        })
    }
}

/// The copy is made on the device.
impl Clone for Residents {
    fn clone(&self) -> Self {
        let gpu = &self.gpu;
        let copy = |store: &mut Store| Ok(Store::new(gpu, store.people.copy(gpu, self.slots)?));
        Self {
            gpu: gpu.clone(),
            store: Mutex::new((self.headcount.people > 0).then(|| self.with_store(copy))),
            beliefs: self.beliefs.clone(),
            ..*self
        }
    }
}
