//! Opens scenes and plans. Every error begins with the file's name.

use std::path::Path;

use anyhow::{Context, Result};
use crowdsketch_navcore::scene::Scene;

use crate::files;

pub struct Opened {
    pub scene: Scene,
    /// Whether the file was a plan, which a save must not replace.
    pub imported: bool,
    /// What was skipped or guessed.
    pub notes: Vec<String>,
}

pub fn open(path: &Path) -> Result<Opened> {
    let scene = Scene::from_bytes(&files::read_bytes(path)?).context(path.display().to_string())?;
    Ok(Opened {
        scene,
        imported: false,
        notes: Vec::new(),
    })
}

/// Those of the plans that can be opened.
pub fn extensions() -> impl Iterator<Item = &'static str> {
    std::iter::empty()
}
