//! The people as arrays sorted by place, and the step that moves them.
//!
//! A step reads the old bodies and writes the next, so the order in which people are moved, and
//! the number of threads that move them, change nothing.

mod contact;
mod gait;
mod grid;
mod motion;
mod neighbours;
mod walls;

use fearless_simd::{Level, dispatch};
use glam::Vec2;
use rayon::prelude::*;

pub(crate) use gait::Gait;
pub(crate) use motion::FASTEST;

use crate::mesh::{Mesh, NONE, Place, same_storey};
use grid::Grid;
use motion::Stepper;

/// People that one thread takes at a time.
pub(crate) const BATCH: usize = 512;

/// What others can see of a person.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Body {
    pub at: Vec2,
    pub velocity: Vec2,
    /// The direction in which they want to go; zero if they mean to stand.
    pub want: Vec2,
    /// Metres to the point that they walk to; zero if they mean to stand.
    pub to_aim: f32,
    /// The direction in which they will go on from there, if that is known.
    pub onward: Vec2,
    /// Metres. No two are equal, in practice, and the broader of two has the right of way.
    pub radius: f32,
    pub storey: f32,
    /// Walking where walls are so close that nobody can pass. Those outside wait for them, and make way.
    pub is_in_chink: bool,
}

/// What only the person knows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Walker {
    pub id: u32,
    /// The index of their agenda, or `NONE` once they have left.
    pub agenda: u32,
    /// `NONE` if there is no ground to stand on.
    pub triangle: u32,
    /// Where the last step began.
    pub from: Place,
    /// What they walk straight to.
    pub aim: Vec2,
    /// Metres a second that they want to go at.
    pub pace: f32,
    /// The route that gives their aim, or `NONE` if their plan does.
    pub route: u32,
    pub target: u32,
    /// The step at which their plan is next looked at.
    pub wake: u32,
    /// The group whose orders they carry out, or `NONE`.
    pub group: u32,
    /// Until this step they let others by: they stand, or else retreat.
    pub gives_way_until: u32,
    pub retreats: bool,
    pub heading: Vec2,
    /// People per square metre just ahead, smoothed over about a second.
    pub density: f32,
    /// Of late, how many more steps have got them nowhere than have got them on.
    pub slow_for: u32,
    /// Their own part of their velocity, without pushes.
    stride: Vec2,
    /// The tangent of the angle by which they veer left of their aim.
    swerve: f32,
}

impl Walker {
    pub fn new(id: u32, agenda: u32, from: Place) -> Self {
        Self {
            id,
            agenda,
            triangle: from.triangle,
            from,
            aim: from.at,
            pace: 0.0,
            route: NONE,
            target: NONE,
            wake: 0,
            group: NONE,
            gives_way_until: 0,
            retreats: false,
            heading: Vec2::ZERO,
            density: 0.0,
            slow_for: 0,
            stride: Vec2::ZERO,
            swerve: 0.0,
        }
    }

    #[inline]
    pub fn place(&self, body: &Body) -> Place {
        Place {
            at: body.at,
            triangle: self.triangle,
        }
    }

    /// Stops dead, as at a gate.
    pub fn halt(&mut self) {
        self.stride = Vec2::ZERO;
    }
}

#[derive(Debug, Default)]
struct Scratch {
    bodies: Vec<Body>,
    walkers: Vec<Walker>,
    order: Vec<u32>,
}

/// A copy of a crowd needs none of it.
impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// `bodies` and `walkers` run in parallel.
#[derive(Clone, Debug, Default)]
pub(crate) struct Crowd {
    pub bodies: Vec<Body>,
    pub walkers: Vec<Walker>,
    /// Those after so many have been added since the last sort.
    sorted: usize,
    grid: Grid,
    scratch: Scratch,
}

impl Crowd {
    pub fn len(&self) -> usize {
        self.bodies.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Body, &Walker)> + Clone {
        self.bodies.iter().zip(&self.walkers)
    }

    pub fn push(&mut self, body: Body, walker: Walker) {
        self.bodies.push(body);
        self.walkers.push(walker);
    }

    /// Puts everyone in their square, and drops those who have left.
    pub fn sort(&mut self) {
        let Scratch {
            bodies,
            walkers,
            order,
        } = &mut self.scratch;
        let people = self.bodies.iter().zip(&self.walkers);
        self.grid.sort(
            people.map(|(body, walker)| (walker.agenda != NONE).then_some(body.at)),
            order,
        );
        fn arrange<T: Copy + Send + Sync>(items: &mut Vec<T>, spare: &mut Vec<T>, order: &[u32]) {
            spare.clear();
            if order.len() < 8 * BATCH {
                spare.extend(order.iter().map(|&index| items[index as usize]));
            } else {
                spare.par_extend(
                    order
                        .par_iter()
                        .with_min_len(4 * BATCH)
                        .map(|&index| items[index as usize]),
                );
            }
            std::mem::swap(items, spare);
        }
        arrange(&mut self.bodies, bodies, order);
        arrange(&mut self.walkers, walkers, order);
        self.sorted = self.len();
    }

    /// Calls `visit` with the index of everyone within `radius`, at most 2 m, of a point.
    pub fn near(&self, at: Vec2, storey: f32, radius: f32, mut visit: impl FnMut(usize)) {
        let mut test = |index: usize| {
            let body = &self.bodies[index];
            if body.at.distance_squared(at) < radius * radius && same_storey(body.storey, storey) {
                visit(index);
            }
        };
        // People may have taken a step since they were sorted.
        self.grid
            .runs(at, radius + 0.5, |run| run.for_each(&mut test));
        (self.sorted..self.len()).for_each(test);
    }

    /// Moves everyone by one step. They must be sorted.
    pub fn step(&mut self, mesh: &Mesh, gait: &Gait, level: Level) {
        let next = &mut self.scratch.bodies;
        next.resize(self.bodies.len(), Body::default());
        let stepper = Stepper {
            mesh,
            gait,
            grid: &self.grid,
            bodies: &self.bodies,
        };
        let run = |batch: usize, walkers: &mut [Walker], next: &mut [Body]| dispatch!(level, simd => stepper.run(simd, batch * BATCH, walkers, next));
        if self.bodies.len() <= BATCH {
            run(0, &mut self.walkers, next);
        } else {
            let batches = self
                .walkers
                .par_chunks_mut(BATCH)
                .zip(next.par_chunks_mut(BATCH));
            batches
                .enumerate()
                .for_each(|(batch, (walkers, next))| run(batch, walkers, next));
        }
        std::mem::swap(&mut self.bodies, next);
    }
}
