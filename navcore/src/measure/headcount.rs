//! Figures of people who are not at hand to be looked at.

use std::ops::{AddAssign, SubAssign};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Headcount {
    pub people: u32,
    pub stuck: u32,
    /// How many keep the run from finishing.
    pub busy: u32,
}

impl AddAssign for Headcount {
    fn add_assign(&mut self, other: Self) {
        self.people += other.people;
        self.stuck += other.stuck;
        self.busy += other.busy;
    }
}

impl SubAssign for Headcount {
    fn sub_assign(&mut self, other: Self) {
        self.people -= other.people;
        self.stuck -= other.stuck;
        self.busy -= other.busy;
    }
}
