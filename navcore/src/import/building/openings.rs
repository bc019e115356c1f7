//! The gaps in a building's outer wall: which are ways out, and which are windows.

use super::doors::Doorway;
use crate::import::line::{self, Line};
use crate::import::region::Region;

/// Metres across the narrowest way out.
const NARROWEST: f64 = 0.5;
/// Metres across a gap from which it may be a gateway or a garage door.
const GATEWAY: f64 = 4.0;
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
        let leads_in = |fraction| {
            let (at, along) = line::part_way(&gap, fraction);
            let way = vec![at, at + along.perp() * NARROWEST];
            walls.inside(&[way]).is_empty()
        };
        // A line on the outside of a wall, such as a sill, is no way through it.
        if ![0.5, 0.25, 0.75].into_iter().any(leads_in) {
            continue;
        }
        // A window is its glass between the two faces of the wall. Two lines alone may be a
        // gateway's threshold, or a door's unless the plan draws its doors.
        let may_be_threshold = doorways.is_empty() || line::length(&gap) > GATEWAY;
        let window_lines = if may_be_threshold { 3 } else { 2 };
        let Some(depth) = glass_depth(&gap, details, window_lines) else {
            ways_out.push(gap);
            continue;
        };
        let is_in_gap = |&&[a, b]: &&Doorway| {
            let is_parallel = (b - a).normalize_or_zero().dot(along).abs() > 0.9;
            is_parallel && line::distance(&gap, a.midpoint(b)) < WINDOW_DEPTH[1]
        };
        let doors = doorways.iter().filter(is_in_gap);
        let doors: Vec<Line> = doors.map(|&door| line::band(door, 1.0, 1.0)).collect();
        let doors = Region::non_zero(&doors);
        let gap = [gap];
        let glass = Region::stroke_past_ends(&doors.outside(&gap), 2.0 * depth);
        windows.push(glass.and(enclosed).minus(&doors));
        let doors = doors.inside(&gap).into_iter();
        ways_out.extend(doors.filter(|door| line::length(door) >= NARROWEST));
    }
    windows.retain(|window| window.area() > 0.03);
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
