//! The ground and the routes on the device. Only what has changed is sent.

use std::sync::Arc;

use glam::Vec2;

use super::brief::Brief;
use super::device::{Gpu, GpuError};
use super::shelf::Shelf;
use crate::crowd::Gait;
use crate::geometry::Bounds;
use crate::heap::Heap;
use crate::route::{PackedGraph, PackedRoutes, Routes};
use crate::site::{Mark, Shape, Site};

/// Metres from an entrance or a counter's outline within which people matter to it: more than a
/// newcomer's elbow room, and than the longest step.
const MATTERS: f32 = 1.2;

/// All that a step depends on, but for the people.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub site: &'a Arc<Site>,
    pub routes: &'a Routes,
    pub gait: &'a Gait,
    /// Metres within which people learn of a change.
    pub sight: f32,
    pub step: u32,
    /// Whether those who stand are tallied after it.
    pub surveys: bool,
}

#[derive(Debug)]
pub(super) struct Atlas {
    pub ground: Shelf,
    pub ways: Shelf,
    /// The ground's size in metres.
    pub size: Vec2,
    site: Option<Arc<Site>>,
    graph: PackedGraph,
    routes: PackedRoutes,
    /// Where the table of routes, the switches and the beliefs were last written, and the quads of each.
    notes: Option<[u32; 4]>,
    table: Heap,
}

impl Atlas {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            ground: Shelf::new(gpu),
            ways: Shelf::new(gpu),
            size: Vec2::ZERO,
            site: None,
            graph: PackedGraph::default(),
            routes: PackedRoutes::default(),
            notes: None,
            table: Heap::default(),
        }
    }

    /// Gives a brief that says where everything is. `beliefs` only grows, unless it `is_new`.
    pub fn update(
        &mut self,
        gpu: &Gpu,
        world: World,
        (beliefs, is_new): (&Heap, bool),
    ) -> Result<Brief, GpuError> {
        let site = world.site;
        if !self.site.as_ref().is_some_and(|it| Arc::ptr_eq(it, site)) {
            self.send_ground(gpu, world)?;
        }
        let switches = switches(site);
        let (changes, table, places) = loop {
            let changes = self.routes.changes(world.routes);
            let table = self.routes.table(world.routes);
            let table_at = self.routes.end();
            let beliefs_at = table_at + table.end() + switches.end();
            let end = 16 * u64::from(beliefs_at + beliefs.end());
            if self.ways.fit(gpu, end)?.is_none() {
                let places = [table_at, table_at + table.end(), beliefs_at];
                break (changes, table, places);
            }
            (self.routes, self.notes) = Default::default();
        };
        let write = |at: u32, heap: &Heap| self.ways.write(gpu, 16 * u64::from(at), heap.bytes());
        changes.iter().for_each(|(at, heap)| write(*at, heap));
        let [table_at, switches_at, beliefs_at] = places;
        let notes = Some([
            table_at,
            switches_at,
            beliefs_at,
            beliefs.bytes().len() as u32,
        ]);
        if is_new || notes != self.notes || table != self.table {
            write(table_at, &table);
            write(switches_at, &switches);
            write(beliefs_at, beliefs);
        }
        (self.notes, self.table) = (notes, table);
        Ok(Brief {
            step: world.step,
            triangles: site.mesh.triangles.len() as u32,
            nodes: self.graph.nodes,
            corners: self.graph.corners,
            routes: [self.table.end(), table_at],
            switches: [site.changes().len() as u32, switches_at],
            beliefs_at,
            sight: world.sight,
            gait: world.gait.packed(),
            ..Brief::default()
        })
    }

    fn send_ground(
        &mut self,
        gpu: &Gpu,
        World { site, routes, .. }: World,
    ) -> Result<(), GpuError> {
        let mut heap = site.mesh.packed(&watched(site));
        self.graph = routes.pack_graph(&mut heap);
        self.ground.fit(gpu, 16 * u64::from(heap.end()))?;
        self.ground.write(gpu, 0, heap.bytes());
        let corners = site.mesh.triangles.iter().flat_map(|it| it.corners);
        self.size = Bounds::round(corners).size();
        (self.site, self.routes, self.notes) = (Some(site.clone()), PackedRoutes::default(), None);
        Ok(())
    }
}

/// By triangle, whether those in it may meet an opening or a counter, or stand in a newcomer's way.
fn watched(site: &Site) -> Vec<bool> {
    let mesh = &site.mesh;
    // A counter's outline may hold the whole crowd, but counts only at its edge.
    let is_wide = |mark: &Mark| matches!(mark.shape, Shape::CounterOutline);
    let triangles = 0..mesh.triangles.len() as u32;
    let mut watched: Vec<bool> = triangles
        .clone()
        .map(|triangle| {
            !site.marks_near(triangle).iter().all(is_wide)
                || !site.openings.metered_near(triangle).is_empty()
        })
        .collect();
    let marks = triangles.flat_map(|triangle| site.marks_near(triangle));
    let mut outlines: Vec<usize> = marks
        .filter(|it| is_wide(it))
        .map(|it| it.element)
        .collect();
    outlines.sort_unstable();
    outlines.dedup();
    let edges = outlines.iter().flat_map(|it| &site.fixtures[it].edges);
    let inlets = site.fixtures.values().flat_map(|it| it.inlets.chunks(8));
    let inlets = inlets.map(|some| Bounds::round(some.iter().map(|inlet| inlet.place.at)));
    for bounds in edges.map(|&edge| Bounds::round(edge)).chain(inlets) {
        for triangle in mesh.within(bounds.grown(MATTERS)) {
            watched[triangle as usize] = true;
        }
    }
    watched
}

/// Two quads for each: its bounds, and then its storey, whether it is closed, and from how many storeys away it is seen.
fn switches(site: &Site) -> Heap {
    let mut heap = Heap::default();
    for (change, rim) in site.changes().iter().zip(&site.mesh.rims) {
        heap.push_points([rim.bounds.low, rim.bounds.high]);
        heap.push_floats([rim.storey, change.is_closed().into(), rim.seen_within, 0.0]);
    }
    heap
}
