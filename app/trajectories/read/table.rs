//! Our own CSV format.

use anyhow::{Context, Result, bail};

use super::recording::{Recording, Rows};
use crate::spreadsheet::is_formula;

pub fn read(text: &str) -> Result<Recording> {
    let mut table = csv::Reader::from_reader(text.as_bytes());
    let header = table.headers()?.clone();
    let column = |name: &str| {
        header
            .iter()
            .position(|it| it.trim().eq_ignore_ascii_case(name))
    };
    let [Some(t), Some(id), Some(x), Some(y)] = ["t", "id", "x", "y"].map(column) else {
        bail!("its first line must name the columns t, id, x and y, with commas between.");
    };
    let level = column("level");
    let (mut rows, mut levels) = (Rows::default(), Vec::<String>::new());
    let mut row = csv::StringRecord::new();
    while table.read_record(&mut row)? {
        let number = |column: usize| {
            let number = row[column].trim().parse::<f64>().ok();
            number.with_context(|| format!("`{}` is not a number.", header[column].trim()))
        };
        let mut add = || {
            let level = level.map_or(Ok(0), |it| index_in(&mut levels, unguarded(&row[it])))?;
            rows.push(number(t)?, number(id)?, [number(x)?, number(y)?], level)
        };
        add().with_context(|| format!("line {}", row.position().map_or(0, |it| it.line())))?;
    }
    Ok(Recording {
        levels,
        ..rows.into_recording()?
    })
}

fn index_in(levels: &mut Vec<String>, name: &str) -> Result<u16> {
    const MOST_LEVELS: usize = 1000;
    let index = levels
        .iter()
        .position(|it| it == name)
        .unwrap_or(levels.len());
    if index == MOST_LEVELS {
        bail!("this is past the limit of {MOST_LEVELS} levels.");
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
