//! The sets of vector instructions that a step can use.

use fearless_simd::Level;

/// A set of vector instructions that this processor has. All of them give the same run, to the bit.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet {
    /// What its maker calls it.
    pub name: &'static str,
    pub(crate) level: Level,
}

impl InstructionSet {
    /// Lists them from the plainest to the one that a run chooses by itself.
    pub fn available() -> Vec<Self> {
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
        let set = |(name, level): (_, Option<_>)| level.map(|level| Self { name, level });
        sets.into_iter().filter_map(set).collect()
    }
}
