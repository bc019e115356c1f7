//! A copy of the open work in the browser's storage. `web/src/autosave.js` fetches and writes it.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use super::bridge;
use super::work::Work;

/// A page cannot open a file again by itself, so a reload needs a copy even of what is saved.
pub const KEEPS_SAVED_WORK: bool = true;

thread_local! {
    /// The work to keep, or none if the copy is to go, unless the page has fetched that.
    static UNFETCHED: RefCell<Option<Option<Work>>> = RefCell::default();
}

/// The copy's new text, if it has changed. It is empty if the copy is to go.
pub fn take_copy() -> Option<String> {
    Some(
        UNFETCHED
            .take()?
            .map(|work| work.to_json())
            .unwrap_or_default(),
    )
}

/// The id of a copy that another tab has left behind.
pub struct Slot(pub String);

impl Slot {
    pub fn discard(self) {
        bridge::drop_copy(&self.0, true);
    }
}

/// The browser's storage answers only later, so the page offers what it finds there itself.
pub fn left_behind(_: &Path, _open: Option<&Path>) -> Option<(Work, Slot)> {
    None
}

pub struct Autosave;

impl Autosave {
    pub fn new(_: PathBuf) -> Self {
        Self
    }

    pub fn keep(&self, work: Work) {
        UNFETCHED.set(Some(Some(work)));
    }

    pub fn discard(&self) {
        UNFETCHED.set(Some(None));
    }

    pub fn adopt(&self, slot: Slot) {
        bridge::drop_copy(&slot.0, false);
    }

    /// The page says so itself.
    pub fn failure(&self) -> Option<anyhow::Error> {
        None
    }
}
