//! Where to walk next, by goal and by what a person knows.
//!
//! A route is one field over the whole mesh, shared by all who have the same goal and avoid the
//! same closures. Routes are made on demand, renewed in turn as queues change, and dropped when
//! nobody uses them.

mod congestion;
mod field;
mod graph;
#[cfg(feature = "gpu")]
mod packed;
mod pilot;
mod repair;
mod spreading;
mod terrain;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use congestion::Sample;
pub(crate) use field::OUTDATED;
#[cfg(feature = "gpu")]
pub(crate) use packed::{PackedGraph, PackedRoutes};
pub(crate) use pilot::{AT_NODE, Pilot};
pub(crate) use repair::Renumbering;
pub(crate) use spreading::Jostled;

use crate::mesh::{Mesh, Narrowing, Piece, Place};
use crate::site::Site;
use congestion::Congestion;
use field::{Field, Label};
use graph::Graph;
use repair::Repair;
use terrain::Terrain;

/// Steps that a route is kept as it is, at least.
const FRESH_FOR: u32 = 20;
/// Nodes that may be searched a step to renew routes: always, and further for each person.
const EFFORT: [f32; 2] = [60.0, 0.05];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Goal {
    AnyExit,
    /// An exit or an area, by its index in the scene.
    Element(usize),
    /// The bits of a place's coordinates, and its triangle.
    Spot([u32; 2], u32),
}

impl Goal {
    pub fn spot(place: Place) -> Self {
        Self::Spot(place.at.to_array().map(f32::to_bits), place.triangle)
    }

    pub fn pieces(self, site: &Site) -> Arc<[Piece]> {
        match self {
            Self::AnyExit => site.exit_pieces.clone(),
            Self::Element(index) => site
                .fixtures
                .get(&index)
                .map(|fixture| fixture.pieces.clone())
                .unwrap_or_default(),
            Self::Spot(bits, triangle) => {
                let at = bits.map(f32::from_bits).into();
                Arc::new([site.mesh.piece_at(Place { at, triangle })])
            }
        }
    }
}

/// What makes a way the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prefer {
    Quickest,
    Shortest,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wish {
    pub goal: Goal,
    pub prefer: Prefer,
    /// The switches to keep out of, in order.
    pub closed: Arc<[u32]>,
}

#[derive(Clone, Debug)]
struct Route {
    wish: Wish,
    field: Arc<Field>,
    made: u32,
    asked: u32,
}

/// A route's index stays as long as the route does.
#[derive(Clone, Debug)]
pub(crate) struct Routes {
    mesh: Arc<Mesh>,
    graph: Arc<Graph>,
    congestion: Congestion,
    routes: Vec<Option<Route>>,
    by_wish: BTreeMap<Wish, u32>,
    /// The step at which the delays last changed.
    changed: u32,
    /// Nodes that may be searched.
    credit: f32,
}

impl Routes {
    pub fn new(site: &Site) -> Self {
        Self {
            mesh: site.mesh.clone(),
            graph: Arc::new(Graph::new(&site.mesh)),
            congestion: Congestion::new(&site.mesh, std::iter::empty()),
            routes: Vec::new(),
            by_wish: BTreeMap::new(),
            changed: 0,
            credit: 0.0,
        }
    }

    /// Follows a change to the site. Gives nothing if every route and target is as it was.
    pub fn move_to(
        &mut self,
        [earlier, site]: [&Site; 2],
        narrowing: Option<&Narrowing>,
        samples: impl Iterator<Item = Sample>,
        step: u32,
    ) -> Option<Renumbering> {
        let is_new_mesh = !Arc::ptr_eq(&self.mesh, &site.mesh);
        if !is_new_mesh && site.goals().eq(earlier.goals()) {
            return None;
        }
        let earlier_graph = self.graph.clone();
        if is_new_mesh {
            (self.mesh, self.graph) = (site.mesh.clone(), Arc::new(Graph::new(&site.mesh)));
            self.congestion = match narrowing {
                Some(narrowing) => self.congestion.carried_over(narrowing, &site.mesh, samples),
                None => Congestion::new(&site.mesh, samples),
            };
        }
        self.retain(|route| {
            !matches!(route.wish.goal, Goal::Spot(..)) && route.wish.closed.is_empty()
        });
        if let Some(narrowing) = narrowing.filter(|_| site.is_furnished_like(earlier)) {
            let repair = Repair::new(narrowing, &earlier_graph, &self.graph, &site.mesh);
            return Some(self.repair(site, &repair));
        }
        let live = self.by_wish.values().copied().collect();
        self.remake(site, live, step);
        Some(Renumbering::default())
    }

    fn repair(&mut self, site: &Site, repair: &Repair) -> Renumbering {
        let repaired = self.routes.par_iter().map(|route| {
            let Route { wish, field, .. } = route.as_ref()?;
            let terrain = self.terrain(wish.prefer, &wish.closed);
            Some(repair.apply(field, terrain, &wish.goal.pieces(site)))
        });
        let repaired: Vec<_> = repaired.collect();
        let targets = self.routes.iter_mut().zip(repaired).map(|both| match both {
            (Some(route), Some((field, targets))) => {
                route.field = Arc::new(field);
                targets
            }
            _ => Vec::new(),
        });
        Renumbering {
            targets: targets.collect(),
        }
    }

    /// The index of the route for a wish.
    pub fn open(&mut self, site: &Site, wish: Wish, step: u32) -> u32 {
        if let Some(&index) = self.by_wish.get(&wish) {
            if let Some(route) = &mut self.routes[index as usize] {
                route.asked = step;
            }
            return index;
        }
        let index = self
            .routes
            .iter()
            .position(Option::is_none)
            .unwrap_or(self.routes.len());
        self.routes.resize(self.routes.len().max(index + 1), None);
        self.by_wish.insert(wish.clone(), index as u32);
        self.routes[index] = Some(Route {
            field: self.search(site, &wish),
            wish,
            made: step,
            asked: step,
        });
        index as u32
    }

    #[inline]
    fn route(&self, index: u32) -> Option<&Route> {
        self.routes.get(index as usize)?.as_ref()
    }

    #[inline]
    pub fn wish(&self, index: u32) -> Option<&Wish> {
        self.route(index).map(|route| &route.wish)
    }

    /// Looks ways up for someone who keeps out of the `closed` switches, or else of the route's own.
    #[inline]
    pub fn pilot<'a>(&'a self, index: u32, closed: Option<&'a [u32]>) -> Option<Pilot<'a>> {
        let route = self.route(index)?;
        Some(Pilot {
            terrain: self.terrain(route.wish.prefer, closed.unwrap_or(&route.wish.closed)),
            field: &route.field,
        })
    }

    /// What a metre of a triangle costs in a direction, with nobody on it.
    pub fn ground_rate(&self, prefer: Prefer, triangle: u32, direction: glam::Vec2) -> f32 {
        (self.terrain(prefer, &[])).ground_rate(self.mesh.triangle(triangle), direction)
    }

    fn terrain<'a>(&'a self, prefer: Prefer, closed: &'a [u32]) -> Terrain<'a> {
        Terrain {
            mesh: &self.mesh,
            graph: &self.graph,
            delays: (prefer == Prefer::Quickest).then_some(&self.congestion.delays),
            closed,
        }
    }

    fn search(&self, site: &Site, wish: &Wish) -> Arc<Field> {
        Arc::new(Field::new(
            self.terrain(wish.prefer, &wish.closed),
            &wish.goal.pieces(site),
        ))
    }

    fn remake(&mut self, site: &Site, indices: Vec<u32>, step: u32) {
        let search = |&index: &u32| self.wish(index).map(|wish| self.search(site, wish));
        let fields: Vec<_> = indices.par_iter().map(search).collect();
        for (index, field) in indices.into_iter().zip(fields) {
            if let (Some(route), Some(field)) = (&mut self.routes[index as usize], field) {
                (route.field, route.made) = (field, step);
            }
        }
    }

    pub fn survey(&mut self, samples: impl Iterator<Item = Sample>, step: u32) {
        if self.congestion.survey(&self.mesh, samples) {
            self.changed = step;
        }
    }

    /// Renews the oldest routes, as far as the effort that so many people earn in so many steps allows.
    pub fn renew(&mut self, site: &Site, people: usize, steps: u32, step: u32) {
        let is_stale = |route: &Route| {
            route.wish.prefer == Prefer::Quickest
                && route.made < self.changed
                && route.made + FRESH_FOR <= step
        };
        let routes = (0..).zip(&self.routes).filter_map(|(index, route)| {
            Some((route.as_ref().filter(|route| is_stale(route))?.made, index))
        });
        let mut stale: Vec<(u32, u32)> = routes.collect();
        stale.sort_unstable();
        let each = self.graph.nodes.len().max(1) as f32;
        let earned = steps as f32 * (EFFORT[0] + EFFORT[1] * people as f32);
        self.credit = (self.credit + earned).min(each + earned);
        stale.truncate((self.credit / each) as usize);
        self.credit -= each * stale.len() as f32;
        self.remake(
            site,
            stale.into_iter().map(|(_, index)| index).collect(),
            step,
        );
    }

    /// Drops the routes that are not `in_use` and that nobody has asked for since a step.
    pub fn drop_unused(&mut self, in_use: impl Iterator<Item = u32>, since: u32, step: u32) {
        for index in in_use {
            if let Some(Some(route)) = self.routes.get_mut(index as usize) {
                route.asked = step;
            }
        }
        self.retain(|route| route.asked >= since);
    }

    fn retain(&mut self, keeps: impl Fn(&Route) -> bool) {
        for route in &mut self.routes {
            if let Some(dropped) = route.take_if(|route| !keeps(route)) {
                self.by_wish.remove(&dropped.wish);
            }
        }
    }

    /// About how much memory a copy may come to hold alone.
    pub fn bytes(&self) -> usize {
        self.by_wish.len() * self.graph.nodes.len() * size_of::<Label>()
            + 24 * self.mesh.triangles.len()
    }
}
