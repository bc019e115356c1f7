//! Files of everyone's positions: our CSV, PedPy's text and JuPedSim's SQLite.

pub mod database;
pub mod read;
mod recorder;
pub mod text;

pub use read::{Frame, Position, Recording};
pub use recorder::Recorder;

pub const EXTENSIONS: [&str; 3] = ["csv", "txt", "sqlite"];
