//! What the kernels are told of one step.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use crate::mesh::NONE;

/// Squares in a row that are given their room together.
const BLOCK: u32 = 16;
/// Words of the counters before its flags for the groups.
pub(super) const HEADER: u32 = 4;

/// `StepUniforms` in `shaders/buffers.wgsl`. A pair is how many there are of something, and where they begin.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(super) struct StepUniforms {
    /// The number of a dispatch's first thread.
    pub first: u32,
    pub step: u32,
    /// The people on the device, with the places of those who are read back, and without them.
    pub slots: u32,
    pub people: u32,
    pub columns: u32,
    pub rows: u32,
    /// In the counters. There are tallies only in a step that ends with a survey.
    pub counts_at: u32,
    pub tallies_at: u32,
    /// In the buffer `work`.
    pub tickets_at: u32,
    pub ids_at: u32,
    pub lookers_at: u32,
    pub triangles: u32,
    pub nodes: [u32; 2],
    pub corners: [u32; 2],
    pub routes: [u32; 2],
    pub switches: [u32; 2],
    pub beliefs_at: u32,
    pub sight: f32,
    pub spare: [u32; 2],
    pub model: [f32; 24],
}

impl StepUniforms {
    /// Shapes the table of squares like the ground, but with few squares for each person, and
    /// shares out the buffers. Gives the words that the counters and `work` need.
    pub fn lay_out(&mut self, ground: Vec2, groups: u32, surveys: bool) -> [u32; 2] {
        let whole = (ground + 2.0).min(Vec2::splat(1e6)).as_uvec2();
        let [mut columns, mut rows] = whole.to_array().map(|it| it.next_power_of_two().max(BLOCK));
        let enough = (4 * u64::from(self.people)).max(u64::from(BLOCK * BLOCK));
        while u64::from(columns) * u64::from(rows) > enough {
            *(if columns > rows {
                &mut columns
            } else {
                &mut rows
            }) /= 2;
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
