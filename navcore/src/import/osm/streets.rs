//! A map's streets and paths: where they run, and where they leave it.

use std::collections::HashMap;

use glam::DVec2;

use super::data::{Map, Way};
use crate::import::bounds::Bounds;
use crate::import::elements::exit_along;
use crate::import::line::{self, Line};
use crate::import::region::Region;
use crate::scene::Element;

/// Metres from the edge within which a street that just ends is taken to go on.
const SHORT_OF_EDGE: f64 = 20.0;
/// The same for a street whose next node is missing, and so lies beyond the edge.
const BROKEN_OFF: f64 = 150.0;
/// Metres between two exits that makes them one, as a road and its pavement are.
const SAME_EXIT: f64 = 4.0;
const NARROWEST_EXIT: f64 = 1.2;

pub(super) struct Street<'a> {
    pub(super) way: &'a Way,
    pub(super) width: f64,
    pub(super) stretches: Vec<Line>,
}

impl Street<'_> {
    /// Round the ground that it takes up.
    pub(super) fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.stretches.iter().flatten().copied()).map(|it| it.grown(self.width))
    }
}

pub(super) fn all(map: &Map) -> Vec<Street<'_>> {
    let street = |way| {
        Some(Street {
            way,
            width: way.tags.street_width()?,
            stretches: map.stretches(way),
        })
    };
    map.ways.values().filter_map(street).collect()
}

/// The ground that streets take up, at no more than `widest`.
pub(super) fn paving<'a>(streets: impl Iterator<Item = &'a Street<'a>>, widest: f64) -> Region {
    let paved = streets.map(|it| Region::stroke_past_ends(&it.stretches, it.width.min(widest)));
    Region::union(&Vec::from_iter(paved))
}

/// Where one street meets the edge.
struct Mouth<'a> {
    at: DVec2,
    street: &'a Street<'a>,
}

/// An exit wherever streets meet the edge, less what is `blocked`.
pub(super) fn exits(
    map: &Map,
    streets: &[Street],
    bounds: Bounds,
    blocked: &Region,
) -> Vec<Element> {
    let mouths = mouths(map, streets, bounds);
    let mut exits = Vec::new();
    let ring = bounds.ring();
    for ([a, b], side) in line::segments(&ring).zip(["south", "east", "north", "west"]) {
        let along = (b - a).normalize();
        let on_side = |mouth: &&Mouth| line::nearest_on([a, b], mouth.at).distance(mouth.at) < 0.01;
        let spans = mouths.iter().filter(on_side).map(|mouth| {
            let (middle, half) = ((mouth.at - a).dot(along), mouth.street.width / 2.0);
            (middle - half, middle + half, mouth.street)
        });
        for (from, to, street) in merged(spans.collect()) {
            let span = [from.max(0.0), to.min(a.distance(b))].map(|metres| a + along * metres);
            let name = match street.way.tags.get("name") {
                "" => format!("{side} edge"),
                name => format!("{name} {side}"),
            };
            let open = blocked.outside(&[span.to_vec()]);
            let wide = open.iter().filter(|it| line::length(it) >= NARROWEST_EXIT);
            exits.extend(wide.map(|line| {
                // Exactly on the edge, whatever clipping has rounded.
                let ends = [line[0], line[line.len() - 1]];
                exit_along(
                    &ends.map(|end| line::nearest_on([a, b], end)),
                    Some(name.clone()),
                )
            }));
        }
    }
    exits
}

type Span<'a> = (f64, f64, &'a Street<'a>);

/// Each run of spans as one, with its widest named street.
fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let rank = |street: &Street| (!street.way.tags.get("name").is_empty(), street.width);
    let mut merged: Vec<Span> = Vec::new();
    for (from, to, street) in spans {
        match merged.last_mut() {
            Some(last) if from <= last.1 + SAME_EXIT => {
                last.1 = last.1.max(to);
                if rank(street) > rank(last.2) {
                    last.2 = street;
                }
            }
            _ => merged.push((from, to, street)),
        }
    }
    merged
}

fn mouths<'a>(map: &Map, streets: &'a [Street], bounds: Bounds) -> Vec<Mouth<'a>> {
    let mut uses: HashMap<i64, u32> = HashMap::new();
    for id in streets.iter().flat_map(|street| &street.way.nodes) {
        *uses.entry(*id).or_default() += 1;
    }
    let mut mouths = Vec::new();
    for street in streets {
        let mut add = |at| mouths.push(Mouth { at, street });
        for segment in street.stretches.iter().flat_map(|it| line::segments(it)) {
            crossings(segment, bounds).into_iter().for_each(&mut add);
        }
        let ids = &street.way.nodes;
        let place = |index: Option<usize>| map.nodes.get(ids.get(index?)?).copied();
        for (index, id) in ids.iter().enumerate() {
            let Some(end) = place(Some(index)).filter(|end| bounds.contains(*end)) else {
                continue;
            };
            let (before, after) = (index.checked_sub(1), Some(index + 1));
            for (onward, back) in [(before, after), (after, before)] {
                match onward.filter(|onward| *onward < ids.len()) {
                    Some(onward) if place(Some(onward)).is_none() => {
                        let ahead = ahead(place(back), end, BROKEN_OFF, bounds);
                        let beside = bounds.nearest_on_edge(end);
                        let beside = (beside.distance(end) < BROKEN_OFF).then_some(beside);
                        ahead.or(beside).into_iter().for_each(&mut add);
                    }
                    None if uses[id] == 1 => {
                        let ahead = ahead(place(back), end, SHORT_OF_EDGE, bounds);
                        ahead.into_iter().for_each(&mut add);
                    }
                    _ => {}
                }
            }
        }
    }
    mouths
}

/// Where a street that goes straight on from its `end` meets the edge, if within `reach`.
fn ahead(before: Option<DVec2>, end: DVec2, reach: f64, bounds: Bounds) -> Option<DVec2> {
    let direction = (end - before?).try_normalize()?;
    crossings([end, end + direction * reach], bounds).pop()
}

fn crossings([a, b]: [DVec2; 2], bounds: Bounds) -> Vec<DVec2> {
    let inner = bounds.grown(-0.01);
    if inner.contains(a) && inner.contains(b) {
        return Vec::new();
    }
    let ring = bounds.ring();
    let crossings = line::segments(&ring).filter_map(|side| line::crossing([a, b], side));
    crossings.map(|along| a.lerp(b, along)).collect()
}
