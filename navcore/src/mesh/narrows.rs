//! The places where the ground is narrowest: from each corner to the nearest wall opposite.

use glam::Vec2;

use super::{CLEARANCE, Flood, Mesh, Place};
use crate::geometry::{Segment, distance_to, nearest_on};

/// Metres. Wider ground is open, and holds nobody up.
const WIDEST: f32 = 20.0;
/// The sine of the angle by which the line across may lean from square to a corner's walls.
const LEAN: f32 = 0.02;
/// Metres within which two lines across are one place, as the two faces of a doorway are.
const SAME_PLACE: f32 = 0.8;

/// A line from wall to wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Narrows {
    pub line: Segment,
    /// One that it crosses or touches.
    pub triangle: u32,
    pub storey: f32,
    /// Whether it is the foot or the top of a flight.
    pub is_stairs: bool,
}

impl Narrows {
    /// Metres between the walls themselves.
    pub fn width(&self) -> f32 {
        self.line[0].distance(self.line[1]) + 2.0 * CLEARANCE
    }

    fn is_same_place_as(&self, other: &Self) -> bool {
        let reach = if other.is_stairs { 0.1 } else { SAME_PLACE };
        let way = |[a, b]: Segment| (b - a).normalize_or_zero();
        self.line
            .iter()
            .all(|&end| distance_to(other.line, end) < reach)
            && way(self.line).dot(way(other.line)).abs() > 0.95
            && (self.storey - other.storey).abs() < 0.25
    }
}

impl Mesh {
    /// Both ends of every flight, and then the others from the narrowest to the widest.
    pub(super) fn find_narrows(&self, ends_of_flights: Vec<Narrows>) -> Vec<Narrows> {
        let mut flood = Flood::new(self);
        let mut found = Vec::new();
        for (index, triangle) in (0..).zip(&self.triangles) {
            for side in 0..3 {
                if !triangle.closed && self.open_across(triangle, side).is_none() {
                    found.extend(self.narrows_at(index, side, &mut flood));
                }
            }
        }
        found.sort_by(|a, b| a.width().total_cmp(&b.width()));
        // By triangle, those that have been kept and are close to it.
        let mut close = vec![Vec::new(); self.triangles.len()];
        let mut kept: Vec<Narrows> = Vec::new();
        for narrows in ends_of_flights.into_iter().chain(found) {
            let is_known = |&other: &usize| narrows.is_same_place_as(&kept[other]);
            if !narrows.is_stairs && close[narrows.triangle as usize].iter().any(is_known) {
                continue;
            }
            for &triangle in flood.along(self, narrows.triangle, narrows.line, SAME_PLACE) {
                close[triangle as usize].push(kept.len());
            }
            kept.push(narrows);
        }
        kept
    }

    /// From the corner at which a wall begins, if that corner juts out.
    fn narrows_at(&self, index: u32, side: usize, flood: &mut Flood) -> Option<Narrows> {
        let corner = self.triangle(index).corners[side];
        let inwards = |[a, b]: Segment| (b - a).normalize_or_zero().perp();
        let first = inwards(self.triangle(index).side(side));
        let (mut fan, mut before) = (vec![index], (side + 2) % 3);
        while let Some((next, entered_by)) =
            self.open_across(self.triangle(fan[fan.len() - 1]), before)
        {
            fan.push(next);
            before = (entered_by + 2) % 3;
        }
        let last = inwards(self.triangle(fan[fan.len() - 1]).side(before));
        if first.perp_dot(last) < 1e-3 {
            return None;
        }
        // The search widens, so that a door costs no look round the hall behind it.
        [2.0, 7.0, WIDEST].into_iter().find_map(|reach| {
            let near = flood.spread(self, index, |side| distance_to(side, corner) < reach);
            let walls = near.iter().flat_map(|&index| {
                let triangle = self.triangle(index);
                let walls = (0..3).filter(|&side| self.open_across(triangle, side).is_none());
                walls.map(move |side| (index, triangle.side(side)))
            });
            let opposite = walls.filter_map(|(triangle, wall)| {
                let at = nearest_on(wall, corner);
                let (way, length) = (at - corner).normalize_and_length();
                let is_opposite = first.perp_dot(way) > -LEAN
                    && way.perp_dot(last) > -LEAN
                    && way.dot(first + last) > 0.0
                    && way.dot(inwards(wall)) < 0.0;
                (is_opposite && length > 1e-3 && length < reach)
                    .then_some((length, Place { at, triangle }))
            });
            let mut opposite: Vec<(f32, Place)> = opposite.collect();
            opposite.sort_by(|a, b| a.0.total_cmp(&b.0));
            let in_sight = |&(_, far): &(f32, Place)| self.sees_corner(far, corner, &fan);
            let (_, far) = opposite.into_iter().find(in_sight)?;
            Some(Narrows {
                line: [corner, far.at],
                triangle: index,
                storey: self.storey(far),
                is_stairs: false,
            })
        })
    }

    /// Whether nothing lies between a place on a wall and the corner that the `fan` of triangles share.
    fn sees_corner(&self, from: Place, corner: Vec2, fan: &[u32]) -> bool {
        let inside = self.nearest_in(from.triangle, from.at);
        let mut reaches = fan.contains(&from.triangle);
        let cross = |index, _: &_, _| reaches |= fan.contains(&index);
        self.cast(inside, corner, |triangle| triangle.closed, cross);
        reaches
    }
}
