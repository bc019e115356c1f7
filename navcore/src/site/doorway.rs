//! An exit as the doorways that people pass through.
//!
//! An exit has jambs, as a door in a wall has: a centre stays a body's half width from its ends.
//! Where gates are drawn on it, each has a doorway of its own.

use glam::Vec2;

use super::reach::{MISS, Reach};
use crate::geometry::{Segment, distance_to, nearest_on};
use crate::mesh::{CLEARANCE, Mesh, Piece};

/// Metres by which an exit across a gap may be drawn too long at each end, and be no wider than the gap.
const OVERSHOOT: f32 = 1.0 + CLEARANCE;
/// The cosine of the angle between two lines below which one lies across the other, and not along it.
const ALONG: f32 = 0.7;

/// One way out through an exit.
#[derive(Debug)]
pub(crate) struct Doorway {
    /// The part of the exit that centres pass through.
    pub edges: Vec<Segment>,
    /// Where that is touched from open ground.
    pub spans: Vec<Segment>,
    /// Metres, from jamb to jamb.
    pub width: f32,
    /// The gate that is drawn on it, by its index in the scene.
    pub gate: Option<usize>,
}

impl Doorway {
    /// From where someone leaves, straight through the doorway and past whatever is drawn on it.
    pub fn threshold(&self, [from, to]: Segment) -> Segment {
        let distance = |edge: &&Segment| distance_to(**edge, to);
        let nearest = (self.edges.iter()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.map_or([to; 2], |&edge| {
            let (through, across) = (nearest_on(edge, to), (edge[1] - edge[0]).perp());
            let outwards = across.normalize_or_zero() * across.dot(through - from).signum();
            [to, through + outwards * MISS]
        })
    }
}

/// The doorways of an exit that is drawn as a line, and all their pieces.
pub(super) fn of_line<'a>(
    edges: &[Segment],
    gates: impl Iterator<Item = (usize, &'a [Segment])>,
    reach: &Reach,
) -> (Vec<Doorway>, Vec<Piece>) {
    let (line, is_in_gap) = (Line::new(edges), spans_a_gap(edges, reach));
    let mut gated: Vec<_> = gates
        .filter_map(|(gate, edges)| Some((line.under(edges)?, Some(gate))))
        .collect();
    gated.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let (mut stretches, mut done) = (Vec::new(), 0.0f32);
    for ([first, last], gate) in gated {
        stretches.extend([([done, first], None), ([first.max(done), last], gate)]);
        done = done.max(last);
    }
    stretches.push(([done, line.length], None));

    let (mut doorways, mut all) = (Vec::new(), Vec::new());
    for ([first, last], gate) in stretches {
        let edges = line.between(first + CLEARANCE, last - CLEARANCE);
        let pieces_of = |edge| match is_in_gap {
            true => reach.mesh.pieces(edge, reach.storey),
            false => reach.pieces(edge),
        };
        let (doorway, pieces) = doorway(edges, last - first, gate, reach.mesh, pieces_of);
        doorways.extend((!pieces.is_empty()).then_some(doorway));
        all.extend(pieces);
    }
    (doorways, all)
}

/// Gives the doorways and pieces of an outline. It is one doorway, no wider than the outline is across.
pub(super) fn of_outline(edges: &[Segment], reach: &Reach) -> (Vec<Doorway>, Vec<Piece>) {
    let corners = || edges.iter().map(|edge| edge[0]);
    let furthest = |from: Vec2| {
        let distance = |corner: &Vec2| corner.distance_squared(from);
        (corners().max_by(|a, b| distance(a).total_cmp(&distance(b)))).unwrap_or(from)
    };
    let end = furthest(corners().next().unwrap_or_default());
    let (across, pieces_of) = (end.distance(furthest(end)), |edge| reach.pieces(edge));
    let (doorway, pieces) = doorway(edges.to_vec(), across, None, reach.mesh, pieces_of);
    (vec![doorway], pieces)
}

fn doorway(
    edges: Vec<Segment>,
    widest: f32,
    gate: Option<usize>,
    mesh: &Mesh,
    pieces_of: impl Fn(Segment) -> Vec<Piece>,
) -> (Doorway, Vec<Piece>) {
    let (mut pieces, mut spans) = (Vec::new(), Vec::<Segment>::new());
    let (mut open, mut before) = (Vec::new(), 0.0);
    for &edge in &edges {
        let (along, length) = (edge[1] - edge[0]).normalize_and_length();
        let found = pieces_of(edge);
        for piece in found.iter().filter(|it| !mesh.triangle(it.triangle).closed) {
            open.push(piece.part.map(|end| before + along.dot(end - edge[0])));
            match spans.last_mut() {
                Some([_, end])
                    if end.distance(piece.part[0]) < 0.01 && piece.span[0] != piece.part[0] =>
                {
                    *end = piece.part[1]
                }
                _ => spans.push(piece.part),
            }
        }
        before += length;
        pieces.extend(found);
    }
    open.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut width, mut reached) = (0.0, f32::MIN);
    for [first, last] in open {
        width += (last + CLEARANCE - reached.max(first - CLEARANCE)).max(0.0);
        reached = reached.max(last + CLEARANCE);
    }
    let doorway = Doorway {
        edges,
        spans,
        width: widest.min(width),
        gate,
    };
    (doorway, pieces)
}

/// Whether the line runs from within one wall, across open ground, into another.
fn spans_a_gap(edges: &[Segment], reach: &Reach) -> bool {
    let on_ground = |&edge: &Segment| reach.mesh.pieces(edge, reach.storey);
    let pieces: Vec<Piece> = edges.iter().flat_map(on_ground).collect();
    let meets_wall = |piece: Option<&Piece>, edge: Option<&Segment>, end: usize| {
        piece.zip(edge).is_some_and(|(piece, edge)| {
            let (at, walls) = (piece.part[end], reach.mesh.walls_near(piece.triangle));
            let is_jamb = |&wall: &Segment| distance_to(wall, at) < 0.01 && !is_along(wall, *edge);
            at.distance(edge[end]) < OVERSHOOT && walls.iter().any(is_jamb)
        })
    };
    meets_wall(pieces.first(), edges.first(), 0) && meets_wall(pieces.last(), edges.last(), 1)
}

fn is_along(a: Segment, b: Segment) -> bool {
    let [a, b] = [a, b].map(|[first, last]| (last - first).normalize_or_zero());
    a.dot(b).abs() > ALONG
}

/// Edges end to end, with places given as metres along them.
struct Line {
    /// Each with the metres before it.
    edges: Vec<(f32, Segment)>,
    length: f32,
}

impl Line {
    fn new(edges: &[Segment]) -> Self {
        let mut length = 0.0;
        let measured = |&edge: &Segment| {
            let before = length;
            length += edge[0].distance(edge[1]);
            (before, edge)
        };
        let edges = edges.iter().map(measured).collect();
        Self { edges, length }
    }

    fn between(&self, first: f32, last: f32) -> Vec<Segment> {
        let part = |&(before, [a, b]): &(f32, Segment)| {
            let [from, to] = [first, last].map(|at| (at - before).clamp(0.0, a.distance(b)));
            (to - from > 1e-3).then(|| [from, to].map(|metres| a.move_towards(b, metres)))
        };
        self.edges.iter().filter_map(part).collect()
    }

    /// The stretch that other edges are drawn on.
    fn under(&self, others: &[Segment]) -> Option<[f32; 2]> {
        let pairs =
            (self.edges.iter()).flat_map(|own| others.iter().map(move |other| (own, other)));
        let stretches = pairs.filter_map(|(&(before, edge), &other)| {
            let [a, b] = other.map(|end| nearest_on(edge, end));
            let is_under = a != b && distance_to(other, a.midpoint(b)) < MISS;
            let [a, b] = [a, b].map(|at| before + at.distance(edge[0]));
            (is_under && is_along(edge, other)).then_some([a.min(b), a.max(b)])
        });
        stretches.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}
