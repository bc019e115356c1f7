//! The one interpreter of orders.
//!
//! Whatever a person is told to do is a [`Task`], and [`PersonMut::carry_out`] does it. A journey,
//! a group and a trigger differ only in which task comes next, and in when one is over.

mod circle;
mod follow;
mod groups;
mod id_index;
mod journey;
mod spots;
mod triggered;
mod triggers;

pub(crate) use groups::GroupRuns;
pub(crate) use id_index::IdIndex;
pub(crate) use triggers::Triggers;

use super::person::{PersonMut, StepContext};
use crate::clock::{NEVER, steps};
use crate::mesh::Mesh;
use crate::route::Prefer;
use crate::scene::Action;
use circle::Circle;
use follow::{Company, PathFollower};

/// Steps between two looks at those who carry out an order.
pub(super) const LEAD_EVERY: u32 = 3;
/// Running speed over walking speed.
const RUNNING: f32 = 2.0;

/// One thing to do, laid on the ground. Elements are given by index.
#[derive(Clone, Debug)]
enum Task {
    Follow(PathFollower),
    /// Stand in a circle for so many steps, or else until the next order.
    Wait {
        circle: Circle,
        lasts: Option<u32>,
    },
    /// Go to a facility, and be served there.
    Visit {
        facility: usize,
    },
    Leave {
        exit: Option<usize>,
    },
    Evacuate {
        exit: Option<usize>,
    },
}

impl Task {
    fn new(action: &Action, storey: f32, context: &StepContext) -> Self {
        let mesh = &context.site.mesh;
        match action {
            Action::Follow { line } => {
                Self::Follow(PathFollower::new(mesh, &mesh.frame.all_local(line), storey))
            }
            Action::Wait {
                centre,
                radius,
                seconds,
            } => Self::Wait {
                circle: Circle::new(mesh.frame.local(*centre), *radius as f32, storey),
                lasts: seconds.map(steps),
            },
            Action::Evacuate { exit } => Self::Evacuate {
                exit: exit.as_deref().and_then(|it| context.scene.index_of(it)),
            },
        }
    }

    /// Follows a change to the ground.
    fn lay_on(&mut self, mesh: &Mesh) {
        match self {
            Self::Follow(follower) => follower.lay_on(mesh),
            Self::Wait { circle, .. } => circle.anchor = None,
            Self::Visit { .. } | Self::Leave { .. } | Self::Evacuate { .. } => {}
        }
    }

    fn is_evacuation(&self) -> bool {
        matches!(self, Self::Evacuate { .. })
    }
}

impl PersonMut<'_> {
    /// Goes on with a task. Says whether they are at its end: of a line, in a circle, or of a visit.
    fn carry_out(&mut self, context: &mut StepContext, task: &Task, with: Option<Company>) -> bool {
        let speed = self.state.speed;
        let (exit, prefer, pace) = match *task {
            Task::Follow(ref follower) => {
                follower.lead(context, self, with);
                return self.state.role.has_arrived;
            }
            Task::Wait { ref circle, .. } => {
                circle.lead(context, self);
                return self.state.role.has_arrived;
            }
            Task::Visit { facility } => return !self.visit(context, facility),
            Task::Leave { exit } => (exit, Prefer::Quickest, speed),
            Task::Evacuate { exit } => (exit, Prefer::Shortest, RUNNING * speed),
        };
        self.walker.wake = NEVER;
        self.leave(context, exit, prefer, pace);
        false
    }
}
