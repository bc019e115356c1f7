//! All that depends on the machine: windows, threads, files, clocks, dialogs and pens.

pub mod files;
pub mod host;
pub mod jobs;
pub mod native;
pub mod plans;
pub mod replay;
mod runs;
pub mod session;
pub mod source;
pub mod tasks;
