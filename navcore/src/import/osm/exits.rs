//! Where people on foot can leave a map.

use std::collections::HashMap;

use glam::DVec2;

use super::Town;
use super::data::Map;
use super::edge::Edge;
use super::streets::Street;
use crate::geometry::{Rect, line};
use crate::import::layer::Shape;
use crate::import::opening::Opening;
use crate::import::reading::Reading;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::{Access, Cover, Grade, Tags};
use crate::nearby::Nearby;

/// Metres from the edge within which a street that just ends is taken to go on.
const SHORT_OF_EDGE: f64 = 20.0;
/// Metres from the edge within which a street is taken to go on, if its next node is missing.
const BROKEN_OFF: f64 = 150.0;
/// Metres between two exits that makes them one, as a road and its pavement are.
const SAME_EXIT: f64 = 4.0;
const NARROWEST_EXIT: f64 = 1.2;

/// Where one street meets the edge.
struct Mouth<'a> {
    at: DVec2,
    street: &'a Street<'a>,
}

/// From and to so many metres along one side, with the tags of its street or square.
type Span<'a> = (f64, f64, &'a Tags);

impl Town<'_> {
    /// One wherever public streets and squares meet the edge, and nothing blocks it.
    pub(super) fn exits(&self, edge: &Edge, reading: &Reading) -> Vec<Opening> {
        let (mouths, blocked) = (
            mouths(self.map, &self.streets, edge),
            self.blocked(edge, reading),
        );
        let squares = self.covered_by(Cover::Deck).filter(|it| {
            it.tags.is_square() && it.tags.access() == Access::Public && it.is_whole()
        });
        let squares = Vec::from_iter(squares.map(|it| (it.region().grown(0.05), it.tags)));
        let mut exits = Vec::new();
        for [a, b] in edge.sides() {
            let along = (b - a).normalize();
            let on_side = |mouth: &&Mouth| line::distance(&[a, b], mouth.at) < 0.01;
            let mut spans = Vec::from_iter(mouths.iter().filter(on_side).map(|mouth| {
                let (middle, half) = ((mouth.at - a).dot(along), mouth.street.width / 2.0);
                (middle - half, middle + half, &mouth.street.way.tags)
            }));
            for (square, tags) in &squares {
                spans.extend(square.inside(&[vec![a, b]]).iter().map(|piece| {
                    let [from, to] =
                        [piece[0], piece[piece.len() - 1]].map(|it| (it - a).dot(along));
                    (from.min(to), from.max(to), *tags)
                }));
            }
            let side = match (along.x.abs() > along.y.abs(), along.x + along.y > 0.0) {
                (true, true) => "south",
                (false, true) => "east",
                (true, false) => "north",
                (false, false) => "west",
            };
            for (from, to, tags) in merged(spans) {
                let span = [from.max(0.0), to.min(a.distance(b))].map(|metres| a + along * metres);
                let name = match tags.get("name") {
                    "" => format!("{side} edge"),
                    name => format!("{name} {side}"),
                };
                let open = blocked.outside(&[span.to_vec()]);
                let wide = open.iter().filter(|it| line::length(it) >= NARROWEST_EXIT);
                exits.extend(wide.map(|line| {
                    // Exactly on the edge, whatever clipping has rounded.
                    let ends = [line[0], line[line.len() - 1]];
                    Opening::exit(
                        &ends.map(|end| line::nearest_on([a, b], end)),
                        Some(name.clone()),
                    )
                }));
            }
        }
        exits
    }

    /// What blocks the edge, with a little to spare. The end of a platform leads nowhere.
    fn blocked(&self, edge: &Edge, reading: &Reading) -> Region {
        let layers = reading.layers.iter().filter(|it| it.role == Role::Obstacle);
        let areas = layers
            .flat_map(|layer| &layer.figures)
            .filter_map(|figure| match &figure.shape {
                Shape::Area(region) => Some(region),
                Shape::Line { .. } => None,
            });
        let platforms = self.platforms();
        let at_edge = |region: &&Region| !region.points().all(|point| edge.depth(point) > 0.5);
        Region::union(areas.chain(platforms.all()).filter(at_edge)).grown(0.3)
    }
}

/// Each run of spans as one, with its widest named street.
fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let rank = |tags: &Tags| (tags.has("name"), tags.street_width());
    let mut merged: Vec<Span> = Vec::new();
    for (from, to, tags) in spans {
        match merged.last_mut() {
            Some(last) if from <= last.1 + SAME_EXIT => {
                last.1 = last.1.max(to);
                if rank(tags) > rank(last.2) {
                    last.2 = tags;
                }
            }
            _ => merged.push((from, to, tags)),
        }
    }
    merged
}

fn mouths<'a>(map: &Map, streets: &'a Nearby<Street>, edge: &Edge) -> Vec<Mouth<'a>> {
    let mut uses: HashMap<i64, u32> = HashMap::new();
    for id in streets.all().iter().flat_map(|street| &street.way.nodes) {
        *uses.entry(*id).or_default() += 1;
    }
    let mut mouths = Vec::new();
    let leads_out =
        |it: &&Street| it.is_public() && it.grade != Grade::Below && !it.way.tags.is_platform();
    for street in streets.all().iter().filter(leads_out) {
        let mut add = |at| mouths.push(Mouth { at, street });
        for segment in street.stretches.iter().flat_map(|it| line::segments(it)) {
            edge.crossings(segment).for_each(&mut add);
        }
        let is_on_another = |end: DVec2| {
            let others = streets
                .meeting(Rect::round(end, 0.0))
                .filter(|it| !std::ptr::eq(*it, street));
            others
                .flat_map(|it| &it.stretches)
                .any(|it| line::distance(it, end) < 0.5)
        };
        let ids = &street.way.nodes;
        let place = |index: Option<usize>| map.nodes.get(ids.get(index?)?).copied();
        for (index, id) in ids.iter().enumerate() {
            let Some(end) = place(Some(index)).filter(|end| edge.depth(*end) >= -0.001) else {
                continue;
            };
            let (before, after) = (index.checked_sub(1), Some(index + 1));
            for (onward, back) in [(before, after), (after, before)] {
                match onward.filter(|onward| *onward < ids.len()) {
                    Some(onward) if place(Some(onward)).is_none() => {
                        let ahead = ahead(place(back), end, BROKEN_OFF, edge);
                        let beside = line::nearest(&edge.0, end);
                        let beside = (beside.distance(end) < BROKEN_OFF).then_some(beside);
                        ahead.or(beside).into_iter().for_each(&mut add);
                    }
                    None if uses[id] == 1 && !is_on_another(end) => {
                        let ahead = ahead(place(back), end, SHORT_OF_EDGE, edge);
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
fn ahead(before: Option<DVec2>, end: DVec2, reach: f64, edge: &Edge) -> Option<DVec2> {
    let direction = (end - before?).try_normalize()?;
    edge.crossings([end, end + direction * reach]).last()
}
