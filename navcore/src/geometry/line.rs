//! Lines as plans draw them. One whose last point is its first is a ring.

use std::collections::HashMap;

use glam::DVec2;

use super::polyline::{self, douglas_peucker};
pub(crate) use super::polyline::{band, length, nearest_on, signed_area};
pub(crate) use super::segments;

pub(crate) type Line = Vec<DVec2>;

/// Radians between the points of a curve. A chord then strays by 0.1% of the radius.
pub(crate) const CURVE_STEP: f64 = std::f64::consts::PI / 36.0;

pub(crate) fn is_ring(line: &[DVec2]) -> bool {
    line.len() > 3 && line[0].distance(line[line.len() - 1]) < 1e-3
}

pub(crate) fn closed(mut line: Line) -> Line {
    if line.first() != line.last() {
        line.push(line[0]);
    }
    line
}

pub(crate) fn distance(line: &[DVec2], point: DVec2) -> f64 {
    let distances = segments(line).map(|segment| nearest_on(segment, point).distance(point));
    distances.fold(f64::INFINITY, f64::min)
}

/// Returns the point of a line that is nearest to `to`, or `to` itself if the line has no segments.
pub(crate) fn nearest(line: &[DVec2], to: DVec2) -> DVec2 {
    let feet = segments(line).map(|side| nearest_on(side, to));
    polyline::least(feet, |foot| foot.distance(to)).unwrap_or(to)
}

/// Whether an odd number of the edges pass east of a point.
pub(crate) fn is_enclosed(point: DVec2, edges: impl Iterator<Item = [DVec2; 2]>) -> bool {
    let passes_east = |[a, b]: &[DVec2; 2]| {
        (a.y > point.y) != (b.y > point.y)
            && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    edges.filter(passes_east).count() % 2 == 1
}

/// How far along the first segment, from 0 to 1, the second crosses it.
pub(crate) fn crossing([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<f64> {
    let turn = (b - a).perp_dot(d - c);
    let (along, other) = ((c - a).perp_dot(d - c), (c - a).perp_dot(b - a));
    let on = |fraction: f64| (0.0..=1.0).contains(&fraction);
    (on(along / turn) && on(other / turn)).then_some(along / turn)
}

/// Returns the point so far along a line, from 0 to 1, and the line's direction there if it has one.
pub(crate) fn part_way(line: &[DVec2], fraction: f64) -> (DVec2, DVec2) {
    let found = polyline::along(line, length(line) * fraction).filter(|_| length(line) > 0.0);
    found.unwrap_or((line[0], DVec2::ZERO))
}

/// Part of the ellipse `centre + x cos t + y sin t`.
pub(crate) fn arc(centre: DVec2, [x, y]: [DVec2; 2], start: f64, sweep: f64) -> Line {
    let steps = (sweep.abs() / CURVE_STEP).ceil().clamp(2.0, 72.0) as u32;
    let point = |step| {
        let (sin, cos) = libm::sincos(start + sweep * f64::from(step) / f64::from(steps));
        centre + x * cos + y * sin
    };
    (0..=steps).map(point).collect()
}

/// The arc from `a` to `b` that turns left by `sweep` radians on its way.
pub(crate) fn arc_between(a: DVec2, b: DVec2, sweep: f64) -> Line {
    if sweep.abs() < 1e-6 || a == b {
        return vec![a, b];
    }
    let centre = a.midpoint(b) + (b - a).perp() / (2.0 * libm::tan(sweep / 2.0));
    let mut line = arc(centre, [a - centre, (a - centre).perp()], 0.0, sweep);
    let last = line.len() - 1;
    (line[0], line[last]) = (a, b);
    line
}

/// Leaves out the points that lie within `tolerance` of what is left. Of equally far ones it keeps the last.
pub(crate) fn coarse(line: &[DVec2], tolerance: f64) -> Line {
    douglas_peucker(line, tolerance, |chord, between| {
        let strays = between.map(|at| (at, distance(chord, line[at])));
        strays.max_by(|a, b| a.1.total_cmp(&b.1))
    })
}

/// Joins lines whose ends meet, to within a millimetre.
pub(crate) fn join(lines: Vec<Line>) -> Vec<Line> {
    let key = |point: DVec2| (point * 1000.0).round().as_i64vec2();
    let (mut joined, mut open): (Vec<Line>, Vec<Line>) = lines
        .into_iter()
        .filter(|line| line.len() > 1)
        .partition(|line| is_ring(line));
    let mut ends: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, line) in open.iter().enumerate() {
        for end in [line[0], line[line.len() - 1]] {
            ends.entry(key(end)).or_default().push(index);
        }
    }
    for first in 0..open.len() {
        let mut line = std::mem::take(&mut open[first]);
        for _end in 0..2 {
            while let Some(&end) = line.last().filter(|_| !is_ring(&line)) {
                let mut meeting = ends.get(&key(end)).into_iter().flatten();
                let Some(&next) = meeting.find(|&&next| !open[next].is_empty()) else {
                    break;
                };
                let mut next = std::mem::take(&mut open[next]);
                if key(next[0]) != key(end) {
                    next.reverse();
                }
                line.extend(&next[1..]);
            }
            line.reverse();
        }
        joined.extend((!line.is_empty()).then_some(line));
    }
    joined
}

/// The convex hull, as a closed anticlockwise ring.
pub(crate) fn hull(points: impl IntoIterator<Item = DVec2>) -> Line {
    // Rounded, so that points which all but coincide make one corner.
    let mut ring = polyline::hull(points.into_iter().map(|point| (point * 1e4).round() / 1e4));
    ring.reverse();
    closed(ring)
}

/// A line for each of a path's pieces, straying from its curves by no more than `tolerance`.
pub(crate) fn flattened(path: &kurbo::BezPath, tolerance: f64) -> Vec<Line> {
    use kurbo::PathEl;
    let mut lines: Vec<Line> = Vec::new();
    kurbo::flatten(path, tolerance, |step| match (step, lines.last_mut()) {
        (PathEl::LineTo(to), Some(line)) => line.push(DVec2::new(to.x, to.y)),
        (PathEl::ClosePath, Some(line)) => *line = closed(std::mem::take(line)),
        (PathEl::MoveTo(to), _) => lines.push(vec![DVec2::new(to.x, to.y)]),
        _ => {}
    });
    lines
}
