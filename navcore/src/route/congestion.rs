//! How much people are held up in each triangle.

use std::sync::Arc;

use crate::mesh::{Mesh, Narrowing};

/// The share of the estimate that each survey replaces.
const NEWNESS: f32 = 0.25;
/// People take a wait to be this share of what it is, as they do not know that it will last.
const HEED: f32 = 0.6;
/// The most that a queue multiplies the time by.
const SLOWEST: f32 = 100.0;
/// What a metre through one standing person per square metre adds.
const STANDING: f32 = 1.5;
/// Smaller delays are none, so that light traffic keeps to the shortest way.
const SLIGHT: f32 = 0.15;

/// What a metre in a triangle costs besides its ground.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Delay {
    pub standing: f32,
    pub queueing: f32,
}

/// One person, or several who are alike, as a survey sees them.
pub(crate) struct Sample {
    pub triangle: u32,
    pub people: f32,
    /// The share of their own speed at which they get on, unless they mean to stand.
    pub progress: Option<f32>,
    /// People per square metre round them.
    pub density: f32,
}

/// Running means of numbers of people.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    moving: f32,
    held: f32,
    standing: f32,
    /// Square metres that those who walk or queue take up.
    taken: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Congestion {
    tallies: Vec<Tally>,
    pub delays: Arc<[Delay]>,
}

impl Congestion {
    pub fn new(mesh: &Mesh, samples: impl Iterator<Item = Sample>) -> Self {
        let mut congestion = Self::empty(mesh);
        congestion.add(mesh, samples, 1.0);
        congestion
    }

    /// On a narrowed mesh, where only the triangles that are new begin afresh.
    pub fn carried_over(
        &self,
        narrowing: &Narrowing,
        mesh: &Mesh,
        samples: impl Iterator<Item = Sample>,
    ) -> Self {
        let mut congestion = Self::empty(mesh);
        let mut is_new = vec![true; mesh.triangles.len()];
        for (earlier, tally) in (0..).zip(&self.tallies) {
            if let Some(index) = narrowing.triangle(earlier) {
                (congestion.tallies[index as usize], is_new[index as usize]) = (*tally, false);
            }
        }
        let on_new = samples.filter(|sample| is_new.get(sample.triangle as usize) == Some(&true));
        congestion.add(mesh, on_new, 1.0);
        congestion
    }

    fn empty(mesh: &Mesh) -> Self {
        Self {
            tallies: vec![Tally::default(); mesh.triangles.len()],
            delays: Arc::default(),
        }
    }

    /// Says whether any delay has changed.
    pub fn survey(&mut self, mesh: &Mesh, samples: impl Iterator<Item = Sample>) -> bool {
        for tally in &mut self.tallies {
            for mean in [
                &mut tally.moving,
                &mut tally.held,
                &mut tally.standing,
                &mut tally.taken,
            ] {
                *mean = if *mean < 1e-3 {
                    0.0
                } else {
                    *mean * (1.0 - NEWNESS)
                };
            }
        }
        self.add(mesh, samples, NEWNESS)
    }

    fn add(&mut self, mesh: &Mesh, samples: impl Iterator<Item = Sample>, weight: f32) -> bool {
        for sample in samples {
            let Some(tally) = self.tallies.get_mut(sample.triangle as usize) else {
                continue;
            };
            let weight = weight * sample.people;
            match sample.progress {
                Some(progress) => {
                    tally.moving += weight * progress;
                    tally.held += weight * (1.0 - progress);
                    tally.taken += weight / sample.density.max(2.0);
                }
                None => tally.standing += weight,
            }
        }
        let delays = self
            .tallies
            .iter()
            .zip(&mesh.triangles)
            .map(|(tally, triangle)| tally.delay(triangle.area()));
        let delays: Arc<[Delay]> = delays.collect();
        let has_changed = delays != self.delays;
        if has_changed {
            self.delays = delays;
        }
        has_changed
    }
}

impl Tally {
    fn delay(&self, area: f32) -> Delay {
        if self.held == 0.0 && self.standing == 0.0 {
            return Delay::default();
        }
        // A jam that covers a quarter of a triangle lies across half of the way through it.
        let depth = (self.taken / area.max(0.5)).min(1.0).sqrt();
        let slowness = self.held / (self.moving + self.held / SLOWEST + 0.05);
        Delay {
            standing: (STANDING * (self.standing - 1.0) / area.max(1.0) - SLIGHT).max(0.0),
            queueing: (HEED * depth * slowness - SLIGHT).max(0.0),
        }
    }
}
