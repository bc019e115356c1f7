//! Keeps the files of a newer Crowdsketch from being misread or replaced.
//!
//! Each of our JSON formats has a whole number `version` in its outermost object, or in its first line's.

use std::path::Path;

use anyhow::{Result, bail};
use crowdsketch_navcore::text;
use serde::Deserialize;

use super::read::read_text;

/// Refuses a file that states a later version than `known`. Any other file passes, and so does none.
pub fn refuse_newer(path: &Path, known: u64) -> Result<()> {
    match of_file(path) {
        Some(version) if version > known => bail!(
            "{}: this file is of version {version}, from a newer Crowdsketch, and is left as it is. \
             Update Crowdsketch, or use another file.",
            path.display()
        ),
        _ => Ok(()),
    }
}

/// Refuses to put `contents` in the place of a file of a later version than theirs.
pub(super) fn refuse_downgrade(path: &Path, contents: &[u8]) -> Result<()> {
    // Nearly always this passes, and the contents need not be looked at.
    refuse_newer(path, 1).or_else(|error| {
        let own = text::decode(contents).ok().and_then(|text| of_text(&text));
        own.map_or(Err(error), |own| refuse_newer(path, own))
    })
}

fn of_file(path: &Path) -> Option<u64> {
    // Reading a pipe would empty it, and a file that is no JSON may be very large.
    let mut head = super::is_file(path).then(|| super::read_head(path, 64))?;
    // As we write it, so that an autosave need not read the last one.
    head.retain(|byte| !byte.is_ascii_whitespace());
    if head.starts_with(b"{\"version\":1,") {
        return Some(1);
    }
    of_text(&head.contains(&b'{').then(|| read_text(path).ok())??)
}

fn of_text(text: &str) -> Option<u64> {
    #[derive(Deserialize)]
    struct Head {
        version: f64,
    }
    let mut documents = serde_json::Deserializer::from_str(text).into_iter::<Head>();
    Some(documents.next()?.ok()?.version as u64)
}
