//! The limits that scenes and plans share. `docs/limits.md` lists all there are.

use glam::DVec2;

/// In a scene, and in any one list of a file.
pub(crate) const MOST_ELEMENTS: usize = 500_000;
/// Corners and listed people, in a scene with all its variants.
pub(crate) const MOST_POINTS: usize = 5_000_000;
pub(crate) const MOST_LEVELS: usize = 1000;
/// Each crossing becomes a corner, so a few thousand lines could make a mesh of many millions.
const MOST_CROSSINGS: f64 = 500_000.0;

/// Straight lines, each with its level and with whatever it is a part of.
pub(crate) struct Tangle<T>(Vec<([DVec2; 2], usize, T)>);

impl<T: Copy + Ord> Tangle<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn add<P: Copy + Into<DVec2>>(&mut self, line: &[P], level: usize, owner: T) {
        let ends = line.windows(2).map(|pair| [pair[0].into(), pair[1].into()]);
        self.0.extend(ends.map(|ends| (ends, level, owner)));
    }

    /// If they cross too often: whose lines do so most, and the rest of a sentence about those.
    ///
    /// Counting every crossing is the very work that is to be avoided, so this tries a sample of
    /// the pairs, which is right to within about a tenth.
    pub fn past_limit(&self) -> Option<(T, String)> {
        /// Crossings that the sample holds at the limit.
        const HITS_AT_LIMIT: f64 = 200.0;
        /// The fewest crossings in the sample that prove anything.
        const FEWEST_HITS: f64 = 30.0;
        const MOST_TRIED: f64 = 4e6;
        /// Fractions of 2^64 whose multiples fill a square evenly.
        const STRIDES: [u64; 2] = [0xC13F_A9A9_02A6_328F, 0x91E1_0DA5_C79E_7B1D];
        let count = self.0.len() as f64;
        let pairs = count * count / 2.0;
        if pairs <= MOST_CROSSINGS {
            return None;
        }
        let tried = (pairs * HITS_AT_LIMIT / MOST_CROSSINGS).min(MOST_TRIED);
        let pick = |turn: u64, stride: u64| {
            let index = (u128::from(turn.wrapping_mul(stride)) * self.0.len() as u128) >> 64;
            &self.0[index as usize]
        };
        let mut owners: Vec<T> = (0..tried as u64)
            .map(|turn| STRIDES.map(|stride| pick(turn, stride)))
            .filter(|[a, b]| a.1 == b.1 && straddles(a.0, b.0) && straddles(b.0, a.0))
            .map(|[a, _]| a.2)
            .collect();
        let hits = owners.len() as f64;
        if hits < FEWEST_HITS || pairs * hits / tried <= MOST_CROSSINGS {
            return None;
        }
        owners.sort_unstable();
        let worst = owners.chunk_by(T::eq).max_by_key(|same| same.len())?[0];
        let about = (pairs * hits / tried / 1e5).ceil() * 1e5;
        let fault = format!(
            "lines cross about {about} times, past the limit of {MOST_CROSSINGS}. \
             Remove scribbles and hatching."
        );
        Some((worst, fault))
    }
}

/// Whether the ends lie on both sides of the line.
fn straddles(ends: [DVec2; 2], [from, to]: [DVec2; 2]) -> bool {
    let [first, last] = ends.map(|end| (to - from).perp_dot(end - from));
    first * last < 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// So many lines each way. Those that run north are on `level`.
    fn grid(count: usize, level: usize) -> Option<(u8, String)> {
        let mut tangle = Tangle::new();
        for at in (1..=count).map(|at| at as f64) {
            tangle.add(&[[0.0, at], [1e5, at]], 0, 0);
            tangle.add(&[[at, 0.0], [at, 1e5]], level, 0);
        }
        tangle.past_limit()
    }

    #[test]
    fn crossings_are_estimated_closely_and_only_within_a_level() {
        assert_eq!(grid(640, 0), None);
        assert!(grid(780, 0).is_some());
        assert_eq!(grid(5000, 1), None);
    }
}
