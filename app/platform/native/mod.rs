//! Linux, Windows and macOS.

pub mod autosave;
pub mod dialog;
pub mod fonts;
pub mod gamepad;
mod pen;
pub mod run_thread;
#[cfg(feature = "screen-reader")]
mod screen_reader;
mod translate;
pub mod window;
