//! What the kernels are told of one step.

use glam::Vec2;

use crate::mesh::NONE;
use crate::motion::ModelParameters;

/// Squares in a row that are given their room together.
pub(super) const BLOCK: u32 = 16;
/// The index of the counter of those who are sent to the host.
pub(super) const SENT: u32 = 0;
/// The index of the counter of those who are listed to look along their route, or in a snapshot.
pub(super) const LISTED: u32 = 1;
/// The index of the counter of the places that have been given to squares.
pub(super) const ALLOTTED: u32 = 2;
/// Words of the counters before the flags for the groups. A test keeps its coverage in the extra ones.
pub(super) const HEADER: u32 = if cfg!(test) { 64 } else { 4 };

crate::wgsl::shared_struct! {
    /// A field that ends in `_at` is the index at which something begins in its buffer.
    pub(super) struct StepUniforms {
        /// The number of a dispatch's first thread.
        pub first: u32,
        pub step: u32,
        /// The people on the device, with the places of those who are on the host, and without them.
        pub slots: u32,
        pub people: u32,
        pub columns: u32,
        pub rows: u32,
        /// These two are in `counters`. There are tallies only in a step that ends with a survey.
        pub counts_at: u32,
        pub tallies_at: u32,
        /// These three are in `work`.
        pub tickets_at: u32,
        pub ids_at: u32,
        pub lookers_at: u32,
        pub triangles: u32,
        pub nodes: u32,
        pub nodes_at: u32,
        pub corners: u32,
        pub corners_at: u32,
        pub routes: u32,
        pub routes_at: u32,
        pub switches: u32,
        pub switches_at: u32,
        pub beliefs_at: u32,
        pub sight: f32,
        /// A struct in a uniform buffer must begin at a multiple of 16 bytes.
        pub padding_0: u32,
        pub padding_1: u32,
        pub model: ModelParameters,
    }
}

impl StepUniforms {
    /// Shapes the table of squares like the ground, but with few squares for each person, and
    /// shares out the buffers. Gives the words that the counters and `work` need.
    pub fn lay_out(&mut self, ground: Vec2, groups: u32, surveys: bool) -> [u32; 2] {
        let whole = (ground + 2.0).min(Vec2::splat(1e6)).as_uvec2();
        let [mut columns, mut rows] = whole.to_array().map(|it| it.next_power_of_two().max(BLOCK));
        let enough = (4 * u64::from(self.people)).max(u64::from(BLOCK * BLOCK));
        while u64::from(columns) * u64::from(rows) > enough {
            if columns > rows {
                columns /= 2;
            } else {
                rows /= 2;
            }
        }
        (self.columns, self.rows) = (columns, rows);
        self.counts_at = HEADER + groups;
        let mut counters = self.counts_at + columns * rows;
        self.tallies_at = NONE;
        if surveys {
            self.tallies_at = counters;
            counters += self.triangles;
        }
        self.tickets_at = self.blocks() * (BLOCK + 1);
        self.ids_at = self.tickets_at + self.slots;
        self.lookers_at = self.ids_at + self.people;
        [counters, self.lookers_at + self.people]
    }

    pub fn blocks(&self) -> u32 {
        self.columns * self.rows / BLOCK
    }
}
