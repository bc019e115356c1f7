//! All that a batch's runs have in common.

use anyhow::Result;
use crowdsketch_navcore::MODEL_REVISION;
use crowdsketch_navcore::scene::Scene;

use crate::headless;

/// Of the model that ran the batches whose folders name no revision.
pub const FIRST_REVISION: u32 = 1;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// With seed 0.
    pub scene: Scene,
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

    /// Such runs did not record who was yet to come, the wait outside, or when each level was clear.
    pub fn is_first_revision(&self) -> bool {
        self.model == FIRST_REVISION
    }
}
