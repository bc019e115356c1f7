//! End-to-end tests, through the binary. One module per topic, so that they link only once.

mod import;
mod recognize;
mod replay;
mod run;
mod sandbox;
mod usage;
mod window;
