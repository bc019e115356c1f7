//! Text from spreadsheets, and cells that they will not take for formulas.

use std::borrow::Cow;

use anyhow::{Result, bail};
use crowdsketch_navcore::text;

/// What makes a spreadsheet take a cell for a formula.
const FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Decodes a table of counts or positions, which a spreadsheet may have saved in an older encoding.
pub fn table_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11") {
        bail!("this is a workbook. Save its sheet as CSV, and use that.");
    }
    Ok(text::decode_any(bytes)?)
}

/// Reads rows of any length, with no header. As the text is in memory, that gives no errors.
pub fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false);
    builder.flexible(true).from_reader(text.as_bytes())
}

pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(FORMULA)
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Quoted as CSV needs, and with an apostrophe before what a spreadsheet would take for a formula.
pub fn text_cell(text: &str) -> String {
    let text = format!("{}{text}", if is_formula(text) { "'" } else { "" });
    // Where commas are decimal points, spreadsheets split at semicolons.
    match text.contains([',', ';', '"', '\t', '\r', '\n']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_becomes_a_formula_or_a_second_cell() {
        assert_eq!(
            ["east", "-1", "=1+1", " @A1", "a,\"b\"", "a;=1+1"].map(text_cell),
            [
                "east",
                "-1",
                "'=1+1",
                "' @A1",
                "\"a,\"\"b\"\"\"",
                "\"a;=1+1\""
            ]
        );
    }
}
