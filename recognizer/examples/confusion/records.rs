//! Drawings by real people, split by writer into a half to tune on and a half that is held out.

use std::error::Error;
use std::path::Path;

use crowdsketch_recognizer::{Drawing, Stroke};
use serde_json::Value;

pub struct Record {
    pub id: String,
    /// The record's own id where nobody knows who drew it.
    pub writer: String,
    /// The symbol, or else what the writer was asked to draw.
    pub subject: String,
    pub strokes: Vec<Stroke>,
}

/// One half of `NAME.jsonl`. A writer is held out when the digits of their name add up to an odd number.
pub fn read(folder: &Path, name: &str, held_out: bool) -> Result<Vec<Record>, Box<dyn Error>> {
    let path = folder.join(format!("{name}.jsonl"));
    let text =
        std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut records = Vec::new();
    for line in text.lines() {
        let fields: Value = serde_json::from_str(line)?;
        let first = |names: [&str; 2]| {
            let text = names.iter().find_map(|&name| fields[name].as_str());
            text.unwrap_or_default().to_owned()
        };
        records.push(Record {
            id: first(["id", "writer"]),
            writer: first(["writer", "id"]),
            subject: first(["label", "prompt"]),
            strokes: line.parse::<Drawing>()?.strokes,
        });
    }
    let is_held_out =
        |writer: &str| writer.chars().filter_map(|c| c.to_digit(10)).sum::<u32>() % 2 == 1;
    records.retain(|record| is_held_out(&record.writer) == held_out);
    records.sort_by(|a, b| (&a.subject, &a.writer).cmp(&(&b.subject, &b.writer)));
    Ok(records)
}
