//! The nodes, ways and relations of a map, whichever encoding they came in.

use std::collections::{BTreeMap, HashMap};

use glam::DVec2;

use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::error::{Result, refuse};
use crate::import::tags::Tags;
use crate::limits::{MOST_POINTS, Tangle};

#[derive(Default)]
pub(in crate::import) struct Map {
    pub(in crate::import) bounds: Option<Rect>,
    /// Longitude and latitude at first, and metres once the map is projected.
    pub(in crate::import) nodes: HashMap<i64, DVec2>,
    /// The nodes that have tags which matter.
    pub(in crate::import) marked: BTreeMap<i64, Tags>,
    pub(in crate::import) ways: BTreeMap<i64, Way>,
    pub(in crate::import) relations: Vec<Relation>,
}

#[derive(Default)]
pub(in crate::import) struct Way {
    pub(in crate::import) nodes: Vec<i64>,
    pub(in crate::import) tags: Tags,
}

#[derive(Default)]
pub(in crate::import) struct Relation {
    pub(in crate::import) outer: Vec<i64>,
    pub(in crate::import) inner: Vec<i64>,
    pub(in crate::import) tags: Tags,
}

impl Way {
    pub(in crate::import) fn is_closed(&self) -> bool {
        self.nodes.len() > 3 && self.nodes.first() == self.nodes.last()
    }
}

impl Relation {
    pub(in crate::import) fn add_way(&mut self, id: i64, role: &str) {
        match role {
            "inner" => self.inner.push(id),
            _ => self.outer.push(id),
        }
    }
}

impl Map {
    pub(in crate::import) fn add_node(&mut self, id: i64, place: DVec2, tags: &Tags) {
        self.nodes.insert(id, place);
        if tags.is_gate() || tags.has("entrance") || tags.feature_kind().is_some() {
            self.marked.insert(id, tags.clone());
        }
    }

    pub(in crate::import) fn add_relation(&mut self, relation: Relation) {
        if relation.tags.get("type") == "multipolygon" {
            self.relations.push(relation);
        }
    }

    /// A relation may list one long way any number of times.
    pub(in crate::import) fn refuse_too_much(&self) -> Result<()> {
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
    pub(in crate::import) fn stretches(&self, way: &Way) -> Vec<Line> {
        let runs = way.nodes.split(|id| !self.nodes.contains_key(id));
        let runs = runs.filter(|run| !run.is_empty());
        runs.map(|run| run.iter().map(|id| self.nodes[id]).collect())
            .collect()
    }

    /// The lines that some ways make together.
    pub(in crate::import) fn joined(&self, ids: &[i64]) -> Vec<Line> {
        let ways = ids.iter().filter_map(|id| self.ways.get(id));
        line::join(ways.flat_map(|way| self.stretches(way)).collect())
    }

    /// Each marked node's place and tags.
    pub(in crate::import) fn marks(&self) -> impl Iterator<Item = (DVec2, &Tags)> {
        (self.marked.iter()).filter_map(|(id, tags)| Some((*self.nodes.get(id)?, tags)))
    }

    /// The nodes of a way that the file has.
    pub(in crate::import) fn points(&self, way: &Way) -> Line {
        let known = way.nodes.iter().filter_map(|id| self.nodes.get(id));
        known.copied().collect()
    }
}
