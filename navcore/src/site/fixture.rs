//! An element that people come from, go to or pass, set on the ground.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;

use crate::geometry::{Bounds, Segment, distance_to, encloses, segments, sides};
use crate::mesh::{CLEARANCE, Mesh, Piece, Place, same_storey};
use crate::scene::{Element, Kind, Scene};

/// Metres from a line within which a body touches it. A line on a wall is reached this way.
const TOUCH: f32 = CLEARANCE + 0.01;
/// Metres that a line may lie outside the floor, as a sketched one does, and still count as on its edge.
const MISS: f32 = 0.5;
/// Metres between the places where people may appear.
const DOORWAY_SPACING: f32 = 0.2;
const MOST_DOORWAYS: f32 = 4000.0;

#[derive(Debug)]
pub(crate) struct Fixture {
    pub kind: Kind,
    pub storey: f32,
    pub outline: Vec<Vec2>,
    /// Of a crowd.
    pub holes: Vec<Vec<Vec2>>,
    pub bounds: Bounds,
    /// Its line, or the sides of its outline.
    pub edges: Vec<Segment>,
    /// Where a person touches one of those edges.
    pub pieces: Arc<[Piece]>,
    /// The weights of an entrance or a crowd, by the exit's index.
    pub exits: Vec<(usize, f64)>,
    /// Where an entrance's people appear, each place with the point that they come from.
    pub doorways: Vec<(Place, Vec2)>,
}

impl Fixture {
    /// Nothing for the elements that are only ground.
    pub(super) fn new(
        element: &Element,
        scene: &Scene,
        names: &HashMap<&str, usize>,
        mesh: &Mesh,
    ) -> Option<Self> {
        let kind = &element.kind;
        if !matches!(
            kind,
            Kind::Entrance(_)
                | Kind::Crowd(_)
                | Kind::Exit(_)
                | Kind::Area(_)
                | Kind::Gate(_)
                | Kind::Counter(_)
                | Kind::Trigger(_)
        ) {
            return None;
        }
        let (line, outline) = (
            mesh.frame.all_local(kind.line()),
            mesh.frame.all_local(kind.outline()),
        );
        let weights = kind
            .exits()
            .into_iter()
            .flatten()
            .filter(|(_, weight)| **weight > 0.0);
        let mut exits: Vec<(usize, f64)> = weights
            .filter_map(|(name, &weight)| Some((*names.get(name.as_str())?, weight)))
            .collect();
        exits.sort_by_key(|exit| exit.0);
        let mut fixture = Self {
            kind: kind.clone(),
            storey: scene.storey_of(element.level.as_deref()),
            bounds: Bounds::round(line.iter().chain(&outline).copied()),
            edges: segments(&line).chain(sides(&outline)).collect(),
            outline,
            holes: (kind.holes().iter())
                .map(|hole| mesh.frame.all_local(hole))
                .collect(),
            pieces: Arc::default(),
            exits,
            doorways: Vec::new(),
        };
        match kind {
            Kind::Entrance(_) => fixture.doorways = fixture.find_doorways(mesh),
            Kind::Crowd(_) => {}
            _ => fixture.pieces = fixture.find_pieces(mesh),
        }
        Some(fixture)
    }

    pub fn is_exit(&self) -> bool {
        matches!(self.kind, Kind::Exit(_))
    }

    /// Whether a point on a storey is inside its outline.
    pub fn holds(&self, point: Vec2, storey: f32) -> bool {
        same_storey(storey, self.storey)
            && self.bounds.holds(point)
            && encloses(&self.outline, point)
    }

    pub fn has_hole_at(&self, point: Vec2) -> bool {
        self.holes.iter().any(|hole| encloses(hole, point))
    }

    /// From an edge to where a person on its left touches it.
    fn reach(&self, edge: Segment, mesh: &Mesh) -> Vec2 {
        let middle = edge[0].midpoint(edge[1]);
        let floors = mesh.layout.ground.iter().filter(|part| {
            matches!(part.kind, Kind::Floor(_)) && same_storey(part.storey, self.storey)
        });
        let distances = floors.map(|floor| {
            let ring = mesh.frame.all_local(floor.kind.outline());
            if encloses(&ring, middle) {
                return 0.0;
            }
            sides(&ring)
                .map(|side| distance_to(side, middle))
                .fold(f32::MAX, f32::min)
        });
        let outside = distances.fold(f32::MAX, f32::min);
        let left = (edge[1] - edge[0]).normalize_or(Vec2::X).perp();
        left * (TOUCH + if outside <= MISS { outside } else { 0.0 })
    }

    fn find_pieces(&self, mesh: &Mesh) -> Arc<[Piece]> {
        let beside = |&edge: &Segment| {
            let reach = self.reach(edge, mesh);
            [Vec2::ZERO, reach, -reach].map(|shift| edge.map(|end| end + shift))
        };
        let lines = self.edges.iter().flat_map(beside);
        let pieces: Arc<[Piece]> = lines
            .flat_map(|line| mesh.pieces(line, self.storey))
            .collect();
        if !pieces.is_empty() {
            return pieces;
        }
        // An outline may lie wholly round its ground, with no edge on it.
        self.places_inside(mesh)
            .first()
            .map(|&place| mesh.piece_at(place))
            .into_iter()
            .collect()
    }

    fn find_doorways(&self, mesh: &Mesh) -> Vec<(Place, Vec2)> {
        let inside = self.places_inside(mesh);
        if !inside.is_empty() {
            return inside.into_iter().map(|place| (place, place.at)).collect();
        }
        let length: f32 = self.edges.iter().map(|[a, b]| a.distance(*b)).sum();
        let spacing = DOORWAY_SPACING.max(length / MOST_DOORWAYS);
        let along = |&edge: &Segment| {
            let reach = self.reach(edge, mesh);
            let count = (edge[0].distance(edge[1]) / spacing) as usize | 1;
            (0..count).filter_map(move |index| {
                let on_line = edge[0].lerp(edge[1], (index as f32 + 0.5) / count as f32);
                let beside = |shift: Vec2| {
                    Some((
                        mesh.locate(on_line + shift, self.storey)?,
                        on_line - 0.1 * shift,
                    ))
                };
                [Vec2::ZERO, reach, -reach]
                    .into_iter()
                    .filter_map(beside)
                    .find(|(place, _)| mesh.is_roomy(place.triangle))
            })
        };
        self.edges.iter().flat_map(along).collect()
    }

    /// Open ground inside the outline, on a grid.
    fn places_inside(&self, mesh: &Mesh) -> Vec<Place> {
        if self.outline.is_empty() {
            return Vec::new();
        }
        let size = self.bounds.size();
        let spacing = (self.bounds.area() / MOST_DOORWAYS)
            .sqrt()
            .max(size.max_element() / MOST_DOORWAYS)
            .max(DOORWAY_SPACING);
        let counts = (size / spacing).ceil();
        let grid = (0..counts.y as u32).flat_map(|row| {
            (0..counts.x as u32).map(move |column| Vec2::new(column as f32, row as f32))
        });
        grid.map(|square| self.bounds.low + size * (square + 0.5) / counts)
            .filter(|&point| encloses(&self.outline, point))
            .filter_map(|point| mesh.locate(point, self.storey))
            .filter(|place| mesh.is_roomy(place.triangle))
            .collect()
    }
}
