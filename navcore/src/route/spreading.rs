//! How a crowd uses the width of corners and exits, where a lone walker takes the shortest way.

use glam::Vec2;

use super::field::Target;
use super::pilot::{AT_NODE, Leg, Pilot, SLACK};
use super::terrain::{Cost, nearest_clear_of_ends};
use crate::geometry::distance_to;
use crate::mesh::{Piece, Place};

/// How far out from the corner of a street a crowd may go, over the street's width. The outer corner is at 1.4.
const BEND_SHARE: f32 = 1.3;
/// Metres of room, as at a door, that are too few to spread over.
const SINGLE_FILE: f32 = 1.0;
/// The inverse of the delay at a corner, in metres for each metre, at which people heed it fully.
const KNOT: f32 = 5.0;
/// Metres out from a knotted corner over which people spread.
const BERTH: f32 = 3.0;
/// Metres from the end of a wide exit that a crowd may spread.
const EXIT_SPREAD: f32 = 10.0;

/// One person in a crowd.
#[derive(Clone, Copy)]
pub(crate) struct Jostled {
    pub place: Place,
    pub target: Target,
    pub aim: Vec2,
    /// From 0 to 1.
    pub crowding: f32,
    /// Their own number, from 0 to 1.
    pub lane: f32,
}

impl Pilot<'_> {
    /// The target, and the point to walk to on the way to it.
    pub fn next_in_crowd(&self, mut person: Jostled, review: bool) -> Option<(Target, Vec2)> {
        let from = person.place;
        person.crowding = person.crowding.max(self.knot_at(person.target));
        if person.crowding <= 0.0 {
            return self
                .next(from, person.target, review)
                .map(|leg| (leg.target, leg.point));
        }
        let held = self
            .is_rounding(person)
            .then(|| self.leg(from, person.target))
            .flatten();
        let leg = held.or_else(|| self.next(from, person.target, review))?;
        let wide = match self.field.piece(leg.target) {
            Some(piece) => Some((along_exit(person, piece, leg.point), piece.storey)),
            None => self.round_corner(person, leg),
        };
        let rest = self
            .field
            .labels
            .get(leg.target as usize)
            .map_or(0.0, |label| label.cost.firm);
        let rate = (leg.cost.firm - rest) / leg.point.distance(from.at).max(0.1);
        let is_no_worse =
            |point: Vec2, cost: Cost| cost.firm < rate * point.distance(from.at) + SLACK;
        let is_open = |&(point, storey): &(Vec2, f32)| {
            point.distance_squared(leg.point) > 0.0025
                && self
                    .terrain
                    .straight(from, point, storey)
                    .is_some_and(|cost| is_no_worse(point, cost))
        };
        Some((
            leg.target,
            wide.filter(is_open).map_or(leg.point, |wide| wide.0),
        ))
    }

    /// From 0 to 1, how much people are held up at the corner of a street. Those who see that give it a wider berth.
    fn knot_at(&self, target: Target) -> f32 {
        let graph = self.terrain.graph;
        let is_bend = graph
            .corners
            .get(target as usize)
            .is_some_and(|corner| corner.is_bend);
        let Some(delays) = self.terrain.delays.filter(|_| is_bend) else {
            return 0.0;
        };
        let round_it = graph.triangles_of.of(target).iter();
        round_it
            .map(|&triangle| (KNOT * delays[triangle as usize].queueing).min(1.0))
            .fold(0.0, f32::max)
    }

    /// Whether they have yet to come level with their corner. To turn as soon as they can see round
    /// it would bring everyone to the inner wall of the next street.
    fn is_rounding(&self, person: Jostled) -> bool {
        let graph = self.terrain.graph;
        let Some(corner) = graph
            .corners
            .get(person.target as usize)
            .filter(|corner| corner.is_bend && person.crowding > 0.3)
        else {
            return false;
        };
        let at = graph.nodes[person.target as usize].place.at;
        let offset = person.place.at - at;
        let short_by = -corner.outwards.perp_dot(offset)
            * corner
                .outwards
                .perp_dot(self.onward(person.target))
                .signum();
        offset.length() < 1.5 * corner.room && short_by > AT_NODE + 0.2 * offset.length()
    }

    /// People keep their distance from the inner wall as they near a corner.
    fn round_corner(&self, person: Jostled, leg: Leg) -> Option<(Vec2, f32)> {
        let graph = self.terrain.graph;
        let corner = graph.corners.get(leg.target as usize)?;
        let offset = person.place.at - leg.point;
        let [first, last] = corner.normals.map(|normal| normal.dot(offset));
        let kept = first.max(last) / corner.outwards.dot(corner.normals[0]).max(0.5);
        // Those who have it on their left go round the outside, so that both streams keep right.
        let is_on_left = offset.perp_dot(corner.outwards) > 0.0;
        let kept =
            kept.max(self.knot_at(leg.target) * BERTH * (person.lane + f32::from(is_on_left)));
        let widest = (corner.room - SINGLE_FILE)
            * if corner.is_bend {
                BEND_SHARE
            } else {
                person.lane
            };
        let out = person.crowding * kept.min(widest).min(offset.length() - AT_NODE).max(0.0);
        Some((
            leg.point + corner.outwards * out,
            graph.nodes[leg.target as usize].storey,
        ))
    }
}

/// People who come at an exit from one side each choose a point of it, and keep to that.
fn along_exit(person: Jostled, piece: &Piece, nearest: Vec2) -> Vec2 {
    let (along, length) = (piece.span[1] - piece.span[0]).normalize_and_length();
    let (way, distance) = (nearest - person.place.at).normalize_and_length();
    let aslant = (5.0 * along.dot(way).abs()).min(1.0);
    let gap = person.crowding * aslant * person.lane * EXIT_SPREAD.min(distance).min(0.5 * length);
    let chosen = nearest_clear_of_ends(piece.span, nearest, gap);
    let middle = piece.span[0].midpoint(piece.span[1]);
    let is_further_in = distance_to(piece.span, person.aim) < 0.05
        && person.aim.distance(middle) < chosen.distance(middle);
    let is_on_the_way = person.aim.distance(nearest) < distance;
    if is_further_in && is_on_the_way {
        person.aim
    } else {
        chosen
    }
}
