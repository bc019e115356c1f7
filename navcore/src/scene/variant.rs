//! Other sketches of the same place, kept with a scene for comparing.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Scene, SceneError};

/// A whole scene, kept under a name. It has no effect on a run of the scene that holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Variant {
    /// Unique among variants.
    pub name: String,
    /// It has no `version`, and no variants of its own.
    #[serde(serialize_with = "write_shared", deserialize_with = "read_shared")]
    #[cfg_attr(test, schemars(with = "Scene"))]
    pub scene: Arc<Scene>,
}

impl Variant {
    /// The scene as it is now, without its own variants.
    pub fn new(name: impl Into<String>, scene: &Scene) -> Self {
        Self {
            name: name.into(),
            scene: Arc::new(scene.without_variants()),
        }
    }
}

impl PartialEq for Variant {
    /// Every edit compares two scenes, whose variants are nearly always the very same.
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && (Arc::ptr_eq(&self.scene, &other.scene) || self.scene == other.scene)
    }
}

fn write_shared<S: Serializer>(scene: &Arc<Scene>, serializer: S) -> Result<S::Ok, S::Error> {
    scene.as_ref().serialize(serializer)
}

fn read_shared<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<Scene>, D::Error> {
    Scene::deserialize(deserializer).map(Arc::new)
}

impl Scene {
    /// All that a run depends on.
    pub fn without_variants(&self) -> Self {
        Self {
            variants: Vec::new(),
            view: None,
            ..self.clone()
        }
    }

    pub(super) fn validate_variants(&self) -> Result<(), SceneError> {
        let mut names = std::collections::HashSet::new();
        self.variants
            .iter()
            .try_for_each(|Variant { name, scene }| {
                let checked = if name.trim().is_empty() {
                    Err(SceneError::new("its name is empty. Give one."))
                } else if !names.insert(name) {
                    Err(SceneError::new(
                        "the name is used twice. Rename one of them.",
                    ))
                } else if !scene.variants.is_empty() {
                    Err(SceneError::new(
                        "it has variants of its own. Move them out beside it.",
                    ))
                } else {
                    scene.validate()
                };
                checked.map_err(|error| error.within(&format!("variant {name:?}")))
            })
    }
}
