//! The system's file dialogs.
//!
//! Some systems insist that a dialog is opened on the main thread. So each function opens one, and
//! waits for its answer in a job.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};

use crate::platform::jobs::{Job, Waker};

/// rfd does not tell a cancelled dialog from one that could not be shown, but nobody cancels this fast.
const UNSEEN: Duration = Duration::from_millis(350);

pub const MISSING: &str = "This system has no file dialog. Drop the file on the window, or install xdg-desktop-portal or zenity.";

pub enum Choice {
    File(PathBuf),
    Cancelled,
    NoDialog,
}

pub fn what_to_open(
    wake: &Waker,
    folder: Option<&Path>,
    kind: &str,
    extensions: &[&str],
) -> Job<Choice> {
    awaited(
        wake,
        dialog(folder)
            .add_filter(kind, extensions)
            .add_filter("All files", &["*"])
            .pick_file(),
    )
}

/// Each format is its name and its extension. The usual one comes first.
pub fn where_to_save(
    wake: &Waker,
    folder: Option<&Path>,
    name: &str,
    formats: &[(&str, &str)],
) -> Job<Choice> {
    let dialog = formats
        .iter()
        .fold(dialog(folder), |dialog, (kind, extension)| {
            dialog.add_filter(*kind, &[extension])
        });
    awaited(
        wake,
        dialog
            .set_file_name(format!("{name}.{}", formats[0].1))
            .save_file(),
    )
}

fn dialog(folder: Option<&Path>) -> AsyncFileDialog {
    folder
        .into_iter()
        .fold(AsyncFileDialog::new(), AsyncFileDialog::set_directory)
}

fn awaited(
    wake: &Waker,
    dialog: impl Future<Output = Option<FileHandle>> + Send + 'static,
) -> Job<Choice> {
    let start = Instant::now();
    Job::spawn(wake, move |_| {
        Ok(match pollster::block_on(dialog) {
            Some(file) => Choice::File(file.path().into()),
            None if start.elapsed() < UNSEEN => Choice::NoDialog,
            None => Choice::Cancelled,
        })
    })
}

/// Hands a page to the system's browser.
pub fn show_page(page: &Path) -> std::io::Result<()> {
    // An absolute path cannot be taken for a flag.
    open::that_detached(std::path::absolute(page)?)
}
