//! Openings that will not work as they were drawn: a gate that can be walked round, and an exit too narrow to use.

use glam::Vec2;

use super::Fault;
use crate::geometry::{Segment, crossing, distance_to, nearest_on};
use crate::mesh::{CLEARANCE, same_storey};
use crate::site::{Fixture, Opening, Site, Through};

/// Metres beside a gate beyond which a gap is not measured.
const OPEN_GROUND: f32 = 10.0;

pub(super) fn narrow_exit(exit: &Fixture, middle: Vec2) -> Option<Fault> {
    let width: f32 = exit.edges.iter().map(|[a, b]| a.distance(*b)).sum();
    (exit.outline.is_empty() && width < 2.0 * CLEARANCE + 0.01).then(|| {
        let text =
            format!("is {width:.2} m wide, too narrow to pass. Draw it at least 0.5 m wide.");
        (middle, text)
    })
}

/// Finds a gap beside the open gate with this index in the scene.
pub(super) fn gap_beside(site: &Site, gate: usize) -> Option<Fault> {
    let opening = site.openings.get(site.openings.of(gate, 0));
    let (at, gap) = match on_exit(site, gate).or_else(|| on_entrance(site, opening)) {
        Some(gap) => gap?,
        None => past_its_ends(site, gate, opening)?,
    };
    let gap = match gap < OPEN_GROUND {
        true => format!("a gap of {gap:.1} m"),
        false => "open ground".into(),
    };
    let text = format!(
        "has {gap} beside it, so people can walk round it. Close that with a barrier, or draw the gate across it."
    );
    Some((at, text))
}

/// The middle and the width of a gap, if there is one.
type Gap = Option<(Vec2, f32)>;

/// Nothing unless it is drawn on an exit.
fn on_exit(site: &Site, gate: usize) -> Option<Gap> {
    let has_it = |exit: &&Fixture| exit.doorways.iter().any(|it| it.gate == Some(gate));
    let exit = site.fixtures.values().find(has_it)?;
    let free = (exit.doorways.iter()).find(|it| it.gate.is_none() && !it.spans.is_empty());
    Some(free.map(|it| (it.edges[0][0].midpoint(it.edges[0][1]), it.width)))
}

/// Nothing unless it is drawn on an entrance.
fn on_entrance(site: &Site, gate: &Opening) -> Option<Gap> {
    let is_behind = |threshold: Option<Segment>, gate: &Opening| {
        (gate.lines.iter()).any(|&line| threshold.is_some_and(|it| crossing(it, line).is_some()))
    };
    let entrance = site.fixtures.values().find(|entrance| {
        same_storey(entrance.storey, gate.storey)
            && (entrance.inlets.iter()).any(|inlet| is_behind(inlet.threshold, gate))
    })?;
    let is_free = |threshold| !gates(site, gate.storey).any(|gate| is_behind(threshold, gate));
    let free = entrance.inlets.iter().filter(|it| is_free(it.threshold));
    let free: Vec<Vec2> = free.map(|inlet| inlet.outside).collect();
    let length: f32 = entrance.edges.iter().map(|[a, b]| a.distance(*b)).sum();
    let share = free.len() as f32 / entrance.inlets.len() as f32;
    Some(
        free.get(free.len() / 2)
            .map(|&at| (at, length * share + CLEARANCE)),
    )
}

fn past_its_ends(site: &Site, element: usize, gate: &Opening) -> Gap {
    let (mesh, drawn) = (&site.mesh, &site.fixtures[&element].edges);
    let (first, last) = (gate.lines.first()?[0], gate.lines.last()?[1]);
    let ends = [(first, drawn.first()?[0]), (last, drawn.last()?[1])];
    // A gate that is a ring has no ends.
    if drawn.len() > 2 && ends[0].1.distance(ends[1].1) < 2.0 * CLEARANCE {
        return None;
    }
    ends.into_iter().find_map(|(post, end)| {
        let place = mesh.locate(post, gate.storey)?;
        let others = gates(site, gate.storey).filter_map(|other| match other.through {
            Through::Gate(other) if other != element => Some(&site.fixtures[&other].edges),
            _ => None,
        });
        let others = others.flatten().map(|&edge| nearest_on(edge, end));
        let way = (post - end).normalize_or_zero();
        let wall = mesh.short_of_walls(place, post + way * OPEN_GROUND, 0.0) + way * CLEARANCE;
        let is_ahead = |at: &Vec2| distance_to([end, wall], *at) < 2.0 * CLEARANCE;
        let nearer = |a: Vec2, b: Vec2| {
            if b.distance(end) < a.distance(end) {
                b
            } else {
                a
            }
        };
        let far = others.filter(is_ahead).fold(wall, nearer);
        let gap = far.distance(end);
        let at = end.move_towards(far, (gap / 2.0).min(1.0));
        (gap > 2.0 * CLEARANCE + 0.01).then_some((at, gap))
    })
}

fn gates(site: &Site, storey: f32) -> impl Iterator<Item = &Opening> {
    let gates = site.openings.all.iter();
    let gates = gates.take_while(|it| matches!(it.through, Through::Gate(_)));
    gates.filter(move |gate| same_storey(gate.storey, storey))
}
