//! End-to-end tests, through the binary. One module per topic, so that they link only once.

mod recognize;
mod replay;
mod sandbox;
mod usage;
mod window;
