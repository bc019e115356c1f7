//! What the benchmark needs to see inside a run. None of it is promised.

use fearless_simd::Level;

use crate::Simulation;

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet {
    pub name: &'static str,
    level: Level,
}

/// From the plainest to the one that a run chooses.
pub fn instruction_sets() -> Vec<InstructionSet> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let sets = [
        ("SSE2", best.as_sse2().map(Level::Sse2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let sets = [("baseline", Some(Level::baseline())), ("best", Some(best))];
    sets.into_iter()
        .filter_map(|(name, level)| {
            Some(InstructionSet {
                name,
                level: level?,
            })
        })
        .collect()
}

pub fn use_instruction_set(simulation: &mut Simulation, set: InstructionSet) {
    simulation.level = set.level;
}

/// A step, which tells as each of its phases ends.
pub fn step_in_phases(simulation: &mut Simulation, ended: impl FnMut(&'static str)) {
    simulation.step_in_phases(ended);
}
