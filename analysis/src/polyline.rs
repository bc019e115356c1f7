//! Measures of lines and rings, in whatever unit their points have.

use crowdsketch_navcore::scene::Point;
use glam::DVec2;

pub fn distance(a: Point, b: Point) -> f64 {
    DVec2::from(a).distance(b.into())
}

pub fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// The place so far along a line, and the line's direction there.
pub fn along(line: &[Point], mut distance: f64) -> Option<(DVec2, DVec2)> {
    let mut reached = (DVec2::from(*line.first()?), DVec2::X);
    for pair in line.windows(2) {
        let (start, end) = (DVec2::from(pair[0]), DVec2::from(pair[1]));
        let Some(direction) = (end - start).try_normalize() else {
            continue;
        };
        let length = start.distance(end);
        if distance <= length {
            return Some((start + direction * distance.max(0.0), direction));
        }
        distance -= length;
        reached = (end, direction);
    }
    Some(reached)
}

/// The place half way along a line.
pub fn halfway(line: &[Point]) -> Option<Point> {
    along(line, length(line) / 2.0).map(|(place, _)| place.into())
}

/// The ring as a line that comes back to its start.
pub fn closed(ring: &[Point]) -> Vec<Point> {
    ring.iter().chain(ring.first()).copied().collect()
}

/// The point of a line that is nearest to `to`.
pub fn nearest(line: &[Point], to: Point) -> Option<Point> {
    let on_piece = |pair: &[Point]| {
        let (start, along) = (
            DVec2::from(pair[0]),
            DVec2::from(pair[1]) - DVec2::from(pair[0]),
        );
        let share =
            (DVec2::from(to) - start).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
        (start + along * share.clamp(0.0, 1.0)).to_array()
    };
    let candidates = line.windows(2).map(on_piece).chain(line.first().copied());
    least(candidates, |point| distance(*point, to))
}

/// Infinite for an empty line.
pub fn distance_to(line: &[Point], point: Point) -> f64 {
    nearest(line, point).map_or(f64::INFINITY, |nearest| distance(nearest, point))
}

/// Whether the ring winds round the point.
pub fn contains(ring: &[Point], point: Point) -> bool {
    let winding = sides(ring).map(|(a, b)| {
        let left = (b - a).perp_dot(DVec2::from(point) - a);
        match (a.y <= point[1], b.y <= point[1]) {
            (true, false) if left > 0.0 => 1,
            (false, true) if left < 0.0 => -1,
            _ => 0,
        }
    });
    winding.sum::<i32>() != 0
}

/// How far outside the ring the point is. Inside, it is 0.
pub fn distance_outside(ring: &[Point], point: Point) -> f64 {
    if contains(ring, point) {
        0.0
    } else {
        distance_to(&closed(ring), point)
    }
}

pub fn area(ring: &[Point]) -> f64 {
    signed_area(ring).abs()
}

/// Positive for a ring that runs anticlockwise.
pub fn signed_area(ring: &[Point]) -> f64 {
    let origin = DVec2::from(ring.first().copied().unwrap_or_default());
    sides(ring)
        .map(|(a, b)| (a - origin).perp_dot(b - origin))
        .sum::<f64>()
        / 2.0
}

/// With the one that closes the ring.
pub fn sides(ring: &[Point]) -> impl Iterator<Item = (DVec2, DVec2)> {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(a, b)| (DVec2::from(*a), DVec2::from(*b)))
}

/// The middle of the box round a ring, and the radius of a disc there that keeps within it.
/// Nothing unless that disc is as wide as this share of the box.
pub fn inner_disc(ring: &[Point], share: f64) -> Option<(DVec2, f64)> {
    let [low, high] = corners(ring.iter().copied());
    let middle = low.midpoint(high);
    let radius = (sides(ring).map(|(a, b)| a.midpoint(b).distance(middle))).reduce(f64::min)?;
    (2.0 * radius >= share * (high - low).max_element()).then_some((middle, radius))
}

/// The lowest and the highest corner of the box round some points.
pub fn corners(points: impl IntoIterator<Item = Point>) -> [DVec2; 2] {
    let boxes = points.into_iter().map(|point| [DVec2::from(point); 2]);
    boxes
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or_default()
}

/// The diagonal of the box round a line.
pub fn extent(line: &[Point]) -> f64 {
    let [low, high] = corners(line.iter().copied());
    low.distance(high)
}

/// The same line with points evenly spaced, `step` apart or a little less.
pub fn resampled(line: &[Point], step: f64) -> Vec<Point> {
    /// Keeps a line of any length quick to work on.
    const MOST_PIECES: f64 = 4000.0;
    let total = length(line);
    let step = total / (total / step).ceil().clamp(1.0, MOST_PIECES);
    let mut points = Vec::from_iter(line.first().copied());
    let mut walked = 0.0;
    for pair in line.windows(2) {
        let span = distance(pair[0], pair[1]);
        while points.len() as f64 * step < (walked + span).min(total - step / 2.0) {
            let share = (points.len() as f64 * step - walked) / span;
            points.push(DVec2::from(pair[0]).lerp(pair[1].into(), share).into());
        }
        walked += span;
    }
    points.extend(line.last());
    points
}

/// The fewest of the line's points that keep within `tolerance` of it (Douglas and Peucker).
pub fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = Vec::from_iter(line.first().copied());
    let mut spans = Vec::from_iter((line.len() > 1).then(|| (0, line.len() - 1)));
    while let Some((start, end)) = spans.pop() {
        let off = |index: &usize| distance_to(&[line[start], line[end]], line[*index]);
        match least(start + 1..end, |index| -off(index)) {
            Some(farthest) if off(&farthest) > tolerance => {
                spans.extend([(farthest, end), (start, farthest)])
            }
            _ => kept.push(line[end]),
        }
    }
    kept
}

/// To the millimetre, which keeps a saved scene readable.
pub fn rounded(point: Point) -> Point {
    point.map(|metres| (metres * 1000.0).round() / 1000.0)
}

/// The first item with the least `key`.
pub fn least<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    let keyed = items.into_iter().map(|item| (key(&item), item));
    keyed
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, item)| item)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNER: [Point; 4] = [[0.0, 0.0], [3.0, 0.0], [3.0, 0.0], [3.0, 3.0]];

    #[test]
    fn resampling_spaces_points_evenly_and_simplifying_finds_the_corners_again() {
        let even = resampled(&CORNER, 1.5);
        assert_eq!(
            even,
            [[0.0, 0.0], [1.5, 0.0], [3.0, 0.0], [3.0, 1.5], [3.0, 3.0]]
        );
        assert_eq!(simplified(&even, 0.1), [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0]]);
        assert_eq!(resampled(&[[1.0, 1.0]; 3], 1.0), [[1.0, 1.0]; 2]);
    }

    #[test]
    fn half_way_is_by_length_whatever_the_points() {
        assert_eq!(
            halfway(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 9.0]]),
            Some([1.0, 4.0])
        );
        assert_eq!(halfway(&[[2.0, 3.0], [2.0, 3.0]]), Some([2.0, 3.0]));
        assert_eq!(halfway(&[]), None);
    }

    #[test]
    fn a_ring_is_measured_as_if_it_were_closed() {
        assert_eq!(area(&CORNER), 4.5);
        assert_eq!(distance_outside(&CORNER, [2.0, 1.0]), 0.0);
        assert!((distance_outside(&CORNER, [0.0, 2.0]) - 2.0_f64.sqrt()).abs() < 1e-12);
    }
}
