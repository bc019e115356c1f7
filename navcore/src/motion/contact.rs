//! Bodies that touch.
//!
//! A body is soft, since people turn their shoulders, and has a hard core. Soft bodies push each
//! other apart, but a push holds a walker back only if it comes from someone with the right of
//! way. So pushes cannot balance into an arch across a door. Only in a crowd that is packed beyond what
//! bodies allow is everyone eased outwards, whoever has the right of way.

use fearless_simd::prelude::*;
use glam::Vec2;

use super::ModelParameters;
use super::lanes::{Bounded, Lanes, Mask, Points, all};
use super::neighbours::{NOWHERE, Others};
use super::pack::Pack;

/// Metres between two centres that no step can close: two people side on, chest to chest.
pub(super) const CORE: f32 = 0.15;
/// Metres between two centres that were placed on top of each other.
pub(super) const ON_TOP: f32 = 0.02;
/// Metres a second at which two people part, for each metre that their bodies overlap.
pub(super) const STIFFNESS: f32 = 2.5;
/// The share of a push that is felt from someone who is behind or should yield.
pub(super) const YIELDED: f32 = 0.3;
/// The cosine of the angle between two people's ways beyond which they meet head on. Then the
/// broader has the right of way; otherwise the one in front has.
pub(super) const HEAD_ON: f32 = -0.6;
/// Metres between two who cannot get past each other, at which the slighter begins to back away.
pub(super) const BACKING: f32 = 0.24;
/// Metres a second that they back away at, for each metre nearer.
pub(super) const BACKING_STIFFNESS: f32 = 16.0;
/// Metres a second at which people are pushed or step aside, at most.
pub(super) const SIDESTEP: f32 = 0.7;
/// Metres ahead of a walker within which those who stand make way.
pub(super) const MAKING_WAY: f32 = 0.9;
/// Metres within which others press on a walker in a crowd that is too dense.
pub(super) const PRESS: f32 = 0.8;
/// Metres a second at which they are then eased outwards, for each person per square metre too many.
pub(super) const PRESSURE: f32 = 3.0;

pub(super) struct Touch<S: Simd> {
    /// Metres a second.
    pub push: Points<S>,
    /// Metres to the nearest centre.
    pub nearest: Lanes<S>,
}

/// Someone who means to stand makes way for everyone, and a walker for those who come out of a single-file passage.
#[inline(always)]
pub(super) fn touch<S: Simd>(
    simd: S,
    model: &ModelParameters,
    pack: &Pack<S>,
    neighbours: &[Others<S>],
) -> Touch<S> {
    let none = Points::all(simd, Vec2::ZERO);
    let (mut push, mut nearest) = (none, all(simd, NOWHERE.length()));
    let stands = pack.is_active & !pack.is_walking;
    let (mut packing, mut inwards) = (all(simd, 1.0), none);
    for others in neighbours {
        nearest = nearest.at_most(others.distance);
        let closeness = (all(simd, 1.0)
            - others.distance * others.distance * (1.0 / (PRESS * PRESS)))
            .at_least(0.0);
        packing += closeness * closeness;
        inwards = inwards + others.at * (closeness * others.per_distance);
        let overlap = others.radius + pack.radius - others.distance;
        let soft = overlap.at_least(0.0) * STIFFNESS;
        let makes_way =
            stands | (others.in_single_file & !others.go_along() & !pack.is_in_single_file);
        if makes_way.any_true() {
            push = push + giving_way(simd, pack, others, soft).if_else(makes_way, none);
        }
        let is_pushed = pack.is_walking & overlap.simd_gt(0.0);
        push = push + pushing(simd, pack, others, soft).if_else(is_pushed, none);
    }
    let hidden = (-pack.room[0] + 0.4).at_least(0.0) + (-pack.room[1] + 0.4).at_least(0.0);
    let density = packing * (3.0 / (std::f32::consts::PI * PRESS * PRESS)) * (hidden * 0.5 + 1.0);
    let pressure = (density - model.densest).at_least(0.0) * PRESSURE;
    let pressure = pressure.at_most(all(simd, SIDESTEP) / inwards.length().at_least(1e-3));
    push = push - (inwards * pressure).if_else(pack.is_walking, none);
    let share = all(simd, SIDESTEP) / push.length().at_least(SIDESTEP);
    Touch {
        push: push * share,
        nearest,
    }
}

/// The velocity that a walker gets from those whom they overlap.
#[inline(always)]
fn pushing<S: Simd>(simd: S, pack: &Pack<S>, others: &Others<S>, soft: Lanes<S>) -> Points<S> {
    let (Points { x, y }, zero) = (others.at, all(simd, 0.0));
    let is_head_on = others.want.x.simd_lt(HEAD_ON);
    let has_way = is_head_on.select(others.radius.simd_gt(pack.radius), others.are_in_front)
        & !others.stand()
        & (!pack.is_in_single_file | others.in_single_file | others.go_along());
    let sideways = (has_way | others.stand()).select(soft, soft * YIELDED);
    let backing = (-others.distance + BACKING).at_least(0.0) * BACKING_STIFFNESS;
    let backing = y.abs().simd_lt(0.95 * CORE).select(backing, zero);
    let backwards = has_way.select(is_head_on.select(backing, soft), zero);
    let lengthways = x.simd_gt(0.0).select(backwards, soft * YIELDED);
    // Whoever should yield, cores that overlap part at once.
    let parting = (others.distance.simd_lt(0.9 * CORE)).select(all(simd, 2.0 * SIDESTEP), zero);
    Points::new(x * (lengthways + parting), y * (sideways + parting)) * -others.per_distance
}

/// The velocity of someone who gives way to every push, and steps out of the path of those who come close.
#[inline(always)]
fn giving_way<S: Simd>(simd: S, pack: &Pack<S>, others: &Others<S>, soft: Lanes<S>) -> Points<S> {
    let (at, want, one) = (others.at, others.want, all(simd, 1.0));
    let (ahead, left) = (-at.dot(want), at.perp_dot(want));
    let in_path = (one - left.abs() / (others.radius + pack.radius)).at_least(0.0);
    let nearness = (one - ahead * (1.0 / MAKING_WAY)).at_least(0.0);
    let nearness = ahead.simd_gt(0.0).select(nearness, all(simd, 0.0));
    let aside = (in_path * nearness * (2.0 * SIDESTEP)).copysign(left);
    Points::new(-want.y, want.x) * aside - at * (soft * others.per_distance)
}

/// Metres by which one may come nearer to each: one's own half of the gap between the cores.
/// Those who were placed on top of each other are left free to part.
#[inline(always)]
fn leeway<S: Simd>(others: &Others<S>) -> Lanes<S> {
    let distance = others.distance;
    distance
        .simd_gt(ON_TOP)
        .select(((distance - CORE) * 0.5).at_least(0.0), distance + 1.0)
}

/// The steps of those who `may_touch`, turned to slide round the core that they would run furthest
/// into, and cut short of all others.
#[inline(always)]
pub(super) fn round_cores<S: Simd>(
    simd: S,
    neighbours: &[Others<S>],
    step: Points<S>,
    may_touch: Mask<S>,
) -> Points<S> {
    let (mut worst, mut towards) = (all(simd, 0.0), Points::all(simd, Vec2::ZERO));
    for others in neighbours {
        let direction = others.at * others.per_distance;
        let excess = direction.dot(step) - leeway(others);
        towards = direction.if_else(excess.simd_gt(worst), towards);
        worst = worst.at_least(excess);
    }
    let runs_in = may_touch & worst.simd_gt(0.0);
    if runs_in.all_false() {
        return step;
    }
    let turned = step - towards * (worst + 1e-5);
    (turned * share_before_cores(simd, neighbours, turned)).if_else(runs_in, step)
}

/// The share of a step that keeps clear of every core.
#[inline(always)]
pub(super) fn share_before_cores<S: Simd>(
    simd: S,
    neighbours: &[Others<S>],
    step: Points<S>,
) -> Lanes<S> {
    let mut share = all(simd, 1.0);
    for others in neighbours {
        let (approach, leeway) = (others.at.dot(step) * others.per_distance, leeway(others));
        let too_near = approach.simd_gt(leeway);
        share = too_near.select(share.at_most(leeway / approach.at_least(1e-12)), share);
    }
    share
}
