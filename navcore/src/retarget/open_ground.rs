//! A scene's ground with every door open, asked in the scene's own coordinates.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::shape::{DrawnShape, grain, least, round_from};
use crate::geometry::nearest_on;
use crate::mesh::{Mesh, NONE, Place, same_storey};
use crate::route::{Goal, Prefer, RouteKey, Routes, Tolls};
use crate::scene::{Kind, Scene};
use crate::site::Site;

/// Metres that a path keeps from the mesh's edge, where it can.
const BERTH: f32 = 0.6;
/// Searches for which a route is kept after its last use.
const ROUTES_KEPT: u32 = 8;

pub(super) struct OpenGround {
    site: Site,
    routes: Routes,
    searches: u32,
    /// The islands that have an exit. If there are none, all ground will do.
    islands: BTreeSet<u32>,
    /// The storey of each level.
    storeys: Vec<f32>,
    /// The direction that most walls run along or across.
    pub grain: Option<DVec2>,
}

impl OpenGround {
    pub fn new(scene: &Scene) -> Self {
        let timed: HashSet<&str> = scene.timeline.iter().map(|it| &*it.element).collect();
        let mut ground = Scene {
            levels: scene.levels.clone(),
            elements: scene.elements.clone(),
            ..Scene::default()
        };
        ground.elements.retain(|element| {
            !matches!(
                element.kind,
                Kind::Obstacle(_) | Kind::Barrier(_) | Kind::Gate(_)
            ) || !element.name.as_deref().is_some_and(|it| timed.contains(it))
        });
        let site = Site::new(&ground, 0, None);
        let walls = (ground.elements.iter())
            .filter(|element| matches!(element.kind, Kind::Floor(_) | Kind::Obstacle(_)))
            .flat_map(|element| Vec::from_iter(DrawnShape::of(&element.kind).edges()));
        let islands = site.exit_pieces.iter();
        let storey = |level: usize| scene.storey_of(Some(scene.level_name(level)));
        Self {
            routes: Routes::new(&site),
            searches: ROUTES_KEPT,
            islands: islands.map(|it| site.mesh.island(it.triangle)).collect(),
            storeys: (0..scene.level_count()).map(storey).collect(),
            grain: grain(walls),
            site,
        }
    }

    pub fn mesh(&self) -> &Mesh {
        &self.site.mesh
    }

    pub fn storey(&self, level: usize) -> f32 {
        self.storeys[level]
    }

    pub fn local(&self, at: DVec2) -> Vec2 {
        self.mesh().frame.local(at.into())
    }

    pub fn world(&self, at: Vec2) -> DVec2 {
        self.mesh().frame.world(at).into()
    }

    /// Whether people can stand on a triangle, and leave from there.
    pub fn suits(&self, triangle: u32) -> bool {
        let mesh = self.mesh();
        mesh.is_roomy(triangle)
            && (self.islands.is_empty() || self.islands.contains(&mesh.island(triangle)))
    }

    pub fn at(&self, at: DVec2, level: usize) -> Option<Place> {
        let place = self.mesh().locate(self.local(at), self.storey(level));
        place.filter(|place| self.suits(place.triangle))
    }

    pub fn nearest(&self, to: DVec2, level: usize) -> Option<Place> {
        let (to, storey) = (self.local(to), self.storey(level));
        (self.mesh()).nearest(to, storey, f32::MAX, |place| self.suits(place.triangle))
    }

    pub fn sees(&self, from: Place, to: DVec2) -> bool {
        self.mesh().reach(from, self.local(to)).is_some()
    }

    /// Metres that one can walk straight on, up to a limit.
    pub fn room(&self, from: Place, direction: DVec2, limit: f64) -> f64 {
        let to = from.at + (direction * limit).as_vec2();
        (self.mesh().short_of_walls(from, to, 0.0).distance(from.at)).into()
    }

    /// The side of a figure that is open: of length 1 for a door in a wall, and 0 for what stands free.
    pub fn facing(&self, figure: &DrawnShape, level: usize) -> DVec2 {
        let (mut facing, mut length) = (DVec2::ZERO, 1e-9);
        for [a, b] in figure.edges() {
            let left = (b - a).normalize_or_zero().perp();
            for at in [0.2, 0.5, 0.8].map(|share| a.lerp(b, share)) {
                let open = [left, -left].into_iter();
                let open = open.filter(|&side| self.at(at + 0.8 * side, level).is_some());
                facing += open.sum::<DVec2>() * a.distance(b) / 3.0;
            }
            length += a.distance(b);
        }
        facing / length
    }

    /// Where something has the `room` that is `wanted`, as near to a point as can be and hardly beyond `reach` metres.
    pub fn settle(
        &self,
        at: DVec2,
        level: usize,
        reach: f64,
        wanted: f64,
        room: impl Fn(DVec2) -> f64,
    ) -> DVec2 {
        if wanted > 0.0 && room(at) >= 0.95 * wanted {
            return at;
        }
        let start = (self.nearest(at, level)).map_or(at, |place| self.world(place.at));
        let rings = (0..=10).map(|ring| reach * f64::from(ring) / 10.0);
        let spots = rings.flat_map(|far| round_from(DVec2::X).map(move |way| start + way * far));
        let lack = |spot: DVec2| 1.0 - (room(spot) / wanted.max(1e-9)).min(1.0);
        least(spots, |&spot| {
            lack(spot) + 0.2 * spot.distance(start) / reach
        })
        .unwrap_or(start)
    }

    /// The corners of the shortest way, and its end. Only the end if there is none, or if it leaves the level.
    pub fn way(&mut self, from: Place, to: Place) -> Vec<Place> {
        let mesh = self.site.mesh.clone();
        let storey = mesh.storey(to);
        if mesh.sees(from, to.at, storey) {
            return vec![to];
        }
        let key = RouteKey {
            tolls: Tolls::default(),
            goal: Goal::spot(to),
            prefer: Prefer::Shortest,
            closed: Arc::default(),
        };
        self.searches += 1;
        let now = self.searches;
        let route = self.routes.open(&self.site, key, now);
        (self.routes).drop_unused(std::iter::empty(), now - ROUTES_KEPT, now);
        let legs = self.routes.query(route, None).into_iter();
        let legs = legs.flat_map(|query| Vec::from_iter(query.way(from, NONE)));
        let mut corners: Vec<Place> = legs.skip(1).map(|(start, _)| start).collect();
        if !corners
            .iter()
            .all(|&it| same_storey(mesh.storey(it), storey))
        {
            corners.clear();
        }
        corners.push(to);
        corners
    }

    /// Metres along that way.
    pub fn walk(&mut self, from: Place, to: Place) -> f64 {
        let (mut at, mut length) = (from.at, 0.0);
        for corner in self.way(from, to) {
            length += f64::from(std::mem::replace(&mut at, corner.at).distance(corner.at));
        }
        length
    }

    /// A step away from the nearest wall, if there is room, and if the neighbours on a line stay in sight.
    pub fn eased(&self, place: Place, neighbours: &[Place]) -> Place {
        let mesh = self.mesh();
        let away = |place: Place| {
            let walls = mesh.walls_near(place.triangle).iter();
            let ways = walls.map(|&wall| place.at - nearest_on(wall, place.at));
            ways.fold(Vec2::new(BERTH, 0.0), |a, b| {
                if b.length() < a.length() { b } else { a }
            })
        };
        let way = away(place);
        let steps = [1.0, 0.5, 0.25].map(|share| share * (BERTH - way.length()));
        let stepped = |step: f32| mesh.reach(place, place.at + way.normalize_or_zero() * step);
        let is_better = |new: &Place| {
            away(*new).length() > way.length()
                && neighbours
                    .iter()
                    .all(|it| mesh.reach(*new, it.at).is_some())
        };
        (steps.into_iter().filter_map(stepped).find(is_better)).unwrap_or(place)
    }
}
