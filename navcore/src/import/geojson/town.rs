//! GeoJSON of streets and buildings, as the map that it was made from.

use std::collections::HashMap;

use glam::DVec2;

use super::pieces::Piece;
use crate::import::osm::{Map, Relation, Way};
use crate::import::tags::Tags;

/// The pieces are in degrees. Points at one place become one node, which joins their ways.
pub(super) fn map(pieces: &[Piece]) -> Map {
    let (mut map, mut ids) = (Map::default(), HashMap::new());
    let mut node = |map: &mut Map, at: DVec2, tags: &Tags| {
        let next = ids.len() as i64;
        let id = *ids.entry(at.to_array().map(f64::to_bits)).or_insert(next);
        map.add_node(id, at, tags);
        id
    };
    for piece in pieces {
        let (mut tags, mut relation) = (piece.tags(), Relation::default());
        if piece.is_area && tags.has("highway") {
            tags.add("area", "yes");
        }
        let has_holes = piece.is_area && piece.lines.len() > 1;
        for (index, line) in piece.lines.iter().enumerate() {
            if let [at] = line[..] {
                node(&mut map, at, &tags);
                continue;
            }
            let nodes = line
                .iter()
                .map(|&at| node(&mut map, at, &Tags::default()))
                .collect();
            let (id, tags) = (
                map.ways.len() as i64,
                if has_holes {
                    Tags::default()
                } else {
                    tags.clone()
                },
            );
            map.ways.insert(id, Way { nodes, tags });
            relation.add_way(id, if index == 0 { "outer" } else { "inner" });
        }
        map.relations
            .extend(has_holes.then_some(Relation { tags, ..relation }));
    }
    map
}
