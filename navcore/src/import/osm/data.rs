//! The nodes, ways and relations of a map, whichever encoding they came in.

use std::collections::{BTreeMap, HashMap};

use glam::DVec2;

use super::tags::Tags;
use crate::import::bounds::Bounds;
use crate::import::error::{Result, refuse};
use crate::import::line::Line;
use crate::limits::{MOST_POINTS, Tangle};

#[derive(Default)]
pub(super) struct Map {
    pub(super) bounds: Option<Bounds>,
    /// Longitude and latitude at first, and metres once the map is projected.
    pub(super) nodes: HashMap<i64, DVec2>,
    /// Nodes where a fence can be passed.
    pub(super) gates: Vec<i64>,
    pub(super) ways: BTreeMap<i64, Way>,
    pub(super) relations: Vec<Relation>,
}

#[derive(Default)]
pub(super) struct Way {
    pub(super) nodes: Vec<i64>,
    pub(super) tags: Tags,
}

#[derive(Default)]
pub(super) struct Relation {
    pub(super) outer: Vec<i64>,
    pub(super) inner: Vec<i64>,
    pub(super) tags: Tags,
}

impl Way {
    pub(super) fn is_closed(&self) -> bool {
        self.nodes.len() > 3 && self.nodes.first() == self.nodes.last()
    }
}

impl Relation {
    pub(super) fn add_way(&mut self, id: i64, role: &str) {
        match role {
            "inner" => self.inner.push(id),
            _ => self.outer.push(id),
        }
    }
}

impl Map {
    pub(super) fn add_node(&mut self, id: i64, place: DVec2, tags: &Tags) {
        self.nodes.insert(id, place);
        if tags.is_gate() {
            self.gates.push(id);
        }
    }

    pub(super) fn add_relation(&mut self, relation: Relation) {
        if relation.tags.get("type") == "multipolygon" {
            self.relations.push(relation);
        }
    }

    /// A relation may list one long way any number of times.
    pub(super) fn refuse_too_much(&self) -> Result<()> {
        let members = self
            .relations
            .iter()
            .flat_map(|it| it.outer.iter().chain(&it.inner));
        let mut points = 0;
        for (id, way) in members.filter_map(|id| self.ways.get_key_value(id)) {
            points += way.nodes.len();
            if points > MOST_POINTS {
                return refuse(format!(
                    "way {id} takes the multipolygons past the limit of {MOST_POINTS} points. Export a smaller area."
                ));
            }
        }
        let mut tangle = Tangle::new();
        (self.ways.iter()).for_each(|(&id, way)| tangle.add(&self.points(way), 0, id));
        (tangle.past_limit()).map_or(Ok(()), |(id, fault)| refuse(format!("way {id}: {fault}")))
    }

    /// The stretches of a way between the nodes that the file lacks.
    pub(super) fn stretches(&self, way: &Way) -> Vec<Line> {
        let runs = way.nodes.split(|id| !self.nodes.contains_key(id));
        let runs = runs.filter(|run| !run.is_empty());
        runs.map(|run| run.iter().map(|id| self.nodes[id]).collect())
            .collect()
    }

    /// The nodes of a way that the file has.
    pub(super) fn points(&self, way: &Way) -> Line {
        let known = way.nodes.iter().filter_map(|id| self.nodes.get(id));
        known.copied().collect()
    }
}
