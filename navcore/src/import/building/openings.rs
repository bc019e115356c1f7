//! The gaps in a building's outer wall: which are ways out, and which are windows.

use super::doors::Doorway;
use crate::import::line::{self, Line};
use crate::import::region::Region;

/// Metres across the narrowest way out.
const NARROWEST: f64 = 0.5;
/// Metres by which a gap may bend and still be straight.
const KINK: f64 = 0.05;
/// Metres outside and inside of a gap between which a window's lines lie.
const WINDOW_DEPTH: [f64; 2] = [0.15, 0.5];

/// The ways out, and a piece of wall for each window. `details` are the lines that may draw one.
pub(super) fn of(
    enclosed: &Region,
    walls: &Region,
    doorways: &[Doorway],
    details: &[Line],
) -> (Vec<Line>, Vec<Region>) {
    // A window is its glass between the two faces of the wall. Two lines alone may be a threshold,
    // unless the plan draws its doors.
    let window_lines = if doorways.is_empty() { 3 } else { 2 };
    let (mut ways_out, mut windows) = (Vec::new(), Vec::new());
    for mut gap in walls.grown(0.02).outside(&enclosed.rings()) {
        if gap[0].distance(gap[gap.len() - 1]) < NARROWEST {
            continue;
        }
        gap = line::coarse(&gap, KINK);
        let (middle, along) = line::part_way(&gap, 0.5);
        match [0.3, -0.3].map(|left| enclosed.contains(middle + along.perp() * left)) {
            [true, false] => {}
            [false, true] => gap.reverse(),
            _ => continue,
        }
        let has_door = doorways.iter().any(|door| {
            let centre = door[0].midpoint(door[1]);
            line::distance(&gap, centre) < WINDOW_DEPTH[1]
        });
        match glass_depth(&gap, details, window_lines).filter(|_| !has_door) {
            Some(depth) => {
                windows.push(Region::stroke_past_ends(&[gap], 2.0 * depth).and(enclosed))
            }
            None => ways_out.push(gap),
        }
    }
    (ways_out, windows)
}

/// How far in a window's lines reach, if a gap with the building on its left has them.
fn glass_depth(gap: &Line, details: &[Line], count: usize) -> Option<f64> {
    let [outside, inside] = WINDOW_DEPTH;
    let depth_at = |fraction| {
        let (at, along) = line::part_way(&[gap[0], gap[gap.len() - 1]], fraction);
        let probe = [at - along.perp() * outside, at + along.perp() * inside];
        let lines = details.iter().flat_map(|detail| line::segments(detail));
        let mut depths: Vec<f64> = lines
            .filter(|&[a, b]| (b - a).normalize_or_zero().dot(along).abs() > 0.98)
            .filter_map(|segment| line::crossing(probe, segment))
            .map(|along| along * (outside + inside) - outside)
            .collect();
        depths.sort_by(f64::total_cmp);
        depths.dedup_by(|a, b| (*a - *b).abs() < 0.004);
        depths.get(count - 1).copied()
    };
    // A probe may meet a mullion.
    let depths: Vec<f64> = [0.15, 0.3, 0.45, 0.7, 0.85]
        .into_iter()
        .filter_map(depth_at)
        .collect();
    (depths.len() >= 3).then(|| depths.into_iter().fold(0.1, f64::max))
}
