//! What a route pays to pass the openings that had queues when it was made, so that it leads round them.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::geometry::{Segment, crossing, distance_to};
use crate::mesh::{Piece, same_storey};

/// It is given by its place, so that it outlasts a change to the scene.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toll {
    pub line: Segment,
    pub storey: f32,
    pub metres: f32,
}

/// Two sets are the same if their numbers are. Number 0 has no tolls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tolls {
    pub number: u32,
    /// For crossing a line.
    pub on_the_way: Arc<[Toll]>,
    /// For leaving by an exit's span.
    pub at_exits: Arc<[Toll]>,
}

impl Toll {
    /// What a straight walk between two storeys pays.
    #[inline]
    pub fn on(&self, walk: Segment, [from, to]: [f32; 2]) -> f32 {
        let is_level = from.min(to) - 0.5 < self.storey && self.storey < from.max(to) + 0.5;
        match is_level && crossing(walk, self.line).is_some() {
            true => self.metres,
            false => 0.0,
        }
    }
}

impl Tolls {
    /// The pieces of a goal, each with its toll.
    pub fn charged(&self, pieces: &[Piece]) -> Vec<Piece> {
        let charged = |piece: &Piece| {
            let middle = piece.part[0].midpoint(piece.part[1]);
            let is_on = |toll: &&Toll| {
                same_storey(toll.storey, piece.storey) && distance_to(toll.line, middle) < 0.02
            };
            Piece {
                toll: (self.at_exits.iter().find(is_on)).map_or(0.0, |toll| toll.metres),
                ..*piece
            }
        };
        pieces.iter().map(charged).collect()
    }
}

impl Ord for Tolls {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for Tolls {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Tolls {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Tolls {}
