//! The people round one person, laid out for vector instructions.
//!
//! Vectors always have eight lanes and are summed in one order, and no multiplication is fused
//! with an addition, so every instruction set gives the same bits.

use fearless_simd::{f32x8, mask32x8, prelude::*};
use glam::Vec2;

use super::Body;
use super::grid::Grid;
use super::walls::Walls;
use crate::mesh::same_storey;

const LANES: usize = 8;

/// Eight neighbours, each field with a lane for each.
#[derive(Clone, Copy)]
struct Block([[f32; LANES]; 10]);

/// Fills unused lanes: someone who stands far behind.
const NOBODY: Block = {
    let mut fields = [[0.0; LANES]; 10];
    fields[0] = [-100.0; LANES];
    Block(fields)
};

/// Metres between two people's aims, and from both to them, within which they are merging.
const MERGING: [f32; 2] = [0.7, 3.0];

/// Eight neighbours in one person's frame, where x is ahead and y to the left.
#[derive(Clone, Copy)]
pub(super) struct Eight<S: Simd> {
    pub at: [f32x8<S>; 2],
    pub velocity: [f32x8<S>; 2],
    pub want: [f32x8<S>; 2],
    pub radius: f32x8<S>,
    pub in_chink: mask32x8<S>,
    /// Positive for those who are in front.
    lead: f32x8<S>,
}

impl<S: Simd> Eight<S> {
    /// Their distances, and the inverses of those.
    #[inline(always)]
    pub fn distances(&self) -> (f32x8<S>, f32x8<S>) {
        let [x, y] = self.at;
        let distance = (x * x + y * y).sqrt().max(1e-6);
        (distance, 1.0 / distance)
    }

    #[inline(always)]
    pub fn stand(&self) -> mask32x8<S> {
        (self.want[0].abs() + self.want[1].abs()).simd_eq(0.0)
    }

    /// Who wants to go less than a right angle from the walker's own way.
    #[inline(always)]
    pub fn go_along(&self) -> mask32x8<S> {
        self.want[0].simd_gt(0.0)
    }

    /// Of any two walkers, exactly one is in front.
    #[inline(always)]
    pub fn are_in_front(&self) -> mask32x8<S> {
        self.lead.simd_gt(0.0)
    }
}

#[derive(Default)]
pub(super) struct Neighbours {
    found: Vec<u32>,
    blocks: Vec<Block>,
}

/// The disc in which neighbours are looked for.
pub(super) struct View {
    pub facing: Vec2,
    /// Metres from the person to its centre.
    pub ahead: f32,
    pub radius: f32,
}

impl Neighbours {
    #[inline(always)]
    pub fn gather(
        &mut self,
        bodies: &[Body],
        grid: &Grid,
        index: usize,
        view: &View,
        walls: &Walls,
    ) {
        let me = &bodies[index];
        let centre = me.at + view.facing * view.ahead;
        let mut count = 0;
        grid.runs(
            centre,
            view.radius,
            #[inline(always)]
            |run| {
                if self.found.len() < count + run.len() {
                    self.found.resize(count + run.len(), 0);
                }
                for (other, body) in run.clone().zip(&bodies[run]) {
                    self.found[count] = other as u32;
                    let is_near = body.at.distance_squared(centre) < view.radius * view.radius;
                    count += usize::from(
                        is_near & (other != index) & same_storey(body.storey, me.storey),
                    );
                }
            },
        );
        self.blocks.clear();
        self.blocks.resize(count.div_ceil(LANES), NOBODY);
        let mut filled = 0;
        for &other in &self.found[..count] {
            let body = &bodies[other as usize];
            let mut offset = body.at - me.at;
            if offset.length_squared() < 1e-8 {
                offset = apart(body.radius) - apart(me.radius);
            }
            if walls.are_near() && walls.hide(offset) {
                continue;
            }
            let (block, lane) = (&mut self.blocks[filled / LANES].0, filled % LANES);
            let fields = [
                offset.x,
                offset.y,
                body.velocity.x,
                body.velocity.y,
                body.want.x,
                body.want.y,
                body.radius,
                body.to_aim,
                f32::from(body.is_in_chink),
                body.onward.dot(me.onward),
            ];
            for (field, value) in block.iter_mut().zip(fields) {
                field[lane] = value;
            }
            filled += 1;
        }
    }

    /// Turns the neighbours into the frame of a walker, and settles who is in front.
    ///
    /// That is whoever is ahead along the mean of the two ways. But two who make for the same
    /// point close by and on from there alike, as from either side of a door, go the same way however they face, and the
    /// nearer to that point is in front.
    #[inline(always)]
    pub fn turn<S: Simd>(&mut self, simd: S, walker: &Body) {
        let facing = walker.want;
        for Block(fields) in &mut self.blocks {
            let mut turned = [f32x8::splat(simd, 0.0); 6];
            for first in [0, 2, 4] {
                let (x, y) = (
                    f32x8::load_array(simd, fields[first]),
                    f32x8::load_array(simd, fields[first + 1]),
                );
                (turned[first], turned[first + 1]) =
                    (x * facing.x + y * facing.y, y * facing.x - x * facing.y);
            }
            let [x, y, _, _, want_x, want_y] = turned;
            let to_aim = f32x8::load_array(simd, fields[7]);
            let apart = [x + want_x * to_aim - walker.to_aim, y + want_y * to_aim];
            let merges = (apart[0] * apart[0] + apart[1] * apart[1])
                .simd_lt(MERGING[0] * MERGING[0])
                & (to_aim + walker.to_aim).simd_lt(MERGING[1])
                & to_aim.simd_gt(0.0)
                & f32x8::load_array(simd, fields[9]).simd_ge(0.0);
            turned[4] = merges.select(f32x8::splat(simd, 1.0), want_x);
            for (field, turned) in fields.iter_mut().zip(turned) {
                *field = turned.to_array();
            }
            fields[7] = merges
                .select(walker.to_aim - to_aim, x * (want_x + 1.0) + y * want_y)
                .to_array();
        }
    }

    #[inline(always)]
    pub fn eights(&self) -> usize {
        self.blocks.len()
    }

    #[inline(always)]
    pub fn eight<S: Simd>(&self, simd: S, index: usize) -> Eight<S> {
        let fields = &self.blocks[index].0;
        Eight {
            at: [
                f32x8::load_array(simd, fields[0]),
                f32x8::load_array(simd, fields[1]),
            ],
            velocity: [
                f32x8::load_array(simd, fields[2]),
                f32x8::load_array(simd, fields[3]),
            ],
            want: [
                f32x8::load_array(simd, fields[4]),
                f32x8::load_array(simd, fields[5]),
            ],
            radius: f32x8::load_array(simd, fields[6]),
            in_chink: f32x8::load_array(simd, fields[8]).simd_gt(0.0),
            lead: f32x8::load_array(simd, fields[7]),
        }
    }
}

/// A tiny offset of one's own, which tells two people on one spot which way to part.
fn apart(radius: f32) -> Vec2 {
    let bits = radius.to_bits().wrapping_mul(0x9E37_79B1);
    Vec2::new((bits >> 16) as f32, (bits & 0xFFFF) as f32) * 3e-8
}

#[inline(always)]
pub(super) fn sum<S: Simd>(lanes: f32x8<S>) -> f32 {
    let [a, b, c, d, e, f, g, h] = lanes.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
