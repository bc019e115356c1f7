//! The browser's file pickers.

use std::path::Path;

use anyhow::anyhow;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use super::bridge;
use super::jobs::{Choice, Job, Waker};

/// Writes a file, of a scene's name and text, with the player.
pub const WRITE_PLAYER: Option<fn(&str, &str, &str)> = Some(bridge::write_player);

pub fn what_to_open(
    wake: &Waker,
    _: Option<&Path>,
    _kind: &str,
    _extensions: &[&str],
) -> Job<Choice> {
    awaited(wake, bridge::pick_file())
}

pub fn where_to_save(
    wake: &Waker,
    _: Option<&Path>,
    name: &str,
    (kind, extension): (&str, &str),
) -> Job<Choice> {
    awaited(wake, bridge::pick_place(name, kind, extension))
}

fn awaited(wake: &Waker, picked: js_sys::Promise) -> Job<Choice> {
    Job::spawn(wake, async |_| {
        let name = JsFuture::from(picked).await;
        let name =
            name.map_err(|error| anyhow!("{}", error.unchecked_into::<js_sys::Error>().message()))?;
        Ok(name
            .as_string()
            .map_or(Choice::Cancelled, |name| Choice::File(name.into())))
    })
}

/// Opens a page in a new tab, if the browser allows that.
pub fn show_page(page: &Path) -> std::io::Result<()> {
    bridge::show_page(&page.to_string_lossy())
        .then_some(())
        .ok_or(std::io::ErrorKind::PermissionDenied.into())
}
