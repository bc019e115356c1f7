//! Keeps a spreadsheet from taking a user's names in a CSV file for formulas.

/// What makes a spreadsheet take a cell for a formula.
const FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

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
