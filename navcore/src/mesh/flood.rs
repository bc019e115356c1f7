//! Spreading from triangle to triangle.

use super::Mesh;
use crate::geometry::{Segment, gap_between};

/// Scratch space for many floods over one mesh.
pub(crate) struct Flood {
    /// For each triangle, the last flood that reached it.
    stamps: Vec<u32>,
    stamp: u32,
    reached: Vec<u32>,
}

impl Flood {
    pub fn new(mesh: &Mesh) -> Self {
        Self {
            stamps: vec![0; mesh.triangles.len()],
            stamp: 0,
            reached: Vec::new(),
        }
    }

    /// The open triangles that are reached from `first` without going further than `margin` from a line.
    pub fn along(&mut self, mesh: &Mesh, first: u32, line: Segment, margin: f32) -> &[u32] {
        self.spread(mesh, first, |side| gap_between(side, line) < margin)
    }

    /// The open triangles that are reached from `first` through the sides that `passes` accepts.
    pub fn spread(
        &mut self,
        mesh: &Mesh,
        first: u32,
        mut passes: impl FnMut(Segment) -> bool,
    ) -> &[u32] {
        self.stamp += 1;
        self.stamps[first as usize] = self.stamp;
        self.reached.clear();
        self.reached.push(first);
        let mut done = 0;
        while let Some(&index) = self.reached.get(done) {
            done += 1;
            let triangle = mesh.triangle(index);
            for side in 0..3 {
                if let Some((next, _)) = mesh.open_across(triangle, side)
                    && self.stamps[next as usize] != self.stamp
                    && passes(triangle.side(side))
                {
                    self.stamps[next as usize] = self.stamp;
                    self.reached.push(next);
                }
            }
        }
        &self.reached
    }
}
