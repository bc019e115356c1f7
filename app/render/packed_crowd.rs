//! A large crowd, sorted out once on the simulation's thread, so that no frame goes through it all.
//!
//! Its bystanders are packed as a run on the GPU packs its GPU snapshot, and the same shader places them.

use std::ops::RangeInclusive;

use crowdsketch_navcore::scene::Point;
use crowdsketch_navcore::{Activity, PersonInstance, Snapshot};

/// People. Fewer are placed as quickly by the host, and more overflow the buffers of some devices.
const SIZES: RangeInclusive<usize> = 20_000..=2_500_000;

pub struct PackedCrowd {
    /// The place that the instances are measured from.
    pub(super) origin: Point,
    pub(super) instances: Vec<PersonInstance>,
    /// The id of each of them, and their index in the snapshot.
    pub(super) bystanders: Vec<(u32, u32)>,
    /// The indices of the others, who are stuck or under orders.
    pub(super) standouts: Vec<u32>,
}

impl PackedCrowd {
    /// Gives nothing for a crowd that is better placed by the host, nor in a browser, whose WebGL has no compute shaders.
    pub fn of(snapshot: &Snapshot) -> Option<Self> {
        let people = Some(&snapshot.people)
            .filter(|it| SIZES.contains(&it.len()) && cfg!(not(target_family = "wasm")))?;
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
                    .push(PersonInstance::new(person, packed_crowd.origin));
                packed_crowd.bystanders.push((person.id, index));
            }
        }
        Some(packed_crowd)
    }
}
