//! The motion model: one person's next step. `docs/validation.md` gives it as equations.
//!
//! A walker veers round whoever they would meet, slows with the density ahead, and keeps a time
//! gap to whoever is in their way. Of two who go the same way, only the one behind yields. Two who
//! do not slow down and edge past each other, so the first of every stream always moves.
//! Everything is worked out in the walker's frame, where x is towards their aim and y to the left.

use fearless_simd::{f32x8, prelude::*};
use glam::Vec2;

use super::contact::{self, CORE, Contacts, Touch};
use super::grid::Grid;
use super::neighbours::{Neighbours, View, sum};
use super::walls::Walls;
use super::{Body, Gait, Walker};
use crate::mesh::{CLEARANCE, Mesh, NONE, Place};

const STEP: f32 = crate::clock::STEP as f32;

/// Metres a second.
pub(crate) const FASTEST: f32 = 10.0;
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
/// Metres a second that no density slows people below. Only someone in their way stops them.
const SHUFFLING: f32 = 0.15;
/// Metres a second that people may go at for each person per square metre by which a queue is not yet full.
const QUEUEING: f32 = 0.6;
/// Metres a second at which people edge past someone who does not go their way.
const EDGING: f32 = 0.25;
/// Metres a second above which people run.
const BRISK: f32 = 1.7;
/// Metres of room to both sides together, below which people must mind their shoulders.
const SQUEEZED: f32 = 0.45;
/// Seconds of gap kept to someone who does not go one's own way.
const MEETING_GAP: f32 = 0.3;
/// Metres that are kept from someone who is coming out of a chink.
const WAITING_OUTSIDE: f32 = 0.9;
/// Metres a second. Whoever would move more slowly stands still.
const STILL: f32 = 0.04;
/// The shares of their level speed at which people go up and down stairs, measured in plan.
const ON_STAIRS: [f32; 2] = [0.35, 0.5];
/// The share of a level corridor's flow that stairs carry, up and down.
const STAIR_FLOW: [f32; 2] = [0.68, 0.85];

pub(super) struct Stepper<'a> {
    pub mesh: &'a Mesh,
    pub gait: &'a Gait,
    pub grid: &'a Grid,
    pub bodies: &'a [Body],
}

/// What one person makes of those round them.
struct Impression {
    density: f32,
    /// The part of the density that goes one's own way.
    queue: f32,
    /// How many come the other way, the nearer counting for more.
    oncoming: f32,
    swerve: f32,
    touch: Touch,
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
            true if walker.density > 1.5 => (self.gait.looks_ahead - 0.1, 1.1),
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

        let (seen, stride) = if is_walking {
            neighbours.turn(simd, body);
            self.walk(simd, walker, body, neighbours, &walls)
        } else {
            (
                Impression {
                    density: 0.0,
                    queue: 0.0,
                    oncoming: 0.0,
                    swerve: 0.0,
                    touch: contact::make_way(simd, body, neighbours),
                },
                Vec2::ZERO,
            )
        };
        let velocity = stride + seen.touch.push;
        let step = if velocity.length_squared() < STILL * STILL {
            Vec2::ZERO
        } else {
            velocity * STEP
        };
        let mut to = self.take(simd, from, facing, step, neighbours, seen.touch.nearest);
        // The straight line to the aim is clear of walls, so it gets on where veering runs into one.
        if is_walking
            && step.x > 0.0
            && facing.dot(to.at - from.at) < 0.5 * step.x
            && !self.mesh.walls_near(from.triangle).is_empty()
        {
            let straight = self.take(
                simd,
                from,
                facing,
                Vec2::X * step.x,
                neighbours,
                seen.touch.nearest,
            );
            if facing.dot(straight.at - to.at) > 0.0 {
                (to, walker.swerve) = (straight, 0.5 * walker.swerve);
            }
        }
        walker.stride = facing.rotate(stride);
        walker.density += 0.1 * (seen.density - walker.density);
        body.is_in_chink = is_walking && walls.room[0] + walls.room[1] < CORE + 0.05;
        self.arrive(walker, body, to);
    }

    /// Where a step in the walker's frame ends, clear of walls and of cores. `nearest` is the distance to the nearest.
    #[inline(always)]
    fn take<S: Simd>(
        &self,
        simd: S,
        from: Place,
        facing: Vec2,
        step: Vec2,
        neighbours: &Neighbours,
        nearest: f32,
    ) -> Place {
        let may_touch = nearest < CORE + 2.0 * step.length();
        let step = if may_touch {
            contact::round_cores(simd, neighbours, step)
        } else {
            step
        };
        if step == Vec2::ZERO {
            return from;
        }
        let to = self.mesh.slide(from, facing.rotate(step));
        let slid = Vec2::new(
            facing.dot(to.at - from.at),
            facing.perp_dot(to.at - from.at),
        );
        if !may_touch || slid.distance_squared(step) < 1e-6 {
            return to;
        }
        match contact::share_before_cores(simd, neighbours, slid) {
            1.0 => to,
            share => self.mesh.slide(from, (to.at - from.at) * share),
        }
    }

    #[inline(always)]
    fn arrive(&self, walker: &mut Walker, body: &mut Body, to: Place) {
        (walker.from, walker.triangle) = (walker.place(body), to.triangle);
        body.velocity = (to.at - body.at) / STEP;
        body.at = to.at;
        body.storey = self.mesh.storey(to);
        let is_slow = body.velocity.dot(body.want) < 0.25 * walker.pace;
        walker.slow_for = if is_slow {
            (walker.slow_for + 1).min(100)
        } else {
            walker.slow_for.saturating_sub(1)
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
            (pace * saturate(room * gait.room_gain * ease / pace)).max(SHUFFLING.min(pace))
        };
        let mut seen = self.look(simd, body, neighbours, walls, free_speed(walker.density));

        // Ground behind a wall is empty, but is no room.
        let hidden = walls.room.map(|room| {
            let depth = (1.0 - room - CLEARANCE).max(0.0);
            0.5 * depth * depth * depth.sqrt()
        });
        seen.density /= (1.0 - gait.wall_share * (hidden[0] + hidden[1])).max(0.3);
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

        let before =
            0.5 * (walker.stride.length() + walker.stride.dot(body.want.rotate(direction)));
        let to_aim = if walker.route == NONE {
            2.0 * body.to_aim
        } else {
            FASTEST
        };
        let squeeze = (1.0 - (walls.room[0] + walls.room[1]) / SQUEEZED).max(0.0);
        // People close up in a thin stream that flows, and runners until it is too dense to run.
        let haste = (pace / BRISK).max(1.0);
        let flowing = ((before - 0.6) / 0.4).clamp(0.0, 1.0);
        let closer = 1.0
            + 2.2 * flowing * (1.0 - walker.density / 0.7).max(0.0)
            + 4.0 * (haste - 1.0) * (1.0 - seen.density / 2.5).max(0.0);
        let time_gap = gait.time_gap * (1.0 + gait.squeezing * squeeze) / (ease * closer);
        let speed = free_speed(seen.density)
            .min(before + gait.acceleration * haste * haste * STEP)
            .min(pace * (1.0 - gait.wariness * seen.oncoming / (seen.oncoming + 0.5)))
            .min(QUEUEING * haste * haste * (gait.queue_density - seen.queue).max(0.0))
            .min(to_aim)
            .min(self.speed_for_headway(simd, body, neighbours, direction, time_gap));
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
        let [mut density, mut queue, mut oncoming, mut swerve] = [zero; 4];
        let mut contacts = Contacts::new(simd);
        for index in 0..neighbours.eights() {
            let others = neighbours.eight(simd, index);
            let [x, y] = others.at;
            let (distance, per_distance) = others.distances();
            contacts.add_for_walker(body, &others, distance, per_distance);
            let closeness =
                (one - (x - gait.looks_ahead) * (x - gait.looks_ahead) - y * y).max(zero);
            let follows = others.go_along() & !others.are_in_front();
            let weight = follows.select(zero, closeness * closeness * (3.0 / std::f32::consts::PI));
            density += weight;
            queue += others.go_along().select(weight, zero);
            oncoming += (-others.want[0]).max(zero) * (one - distance * (1.0 / 3.0)).max(zero);

            let nearness = (one - distance * (1.0 / PERSONAL_SPACE)).max(zero);
            let notice = follows.select(one * 0.3, (x * per_distance + 1.0).min(one));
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
            let is_forced = others.stand() & (no_room_left ^ no_room_right);
            let side = is_forced.select(no_room_left.select(one, -one), one.copysign(miss));
            let shortfall = (touching + PASSING_GAP - miss * side).max(zero);
            let urgency = (one - time * (1.0 / FORESIGHT)).max(zero)
                * goes_along.select(
                    (closing * 3.0).min(one) * gait.overtaking,
                    one * gait.dodging,
                );
            let meets = x.simd_gt(0.0) & !follows & miss.abs().simd_lt(touching + PASSING_GAP);
            swerve -= meets.select(side * shortfall * urgency / x.max(0.4), zero);
        }
        Impression {
            density: sum(density),
            queue: sum(queue),
            oncoming: sum(oncoming),
            swerve: sum(swerve),
            touch: contacts.total(),
        }
    }

    /// The speed in this direction that keeps the time gap to all who have the right of way.
    #[inline(always)]
    fn speed_for_headway<S: Simd>(
        &self,
        simd: S,
        body: &Body,
        neighbours: &Neighbours,
        direction: Vec2,
        time_gap: f32,
    ) -> f32 {
        let gait = self.gait;
        let fastest = f32x8::splat(simd, FASTEST);
        let mut limit = fastest;
        for index in 0..neighbours.eights() {
            let others = neighbours.eight(simd, index);
            let [x, y] = others.at;
            let ahead = x * direction.x + y * direction.y;
            let aside = (y * direction.x - x * direction.y) * (1.0 / gait.path_width);
            let overlap = 1.0 - aside * aside;
            let gap = ahead / overlap.max(1e-3);

            let following = others
                .are_in_front()
                .select((gap - gait.standoff) * (1.0 / time_gap), fastest);
            let meeting = ((gap - others.radius - body.radius) * (1.0 / MEETING_GAP)).max(EDGING);
            let meeting = if body.is_in_chink {
                meeting
            } else {
                others
                    .in_chink
                    .select((gap - WAITING_OUTSIDE) * (1.0 / MEETING_GAP), meeting)
            };
            let allowed = others.go_along().select(following, meeting);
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
