//! The graph, the delays and the fields as `gpu/shaders/pilot.wgsl` reads them, and the tallies that come back.

use std::sync::Arc;

use super::congestion::Delay;
use super::field::Field;
use super::{Prefer, Routes, Sample};
use crate::heap::Heap;
use crate::mesh::{Mesh, NONE};

/// Stands for an endless cost, since a shader may take it that there is no infinity.
const NO_WAY: f32 = 1e30;
/// A device tallies shares in whole numbers, with so many to one.
const TALLY_UNIT: f32 = 1024.0;

/// How many nodes and corners a packed graph has, and where.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PackedGraph {
    pub nodes: [u32; 2],
    pub corners: [u32; 2],
}

/// What a device has been sent of the routes over one mesh: the delays, and after them the fields.
#[derive(Debug, Default)]
pub(crate) struct PackedRoutes {
    delays: Option<Arc<[Delay]>>,
    /// By route.
    fields: Vec<Option<Region>>,
    end: u32,
}

#[derive(Debug)]
struct Region {
    field: Arc<Field>,
    at: u32,
    room: u32,
}

impl Routes {
    /// Adds the graph to its packed mesh.
    pub fn pack_graph(&self, heap: &mut Heap) -> PackedGraph {
        let graph = &self.graph;
        for triangle in 0..self.mesh.triangles.len() as u32 {
            Mesh::pack_nodes_of(heap, triangle, graph.nodes_of.of(triangle));
        }
        let fans = (0..graph.corners.len() as u32).map(|it| graph.triangles_of.of(it));
        let fans: Vec<[u32; 2]> = fans.map(|fan| heap.push_list(fan)).collect();
        let nodes = [graph.nodes.len() as u32, heap.end()];
        for (index, node) in graph.nodes.iter().enumerate() {
            let [x, y] = node.place.at.to_array().map(f32::to_bits);
            let [first, end] = fans.get(index).copied().unwrap_or_default();
            heap.push([x, y, node.place.triangle, node.other]);
            heap.push([node.storey.to_bits(), 0, first, end]);
        }
        let corners = [graph.corners.len() as u32, heap.end()];
        for corner in &graph.corners {
            let [x, y] = corner.outwards.to_array();
            heap.push_floats([x, y, corner.room, corner.is_bend.into()]);
            heap.push_points(corner.normals);
        }
        PackedGraph { nodes, corners }
    }

    /// A survey of what a device has summed for each triangle: those who stand, those who walk,
    /// their progress, and the ground that they take up.
    pub fn survey_tallies(&mut self, tallies: &[[u32; 4]], step: u32) {
        let samples = (0..).zip(tallies).flat_map(|(triangle, tally)| {
            let [standing, walking, progress, taken] = tally.map(|sum| sum as f32);
            let standing = (standing > 0.0).then_some(Sample {
                triangle,
                people: standing,
                progress: None,
                density: 0.0,
            });
            let walking = (walking > 0.0).then(|| Sample {
                triangle,
                people: walking,
                progress: Some(progress / (TALLY_UNIT * walking)),
                density: TALLY_UNIT * walking / taken,
            });
            standing.into_iter().chain(walking)
        });
        self.survey(samples, step);
    }
}

impl PackedRoutes {
    /// The index of the first quad after them.
    pub fn end(&self) -> u32 {
        self.end
    }

    /// What has changed since the last call, each part with the index of its first quad.
    pub fn changes(&mut self, routes: &Routes) -> Vec<(u32, Heap)> {
        let mut changes = Vec::new();
        let delays = &routes.congestion.delays;
        let sent = self.delays.replace(delays.clone());
        if !sent.is_some_and(|sent| Arc::ptr_eq(&sent, delays)) {
            let mut heap = Heap::default();
            for delay in delays.iter() {
                heap.push_list(&[delay.standing, delay.queueing].map(f32::to_bits));
            }
            self.end = self.end.max(heap.end());
            changes.push((0, heap));
        }
        let slots = self.fields.len().max(routes.routes.len());
        self.fields.resize_with(slots, || None);
        for (region, route) in self.fields.iter_mut().zip(&routes.routes) {
            let Some(field) = route.as_ref().map(|route| &route.field) else {
                continue;
            };
            if matches!(region, Some(sent) if Arc::ptr_eq(&sent.field, field)) {
                continue;
            }
            let heap = field.packed();
            let (at, room) = match region {
                Some(old) if old.room >= heap.end() => (old.at, old.room),
                _ => (self.end, heap.end()),
            };
            self.end = self.end.max(at + room);
            let field = field.clone();
            *region = Some(Region { field, at, room });
            changes.push((at, heap));
        }
        changes
    }

    /// A quad for each route: where its field is, its number of pieces, and whether it heeds delays.
    pub fn table(&self, routes: &Routes) -> Heap {
        let mut heap = Heap::default();
        for (region, route) in self.fields.iter().zip(&routes.routes) {
            let both = region.as_ref().zip(route.as_ref());
            heap.push(both.map_or([NONE; 4], |(region, route)| {
                let heeds_delays = route.wish.prefer == Prefer::Quickest;
                let pieces = region.field.pieces.len() as u32;
                [region.at, pieces, heeds_delays.into(), 0]
            }));
        }
        heap
    }
}

impl Field {
    /// A quad for each label, and three for each piece.
    fn packed(&self) -> Heap {
        let mut heap = Heap::default();
        for label in &self.labels {
            let costs = [label.cost.total, label.cost.firm];
            let [total, firm] = costs.map(|cost| cost.min(NO_WAY).to_bits());
            heap.push([total, firm, label.aim, label.via]);
        }
        for piece in &self.pieces {
            heap.push_points(piece.part);
            heap.push_points(piece.span);
            heap.push([piece.triangle, piece.storey.to_bits(), 0, 0]);
        }
        heap
    }
}
