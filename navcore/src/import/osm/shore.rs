//! Water of which the file has only part of the shore: the sea, and lakes that the edge cuts.
//!
//! The shore is carried on to the map's edge, so that it splits the map into faces. Then each
//! face is found to be wet or dry.

use glam::DVec2;

use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::region::Region;

/// Metres. The cut along a shore, and how far from the shore its sides are probed.
const CUT: f64 = 0.02;
const PROBE: f64 = 0.1;

/// The sea, which lies to the right of the `coast`.
pub(super) fn sea(coast: Vec<Line>, bounds: Rect) -> Region {
    let shores: Vec<Line> = (joined_head_to_tail(coast).into_iter())
        .map(|shore| to_edge(shore, bounds))
        .collect();
    wet_faces(&shores, bounds, |_left, _right| true)
}

/// A lake. Its shore has no direction, so the water is on the side with fewer signs of `land`.
pub(super) fn lake(shores: &[Line], bounds: Rect, land: &[DVec2]) -> Region {
    let shores: Vec<Line> = (shores.iter().cloned())
        .map(|shore| to_edge(shore, bounds))
        .collect();
    let dryness = |face: &Region| {
        let signs = land.iter().filter(|&&sign| face.contains(sign)).count();
        (signs as f64 / face.area(), face.area())
    };
    wet_faces(&shores, bounds, |left, right| {
        dryness(right) < dryness(left)
    })
}

fn wet_faces(
    shores: &[Line],
    bounds: Rect,
    right_is_wet: impl Fn(&Region, &Region) -> bool,
) -> Region {
    let split = Region::within(bounds.ring()).minus(&Region::stroke(shores, CUT));
    let faces: Vec<Region> = split.parts().collect();
    let face_at = |point| faces.iter().position(|face| face.contains(point));
    let mut shared_shore = std::collections::BTreeMap::new();
    for [a, b] in shores.iter().flat_map(|shore| line::segments(shore)) {
        let Some([a, b]) = within([a, b], bounds) else {
            continue;
        };
        let (middle, aside) = (a.midpoint(b), (b - a).normalize_or_zero().perp() * PROBE);
        if let (Some(left), Some(right)) = (face_at(middle + aside), face_at(middle - aside))
            && left != right
        {
            *shared_shore.entry((left, right)).or_insert(0.0) += a.distance(b);
        }
    }
    let mut wetness = vec![0.0; faces.len()];
    for ((left, right), metres) in shared_shore {
        let is_wet = right_is_wet(&faces[left], &faces[right]);
        let vote = if is_wet { metres } else { -metres };
        wetness[right] += vote;
        wetness[left] -= vote;
    }
    let wet = faces.iter().zip(wetness).filter(|(_, votes)| *votes > 0.0);
    Region::union(wet.map(|(face, _)| face))
}

/// The part of a segment that is on the map.
fn within([a, b]: [DVec2; 2], bounds: Rect) -> Option<[DVec2; 2]> {
    let ring = bounds.ring();
    let crossings = line::segments(&ring).filter_map(|side| line::crossing([a, b], side));
    let ends = [(0.0, a), (1.0, b)].into_iter();
    let ends = ends.filter_map(|(along, end)| bounds.contains(end).then_some(along));
    let mut stops: Vec<f64> = crossings.chain(ends).collect();
    stops.sort_by(f64::total_cmp);
    Some([a.lerp(b, *stops.first()?), a.lerp(b, *stops.last()?)])
}

fn to_edge(mut shore: Line, bounds: Rect) -> Line {
    if line::is_ring(&shore) {
        return shore;
    }
    let beyond = bounds.grown(1.0);
    for _end in 0..2 {
        let end = shore[shore.len() - 1];
        shore.extend(
            beyond
                .contains(end)
                .then(|| line::nearest(&beyond.ring(), end)),
        );
        shore.reverse();
    }
    shore
}

/// Unlike `line::join`, this never turns a line round.
fn joined_head_to_tail(mut lines: Vec<Line>) -> Vec<Line> {
    lines.retain(|line| line.len() > 1);
    let mut joined = Vec::new();
    while let Some(mut line) = lines.pop() {
        while !line::is_ring(&line) {
            if let Some(next) = lines.iter().position(|next| next.first() == line.last()) {
                line.extend(&lines.swap_remove(next)[1..]);
            } else if let Some(before) = lines.iter().position(|it| it.last() == line.first()) {
                line = [&lines.swap_remove(before), &line[1..]].concat();
            } else {
                break;
            }
        }
        joined.push(line);
    }
    joined
}
