//! Puts a map's areas together from closed ways and multipolygons.

use std::collections::HashSet;

use super::data::{Map, Relation, Way};
use crate::geometry::line::{self, Line};
use crate::import::region::Region;
use crate::import::tags::{Cover, Tags};

pub(super) struct Area<'a> {
    pub(super) cover: Cover,
    pub(super) tags: &'a Tags,
    /// Rings, and the stretches that are left of rings whose nodes or ways the file lacks.
    pub(super) outer: Vec<Line>,
    pub(super) inner: Vec<Line>,
    skips_nodes: bool,
}

impl Area<'_> {
    pub(super) fn is_whole(&self) -> bool {
        !self.skips_nodes
            && !self.outer.is_empty()
            && self.outer.iter().all(|ring| line::is_ring(ring))
    }

    /// With each broken ring closed by a straight line.
    pub(super) fn region(&self) -> Region {
        Region::even_odd(&[self.outer.as_slice(), &self.inner].concat())
    }
}

pub(super) fn all(map: &Map) -> Vec<Area<'_>> {
    let mut areas = Vec::new();
    let mut used: HashSet<i64> = HashSet::new();
    for relation in &map.relations {
        let Some((cover, tags)) = meaning(map, relation) else {
            continue;
        };
        let repeats = |id: &&i64| map.ways.get(id).and_then(|way| way.tags.cover()) == Some(cover);
        used.extend(relation.outer.iter().filter(repeats));
        areas.push(Area {
            cover,
            tags,
            outer: map.joined(&relation.outer),
            inner: map.joined(&relation.inner),
            skips_nodes: false,
        });
    }
    let ways = map.ways.iter().filter(|(id, _)| !used.contains(*id));
    areas.extend(ways.filter_map(|(_, way)| of_way(map, way)));
    areas
}

/// A multipolygon's own tags, or in older maps those of its only outer way.
fn meaning<'a>(map: &'a Map, relation: &'a Relation) -> Option<(Cover, &'a Tags)> {
    let tags = match relation.outer.as_slice() {
        [only] if relation.tags.has_only_a_type() => &map.ways.get(only)?.tags,
        _ => &relation.tags,
    };
    Some((tags.cover()?, tags))
}

fn of_way<'a>(map: &Map, way: &'a Way) -> Option<Area<'a>> {
    let cover = way.tags.cover()?;
    // Some extracts drop the nodes beyond their edge, which leaves an outline open.
    if !way.is_closed() && matches!(cover, Cover::Deck | Cover::Platform | Cover::Hall) {
        return None;
    }
    let outer = match cover {
        Cover::Water => line::join(map.stretches(way)),
        _ => vec![map.points(way)],
    };
    Some(Area {
        cover,
        tags: &way.tags,
        outer,
        inner: Vec::new(),
        skips_nodes: way.nodes.iter().any(|id| !map.nodes.contains_key(id)),
    })
}
