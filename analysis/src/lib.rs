//! Figures from runs of a scene, and the files that hold them.

pub mod batch;
pub mod counts;
pub mod headless;
pub mod measure;
pub mod outcome;
pub mod report;
pub mod trajectories;
pub mod words;

mod spreadsheet;
mod statistics;
