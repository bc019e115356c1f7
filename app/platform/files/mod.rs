//! Reading and writing the user's files. Every error begins with the file's name.

mod read;
mod results;
#[cfg_attr(not(target_family = "wasm"), path = "../native/storage.rs")]
#[cfg_attr(target_family = "wasm", path = "../web/storage.rs")]
mod storage;
mod version;

use std::path::Path;

pub use read::{LARGEST, Stamp, read_table_text, read_text};
pub use results::{read_trajectories, write_report, write_trajectories};
pub use storage::*;
pub use version::refuse_newer;

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

/// A path in a folder that no file has.
pub fn free_path(folder: Option<&Path>, name: &str, extension: &str) -> std::path::PathBuf {
    let numbered = (2..).map(|number| format!("{name} {number}.{extension}"));
    let names = std::iter::once(format!("{name}.{extension}")).chain(numbered);
    let mut paths = names.map(|name| folder.unwrap_or(Path::new("")).join(name));
    paths.find(|path| !exists(path)).unwrap_or_default()
}
