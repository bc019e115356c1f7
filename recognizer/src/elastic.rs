//! Distances between two pictures: a quick rigid one, and one that lets each part move a little.

use crate::picture::{CELLS, FIRST, Layer, Picture, ROW, SIDE};

/// The cells that hold an image.
const IMAGE: std::ops::Range<usize> = FIRST..FIRST + SIDE * ROW;
/// How much more one badly matched part counts than the same mismatch spread thinly.
const PEAK: f32 = 1.8 * (SIDE * SIDE) as f32;

/// The sum of squared differences.
pub(crate) fn rigid(a: &Picture, b: &Picture) -> f32 {
    let mut sums = [0.0; ROW];
    for (a, b) in a.layers.iter().zip(&*b.layers) {
        let rows = |layer| <[f32]>::as_chunks::<ROW>(layer).0;
        for (a, b) in rows(&a[IMAGE]).iter().zip(rows(&b[IMAGE])) {
            for ((sum, a), b) in sums.iter_mut().zip(a).zip(b) {
                *sum += (a - b) * (a - b);
            }
        }
    }
    sums.iter().sum()
}

/// Matches each patch of 3 by 3 cells in either picture with the most similar within a cell of it in the other.
pub(crate) fn elastic(a: &Picture, b: &Picture) -> f32 {
    /// Cells in the image and in a row on either side.
    const BAND: usize = (SIDE + 2) * ROW;
    const START: usize = FIRST - ROW;
    let (mut best_a, mut best_b) = ([f32::MAX; CELLS], [f32::MAX; CELLS]);
    for row in [START - ROW, START, START + ROW] {
        for shifted in [row - 1, row, row + 1] {
            let mut misses = [0.0; CELLS];
            for (a, b) in a.layers.iter().zip(&*b.layers) {
                let pairs = a[START..][..BAND].iter().zip(&b[shifted..][..BAND]);
                for (miss, (a, b)) in misses[START..][..BAND].iter_mut().zip(pairs) {
                    *miss += (a - b) * (a - b);
                }
            }
            let patches = blurred(&blurred(&misses, 1), ROW);
            for (best, from) in [(&mut best_a, START), (&mut best_b, shifted)] {
                for (best, &patch) in best[from..][..BAND]
                    .iter_mut()
                    .zip(&patches[START..][..BAND])
                {
                    *best = if patch < *best { patch } else { *best };
                }
            }
        }
    }
    let (a, b) = (total(&best_a), total(&best_b));
    // A part that only one picture has shows mostly from that picture's side.
    0.8 * a.max(b) + 0.2 * a.min(b)
}

/// Mixes each cell with those `step` before and after it.
fn blurred(cells: &Layer, step: usize) -> Layer {
    let mut mixed = [0.0; CELLS];
    let neighbours = cells.iter().zip(&cells[step..]).zip(&cells[2 * step..]);
    for (mixed, ((before, here), after)) in mixed[step..].iter_mut().zip(neighbours) {
        *mixed = 0.5 * here + 0.25 * (before + after);
    }
    mixed
}

fn total(misses: &Layer) -> f32 {
    let mut sums = [0.0; ROW];
    for row in misses[IMAGE].as_chunks::<ROW>().0 {
        for (sum, miss) in sums.iter_mut().zip(row) {
            *sum += miss * (1.0 + PEAK * miss);
        }
    }
    sums[..SIDE].iter().sum()
}
