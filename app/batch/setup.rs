//! All that a batch's runs have in common.

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;

use crate::headless;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// With seed 0.
    pub scene: Scene,
    pub until: Option<f64>,
    /// The version of Crowdsketch.
    pub made_by: String,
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
        })
    }
}
