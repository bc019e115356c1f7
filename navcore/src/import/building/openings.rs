//! The gaps in a building's outer wall: which are ways out, and which are windows.

use glam::DVec2;

use super::doors::Doorway;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::elements::obstacles;
use crate::import::opening::{Opening, ShutReason};
use crate::import::region::Region;
use crate::nearby::Nearby;

/// Metres across the narrowest way out.
const NARROWEST: f64 = 0.5;
/// Metres across a gap from which it may be a gateway or a garage door.
const GATEWAY: f64 = 4.0;
/// Metres by which a gap may bend and still be straight.
const KINK: f64 = 0.05;
/// Metres outside a gap within which a window's lines lie.
const GLASS_OUTSIDE: f64 = 0.15;
/// Metres inside a gap within which a window's lines lie.
const GLASS_INSIDE: f64 = 0.5;
/// Metres from a gap within which its door hangs.
const DOOR_DEPTH: f64 = 0.8;
/// Metres across the widest gap that is taken for a door, in a plan that draws none.
const WIDEST_DOOR: f64 = 3.0;

/// All of them, shut unless there is evidence of a way out. `details` are the lines that may draw a window.
pub(super) fn of(
    enclosed: &Region,
    walls: &Region,
    doorways: &[Doorway],
    details: &[Line],
) -> Vec<Opening> {
    let mut openings = Vec::new();
    let doors = Nearby::new(doorways.iter().copied(), |&it| Rect::of(it));
    let details = Nearby::new(details.iter().flat_map(|it| line::segments(it)), |&it| {
        Rect::of(it)
    });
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
        let near = Rect::of(gap.iter().copied()).map(|it| it.grown(DOOR_DEPTH));
        let lines = Vec::from_iter(near.iter().flat_map(|&it| details.meeting(it)).copied());
        let glass = glass_depth(&gap, &lines, window_lines);
        let is_in_gap = |&&[a, b]: &&Doorway| {
            let is_parallel = |[c, d]: [DVec2; 2]| {
                (b - a)
                    .normalize_or_zero()
                    .dot((d - c).normalize_or_zero())
                    .abs()
                    > 0.8
                    && line::distance(&[c, d], a.midpoint(b)) < DOOR_DEPTH
            };
            line::segments(&gap).any(is_parallel)
        };
        let own = near
            .iter()
            .flat_map(|&it| doors.meeting(it))
            .filter(is_in_gap);
        let widest = own
            .clone()
            .max_by(|a, b| line::length(*a).total_cmp(&line::length(*b)));
        let own =
            Vec::from_iter(own.map(|&door| line::band(door, DOOR_DEPTH + 0.1, DOOR_DEPTH + 0.1)));
        let (own, gap) = (Region::non_zero(&own).bridged(0.3), [gap]);
        let is_wide = |line: &Line| line::length(line) >= NARROWEST;
        let (through, beside) = (own.inside(&gap), own.outside(&gap));
        if !beside.iter().any(is_wide) && through.iter().any(is_wide) {
            // The outline of the building may cut a corner off the doorway.
            let door = widest.filter(|door| line::length(&gap[0]) < 0.85 * line::length(*door));
            openings.push(Opening::exit(door.map_or(&gap[0][..], |door| door), None));
            continue;
        }
        openings.extend(
            through
                .iter()
                .filter(|it| is_wide(it))
                .map(|it| Opening::exit(it, None)),
        );
        for rest in beside.into_iter().filter(is_wide) {
            let mut opening = Opening::exit(&rest, None);
            if let Some(depth) = glass {
                let pane = Region::stroke_past_ends(&[rest], 2.0 * depth)
                    .and(enclosed)
                    .minus(&own);
                opening.filling = obstacles(&pane, Some("wall"), None);
                opening.doubt_that(ShutReason::Window);
            } else if !doorways.is_empty() {
                opening.doubt_that(ShutReason::NoDoor);
            } else if opening.width() > WIDEST_DOOR {
                opening.doubt_that(ShutReason::TooWide);
            }
            openings.push(opening);
        }
    }
    openings
}

/// Opens each gap that is the whole open side of a small recess with a door in it. A row of such gaps is a facade.
pub(super) fn open_porches(openings: &mut [Opening], rooms: &Region, doorways: &[Doorway]) {
    /// Square metres of the largest porch, and metres by which on average it may be wider than its mouth.
    const LARGEST: f64 = 60.0;
    const WIDER: f64 = 0.4;
    let small = Nearby::new(
        rooms.parts().filter(|it| it.area() < LARGEST),
        Region::bounds,
    );
    let gaps = Nearby::new(openings.iter().map(|it| it.line.clone()), |it| {
        Rect::of(it.iter().copied())
    });
    for opening in openings
        .iter_mut()
        .filter(|it| it.doubt == Some(ShutReason::NoDoor))
    {
        let ([a, b], (middle, along)) = (
            [opening.line[0], opening.line[opening.line.len() - 1]],
            line::part_way(&opening.line, 0.5),
        );
        let is_porch = |room: &Region| {
            let (reach, rings) = (
                room.points().map(|at| along.perp_dot(at - middle)),
                room.rings(),
            );
            let is_near = |at, metres| rings.iter().any(|it| line::distance(it, at) < metres);
            is_near(middle, KINK)
                && room.area() < reach.map(f64::abs).fold(0.0, f64::max) * (a.distance(b) + WIDER)
                && doorways.iter().any(|[a, b]| is_near(a.midpoint(*b), 0.5))
        };
        let is_alone = |end| {
            gaps.meeting(Rect::round(end, 1.0))
                .filter(|it| line::distance(it, end) < 1.0)
                .count()
                == 1
        };
        if is_alone(a) && is_alone(b) && small.meeting(Rect::round(middle, KINK)).any(is_porch) {
            (opening.is_open, opening.doubt) = (true, None);
        }
    }
}

/// How far in a window's lines reach, if a gap with the building on its left has them.
fn glass_depth(gap: &Line, details: &[[DVec2; 2]], count: usize) -> Option<f64> {
    let [outside, inside] = [GLASS_OUTSIDE, GLASS_INSIDE];
    let depth_at = |fraction| {
        let (at, along) = line::part_way(&[gap[0], gap[gap.len() - 1]], fraction);
        let probe = [at - along.perp() * outside, at + along.perp() * inside];
        let lines = details.iter().copied();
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
