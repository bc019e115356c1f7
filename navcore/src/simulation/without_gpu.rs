//! What stands in for `on_gpu` in a build without that feature: everyone is always at hand.

use super::Simulation;
use crate::measure::Headcount;
use crate::motion::Crowd;

#[derive(Clone, Debug, Default)]
pub(super) struct Backend {}

impl Backend {
    pub fn away(&self) -> Headcount {
        Headcount::default()
    }
}

impl Simulation {
    pub(crate) fn is_on_gpu(&self) -> bool {
        false
    }

    pub(crate) fn steps_on_gpu(&self) -> u32 {
        0
    }

    pub(crate) fn is_due_for_download(&self) -> bool {
        false
    }

    pub(crate) fn download_all(&mut self) {}

    pub(super) fn advance_on_gpu(&mut self, _: &mut impl FnMut(&'static str)) -> bool {
        false
    }

    pub(crate) fn with_everyone<T>(&self, look: impl FnOnce(&Self, &Crowd) -> T) -> T {
        look(self, &self.people.crowd)
    }
}
