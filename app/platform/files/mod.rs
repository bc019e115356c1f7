//! Reading and writing the user's files. Every error begins with the file's name.

mod read;
mod results;
mod version;
mod write;

use std::fs;
use std::path::Path;

pub use read::{Stamp, read_bytes, read_head, read_table_text, read_text};
pub use results::{read_trajectories, write_report, write_trajectories};
pub use version::refuse_newer;
pub use write::{try_writing, write, write_all, write_by_name, write_with};

/// Whether two names lead to one file, even one that is yet to be made.
pub fn is_same(a: &Path, b: &Path) -> bool {
    let full = |path: &Path| {
        fs::canonicalize(path).ok().or_else(|| {
            let path = std::path::absolute(path).ok()?;
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        })
    };
    full(a).is_some_and(|a| Some(a) == full(b))
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}
