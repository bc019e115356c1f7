//! The walls beside a walker.

use fearless_simd::prelude::*;
use glam::Vec2;

use super::Walker;
use super::lanes::{Column, Columns, Lanes, Mask, Points};
use crate::geometry::nearest_on;
use crate::mesh::{CLEARANCE, Mesh, WALL_RANGE};

/// The sine of the angle at which a walker is heading into a wall, and not along it.
pub(super) const AHEAD: f32 = 0.05;

/// For each lane, the nearest wall on one side.
#[derive(Clone, Copy, Default)]
struct Side {
    /// Metres that the walker can move to this side. `WALL_RANGE` stands for plenty.
    room: Column,
    /// Measured from the walker, if there is less than plenty.
    ends: [Columns; 2],
}

/// On the left, and on the right.
#[derive(Default)]
pub(super) struct Walls([Side; 2]);

impl Walls {
    #[inline(always)]
    pub fn find(&mut self, lane: usize, mesh: &Mesh, at: Vec2, facing: Vec2, walker: &mut Walker) {
        self.0[0].room.0[lane] = WALL_RANGE;
        self.0[1].room.0[lane] = WALL_RANGE;
        if walker.clear_for <= 0.0 {
            self.search(lane, mesh, at, facing, walker);
        }
    }

    fn search(&mut self, lane: usize, mesh: &Mesh, at: Vec2, facing: Vec2, walker: &mut Walker) {
        let mut least = f32::MAX;
        for &[first, last] in mesh.walls_near(walker.triangle) {
            let (wall, along) = ([first - at, last - at], last - first);
            let nearest = nearest_on(wall, Vec2::ZERO);
            let squared = nearest.length_squared();
            least = least.min(squared);
            if squared >= WALL_RANGE * WALL_RANGE {
                continue;
            }
            let distance = squared.sqrt();
            if distance > 0.01 && along.perp_dot(nearest) > 0.0 {
                continue;
            }
            let towards = if distance > 0.01 {
                nearest / distance
            } else {
                -along.normalize_or_zero().perp()
            };
            walker.has_met_wall |= facing.dot(towards) > AHEAD;
            let leftness = facing.perp_dot(towards);
            // A wall that lies more ahead or behind than beside leaves more room.
            let room = (distance + CLEARANCE) / leftness.abs().max(0.01) - CLEARANCE;
            let side = &mut self.0[usize::from(leftness < 0.0)];
            if room < side.room.0[lane] {
                side.room.0[lane] = room;
                side.ends[0].set(lane, wall[0]);
                side.ends[1].set(lane, wall[1]);
            }
        }
        walker.clear_for = least.sqrt() - WALL_RANGE;
    }

    #[inline(always)]
    pub fn room<S: Simd>(&self, simd: S) -> [Lanes<S>; 2] {
        [self.0[0].room.load(simd), self.0[1].room.load(simd)]
    }

    /// The sides on which anyone has a wall.
    #[inline(always)]
    pub fn screens<S: Simd>(&self, simd: S) -> [Option<Screen<S>>; 2] {
        [self.0[0].screen(simd), self.0[1].screen(simd)]
    }
}

impl Side {
    #[inline(always)]
    fn screen<S: Simd>(&self, simd: S) -> Option<Screen<S>> {
        let is_near = self.room.load(simd).simd_lt(WALL_RANGE);
        if is_near.all_false() {
            return None;
        }
        let ends = [self.ends[0].load(simd), self.ends[1].load(simd)];
        let along = ends[1] - ends[0];
        Some(Screen {
            is_near,
            ends,
            along,
            far_side: along.perp_dot(ends[0]) - along.length() * (2.0 * CLEARANCE),
        })
    }
}

/// A wall as something that people are behind.
pub(super) struct Screen<S: Simd> {
    is_near: Mask<S>,
    ends: [Points<S>; 2],
    along: Points<S>,
    far_side: Lanes<S>,
}

impl<S: Simd> Screen<S> {
    /// Whether someone at this offset is behind it. Those who are close enough to touch never are.
    #[inline(always)]
    pub fn hides(&self, offset: Points<S>) -> Mask<S> {
        let is_between_ends =
            offset.perp_dot(self.ends[0]).simd_gt(0.0) ^ offset.perp_dot(self.ends[1]).simd_gt(0.0);
        self.is_near & is_between_ends & self.along.perp_dot(offset).simd_lt(self.far_side)
    }
}
