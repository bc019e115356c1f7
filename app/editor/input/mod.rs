//! Input that knows no toolkit: the events, their log, and who each pointer belongs to.

mod event;
pub mod log;
mod router;
mod spikes;

pub use event::{
    Button, Command, Contact, Control, Device, Event, Input, Key, Phase, Pointer, Stick, ToolName,
    View,
};
pub use router::{Routed, Router};
pub use spikes::SpikeFilter;
