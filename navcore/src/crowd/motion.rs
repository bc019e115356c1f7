//! The motion model: one person's next step. `docs/validation.md` gives it as equations.
//!
//! A walker veers round whoever they would meet, slows with the density ahead, and keeps a time
//! gap to whoever is in their way. Of two who go the same way, only the one behind yields. Of two
//! who do not, the slighter yields and the broader presses gently on, so that one always moves.
//! Everything is worked out in the walker's frame, where x is towards their aim and y to the left.

use fearless_simd::{f32x8, prelude::*};
use glam::Vec2;

use super::grid::Grid;
use super::neighbours::{Eight, Neighbours, View, sum};
use super::walls::Walls;
use super::{Body, Gait, Walker};
use crate::mesh::{CLEARANCE, Mesh, NONE, Place};

const STEP: f32 = crate::clock::STEP as f32;

/// Metres a second.
pub(crate) const FASTEST: f32 = 10.0;
/// Metres from a walker to the centre of the disc, 1 m in radius, in which they judge density.
const DENSITY_AHEAD: f32 = 0.7;
/// Seconds ahead that a meeting is foreseen.
const FORESIGHT: f32 = 3.0;
/// Metres that people like to have between their bodies as they pass.
const PASSING_GAP: f32 = 0.15;
/// Metres by which someone dead ahead counts as being on the left, so that both keep right.
const KEEP_RIGHT: f32 = 0.06;
/// Metres within which people veer from those beside them.
const PERSONAL_SPACE: f32 = 0.9;
/// The tangent of the widest angle by which people veer.
const WIDEST_SWERVE: f32 = 1.8;
/// The share of a change of direction that is made in one step.
const AGILITY: f32 = 0.35;
/// Metres a second at which people edge through a crowd, or past someone who should yield.
const EDGING: f32 = 0.25;
/// Seconds of gap kept to someone who does not go one's own way.
const MEETING_GAP: f32 = 0.3;
/// Metres a second at which two people part, for each metre that their bodies overlap.
const STIFFNESS: f32 = 2.5;
/// Metres a second at which people are pushed or step aside, at most.
const SIDESTEP: f32 = 0.7;
/// Metres ahead of a walker within which those who stand make way.
const MAKING_WAY: f32 = 0.9;
/// Metres between two centres that no step can close: two people side on, chest to chest.
const CORE: f32 = 0.17;
/// Metres a second. Whoever would move more slowly stands still.
const STILL: f32 = 0.04;
/// The shares of their level speed at which people go up and down stairs, measured in plan.
const ON_STAIRS: [f32; 2] = [0.42, 0.54];
/// The share of a level corridor's flow that stairs carry, up and down.
const STAIR_FLOW: [f32; 2] = [0.68, 0.78];

pub(super) struct Stepper<'a> {
    pub mesh: &'a Mesh,
    pub gait: &'a Gait,
    pub grid: &'a Grid,
    pub bodies: &'a [Body],
}

/// What one person makes of those round them.
struct Impression {
    density: f32,
    swerve: f32,
    push: Vec2,
    /// Metres to the nearest.
    nearest: f32,
}

impl Stepper<'_> {
    /// Moves the walkers whose bodies begin at index `first`.
    #[inline(always)]
    pub fn run<S: Simd>(&self, simd: S, first: usize, walkers: &mut [Walker], next: &mut [Body]) {
        let mut neighbours = Neighbours::default();
        for (index, (walker, next)) in (first..).zip(walkers.iter_mut().zip(next)) {
            *next = self.bodies[index];
            if walker.triangle != NONE {
                self.step(simd, index, walker, next, &mut neighbours);
            }
        }
    }

    #[inline(always)]
    fn step<S: Simd>(
        &self,
        simd: S,
        index: usize,
        walker: &mut Walker,
        body: &mut Body,
        neighbours: &mut Neighbours,
    ) {
        let from = walker.place(body);
        let is_walking = body.want != Vec2::ZERO;
        let facing = if is_walking { body.want } else { Vec2::X };
        let (ahead, radius) = match is_walking {
            false => (0.0, 1.0),
            true if walker.density > 1.5 => (0.55, 1.15),
            true => (1.0, 2.0),
        };
        let walls = Walls::beside(self.mesh, from, facing);
        neighbours.gather(
            self.bodies,
            self.grid,
            index,
            &View {
                facing,
                ahead,
                radius,
            },
            &walls,
        );
        neighbours.turn(simd, facing);

        let (seen, stride) = if is_walking {
            self.walk(simd, walker, body, neighbours, &walls)
        } else {
            (stand(simd, body, neighbours), Vec2::ZERO)
        };
        let velocity = stride + seen.push.clamp_length_max(SIDESTEP);
        let mut step = if velocity.length_squared() < STILL * STILL {
            Vec2::ZERO
        } else {
            velocity * STEP
        };
        let may_touch = seen.nearest < CORE + 2.0 * step.length();
        if may_touch {
            step *= share_before_contact(simd, neighbours, step, 0.0);
        }
        let mut to = if step == Vec2::ZERO {
            from
        } else {
            self.mesh.slide(from, facing.rotate(step))
        };
        let slid = Vec2::new(
            facing.dot(to.at - from.at),
            facing.perp_dot(to.at - from.at),
        );
        if may_touch
            && slid.distance_squared(step) > 1e-4
            && share_before_contact(simd, neighbours, slid, 0.02) < 1.0
        {
            to = from;
        }
        walker.stride = facing.rotate(stride);
        walker.density += 0.1 * (seen.density - walker.density);
        self.arrive(walker, body, to);
    }

    #[inline(always)]
    fn arrive(&self, walker: &mut Walker, body: &mut Body, to: Place) {
        (walker.from, walker.triangle) = (walker.place(body), to.triangle);
        body.velocity = (to.at - body.at) / STEP;
        body.at = to.at;
        body.storey = self.mesh.storey(to);
        let is_slow = body.velocity.dot(body.want) < 0.25 * walker.pace;
        walker.slow_for = if is_slow {
            walker.slow_for.saturating_add(1)
        } else {
            0
        };
        let looks = 0.3 * body.want + walker.stride;
        walker.heading = (walker.heading + 0.4 * looks).normalize_or(body.want);
    }

    /// Chooses a direction and then a speed.
    #[inline(always)]
    fn walk<S: Simd>(
        &self,
        simd: S,
        walker: &mut Walker,
        body: &Body,
        neighbours: &Neighbours,
        walls: &Walls,
    ) -> (Impression, Vec2) {
        let gait = self.gait;
        let flight = &self
            .mesh
            .surface(self.mesh.triangle(walker.triangle))
            .flight;
        let downwards = flight
            .as_ref()
            .map(|flight| usize::from(flight.upwards().dot(body.want) < 0.0));
        let (pace, ease) = downwards.map_or((walker.pace, 1.0), |way| {
            (walker.pace * ON_STAIRS[way], STAIR_FLOW[way])
        });
        let free_speed = |density: f32| {
            let room = (1.0 / density.max(1e-3) - gait.jam_room).max(0.0);
            (pace * saturate(room * gait.room_gain * ease / pace)).max(EDGING.min(pace))
        };
        let mut seen = self.look(simd, body, neighbours, walls, free_speed(walker.density));

        // Ground behind a wall is empty, but is no room.
        let hidden = walls.room.map(|room| {
            let depth = (1.0 - room - CLEARANCE).max(0.0);
            0.5 * depth * depth * depth.sqrt()
        });
        seen.density /= 1.0 - gait.wall_share * (hidden[0] + hidden[1]);
        let [from_left, from_right] = walls
            .room
            .map(|room| 0.4 * (1.0 - room / gait.wall_gap).max(0.0));
        let [leftmost, rightmost] = walls.room.map(|room| (room * 4.0).min(WIDEST_SWERVE));
        let wanted = (seen.swerve - from_left + from_right)
            .min(leftmost)
            .max(-rightmost);
        walker.swerve += AGILITY * (wanted - walker.swerve);
        let direction =
            Vec2::new(1.0, walker.swerve) / (1.0 + walker.swerve * walker.swerve).sqrt();

        let before = walker.stride.dot(body.want.rotate(direction)).max(0.0);
        let to_aim = if walker.route == NONE {
            2.0 * walker.aim.distance(body.at)
        } else {
            FASTEST
        };
        let speed = free_speed(seen.density)
            .min(before + gait.acceleration * STEP)
            .min(to_aim)
            .min(self.speed_for_headway(simd, body, neighbours, direction, ease));
        (seen, direction * speed)
    }

    /// Judges the density, and which way to veer at this speed.
    #[inline(always)]
    fn look<S: Simd>(
        &self,
        simd: S,
        body: &Body,
        neighbours: &Neighbours,
        walls: &Walls,
        speed: f32,
    ) -> Impression {
        let gait = self.gait;
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let (mut density, mut swerve) = (zero, zero);
        let mut contacts = Contacts::new(simd);
        for index in 0..neighbours.eights() {
            let others = neighbours.eight(simd, index);
            let [x, y] = others.at;
            let (distance, per_distance) = contacts.add(body, &others);
            let closeness = (one - (x - DENSITY_AHEAD) * (x - DENSITY_AHEAD) - y * y).max(zero);
            density += closeness * closeness;

            let nearness = (one - distance * (1.0 / PERSONAL_SPACE)).max(zero);
            let notice = (x * per_distance + 1.0).min(one);
            swerve -= y * per_distance * nearness * notice * gait.spacing;

            // How far to one side each will be on drawing level.
            let closing = (-others.velocity[0] + speed).max(0.01);
            let time = x / closing;
            let goes_along = others.want[0].simd_gt(0.5);
            let comes_towards = others.want[0].simd_lt(-0.5);
            let miss = y
                + others.velocity[1] * time.min(1.5)
                + comes_towards.select(one * KEEP_RIGHT, one * 1e-3);
            let touching = others.radius + body.radius;
            let [no_room_left, no_room_right] = [
                (touching + miss).simd_gt(walls.room[0]),
                (touching - miss).simd_gt(walls.room[1]),
            ];
            let is_forced = is_standing(&others) & (no_room_left ^ no_room_right);
            let side = is_forced.select(no_room_left.select(one, -one), one.copysign(miss));
            let shortfall = (touching + PASSING_GAP - miss * side).max(zero);
            let urgency = (one - time * (1.0 / FORESIGHT)).max(zero)
                * goes_along.select(one * gait.overtaking, one * gait.dodging);
            let meets = x.simd_gt(0.0) & miss.abs().simd_lt(touching + PASSING_GAP);
            swerve -= meets.select(side * shortfall * urgency / x.max(0.4), zero);
        }
        contacts.impression(
            sum(density) * (3.0 / std::f32::consts::PI),
            sum(swerve),
            Vec2::ZERO,
        )
    }

    /// The speed in this direction that keeps the time gap to all who have the right of way.
    #[inline(always)]
    fn speed_for_headway<S: Simd>(
        &self,
        simd: S,
        body: &Body,
        neighbours: &Neighbours,
        direction: Vec2,
        ease: f32,
    ) -> f32 {
        let gait = self.gait;
        let (zero, fastest) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, FASTEST));
        let mut limit = fastest;
        for index in 0..neighbours.eights() {
            let others = neighbours.eight(simd, index);
            let [x, y] = others.at;
            let ahead = x * direction.x + y * direction.y;
            let aside = (y * direction.x - x * direction.y) * (1.0 / gait.path_width);
            let overlap = -aside * aside + 1.0;
            let gap = ahead / overlap.max(1e-3);

            let leads = (x * (others.want[0] + 1.0) + y * others.want[1]).simd_gt(0.0);
            let following = leads.select((gap - gait.standoff) * (ease / gait.time_gap), fastest);
            let should_yield = is_standing(&others) | others.radius.simd_lt(body.radius);
            let meeting = ((gap - others.radius - body.radius) * (1.0 / MEETING_GAP))
                .max(should_yield.select(zero + EDGING, zero));
            let allowed = others.want[0].simd_gt(0.0).select(following, meeting);
            limit = limit.min((ahead.simd_gt(0.0) & overlap.simd_gt(0.0)).select(allowed, fastest));
        }
        limit.reduce_min().max(0.0)
    }
}

/// Rises from 0 with slope 1 towards 1, within 0.03 of `1 - exp(-x)`, in arithmetic that every machine rounds alike.
#[inline(always)]
fn saturate(x: f32) -> f32 {
    1.0 - 1.0 / (1.0 + x * (1.0 + x * (0.5 + x * 0.2)))
}

#[inline(always)]
fn is_standing<S: Simd>(others: &Eight<S>) -> fearless_simd::mask32x8<S> {
    (others.want[0].abs() + others.want[1].abs()).simd_eq(0.0)
}

/// Someone who means to stand steps out of the path of those who come close.
#[inline(always)]
fn stand<S: Simd>(simd: S, body: &Body, neighbours: &Neighbours) -> Impression {
    let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
    let mut aside = [zero; 2];
    let mut contacts = Contacts::new(simd);
    for index in 0..neighbours.eights() {
        let others = neighbours.eight(simd, index);
        contacts.add(body, &others);
        let ([x, y], [want_x, want_y]) = (others.at, others.want);
        let (ahead, left) = (-x * want_x - y * want_y, x * want_y - y * want_x);
        let in_path = (one - left.abs() / (others.radius + body.radius)).max(zero);
        let nearness = ahead
            .simd_gt(0.0)
            .select((one - ahead * (1.0 / MAKING_WAY)).max(zero), zero);
        let speed = (in_path * nearness * (2.0 * SIDESTEP)).copysign(left);
        aside = [aside[0] - want_y * speed, aside[1] + want_x * speed];
    }
    contacts.impression(0.0, 0.0, Vec2::new(sum(aside[0]), sum(aside[1])))
}

/// The bodies that overlap one's own.
struct Contacts<S: Simd> {
    push: [f32x8<S>; 2],
    nearest: f32x8<S>,
}

impl<S: Simd> Contacts<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self {
            push: [f32x8::splat(simd, 0.0); 2],
            nearest: f32x8::splat(simd, 100.0),
        }
    }

    /// Gives the distances, and their inverses.
    #[inline(always)]
    fn add(&mut self, body: &Body, others: &Eight<S>) -> (f32x8<S>, f32x8<S>) {
        let [x, y] = others.at;
        let distance = (x * x + y * y).sqrt().max(1e-6);
        let per_distance = 1.0 / distance;
        let speed = (others.radius + body.radius - distance).max(0.0) * per_distance * STIFFNESS;
        self.push = [self.push[0] - x * speed, self.push[1] - y * speed];
        self.nearest = self.nearest.min(distance);
        (distance, per_distance)
    }

    #[inline(always)]
    fn impression(self, density: f32, swerve: f32, sidestep: Vec2) -> Impression {
        Impression {
            density,
            swerve,
            push: Vec2::new(sum(self.push[0]), sum(self.push[1])) + sidestep,
            nearest: self.nearest.reduce_min(),
        }
    }
}

/// The share of a step that uses up no more than one's own half of the gap to any core, and `slack`.
/// Those who were placed on top of each other are left free to part.
#[inline(always)]
fn share_before_contact<S: Simd>(simd: S, neighbours: &Neighbours, step: Vec2, slack: f32) -> f32 {
    let one = f32x8::splat(simd, 1.0);
    let mut share = one;
    for index in 0..neighbours.eights() {
        let [x, y] = neighbours.eight(simd, index).at;
        let distance = (x * x + y * y).sqrt();
        let approach = (x * step.x + y * step.y).max(1e-12);
        let allowed = (((distance - CORE) * 0.5).max(0.0) + slack) * distance;
        let binds = distance.simd_gt(0.5 * CORE) & approach.simd_gt(allowed.max(1e-9));
        share = share.min(binds.select(allowed / approach, one));
    }
    share.reduce_min()
}
