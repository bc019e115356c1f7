//! A confusion table: how often each thing that was drawn got each reading.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The column for drawings that were not read.
pub const NOTHING: &str = "nothing";

#[derive(Default)]
pub struct Table(BTreeMap<String, BTreeMap<String, usize>>);

impl Table {
    pub fn add(&mut self, drawn: &str, read: &str) {
        let row = self.0.entry(drawn.into()).or_default();
        *row.entry(read.into()).or_default() += 1;
    }

    /// The percentage of the row `drawn` that was read as `read`.
    pub fn share(&self, drawn: &str, read: &str) -> f64 {
        let row = &self.0[drawn];
        100.0 * row.get(read).copied().unwrap_or(0) as f64 / row.values().sum::<usize>() as f64
    }

    /// The percentage of all drawings that were read as what was drawn.
    pub fn right(&self) -> f64 {
        let right: usize = self
            .0
            .iter()
            .filter_map(|(drawn, row)| row.get(drawn))
            .sum();
        100.0 * right as f64 / self.0.values().flat_map(BTreeMap::values).sum::<usize>() as f64
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let columns: BTreeSet<&String> = self.0.values().flat_map(BTreeMap::keys).collect();
        write!(out, "{:<18}", "drawn \\ read")?;
        for column in &columns {
            write!(out, " {column:>7.7}")?;
        }
        for (drawn, row) in &self.0 {
            write!(out, "\n{drawn:<18.18}")?;
            for &column in &columns {
                write!(
                    out,
                    " {:>7}",
                    row.get(column).map_or(".".into(), usize::to_string)
                )?;
            }
        }
        writeln!(out)
    }
}
