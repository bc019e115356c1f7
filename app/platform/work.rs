//! Open work, as an autosave holds it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use crowdsketch_navcore::scene::Scene;
use serde_json::{Value, json};

const VERSION: u64 = 1;

/// A scene, and the file that it is saved to, if it has one.
#[derive(Clone, Debug)]
pub struct Work {
    pub scene: Arc<Scene>,
    pub path: Option<PathBuf>,
}

impl Work {
    pub fn to_json(&self) -> String {
        let (path, scene) = (
            json!(self.path.as_deref().and_then(Path::to_str)),
            self.scene.to_json(),
        );
        format!("{{\"version\": {VERSION}, \"path\": {path}, \"scene\": {scene}}}\n")
    }

    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let file: Value = serde_json::from_slice(bytes)?;
        ensure!(
            file["version"] == VERSION,
            "this copy is from a newer Crowdsketch"
        );
        let scene = Scene::from_bytes(file["scene"].to_string().as_bytes())?;
        Ok(Self {
            scene: Arc::new(scene),
            path: file["path"].as_str().map(PathBuf::from),
        })
    }
}
