//! Elements.

mod timeline_span;

pub use timeline_span::TimelineSpan;
