//! File dialogs and slow reads. They go on beside the window, which keeps moving.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use rfd::{AsyncFileDialog, FileHandle};

use super::source::Source;
use crate::panels::Request;
use crate::player::Waker;
use crate::{photo, plans};

/// rfd does not tell a cancelled dialog from one that could not be shown, but nobody cancels this fast.
const UNSEEN: Duration = Duration::from_millis(350);

/// What a job comes back with.
pub enum Outcome {
    Opened(Result<Box<Source>>),
    /// A plan or a picture, and its bytes.
    ToImport(PathBuf, Vec<u8>),
    /// None if the system has no dialog to ask.
    ExportTo(Option<PathBuf>),
    /// Where to save, and what to do then.
    SaveTo(PathBuf, Option<Request>),
    /// The system has no dialog to ask where to save.
    NowhereToSave,
    Cancelled,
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
        let picked = dialog(folder)
            .add_filter("Scenes, plans and pictures", &extensions)
            .add_filter("All files", &["*"])
            .pick_file();
        self.start(move || {
            let missing = "This system has no file dialog. Drop the file on the window, or install xdg-desktop-portal or zenity.";
            wait_for(picked, Outcome::Opened(Err(anyhow!(missing))), opened)
        });
    }

    pub fn pick_where_to_save(&mut self, folder: Option<&Path>, stem: &str, then: Option<Request>) {
        let picked = dialog(folder)
            .add_filter("Scenes", &["json"])
            .set_file_name(format!("{stem}.json"))
            .save_file();
        self.start(move || {
            wait_for(picked, Outcome::NowhereToSave, |path| {
                Outcome::SaveTo(path.into(), then)
            })
        });
    }

    pub fn pick_where_to_export(&mut self, folder: Option<&Path>, stem: &str, is_map: bool) {
        let mut dialog = dialog(folder).add_filter("SVG drawing", &["svg"]);
        if is_map {
            dialog = dialog.add_filter("GeoJSON map", &["geojson"]);
        }
        let picked = dialog.set_file_name(format!("{stem} plan.svg")).save_file();
        self.start(move || {
            wait_for(picked, Outcome::ExportTo(None), |path| {
                Outcome::ExportTo(Some(path.into()))
            })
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

fn dialog(folder: Option<&Path>) -> AsyncFileDialog {
    folder
        .into_iter()
        .fold(AsyncFileDialog::new(), AsyncFileDialog::set_directory)
}

fn wait_for(
    dialog: impl Future<Output = Option<FileHandle>>,
    if_missing: Outcome,
    picked: impl FnOnce(&Path) -> Outcome,
) -> Outcome {
    let start = Instant::now();
    match pollster::block_on(dialog) {
        Some(file) => picked(file.path()),
        None if start.elapsed() < UNSEEN => if_missing,
        None => Outcome::Cancelled,
    }
}
