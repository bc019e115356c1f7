//! All that a batch's runs have in common.

use anyhow::{Result, ensure};
use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{MODEL_REVISION, Progress};
use serde::{Deserialize, Serialize};

use super::{Run, tally};
use crate::headless;

/// The revision of the model that ran the batches whose folders name none.
pub const FIRST_REVISION: u32 = 1;

/// All that decides a run's results, except its seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// The scene, with seed 0 and no variants.
    pub scene: Scene,
    /// The simulated seconds after which each run is stopped.
    pub until: Option<f64>,
    /// The version of Crowdsketch.
    pub made_by: String,
    /// The revision of its model.
    pub model: u32,
}

impl Setup {
    /// Refuses a scene whose runs would never end.
    pub fn new(scene: &Scene, until: Option<f64>) -> Result<Self> {
        let mut scene = scene.without_variants();
        scene.seed = 0;
        headless::start(&scene, until)?;
        Ok(Self {
            scene,
            until,
            made_by: env!("CARGO_PKG_VERSION").into(),
            model: MODEL_REVISION,
        })
    }

    /// Runs one seed to its end and measures it, with no threads of its own. It then counts as done in
    /// `progress`. Cancelling that ends the run within a step.
    pub fn run(&self, seed: u64, progress: &Progress) -> Result<Run> {
        let run = tally::run(self, seed, || {
            ensure!(!progress.is_cancelled(), "the runs were cancelled");
            Ok(())
        });
        run.inspect(|_| progress.add(1, 0))
    }

    /// Tells whether its runs are so old that they did not record who was yet to come, the wait outside, or when
    /// each level was clear.
    pub fn is_first_revision(&self) -> bool {
        self.model == FIRST_REVISION
    }
}
