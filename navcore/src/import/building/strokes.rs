//! Doors that are drawn with straight strokes alone: an open leaf, with or without a line back to the wall.

use glam::DVec2;

use super::faces::Faces;
use super::swing::Swing;
use crate::geometry::{Rect, line};
use crate::import::layer::{Figure, Shape};
use crate::nearby::Nearby;

/// Metres within which the two strokes meet.
const TIP_GAP: f64 = 0.06;
/// Metres round their tip within which nothing else may be drawn.
const TIP_ROOM: f64 = 0.15;
/// Metres from a wall within which a stroke ends on it.
const ON_WALL: f64 = 0.15;

/// A segment, and the index of its figure if that is among the walls.
type Stroke = ([DVec2; 2], Option<usize>);

/// Adds the doors of two strokes to `found`, and gives back the walls that are no part of one.
pub(super) fn take<'a>(
    doors: &[&Figure],
    walls: Vec<&'a Figure>,
    details: &[&Figure],
    found: &mut Vec<Swing>,
) -> Vec<&'a Figure> {
    let of_walls = walls
        .iter()
        .enumerate()
        .map(|(index, it)| (*it, Some(index)));
    let figures = of_walls.chain(doors.iter().chain(details).map(|it| (*it, None)));
    let (mut all, mut short) = (Vec::<Stroke>::new(), Vec::<Stroke>::new());
    for (figure, wall) in figures {
        for line in figure.lines() {
            all.extend(line::segments(&line).map(|it| (it, wall)));
            if line.len() < 5
                && line::length(&line) < 6.0
                && matches!(figure.shape, Shape::Line { .. })
            {
                let fitting =
                    line::segments(&line).filter(|[a, b]| (0.25..2.4).contains(&a.distance(*b)));
                short.extend(fitting.map(|it| (it, wall)));
            }
        }
    }
    let all = Nearby::new(all, |it| Rect::of(it.0));
    let near = |at: DVec2, reach| {
        all.meeting(Rect::round(at, reach))
            .filter(move |it| line::distance(&it.0, at) < reach)
    };
    let mut pairs: Vec<(Swing, Vec<Stroke>)> = Vec::new();
    for &([a, b], _) in &short {
        for (tip, foot) in [(a, b), (b, a)] {
            let meeting = Vec::from_iter(near(tip, TIP_ROOM).take(9).copied());
            let far_end = |it: &Stroke| match it.0.map(|end| end.distance(tip) < TIP_GAP) {
                [true, false] => Some(it.0[1]),
                [false, true] => Some(it.0[0]),
                _ => None,
            };
            let long = meeting
                .iter()
                .filter(|it| it.0[0].distance(it.0[1]) > TIP_GAP);
            let Some(mut feet) = long.map(far_end).collect::<Option<Vec<_>>>() else {
                continue;
            };
            feet.retain(|it| it.distance(foot) > 2.0 * TIP_GAP);
            let is_new = || {
                pairs
                    .iter()
                    .rev()
                    .take(64)
                    .all(|it| it.0.ends[0].distance(tip) > TIP_GAP)
            };
            if let Some(&other) = feet
                .first()
                .filter(|first| feet.iter().all(|it| it.distance(**first) < 2.0 * TIP_GAP))
                && is_new()
            {
                pairs.extend(Swing::of_strokes(tip, [foot, other]).map(|it| (it, meeting.clone())));
            }
        }
    }
    let shut_ends = Nearby::new(pairs.iter().map(|it| it.0), |it| Rect::of([it.ends[1]]));
    let mut is_door = vec![false; walls.len()];
    for (swing, strokes) in &pairs {
        let is_on_wall = |at| near(at, ON_WALL).any(|it| it.1.is_some() && !strokes.contains(it));
        let [tip, shut] = swing.ends;
        let is_double = || {
            shut_ends
                .meeting(Rect::round(shut, ON_WALL))
                .any(|it| it.hinge.distance(swing.hinge) > 1.5 * swing.radius())
        };
        let is_whole = |it: &Stroke| {
            it.1.is_none_or(|wall| walls[wall].lines().iter().all(|it| line::length(it) < 6.0))
        };
        let is_new = found
            .iter()
            .rev()
            .take(64)
            .all(|it| it.ends[0].distance(tip) > TIP_GAP);
        if is_new
            && is_on_wall(swing.hinge)
            && (is_on_wall(shut) || is_double())
            && strokes.iter().all(is_whole)
        {
            strokes
                .iter()
                .filter_map(|it| it.1)
                .for_each(|wall| is_door[wall] = true);
            found.push(*swing);
        }
    }
    walls
        .into_iter()
        .zip(is_door)
        .filter(|it| !it.1)
        .map(|it| it.0)
        .collect()
}

/// Where a leaf that stands out from a wall would lie if it shut the gap beside its hinge.
pub(super) fn shut([a, b]: [DVec2; 2], walls: &Faces) -> Option<[DVec2; 2]> {
    let (hinge, tip) = match [a, b].map(|end| walls.are_within(ON_WALL, end)) {
        [true, false] => (a, b),
        [false, true] => (b, a),
        _ => return None,
    };
    let ends = (0..72).map(|step| {
        hinge + DVec2::from_angle(f64::from(step) * line::CURVE_STEP).rotate(tip - hinge)
    });
    let spans_a_gap =
        |end: &DVec2| walls.are_within(0.06, *end) && !walls.are_within(0.25, hinge.midpoint(*end));
    let fitting = Vec::from_iter(ends.filter(spans_a_gap));
    let is_leaf = (0.5..1.6).contains(&hinge.distance(tip));
    fitting
        .get(fitting.len() / 2)
        .filter(|_| is_leaf)
        .map(|&end| [hinge, end])
}
