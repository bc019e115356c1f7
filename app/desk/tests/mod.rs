//! Gestures, tools and panels, tested through the events that a replay plays.

mod directing;
mod hands;
mod history;
mod inspector;
mod live;
mod panels;
pub mod rig;
mod scenarios;
mod sketching;
mod timeline;
