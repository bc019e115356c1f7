//! Reads a file whole, within a limit.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;

use anyhow::{Context, Result};
use crowdsketch_navcore::text;

/// Bytes in a file that is read whole.
pub const LARGEST: u64 = 512 << 20;

/// Reads UTF-8 or UTF-16. Every line ends in `\n` afterwards.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = super::read_bytes(path)?;
    let text = text::decode(&bytes).with_context(|| path.display().to_string())?;
    Ok(text.into_owned())
}

/// Reads a table, which spreadsheets also save in older encodings.
pub fn read_table_text(path: &Path) -> Result<String> {
    let bytes = super::read_bytes(path)?;
    let text =
        crowdsketch_analysis::table_text(&bytes).with_context(|| path.display().to_string())?;
    Ok(text.into_owned())
}

/// Stands for what a file holds. Its time of change would miss two saves within one tick of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Stamp(u64);

impl Stamp {
    pub fn of(contents: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(contents);
        Self(hasher.finish())
    }

    /// None if there is no such file.
    pub fn of_file(path: &Path) -> Option<Self> {
        super::is_file(path).then(|| Self::of(&super::read_bytes(path).unwrap_or_default()))
    }
}
