//! All that depends on the machine: windows, threads, files, clocks, dialogs and pens.

pub mod files;
pub mod native;
pub mod plans;
pub mod session;
