//! A scene, and where it came from.

use std::path::{Path, PathBuf};

use anyhow::Result;
use crowdsketch_navcore::scene::{Scene, Underlay};

use super::files::Stamp;
use super::plans;

const DEMO: &str = include_str!("../../assets/demo.json");
const EXAMPLE: &str = include_str!("../../examples/corridor.json");

#[derive(Default, serde::Serialize, serde::Deserialize)]
pub struct Source {
    pub scene: Scene,
    pub is_demo: bool,
    /// The name of a bundled scene.
    pub title: Option<String>,
    /// The scene file or the plan that it was read from.
    pub path: Option<PathBuf>,
    /// What the file held then.
    pub stamp: Option<Stamp>,
    /// A plan is never written over.
    pub is_imported: bool,
    /// What its import skipped or guessed.
    pub notes: Vec<String>,
    /// A picture that is yet to be given its scale.
    pub to_trace: Option<PathBuf>,
}

impl Source {
    /// A scene, or a plan with every guess accepted.
    pub fn read(path: &Path) -> Result<Self> {
        if plans::to_import(path).is_some_and(|file| Underlay::can_show(&file)) {
            return Ok(Self {
                to_trace: Some(path.into()),
                ..Self::default()
            });
        }
        // Taken first, so that a change during the reading counts as one after it.
        let stamp = Stamp::of_file(path);
        let plans::Opened {
            scene,
            imported,
            notes,
        } = plans::open(path)?;
        Ok(Self {
            scene,
            is_demo: false,
            path: Some(path.into()),
            stamp,
            is_imported: imported,
            notes,
            to_trace: None,
            title: None,
        })
    }

    pub fn demo() -> Self {
        Self {
            scene: Scene::from_bytes(DEMO.as_bytes()).expect("the bundled scenes are valid"),
            is_demo: true,
            title: Some("Market square".into()),
            ..Self::default()
        }
    }

    /// 900 people at a narrow corridor, to try a funnel on.
    pub fn example() -> Self {
        Self {
            scene: Scene::from_bytes(EXAMPLE.as_bytes()).expect("the bundled scenes are valid"),
            title: Some("Corridor".into()),
            ..Self::default()
        }
    }

    pub fn name(&self) -> String {
        let unnamed = self.title.as_deref().unwrap_or("New scene");
        self.path.as_deref().map_or(unnamed.into(), name_of)
    }
}

pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into()
}
