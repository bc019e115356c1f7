//! A large crowd, sorted out once on the simulation's thread, so that no frame goes through it all.
//!
//! Its bystanders are packed as a run on the GPU packs its GPU snapshot, and the same shader places them.

use std::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};
use crowdsketch_navcore::scene::Point;
use crowdsketch_navcore::{Activity, Person, Snapshot};
use glam::DVec2;

/// People. Fewer are placed as quickly by the host, and more overflow the buffers of some devices.
const SIZES: RangeInclusive<usize> = 20_000..=2_500_000;

/// As in `gpu/cull.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct PersonInstance {
    at: [f32; 2],
    velocity: [f32; 2],
    heading: [f32; 2],
    radius: f32,
    id: u32,
    state: u32,
}

pub struct PackedCrowd {
    /// The place that the likenesses are measured from.
    pub(super) origin: Point,
    pub(super) instances: Vec<PersonInstance>,
    /// The id of each of them, and their index in the snapshot.
    pub(super) bystanders: Vec<(u32, u32)>,
    /// The indices of the others, who are stuck or under orders.
    pub(super) standouts: Vec<u32>,
}

impl PackedCrowd {
    /// Nothing for a crowd that is better placed by the host.
    pub fn of(snapshot: &Snapshot) -> Option<Self> {
        let people = Some(&snapshot.people).filter(|it| SIZES.contains(&it.len()))?;
        let mut packed_crowd = Self {
            origin: people[0].position,
            instances: Vec::with_capacity(people.len()),
            bystanders: Vec::with_capacity(people.len()),
            standouts: Vec::new(),
        };
        for (index, person) in (0..).zip(people) {
            let is_ordered = person.group.is_some() || person.trigger.is_some();
            if is_ordered || person.activity == Activity::Stuck {
                packed_crowd.standouts.push(index);
            } else {
                packed_crowd
                    .instances
                    .push(likeness(person, packed_crowd.origin));
                packed_crowd.bystanders.push((person.id, index));
            }
        }
        Some(packed_crowd)
    }
}

fn likeness(person: &Person, origin: Point) -> PersonInstance {
    let pose = match person.activity {
        Activity::Waiting => 1,
        Activity::Running => 2,
        _ => 0,
    };
    PersonInstance {
        at: (DVec2::from(person.position) - DVec2::from(origin))
            .as_vec2()
            .into(),
        velocity: person.velocity,
        heading: person.heading,
        radius: person.radius,
        id: person.id,
        state: u32::from(person.level) << 16 | pose,
    }
}
