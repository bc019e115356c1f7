//! Measured counts: reading their tables as spreadsheets save them, and putting a fit into words.

mod clock;
mod date;
mod entries;
mod header;
mod names;
mod numbers;
mod rows;
mod table;
mod verdict;

#[cfg(test)]
mod tests;

pub use clock::time_of_day;
pub use table::{Table, read};
pub use verdict::{Verdict, missed};
