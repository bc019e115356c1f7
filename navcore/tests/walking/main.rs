//! Judges the simulation by where people walk.

mod audit;
mod plans;
mod trial;

mod elements;
mod groups;
mod knowledge;
mod levels;
mod playback;
mod problems;
mod routes;
mod soak;
mod validation;
mod visitors;
