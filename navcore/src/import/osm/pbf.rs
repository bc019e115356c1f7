//! Reads `.osm.pbf`.

use std::io::Cursor;

use glam::DVec2;
use osmpbf::{BlobDecode, BlobReader, Element, HeaderBlock, PrimitiveBlock, RelMemberType};

use super::data::{Map, Relation, Way};
use crate::geometry::Rect;
use crate::import::error::{ImportError, Result, refuse};
use crate::import::tags::Tags;
use crate::progress::Progress;

/// Bytes. A country's worth would fill the memory before its size could be refused.
const LARGEST: usize = 200 << 20;
/// Nodes, ways, relations and their members. A packed file can hold hundreds in a byte.
const MOST_PARTS: usize = 20_000_000;

pub(super) fn read(bytes: &[u8], progress: &Progress) -> Result<Map> {
    if bytes.len() > LARGEST {
        return refuse(format!(
            "the map is past the limit of {} MB. Cut out a district, as with `osmium extract`.",
            LARGEST >> 20
        ));
    }
    let (mut map, mut parts) = (Map::default(), 0);
    let mut cursor = Cursor::new(bytes);
    while (cursor.position() as usize) < bytes.len() {
        progress.read(cursor.position() as usize, bytes.len())?;
        let start = cursor.position() as usize;
        let blob = BlobReader::new(&mut cursor).next();
        let blob = blob.ok_or_else(|| ImportError::damaged("it ends within a block"))?;
        let damaged = |error| ImportError::damaged(format!("the block at byte {start}: {error}"));
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmHeader(header) => map.bounds = bounds(&header)?,
            BlobDecode::OsmData(block) => {
                parts += parts_of(&block);
                if parts > MOST_PARTS {
                    return refuse(format!(
                        "the block at byte {start} unpacks past the limit of {} million nodes, ways \
                         and members. Cut out a district, as with `osmium extract`.",
                        MOST_PARTS / 1_000_000
                    ));
                }
                block.for_each_element(|element| add(&mut map, element));
            }
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(map)
}

fn parts_of(block: &PrimitiveBlock) -> usize {
    let parts = block.groups().map(|group| {
        let ways = group.ways().map(|way| 1 + way.refs().len());
        let relations = group
            .relations()
            .map(|relation| 1 + relation.members().len());
        group.nodes().len() + group.dense_nodes().len() + ways.chain(relations).sum::<usize>()
    });
    parts.sum()
}

fn bounds(header: &HeaderBlock) -> Result<Option<Rect>> {
    let known = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
    let mut required = header.required_features().iter();
    if let Some(feature) = required.find(|feature| !known.contains(&feature.as_str())) {
        return refuse(format!(
            "the map needs {feature:?}, which cannot be read. Use a plain extract, with no history."
        ));
    }
    Ok(header.bbox().and_then(|edges| {
        Rect::of([
            DVec2::new(edges.left, edges.bottom),
            DVec2::new(edges.right, edges.top),
        ])
    }))
}

fn add(map: &mut Map, element: Element) {
    match element {
        Element::Node(node) => {
            let place = DVec2::new(node.lon(), node.lat());
            map.add_node(node.id(), place, &Tags::of(node.tags()));
        }
        Element::DenseNode(node) => {
            let place = DVec2::new(node.lon(), node.lat());
            map.add_node(node.id(), place, &Tags::of(node.tags()));
        }
        Element::Way(way) => {
            let places = way
                .node_locations()
                .map(|at| DVec2::new(at.lon(), at.lat()));
            let known = way.refs().zip(places).filter(|(_, at)| at.y.abs() <= 90.0);
            map.nodes.extend(known);
            let (nodes, tags) = (way.refs().collect(), Tags::of(way.tags()));
            map.ways.insert(way.id(), Way { nodes, tags });
        }
        Element::Relation(source) => {
            let mut relation = Relation {
                tags: Tags::of(source.tags()),
                ..Relation::default()
            };
            for member in source.members() {
                if member.member_type == RelMemberType::Way {
                    relation.add_way(member.member_id, member.role().unwrap_or_default());
                }
            }
            map.add_relation(relation);
        }
    }
}
