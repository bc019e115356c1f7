//! Files in a browser: those that the user has picked, downloads, and the browser's own storage.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use super::version;
use crate::platform::bridge;

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let name = path.to_string_lossy();
    bridge::read_file(&name)
        .with_context(|| format!("{name}: there is no such file. Open it again."))
}

pub fn read_head(path: &Path, most: u64) -> Vec<u8> {
    let mut bytes = read_bytes(path).unwrap_or_default();
    bytes.truncate(most as usize);
    bytes
}

pub fn exists(path: &Path) -> bool {
    read_bytes(path).is_ok()
}

pub use {exists as is_file, write as write_own};

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    version::refuse_downgrade(path, contents.as_ref())?;
    let written = bridge::write_file(&path.to_string_lossy(), contents.as_ref());
    written.map_err(|_| anyhow!("The browser's storage is full or refused."))
}

pub fn write_with<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
    let mut contents = Vec::new();
    let value = fill(&mut contents)?;
    write(path, contents).map(|()| value)
}
