//! Our own CSV format, also after a spreadsheet has saved it again.

use anyhow::{Context, Result, bail};
use csv::{Reader, StringRecord};

use super::recording::{Positions, Recording};
use crate::spreadsheet::{is_formula, reader};

const COLUMNS: [&str; 4] = ["t", "id", "x", "y"];
/// Rows that are searched for the header.
const TOP: usize = 60;

struct PositionTable<'a> {
    /// Just below the header.
    reader: Reader<&'a [u8]>,
    header: StringRecord,
    /// Where each of [`COLUMNS`] is.
    columns: [usize; 4],
    separator: u8,
}

pub fn read(text: &str) -> Result<Recording> {
    let mut table = (b",;\t".iter().find_map(|&it| PositionTable::open(text, it)))
        .context("no row names the columns t, id, x and y. Add one above the positions.")?;
    let level = column(&table.header, "level");
    let (mut rows, mut levels) = (Positions::for_lines(text)?, Vec::<String>::new());
    let mut row = StringRecord::new();
    while table.reader.read_record(&mut row)? {
        if row.iter().all(|cell| cell.trim().is_empty()) || row == table.header {
            continue;
        }
        let mut add = || {
            let [t, id, x, y] = table.numbers(&row)?;
            let name = level.map(|it| unguarded(row.get(it).unwrap_or_default().trim()));
            let level = name.map_or(Ok(0), |it| index_in(&mut levels, it))?;
            rows.push(t, id, [x, y], level)
        };
        add().with_context(|| format!("line {}", row.position().map_or(0, |it| it.line())))?;
    }
    Ok(Recording {
        levels,
        ..rows.into_recording()?
    })
}

impl<'a> PositionTable<'a> {
    fn open(text: &'a str, separator: u8) -> Option<Self> {
        let mut reader = reader(text, separator);
        let (header, columns) = reader.records().take(TOP).flatten().find_map(|row| {
            let [t, id, x, y] = COLUMNS.map(|name| column(&row, name));
            Some((row, [t?, id?, x?, y?]))
        })?;
        Some(Self {
            reader,
            header,
            columns,
            separator,
        })
    }

    /// An empty coordinate is a position that was lost, like `nan`.
    fn numbers(&self, row: &StringRecord) -> Result<[f64; 4]> {
        if row
            .iter()
            .skip(self.header.len())
            .any(|it| !it.trim().is_empty())
        {
            bail!("this row has more cells than the header. Write numbers with decimal points.");
        }
        let mut numbers = [0.0; 4];
        for ((number, column), name) in numbers.iter_mut().zip(self.columns).zip(COLUMNS) {
            let parsed = row.get(column).and_then(|cell| match cell.trim() {
                "" if matches!(name, "x" | "y") => Some(f64::NAN),
                cell if self.separator == b',' => cell.parse().ok(),
                cell => cell.replace(',', ".").parse().ok(),
            });
            *number = parsed.with_context(|| {
                format!("`{name}` is not a number. Write it as 1234.5, or remove the row.")
            })?;
        }
        Ok(numbers)
    }
}

fn column(header: &StringRecord, name: &str) -> Option<usize> {
    (header.iter()).position(|it| it.trim().eq_ignore_ascii_case(name))
}

fn index_in(levels: &mut Vec<String>, name: &str) -> Result<u16> {
    const MOST_LEVELS: usize = 1000;
    let index = levels
        .iter()
        .position(|it| it == name)
        .unwrap_or(levels.len());
    if index == MOST_LEVELS {
        bail!("this is past the limit of {MOST_LEVELS} levels. Check the column `level`.");
    } else if index == levels.len() {
        levels.push(name.into());
    }
    Ok(index as u16)
}

/// Without the apostrophe that keeps a name from being a formula.
fn unguarded(cell: &str) -> &str {
    let name = cell.strip_prefix('\'');
    name.filter(|name| is_formula(name)).unwrap_or(cell)
}
