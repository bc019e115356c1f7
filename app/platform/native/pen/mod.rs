//! The pen, which winit does not report. Each platform has a small source of its own.

#[cfg(not(any(windows, target_os = "macos")))]
mod beside;
#[cfg(any(windows, target_os = "macos", test))]
mod disguised;
mod event;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(not(any(windows, target_os = "macos")))]
mod sorter;
#[cfg(windows)]
mod windows;
#[cfg(not(any(windows, target_os = "macos")))]
mod x11;

#[cfg(not(any(windows, target_os = "macos")))]
pub use beside::PenSource;
pub use event::{PenEvent, PenPhase, Sorted};

#[cfg(target_os = "macos")]
pub type PenSource = disguised::Source<macos::Monitor>;
#[cfg(windows)]
pub type PenSource = disguised::Source<windows::Pointers>;
