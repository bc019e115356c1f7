//! File dialogs, slow reads, and the moving of stories. They go on beside the window, which keeps moving.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use anyhow::{Result, anyhow};
use crowdsketch_navcore::scene::{Scene, SceneError};
use crowdsketch_navcore::{Retargeted, retarget};

use super::source::Source;
use crate::editor::panels::Request;
use crate::editor::playback::Waker;
use crate::graphics::photo;
use crate::platform::native::dialog::{self, Choice};
use crate::platform::plans;

/// What a job comes back with.
pub enum Outcome {
    Opened(Result<Box<Source>>),
    /// A plan or a picture, and its bytes.
    ToImport(PathBuf, Vec<u8>),
    /// The scene whose story is to be moved into the open one.
    Story(Result<Box<Scene>>),
    Moved(Box<Moved>),
    /// None if the system has no dialog to ask.
    ExportTo(Option<PathBuf>),
    /// Where to save, and what to do then.
    SaveTo(PathBuf, Option<Request>),
    /// The system has no dialog to ask where to save.
    NowhereToSave,
    Cancelled,
}

/// A story, and what it comes to in a place.
pub struct Moved {
    pub story: Scene,
    pub place: Arc<Scene>,
    pub outcome: Result<Retargeted, SceneError>,
}

/// Runs one job at a time. A new one takes the place of the last.
pub struct Jobs {
    running: Option<Receiver<Outcome>>,
    wake: Waker,
}

impl Jobs {
    pub fn new(wake: Waker) -> Self {
        Self {
            running: None,
            wake,
        }
    }

    pub fn read(&mut self, path: PathBuf) {
        self.start(move || opened(&path));
    }

    pub fn pick_and_read(&mut self, folder: Option<&Path>) {
        let extensions: Vec<&str> = ["json"]
            .into_iter()
            .chain(plans::extensions())
            .chain(photo::EXTENSIONS)
            .collect();
        let choice = dialog::what_to_open(folder, "Scenes, plans and pictures", &extensions);
        self.start(move || match choice() {
            Choice::File(path) => opened(&path),
            Choice::NoDialog => Outcome::Opened(Err(anyhow!(dialog::MISSING))),
            Choice::Cancelled => Outcome::Cancelled,
        });
    }

    pub fn pick_story(&mut self, folder: Option<&Path>) {
        let choice = dialog::what_to_open(folder, "Scenes", &["json"]);
        self.start(move || match choice() {
            Choice::File(path) => Outcome::Story(plans::read_scene(&path).map(Box::new)),
            Choice::NoDialog => Outcome::Story(Err(anyhow!(
                "This system has no file dialog. Save the scene and use `crowdsketch retarget`."
            ))),
            Choice::Cancelled => Outcome::Cancelled,
        });
    }

    pub fn move_story(&mut self, story: Scene, place: Arc<Scene>) {
        self.start(move || {
            let outcome = retarget(&story, &place);
            Outcome::Moved(Box::new(Moved {
                story,
                place,
                outcome,
            }))
        });
    }

    pub fn pick_where_to_save(&mut self, folder: Option<&Path>, stem: &str, then: Option<Request>) {
        let choice = dialog::where_to_save(folder, stem, &[("Scenes", "json")]);
        self.start(move || match choice() {
            Choice::File(path) => Outcome::SaveTo(path, then),
            Choice::NoDialog => Outcome::NowhereToSave,
            Choice::Cancelled => Outcome::Cancelled,
        });
    }

    pub fn pick_where_to_export(&mut self, folder: Option<&Path>, stem: &str, is_map: bool) {
        let formats = [("SVG drawing", "svg"), ("GeoJSON map", "geojson")];
        let choice = dialog::where_to_save(
            folder,
            &format!("{stem} plan"),
            &formats[..1 + usize::from(is_map)],
        );
        self.start(move || match choice() {
            Choice::File(path) => Outcome::ExportTo(Some(path)),
            Choice::NoDialog => Outcome::ExportTo(None),
            Choice::Cancelled => Outcome::Cancelled,
        });
    }

    pub fn waker(&self) -> Waker {
        self.wake.clone()
    }

    pub fn take_outcome(&mut self) -> Option<Outcome> {
        let outcome = match self.running.as_ref()?.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                Outcome::Opened(Err(anyhow!("The file cannot be read.")))
            }
        };
        self.running = None;
        Some(outcome)
    }

    fn start(&mut self, job: impl FnOnce() -> Outcome + Send + 'static) {
        let (sender, receiver) = mpsc::channel();
        let wake = self.wake.clone();
        self.running = Some(receiver);
        std::thread::spawn(move || {
            if sender.send(job()).is_ok() {
                wake();
            }
        });
    }
}

fn opened(path: &Path) -> Outcome {
    match plans::to_import(path) {
        Some(file) => Outcome::ToImport(path.into(), file),
        None => Outcome::Opened(Source::read(path).map(Box::new)),
    }
}
