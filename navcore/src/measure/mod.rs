//! Counting what people do.

mod counts;
mod summary;

pub(crate) use counts::Counts;
pub use summary::Summary;
