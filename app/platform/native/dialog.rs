//! The system's file dialogs.
//!
//! Some systems insist that a dialog is opened on the main thread. So each function opens one, and
//! waits for its answer in a job.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};

use super::files;
use super::jobs::{Choice, Job, Waker};

/// rfd does not tell a cancelled dialog from one that could not be shown, but nobody cancels this fast.
const UNSEEN: Duration = Duration::from_millis(350);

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
        None,
    )
}

/// The file gets the format's extension if its name was typed without.
pub fn where_to_save(
    wake: &Waker,
    folder: Option<&Path>,
    name: &str,
    (kind, extension): (&str, &'static str),
) -> Job<Choice> {
    let dialog = dialog(folder).add_filter(kind, &[extension]);
    awaited(
        wake,
        dialog
            .set_file_name(format!("{name}.{extension}"))
            .save_file(),
        Some(extension),
    )
}

/// The dialog has asked about no file of the longer name, so none is replaced.
fn with_extension(path: &Path, extension: &str) -> PathBuf {
    match files::extension(path) == extension {
        true => path.into(),
        false => files::free_path(
            path.parent(),
            &path.file_name().unwrap_or_default().to_string_lossy(),
            extension,
        ),
    }
}

fn dialog(folder: Option<&Path>) -> AsyncFileDialog {
    folder
        .into_iter()
        .fold(AsyncFileDialog::new(), AsyncFileDialog::set_directory)
}

fn awaited(
    wake: &Waker,
    dialog: impl Future<Output = Option<FileHandle>> + Send + 'static,
    extension: Option<&'static str>,
) -> Job<Choice> {
    let start = Instant::now();
    Job::spawn(wake, move |_| {
        Ok(match pollster::block_on(dialog) {
            Some(file) => Choice::File(
                extension.map_or(file.path().into(), |it| with_extension(file.path(), it)),
            ),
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

/// Only the site holds a player for a scene to be sent with.
pub const WRITE_PLAYER: Option<fn(&str, &str, &str)> = None;

#[cfg(test)]
#[test]
fn a_name_without_its_extension_gets_one_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("hall.json"), "").unwrap();
    let names = ["hall.JSON", "plan v1.2", "hall"]
        .map(|it| with_extension(&folder.path().join(it), "json"));
    assert_eq!(
        names,
        ["hall.JSON", "plan v1.2.json", "hall 2.json"].map(|it| folder.path().join(it))
    );
}
