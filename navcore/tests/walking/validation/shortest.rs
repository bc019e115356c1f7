//! The exact shortest way among blocks, on a visibility graph that knows nothing of the mesh.

use glam::DVec2;

use crate::audit::{Segment, crossing, distance_to, sides};
use crate::plans::rectangle;

/// Metres kept from every block.
const GAP: f64 = 0.3;
/// Straight pieces that stand for each rounded corner.
const ARC_PIECES: usize = 4;

/// Metres from `start` to the nearest point of the line that runs north at `x`.
pub fn way(blocks: &[[f64; 4]], start: DVec2, x: f64, [low, high]: [f64; 2]) -> f64 {
    let rings: Vec<_> = blocks.iter().copied().map(rectangle).collect();
    let walls: Vec<Segment> = rings.iter().flat_map(|ring| sides(ring)).collect();
    let is_clear = |path: Segment| {
        walls
            .iter()
            .all(|&wall| crossing(path, wall).is_none() && distance_to(path, wall[0]) > 0.98 * GAP)
    };
    let mut points = vec![start];
    for (corner, &at) in rings.iter().flat_map(|ring| ring.iter().enumerate()) {
        points.extend((0..=ARC_PIECES).map(|piece| {
            let angle = std::f64::consts::FRAC_PI_2
                * (2.0 + corner as f64 + piece as f64 / ARC_PIECES as f64);
            DVec2::from(at) + GAP * DVec2::new(libm::cos(angle), libm::sin(angle))
        }));
    }
    let mut open: Vec<(DVec2, f64)> = points
        .into_iter()
        .map(|point| (point, f64::INFINITY))
        .collect();
    open[0].1 = 0.0;
    let end = |from: DVec2| DVec2::new(x, from.y.clamp(low, high));
    let estimate = |&(point, walked): &(DVec2, f64)| walked + point.distance(end(point));
    loop {
        let best = (0..open.len())
            .min_by(|&a, &b| estimate(&open[a]).total_cmp(&estimate(&open[b])))
            .unwrap();
        let (point, walked) = open.swap_remove(best);
        if is_clear([point, end(point)]) {
            return estimate(&(point, walked));
        }
        for (next, known) in &mut open {
            if walked + point.distance(*next) < *known && is_clear([point, *next]) {
                *known = walked + point.distance(*next);
            }
        }
    }
}
