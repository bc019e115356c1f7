//! Bodies that touch.
//!
//! A body is soft, since people turn their shoulders, and has a hard core. Soft bodies push each
//! other apart, but a push holds a walker back only if it comes from someone with the right of
//! way. So pushes cannot balance into an arch across a door.

use fearless_simd::{f32x8, prelude::*};
use glam::Vec2;

use super::Body;
use super::neighbours::{Eight, Neighbours, sum};

/// Metres between two centres that no step can close: two people side on, chest to chest.
pub(super) const CORE: f32 = 0.15;
/// Metres between two centres that were placed on top of each other.
const ON_TOP: f32 = 0.02;
/// Metres a second at which two people part, for each metre that their bodies overlap.
const STIFFNESS: f32 = 2.5;
/// The share of a push that is felt from someone who is behind or should yield.
const YIELDED: f32 = 0.3;
/// The cosine of the angle between two people's ways beyond which they meet head on. Then the
/// broader has the right of way; otherwise the one in front has.
const HEAD_ON: f32 = -0.6;
/// Metres between two who cannot get past each other, at which the slighter begins to back away.
const BACKING: f32 = 0.24;
/// Metres a second that they back away at, for each metre nearer.
const BACKING_STIFFNESS: f32 = 16.0;
/// Metres a second at which people are pushed or step aside, at most.
const SIDESTEP: f32 = 0.7;
/// Metres ahead of a walker within which those who stand make way.
const MAKING_WAY: f32 = 0.9;

pub(super) struct Touch {
    /// Metres a second.
    pub push: Vec2,
    /// Metres to the nearest centre.
    pub nearest: f32,
}

/// The pushes on one person, summed lane by lane.
pub(super) struct Contacts<S: Simd> {
    push: [f32x8<S>; 2],
    nearest: f32x8<S>,
}

impl<S: Simd> Contacts<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self {
            push: [f32x8::splat(simd, 0.0); 2],
            nearest: f32x8::splat(simd, 100.0),
        }
    }

    #[inline(always)]
    pub fn add_for_walker(
        &mut self,
        body: &Body,
        others: &Eight<S>,
        distance: f32x8<S>,
        per_distance: f32x8<S>,
    ) {
        let [x, y] = others.at;
        let zero = x * 0.0;
        let soft = softness(body, others, distance);
        if others.in_chink.any_true() && !body.is_in_chink {
            let emerges = others.in_chink & !others.go_along();
            let [along, across] = giving_way(body, others, distance, per_distance);
            self.add(
                [emerges.select(along, zero), emerges.select(across, zero)],
                distance,
            );
        }
        let is_head_on = others.want[0].simd_lt(HEAD_ON);
        let has_way = ((is_head_on & others.radius.simd_gt(body.radius))
            | (!is_head_on & others.are_in_front()))
            & !others.stand();
        let has_way = if body.is_in_chink {
            has_way & (others.in_chink | others.go_along())
        } else {
            has_way
        };
        let sideways = (has_way | others.stand()).select(soft, soft * YIELDED);
        let backing = (-distance + BACKING).max(0.0) * BACKING_STIFFNESS;
        let backing = y.abs().simd_lt(0.95 * CORE).select(backing, zero);
        let backwards = has_way.select(is_head_on.select(backing, soft), zero);
        let lengthways = x.simd_gt(0.0).select(backwards, soft * YIELDED);
        // Whoever should yield, cores that overlap part at once.
        let parting = distance
            .simd_lt(0.9 * CORE)
            .select(zero + 2.0 * SIDESTEP, zero);
        let (lengthways, sideways) = (lengthways + parting, sideways + parting);
        self.add(
            [-x * lengthways * per_distance, -y * sideways * per_distance],
            distance,
        );
    }

    #[inline(always)]
    fn add(&mut self, push: [f32x8<S>; 2], distance: f32x8<S>) {
        self.push = [self.push[0] + push[0], self.push[1] + push[1]];
        self.nearest = self.nearest.min(distance);
    }

    #[inline(always)]
    pub fn total(self) -> Touch {
        Touch {
            push: Vec2::new(sum(self.push[0]), sum(self.push[1])).clamp_length_max(SIDESTEP),
            nearest: self.nearest.reduce_min(),
        }
    }
}

#[inline(always)]
fn softness<S: Simd>(body: &Body, others: &Eight<S>, distance: f32x8<S>) -> f32x8<S> {
    (others.radius + body.radius - distance).max(0.0) * STIFFNESS
}

/// The velocity of someone who gives way to every push, and steps out of the path of those who come close.
#[inline(always)]
fn giving_way<S: Simd>(
    body: &Body,
    others: &Eight<S>,
    distance: f32x8<S>,
    per_distance: f32x8<S>,
) -> [f32x8<S>; 2] {
    let ([x, y], [want_x, want_y]) = (others.at, others.want);
    let parting = softness(body, others, distance) * per_distance;
    let (ahead, left) = (-x * want_x - y * want_y, x * want_y - y * want_x);
    let in_path = (1.0 - left.abs() / (others.radius + body.radius)).max(0.0);
    let nearness = ahead
        .simd_gt(0.0)
        .select((1.0 - ahead * (1.0 / MAKING_WAY)).max(0.0), x * 0.0);
    let aside = (in_path * nearness * (2.0 * SIDESTEP)).copysign(left);
    [-want_y * aside - x * parting, want_x * aside - y * parting]
}

/// Someone who means to stand makes way for everyone.
#[inline(always)]
pub(super) fn make_way<S: Simd>(simd: S, body: &Body, neighbours: &Neighbours) -> Touch {
    let mut contacts = Contacts::new(simd);
    for index in 0..neighbours.eights() {
        let others = neighbours.eight(simd, index);
        let (distance, per_distance) = others.distances();
        contacts.add(giving_way(body, &others, distance, per_distance), distance);
    }
    contacts.total()
}

/// Metres by which one may come nearer to each: one's own half of the gap between the cores.
/// Those who were placed on top of each other are left free to part.
#[inline(always)]
fn leeway<S: Simd>(distance: f32x8<S>) -> f32x8<S> {
    distance
        .simd_gt(ON_TOP)
        .select(((distance - CORE) * 0.5).max(0.0), distance + 1.0)
}

/// The step, turned to slide round the core that it would run furthest into, and cut short of all others.
#[inline(always)]
pub(super) fn round_cores<S: Simd>(simd: S, neighbours: &Neighbours, step: Vec2) -> Vec2 {
    let mut worst = (0.0, Vec2::ZERO);
    for index in 0..neighbours.eights() {
        let others = neighbours.eight(simd, index);
        let (distance, per_distance) = others.distances();
        let [x, y] = [others.at[0] * per_distance, others.at[1] * per_distance];
        let excess = x * step.x + y * step.y - leeway(distance);
        if excess.simd_gt(worst.0).any_true() {
            for (lane, excess) in excess.to_array().into_iter().enumerate() {
                if excess > worst.0 {
                    worst = (excess, Vec2::new(x[lane], y[lane]));
                }
            }
        }
    }
    if worst.0 == 0.0 {
        return step;
    }
    let turned = step - worst.1 * (worst.0 + 1e-5);
    turned * share_before_cores(simd, neighbours, turned)
}

/// The share of a step that keeps clear of every core.
#[inline(always)]
pub(super) fn share_before_cores<S: Simd>(simd: S, neighbours: &Neighbours, step: Vec2) -> f32 {
    let one = f32x8::splat(simd, 1.0);
    let mut share = one;
    for index in 0..neighbours.eights() {
        let others = neighbours.eight(simd, index);
        let (distance, per_distance) = others.distances();
        let (approach, leeway) = (
            (others.at[0] * step.x + others.at[1] * step.y) * per_distance,
            leeway(distance),
        );
        share = share.min(
            approach
                .simd_gt(leeway)
                .select(leeway / approach.max(1e-12), one),
        );
    }
    share.reduce_min()
}
