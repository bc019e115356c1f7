//! End-to-end tests, through the binary. One module per topic, so that they link only once.

mod batch;
mod exports;
mod fit;
mod import;
mod layout;
mod limits;
mod losing;
mod ordinary;
mod pictures;
mod recognize;
mod replay;
mod report;
mod retarget;
mod run;
mod sandbox;
#[cfg(target_os = "linux")]
mod slurm;
mod usage;
mod window;
