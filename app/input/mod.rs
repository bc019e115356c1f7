//! Input that knows no toolkit: the events, their log, and who each pointer belongs to.

mod event;
pub mod log;
pub mod pen;
mod router;

pub use event::{Command, Contact, Device, Event, Input, Key, Phase, Pointer, ToolName, View};
pub use router::{Routed, Router};
