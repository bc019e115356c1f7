//! The walls beside a walker.

use glam::Vec2;

use crate::geometry::{Segment, crossing, nearest_on};
use crate::mesh::{CLEARANCE, Mesh, Place, WALL_RANGE};

/// The nearest wall on the left, and on the right.
pub(super) struct Walls {
    /// Metres that the walker can move to that side. `WALL_RANGE` stands for plenty.
    pub room: [f32; 2],
    /// Measured from the walker.
    nearest: [Option<Segment>; 2],
}

impl Walls {
    #[inline(always)]
    pub fn beside(mesh: &Mesh, place: Place, facing: Vec2) -> Self {
        let mut walls = Self {
            room: [WALL_RANGE; 2],
            nearest: [None; 2],
        };
        for wall in mesh.walls_near(place.triangle) {
            let wall = wall.map(|end| end - place.at);
            let nearest = nearest_on(wall, Vec2::ZERO);
            let squared = nearest.length_squared();
            if squared >= WALL_RANGE * WALL_RANGE {
                continue;
            }
            let (along, distance) = (wall[1] - wall[0], squared.sqrt());
            if distance > 0.01 && along.perp_dot(nearest) > 0.0 {
                continue;
            }
            let towards = if distance > 0.01 {
                nearest / distance
            } else {
                -along.normalize_or_zero().perp()
            };
            let leftness = facing.perp_dot(towards);
            // A wall that lies more ahead or behind than beside leaves more room.
            let room = (distance + CLEARANCE) / leftness.abs().max(0.01) - CLEARANCE;
            let side = usize::from(leftness < 0.0);
            if room < walls.room[side] {
                (walls.room[side], walls.nearest[side]) = (room, Some(wall));
            }
        }
        walls
    }

    #[inline(always)]
    pub fn are_near(&self) -> bool {
        self.nearest[0].is_some() || self.nearest[1].is_some()
    }

    /// Whether someone at this offset is behind one of them. Those who are close enough to touch never are.
    #[inline(always)]
    pub fn hide(&self, offset: Vec2) -> bool {
        let is_behind = |&[a, b]: &Segment| {
            let depth = (b - a).perp_dot(offset - a);
            depth < 0.0
                && depth * depth > 4.0 * CLEARANCE * CLEARANCE * a.distance_squared(b)
                && crossing([Vec2::ZERO, offset], [a, b]).is_some()
        };
        self.nearest.iter().flatten().any(is_behind)
    }
}
