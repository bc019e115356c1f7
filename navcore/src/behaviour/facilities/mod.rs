//! Places that serve only so many people at a time.
//!
//! At every [`Facility`] people approach, wait while it has no room, are served in the order of
//! their [`Ticket`]s, and release it. Each kind has a file, which also says how it is approached:
//! an opening lies on the way to somewhere else, and an area is a stop that people [`visit`](PersonMut::visit).

mod area;
mod occupancy;
mod opening;

pub(super) use opening::Passing;
pub(crate) use opening::{hold_at_exits, hold_at_lines};

use super::person::{PersonMut, StepContext};
use crate::clock::NEVER;
use crate::events::EventKind;
use crate::scene::Kind;
use crate::site::Site;

/// How busy each facility of a run is.
#[derive(Clone, Debug)]
pub(crate) struct Facilities {
    pub openings: opening::Turns,
    pub areas: occupancy::Areas,
}

impl Facilities {
    pub fn new(site: &Site) -> Self {
        Self {
            openings: opening::Turns::new(site),
            areas: occupancy::Areas::default(),
        }
    }
}

/// A place in a queue. The lowest is served first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ticket {
    /// The step at which its holder began to wait.
    since: u32,
    id: u32,
}

/// One facility, as one person finds it.
pub(super) trait Facility {
    /// Gives its index in the scene. A door or a flight of stairs has none.
    fn element(&self) -> Option<usize>;

    /// Whether it will ever serve those who wait. Then waiting counts as progress.
    fn is_open(&self) -> bool {
        true
    }

    /// Whether the holder of a ticket can be served now.
    fn has_room(&self, context: &mut StepContext, ticket: Ticket) -> bool;

    /// Keeps a place in its queue. That is needless if people stand in line by themselves.
    fn enqueue(&self, _: &mut StepContext, _: &mut PersonMut, _: Ticket) {}

    /// Gives a person their share of it.
    fn occupy(&mut self, context: &mut StepContext, person: &mut PersonMut, ticket: Ticket);

    /// Takes that share back. That is needless if it runs out with time.
    fn release(&self, _: &mut StepContext, _: &PersonMut) {}
}

impl PersonMut<'_> {
    /// Goes on with a stop at an element, and says whether it keeps them. One that has gone, or cannot be reached, does not.
    pub(super) fn visit(&mut self, context: &mut StepContext, element: usize) -> bool {
        match context.site.fixtures.get(&element).map(|it| &it.kind) {
            Some(Kind::Area(area)) => self.visit_area(context, element, area),
            _ => false,
        }
    }

    fn wait_for(&mut self, context: &mut StepContext, facility: &impl Facility, ticket: Ticket) {
        facility.enqueue(context, self, ticket);
        self.state.held_since = ticket.since.min(context.step);
        if facility.is_open() {
            self.state.note_progress(self.body.at, context.step);
        }
        if let Some(facility) = facility.element() {
            (context.events).push(context.step, ticket.id, EventKind::Queued { facility });
        }
    }

    pub(super) fn be_served(
        &mut self,
        context: &mut StepContext,
        facility: &mut impl Facility,
        ticket: Ticket,
    ) {
        facility.occupy(context, self, ticket);
        self.state.held_since = NEVER;
        if let Some(facility) = facility.element() {
            (context.events).push(context.step, ticket.id, EventKind::Served { facility });
        }
    }

    /// Gives their place in the queue that they are in, or else the last place.
    pub(super) fn ticket(&self) -> Ticket {
        Ticket {
            since: self.state.held_since,
            id: self.walker.id,
        }
    }
}
