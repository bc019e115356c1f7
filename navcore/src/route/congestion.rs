//! How much those who stand are in the way, in each triangle.

use std::sync::Arc;

use crate::mesh::{Mesh, Narrowing};

/// The share of the estimate that each survey replaces.
const NEWNESS: f32 = 0.25;
/// What a metre through one standing person per square metre adds.
const STANDING: f32 = 1.5;
/// Smaller delays are none, so that people keep to the shortest way past a few.
const SLIGHT: f32 = 0.15;

/// People who mean to stand in a triangle.
pub(crate) struct Standing {
    pub triangle: u32,
    pub people: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Congestion {
    /// A running mean of those who stand in each triangle.
    standing: Vec<f32>,
    /// What a metre in each triangle costs besides its ground.
    pub delays: Arc<[f32]>,
}

impl Congestion {
    pub fn new(mesh: &Mesh, standing: impl Iterator<Item = Standing>) -> Self {
        let mut congestion = Self::empty(mesh);
        congestion.add(mesh, standing, 1.0);
        congestion
    }

    /// On a narrowed mesh, where only the triangles that are new begin afresh.
    pub fn carried_over(
        &self,
        narrowing: &Narrowing,
        mesh: &Mesh,
        standing: impl Iterator<Item = Standing>,
    ) -> Self {
        let mut congestion = Self::empty(mesh);
        let mut is_new = vec![true; mesh.triangles.len()];
        for (earlier, &people) in (0..).zip(&self.standing) {
            if let Some(index) = narrowing.triangle(earlier) {
                congestion.standing[index as usize] = people;
                is_new[index as usize] = false;
            }
        }
        let on_new = standing.filter(|sample| is_new.get(sample.triangle as usize) == Some(&true));
        congestion.add(mesh, on_new, 1.0);
        congestion
    }

    fn empty(mesh: &Mesh) -> Self {
        Self {
            standing: vec![0.0; mesh.triangles.len()],
            delays: Arc::default(),
        }
    }

    /// Says whether any delay has changed.
    pub fn survey(&mut self, mesh: &Mesh, standing: impl Iterator<Item = Standing>) -> bool {
        for mean in &mut self.standing {
            *mean = if *mean < 1e-3 {
                0.0
            } else {
                *mean * (1.0 - NEWNESS)
            };
        }
        self.add(mesh, standing, NEWNESS)
    }

    fn add(&mut self, mesh: &Mesh, standing: impl Iterator<Item = Standing>, weight: f32) -> bool {
        for sample in standing {
            if let Some(mean) = self.standing.get_mut(sample.triangle as usize) {
                *mean += weight * sample.people;
            }
        }
        let delays = self
            .standing
            .iter()
            .zip(&mesh.triangles)
            .map(|(people, triangle)| {
                (STANDING * (people - 1.0) / triangle.area().max(1.0) - SLIGHT).max(0.0)
            });
        let delays: Arc<[f32]> = delays.collect();
        let has_changed = delays != self.delays;
        if has_changed {
            self.delays = delays;
        }
        has_changed
    }
}
