//! A table's text as rows of plain cells.

use crate::spreadsheet::reader;

pub const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

pub struct Row {
    /// Counted from 1.
    pub line: u64,
    /// The last is not empty.
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        let cells = self.cells.iter().map(String::as_str).enumerate();
        cells.filter(|(_, cell)| !cell.is_empty())
    }
}

/// Returns the rows that are not empty.
pub fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let records = reader(text, separator).into_records().flatten();
    records.filter_map(move |record| {
        let mut cells: Vec<String> = record.iter().map(plain).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let position = record.position()?;
        let rest = text.as_bytes().iter().skip(position.byte() as usize);
        let line = position.line() + rest.take_while(|it| **it == b'\n').count() as u64;
        Some(Row { line, cells })
    })
}

/// With ASCII for what word processors and East Asian keyboards put in its place, and single spaces.
pub fn plain(cell: &str) -> String {
    let letter = |letter: char| match letter {
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(letter) - 0xFEE0) as u8),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '‘' | '’' => '\'',
        '“' | '”' | '„' => '"',
        '\0' | '\u{200B}' => ' ',
        other => other,
    };
    let cell: String = cell.chars().map(letter).collect();
    cell.split_whitespace().collect::<Vec<_>>().join(" ")
}
