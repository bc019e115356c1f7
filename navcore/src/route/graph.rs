//! The points that a route may bend at: one on each side between two triangles, and one beside each corner.

use glam::Vec2;

use crate::geometry::{Segment, distance_to, nearest_on};
use crate::lists::Lists;
use crate::mesh::{Flood, Mesh, NONE, Place, Triangle};

/// Metres from a corner of the mesh to its node. With the mesh's own clearance, a lone walker
/// rounds a square corner about 0.3 m from it.
const CORNER_GAP: f32 = 0.08;
/// Metres that a way keeps from a corner of paint or of a flow, where no wall keeps people from straying over the edge.
const ZONE_GAP: f32 = 0.5;
/// The sine of the slightest bend that is a corner.
const SLIGHTEST_BEND: f32 = 0.05;
/// Metres of free ground beside a corner that are worth knowing of.
const MOST_ROOM: f32 = 25.0;
/// How many times wider than the next a street may be, and still bend into it. A door is much narrower than its approach.
const NARROWING: f32 = 1.6;
/// The share of the ground before both its walls below which the room at a corner is a door, and no bend.
const DOORWAY: f32 = 0.8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub place: Place,
    pub storey: f32,
    /// The triangle on its other side, or `NONE` at a corner.
    pub other: u32,
}

/// How a crowd can spread as it rounds a corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub outwards: Vec2,
    /// Away from each of its two walls.
    pub normals: [Vec2; 2],
    /// Metres to the nearest wall opposite.
    pub room: f32,
    /// For those who come along each wall, the width of their street if it bends here, and otherwise 0.
    pub streets: [f32; 2],
}

#[derive(Debug)]
pub(super) struct Graph {
    /// The corners' nodes come first.
    pub nodes: Vec<Node>,
    pub corners: Vec<Corner>,
    /// For each triangle, the nodes of its sides and corners.
    pub nodes_of: Lists<u32>,
    pub triangles_of: Lists<u32>,
}

impl Graph {
    pub fn new(mesh: &Mesh) -> Self {
        let (mut nodes, mut corners, mut touching) = (Vec::new(), Vec::new(), Vec::new());
        let mut flood = Flood::new(mesh);
        let sides = || {
            (0u32..)
                .zip(&mesh.triangles)
                .flat_map(|(index, triangle)| (0..3).map(move |side| (index, triangle, side)))
        };
        for (index, triangle, side) in sides() {
            let is_wall = triangle.across(side).is_none();
            let ends_fan = |triangle: &Triangle, side| {
                triangle.across(side).is_none_or(|(next, _)| {
                    !is_wall && mesh.triangle(next).surface != triangle.surface
                })
            };
            if !ends_fan(triangle, side) {
                continue;
            }
            let (fan, normals) = fan(mesh, index, side, ends_fan);
            if normals[0].perp_dot(normals[1]) < SLIGHTEST_BEND {
                continue;
            }
            let outwards = (normals[0] + normals[1]).normalize();
            let has_same_switches = |(next, _)| {
                mesh.surface(mesh.triangle(next)).switches == mesh.surface(triangle).switches
            };
            let is_zone = triangle.across(side).is_some_and(has_same_switches);
            let gap = if is_zone { ZONE_GAP } else { CORNER_GAP };
            let Some(place) = beside(mesh, &fan, triangle.corners[side], outwards, gap) else {
                continue;
            };
            touching.extend(fan.iter().map(|&triangle| (triangle, nodes.len() as u32)));
            nodes.push(Node {
                place,
                storey: mesh.storey(place),
                other: NONE,
            });
            let ahead = mesh
                .short_of_walls(place, place.at + outwards * MOST_ROOM, 0.0)
                .distance(place.at);
            let (worth, room) = if is_zone {
                (0.0, 0.0)
            } else {
                let worth = ahead.min(wall_length(mesh, index, side));
                (worth, room(mesh, &mut flood, place, outwards, worth))
            };
            let widths = normals.map(|normal| width(mesh, place, normal));
            let is_jamb = room < worth.min(DOORWAY * widths[0].min(widths[1]));
            corners.push(Corner {
                outwards,
                normals,
                room,
                streets: [0, 1].map(|wall| {
                    let bends = room > 0.0 && widths[wall] < NARROWING * widths[1 - wall] + 0.3;
                    if bends && !is_jamb { widths[wall] } else { 0.0 }
                }),
            });
        }
        for (index, triangle, side) in sides() {
            if let Some((other, _)) = triangle.across(side).filter(|&(other, _)| index < other) {
                let [a, b] = triangle.side(side);
                let place = Place {
                    at: a.midpoint(b),
                    triangle: index,
                };
                touching.extend([index, other].map(|triangle| (triangle, nodes.len() as u32)));
                nodes.push(Node {
                    place,
                    storey: mesh.storey(place),
                    other,
                });
            }
        }
        let by_node: Vec<(u32, u32)> = touching
            .iter()
            .map(|&(triangle, node)| (node, triangle))
            .collect();
        Self {
            nodes_of: Lists::new(mesh.triangles.len(), &touching),
            triangles_of: Lists::new(nodes.len(), &by_node),
            nodes,
            corners,
        }
    }
}

/// The triangles round the first corner of a side, anticlockwise up to a side that `ends` them,
/// and the normals that point into the fan from its first and last side.
fn fan(
    mesh: &Mesh,
    mut index: u32,
    mut corner: usize,
    ends: impl Fn(&Triangle, usize) -> bool,
) -> (Vec<u32>, [Vec2; 2]) {
    let inwards = |[a, b]: [Vec2; 2]| (b - a).normalize_or_zero().perp();
    let first = inwards(mesh.triangle(index).side(corner));
    let mut fan = Vec::new();
    loop {
        fan.push(index);
        let (triangle, side) = (mesh.triangle(index), (corner + 2) % 3);
        match triangle.across(side) {
            Some(next) if !ends(triangle, side) && next.0 != fan[0] => (index, corner) = next,
            _ => return (fan, [first, inwards(triangle.side(side))]),
        }
    }
}

/// The place for a corner's node: as far out as the gap, or as the ground allows.
fn beside(mesh: &Mesh, fan: &[u32], corner: Vec2, outwards: Vec2, gap: f32) -> Option<Place> {
    let leads_into = |&&index: &&u32| {
        let corners = mesh.triangle(index).corners;
        let first = corners
            .iter()
            .position(|&other| other == corner)
            .unwrap_or(0);
        let [right, left] = [1, 2].map(|turn| corners[(first + turn) % 3] - corner);
        right.perp_dot(outwards) >= 0.0 && outwards.perp_dot(left) >= 0.0
    };
    let triangle = *fan.iter().find(leads_into)?;
    let start = Place {
        at: corner + outwards * 0.002,
        triangle,
    };
    let look =
        |distance: f32| mesh.cast(start, corner + outwards * distance, |_| false, |_, _, _| {});
    let gap = gap * look(2.0 * gap).1;
    let (triangle, share) = look(gap);
    (gap > 0.003 && share == 1.0).then_some(Place {
        at: corner + outwards * gap,
        triangle,
    })
}

/// Metres across a street. A door in the far wall does not make it wider.
fn width(mesh: &Mesh, place: Place, normal: Vec2) -> f32 {
    let widths = [-0.8, 0.0, 0.8].map(|lean| {
        let far = place.at + (normal + normal.perp() * lean) * MOST_ROOM;
        let (triangle, share) = mesh.cast(place, far, |it| it.closed, |_, _, _| {});
        let is_opposite = |&[a, b]: &Segment| {
            distance_to([a, b], place.at.lerp(far, share)) < 0.01
                && (b - a).normalize_or_zero().perp_dot(normal) < -0.7
        };
        match lean == 0.0 || mesh.walls_near(triangle).iter().any(is_opposite) {
            true => share * MOST_ROOM,
            false => MOST_ROOM,
        }
    });
    widths.into_iter().fold(MOST_ROOM, f32::min)
}

/// Metres of wall from the corner at which a side begins, on its longer hand, until it has turned twice.
/// A crowd gives a pillar no wider berth than that.
fn wall_length(mesh: &Mesh, index: u32, side: usize) -> f32 {
    // Round the corner at one end of a side, to the next side with no triangle across it.
    let next = |(mut index, mut side): (u32, usize), hand: usize| loop {
        side = (side + hand) % 3;
        match mesh.triangle(index).across(side) {
            Some(across) => (index, side) = across,
            None => break (index, side),
        }
    };
    if mesh.triangle(index).across(side).is_some() {
        return MOST_ROOM;
    }
    let lengths = [((index, side), 1), (next((index, side), 2), 2)].map(|(mut wall, hand)| {
        let way = |(index, side)| {
            let [a, b] = mesh.triangle(index).side(side);
            (b - a).normalize_and_length()
        };
        let (first, mut metres) = (way(wall).0, 0.0);
        while metres < MOST_ROOM && way(wall).0.dot(first) > -0.3 {
            (metres, wall) = (metres + way(wall).1.max(0.05), next(wall, hand));
        }
        metres
    });
    lengths[0].max(lengths[1])
}

/// Metres to the nearest wall opposite a corner, and no more than `ahead`.
fn room(mesh: &Mesh, flood: &mut Flood, place: Place, outwards: Vec2, ahead: f32) -> f32 {
    let distance_if_opposite = |side| {
        let offset = nearest_on(side, place.at) - place.at;
        let distance = offset.length();
        if offset.dot(outwards) > 0.3 * distance || distance < 2.0 * CORNER_GAP {
            distance
        } else {
            f32::MAX
        }
    };
    let near = flood.spread(mesh, place.triangle, |side| {
        distance_if_opposite(side) < ahead
    });
    let triangles = near.iter().map(|&index| mesh.triangle(index));
    let walls = triangles.flat_map(|triangle| {
        (0..3)
            .filter(|&side| triangle.across(side).is_none())
            .map(|side| triangle.side(side))
    });
    let opposite =
        walls.filter(|&wall| (nearest_on(wall, place.at) - place.at).dot(outwards) > 0.0);
    opposite.map(distance_if_opposite).fold(ahead, f32::min)
}
