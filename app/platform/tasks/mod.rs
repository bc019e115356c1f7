//! All the slow work that a host does for the editor, as plain data.

mod draft;
pub mod export;
pub mod fit;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use crowdsketch_analysis::counts::Verdict;
use crowdsketch_analysis::trajectories::Recording;
use crowdsketch_navcore::scene::{Scene, SceneError};
use crowdsketch_navcore::{Problem, Retargeted, check, retarget};

use super::jobs::{Job, Progress, Waker};
use super::source::Source;
use super::{files, plans};
use crate::editor::panels::import::{Choices, Draft};
use crate::editor::request::ExportKind;

pub enum Task {
    Check(Arc<Scene>),
    /// Read a scene, or the bytes of a plan or a picture.
    Open(PathBuf),
    Draft {
        name: String,
        file: Arc<[u8]>,
        choices: Choices,
    },
    /// Move the story of a scene file into a place.
    Retarget {
        story: PathBuf,
        place: Arc<Scene>,
    },
    Fit {
        table: PathBuf,
        scene: Arc<Scene>,
    },
    ReadRecording(PathBuf),
    Export {
        kind: ExportKind,
        path: PathBuf,
        setting: Box<export::Setting>,
    },
}

pub enum Outcome {
    Checked(Vec<Problem>),
    Opened(Box<Source>),
    ToImport(PathBuf, Arc<[u8]>),
    Drafted(Box<Draft>),
    /// A story, and what it has come to.
    Moved(Box<(Scene, Result<Retargeted, SceneError>)>),
    Fitted(Box<Verdict>),
    Recording(PathBuf, Recording),
    Exported(ExportKind, PathBuf),
}

impl Task {
    pub fn start(self, wake: &Waker) -> Job<Outcome> {
        Job::spawn(wake, move |progress| self.run(progress))
    }

    /// What is said while it works, if it takes long enough for a progress bar.
    pub fn title(&self) -> Option<String> {
        match self {
            Self::Fit { .. } => Some("Fitting the scene to the counts…".into()),
            Self::Export { kind, .. } if *kind != ExportKind::Numbers => {
                Some(format!("Making the {}…", export::word(*kind)))
            }
            _ => None,
        }
    }

    pub fn run(self, progress: &Progress) -> Result<Outcome> {
        Ok(match self {
            Self::Check(scene) => Outcome::Checked(check(&scene).problems),
            Self::Open(path) => match plans::to_import(&path) {
                Some(file) => Outcome::ToImport(path, file.into()),
                None => Outcome::Opened(Source::read(&path)?.into()),
            },
            Self::Draft {
                name,
                file,
                choices,
            } => Outcome::Drafted(draft::draft(&name, &file, &choices, &progress.counted)?.into()),
            Self::Retarget { story, place } => {
                let mut story = plans::read_scene(&story)?;
                // They do not move, and would only swell a log.
                (story.pictures, story.variants) = Default::default();
                let moved = retarget(&story, &place);
                Outcome::Moved((story, moved).into())
            }
            Self::Fit { table, scene } => {
                Outcome::Fitted(fit::fit_to(&table, &scene, progress)?.into())
            }
            Self::ReadRecording(path) => {
                Outcome::Recording(path.clone(), files::read_trajectories(&path)?)
            }
            Self::Export {
                kind,
                path,
                setting,
            } => {
                let made = setting.make(kind, &path, progress);
                made.with_context(|| format!("The {} was not saved", export::word(kind)))?;
                Outcome::Exported(kind, path)
            }
        })
    }
}
