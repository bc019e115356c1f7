//! The system's file dialogs.
//!
//! Some systems insist that a dialog is opened on the main thread. So each function opens one, and
//! gives a closure that waits for its answer on any thread.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};

/// rfd does not tell a cancelled dialog from one that could not be shown, but nobody cancels this fast.
const UNSEEN: Duration = Duration::from_millis(350);

pub const MISSING: &str = "This system has no file dialog. Drop the file on the window, or install xdg-desktop-portal or zenity.";

pub enum Choice {
    File(PathBuf),
    Cancelled,
    NoDialog,
}

/// Where the files that belong to the open scene go.
pub struct Home {
    pub folder: Option<PathBuf>,
    /// The scene's name, without an extension.
    pub stem: String,
}

impl Home {
    /// A path that no file has.
    pub fn free_path(&self, name: &str, extension: &str) -> PathBuf {
        let numbered = (2..).map(|number| format!("{name} {number}.{extension}"));
        let names = std::iter::once(format!("{name}.{extension}")).chain(numbered);
        let mut paths = names.map(|name| self.folder.clone().unwrap_or_default().join(name));
        paths
            .find(|path| path.symlink_metadata().is_err())
            .unwrap_or_default()
    }
}

pub fn what_to_open(
    folder: Option<&Path>,
    kind: &str,
    extensions: &[&str],
) -> impl FnOnce() -> Choice + use<> {
    awaited(
        dialog(folder)
            .add_filter(kind, extensions)
            .add_filter("All files", &["*"])
            .pick_file(),
    )
}

/// Each format is its name and its extension. The usual one comes first.
pub fn where_to_save(
    folder: Option<&Path>,
    name: &str,
    formats: &[(&str, &str)],
) -> impl FnOnce() -> Choice + use<> {
    let dialog = formats
        .iter()
        .fold(dialog(folder), |dialog, (kind, extension)| {
            dialog.add_filter(*kind, &[extension])
        });
    awaited(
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

fn awaited(dialog: impl Future<Output = Option<FileHandle>>) -> impl FnOnce() -> Choice {
    let start = Instant::now();
    move || match pollster::block_on(dialog) {
        Some(file) => Choice::File(file.path().into()),
        None if start.elapsed() < UNSEEN => Choice::NoDialog,
        None => Choice::Cancelled,
    }
}
