//! Reads a file whole, within a limit.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::text;

/// Bytes in a file that is read whole.
const LARGEST: u64 = 512 << 20;

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let name = path.display();
    if path.is_dir() {
        bail!("{name}: this is a folder. Name a file in it.");
    }
    let read = || -> std::io::Result<_> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > LARGEST {
            return Ok(None);
        }
        // A pipe or a device has no size, so it is read until it passes the limit.
        let mut bytes = Vec::with_capacity(size as usize);
        let size = file.take(LARGEST + 1).read_to_end(&mut bytes)?;
        Ok((size as u64 <= LARGEST).then_some(bytes))
    };
    match read() {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => bail!(
            "{name}: the file is past the limit of {} MB. Split it, or export less.",
            LARGEST >> 20
        ),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("{name}: there is no such file. Check its name.")
        }
        Err(error) => bail!("{name}: cannot be read: {error}"),
    }
}

/// Reads UTF-8 or UTF-16. Every line ends in `\n` afterwards.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let text = text::decode(&bytes).with_context(|| path.display().to_string())?;
    Ok(text.into_owned())
}

/// Reads a table, which spreadsheets also save in older encodings.
pub fn read_table_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let text =
        crowdsketch_analysis::table_text(&bytes).with_context(|| path.display().to_string())?;
    Ok(text.into_owned())
}

/// Stands for what a file holds. Its time of change would miss two saves within one tick of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u64);

impl Stamp {
    pub fn of(contents: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(contents);
        Self(hasher.finish())
    }

    /// None if there is no such file.
    pub fn of_file(path: &Path) -> Option<Self> {
        (path.is_file()).then(|| Self::of(&read_bytes(path).unwrap_or_default()))
    }
}

/// The first bytes of a file. There are none if it cannot be read.
pub fn read_head(path: &Path, most: u64) -> Vec<u8> {
    let mut head = Vec::new();
    _ = File::open(path).and_then(|file| file.take(most).read_to_end(&mut head));
    head
}
