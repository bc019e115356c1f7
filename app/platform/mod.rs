//! All that depends on the machine: windows, threads, files, clocks, dialogs and pens.
//!
//! `native/` and `web/` each hold one version of the modules that are named with a path here.

#[cfg_attr(not(target_family = "wasm"), path = "native/autosave.rs")]
#[cfg_attr(target_family = "wasm", path = "web/autosave.rs")]
pub mod autosave;
#[cfg_attr(not(target_family = "wasm"), path = "native/background.rs")]
#[cfg_attr(target_family = "wasm", path = "web/background.rs")]
mod background;
#[cfg(target_family = "wasm")]
#[path = "web/bridge.rs"]
mod bridge;
#[cfg_attr(not(target_family = "wasm"), path = "native/dialog.rs")]
#[cfg_attr(target_family = "wasm", path = "web/dialog.rs")]
mod dialog;
#[cfg_attr(not(target_family = "wasm"), path = "native/fonts.rs")]
#[cfg_attr(target_family = "wasm", path = "web/fonts.rs")]
mod fonts;
#[cfg_attr(not(target_family = "wasm"), path = "native/window.rs")]
#[cfg_attr(target_family = "wasm", path = "web/page.rs")]
pub mod shell;

pub mod files;
pub mod host;
pub mod jobs;
pub mod plans;
pub mod replay;
mod runs;
pub mod session;
pub mod source;
pub mod tasks;
pub mod work;
