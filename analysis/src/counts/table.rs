//! From a table's text to the counts in it, or to one message that names the line.

use anyhow::{Context, Result, anyhow, bail};
use crowdsketch_navcore::scene::{Count, Scene};

use super::clock::Moment;
use super::entries::{self, Entry};
use super::header::{Header, When};
use super::names::{Names, is_total};
use super::numbers::Numbers;
use super::rows::{self, Row, SEPARATORS};

/// Rows that are searched for the header.
const TOP: usize = 60;
const MOST_BYTES: usize = 16 << 20;
const MOST_COLUMNS: usize = 5000;
const MOST_COUNTS: usize = 100_000;
const BOTH_WAYS: [&str; 5] = ["both", "in+out", "in/out", "beide", "ambos"];
const NOT_MEASURED: [&str; 8] = ["", "-", "--", "n/a", "#n/a", "na", "nan", "null"];

/// The counts that a table holds.
pub struct Table {
    /// The counts, sorted by counter and by time.
    pub counts: Vec<Count>,
    /// The time of day at the start of the run, in seconds, if the table has times of day.
    pub start: Option<f64>,
    /// What was skipped or guessed.
    pub notes: Vec<String>,
}

struct Reader<'a> {
    names: &'a Names<'a>,
    numbers: Numbers,
    entries: Vec<Entry<'a>>,
    notes: Vec<String>,
}

/// Reads a table of counts for a scene's counters. `start` is the time of day at which the run begins, if that is
/// before the first count.
pub fn read(text: &str, scene: &Scene, start: Option<f64>) -> Result<Table> {
    if text.len() > MOST_BYTES {
        bail!(
            "the table is past the limit of {} MB. Take a part of it.",
            MOST_BYTES >> 20
        );
    } else if text.trim().is_empty() {
        bail!("the file is empty. It needs the columns counter, from, until and count.");
    }
    let names = Names::new(scene);
    let (separator, top) = find_header(text, &names)?;
    let rows: Vec<Row> = rows::split(text, separator).collect();
    if let Some(row) = rows.iter().find(|row| row.cells.len() > MOST_COLUMNS) {
        bail!(
            "line {}: this is past the limit of {MOST_COLUMNS} columns. Take fewer.",
            row.line
        );
    }
    let mut reader = Reader {
        names: &names,
        numbers: numbers(&rows[top..], separator),
        entries: Vec::new(),
        notes: Vec::new(),
    };
    reader.read(&rows[top..])?;
    reader.finish(start)
}

fn numbers(rows: &[Row], separator: u8) -> Numbers {
    Numbers::of(separator, rows.iter().flat_map(Row::filled).map(|it| it.1))
}

/// The separator, and the index of the row at which the table begins.
fn find_header(text: &str, names: &Names) -> Result<(u8, usize)> {
    let (mut best, mut bare, mut doubt) = (None, None, None);
    for separator in SEPARATORS {
        let rows = rows::split(text, separator).take(TOP);
        let rows: Vec<Row> = rows.filter(|it| it.cells.len() <= MOST_COLUMNS).collect();
        let numbers = numbers(&rows, separator);
        for top in 0..rows.len() {
            let header = Header::of(&rows[top..], names, numbers).unwrap_or_else(|error| {
                doubt.get_or_insert(error);
                None
            });
            let strength = header.map_or(0, |it| it.strength());
            if strength > best.map_or(0, |(best, _)| best) {
                best = Some((strength, (separator, top)));
            }
            if bare.is_none() && Header::assumed(&rows[top], names, numbers).is_some() {
                bare = Some(first_of_bare(&rows[..top], numbers).map(|it| (separator, it)));
            }
            // No header is looked for below the first counts.
            let has_name = rows[top].filled().any(|it| names.find(it.1).is_some());
            if has_name
                && rows[top].filled().any(|it| numbers.read(it.1).is_some())
                && best.is_some_and(|it| it.1.0 == separator)
            {
                break;
            }
        }
    }
    match (best, doubt) {
        (Some((_, found)), _) => Ok(found),
        (None, Some(doubt)) => Err(doubt),
        (None, None) => bare.flatten().context(
            "no row names the columns counter, from, until and count, or has intervals such as \
             0-60 or 09:00-09:15 as its headings. Add one of those above the counts.",
        ),
    }
}

/// Where a table with no header begins, given the rows above its first that names a counter.
/// None if they are rather the heading of a wide table, whose intervals are not understood.
fn first_of_bare(above: &[Row], numbers: Numbers) -> Option<usize> {
    let is_full = |row: &&Row| row.cells.len() > 2 && has_digits(row.cell(1));
    let full = || above.iter().rev().take_while(is_full);
    let is_count = |row: &Row| {
        !row.cell(0).is_empty()
            && !row.cell(0).eq_ignore_ascii_case("counter")
            && Moment::read(row.cell(1), numbers, 1.0).is_some()
    };
    full().all(is_count).then(|| above.len() - full().count())
}

fn has_digits(cell: &str) -> bool {
    cell.bytes().any(|it| it.is_ascii_digit())
}

impl<'a> Reader<'a> {
    fn read(&mut self, rows: &[Row]) -> Result<()> {
        let (mut header, mut headings, mut last) = (None, &rows[0], None);
        for (index, row) in rows.iter().enumerate() {
            // A long sheet may repeat its header, and a wide one may go on with later intervals.
            let is_candidate = !matches!(&header, Some(Header::Long { counter, .. }) if self.names.find(row.cell(*counter)).is_some());
            let found = is_candidate.then(|| Header::of(&rows[index..], self.names, self.numbers));
            let is_alike = |new: &Header| match (&header, new) {
                (None, _) | (Some(Header::Wide { .. }), Header::Wide { .. }) => true,
                _ => row.cells == headings.cells,
            };
            if let Some(new) = found.and_then(|it| it.ok()?).filter(is_alike) {
                self.check_unread(&new, &rows[index..])?;
                (header, headings) = (Some(new), row);
                continue;
            }
            if header.is_none() {
                header = (rows.iter()).find_map(|it| Header::assumed(it, self.names, self.numbers));
                self.notes.push("no header was understood, so the columns are taken for counter, from, until and count.".into());
            }
            let Some(header) = &header else { break };
            let width = headings.cells.len().max(header.strength());
            self.read_row(header, row, width, &mut last)
                .with_context(|| format!("line {}", row.line))?;
            if self.entries.len() > MOST_COUNTS {
                bail!(
                    "line {}: this is past the limit of {MOST_COUNTS} counts. Take fewer.",
                    row.line
                );
            }
        }
        Ok(())
    }

    /// A column of figures with a mistyped heading must not go unnoticed.
    fn check_unread(&mut self, header: &Header, rows: &[Row]) -> Result<()> {
        let line = rows[0].line;
        for (column, heading) in header.unread(&rows[0]) {
            let mut below = rows[1..].iter().take(TOP);
            if !below.any(|row| self.numbers.read(row.cell(column)).is_some()) {
                continue;
            }
            match header {
                Header::Wide { .. } if has_digits(heading) => bail!(
                    "line {line}: the heading {heading:?} is no interval. Write it as 0-60 or 09:00-09:15."
                ),
                Header::Turned { .. } => bail!("line {line}: {}", self.names.complaint(heading)),
                _ => self
                    .notes
                    .push(format!("the column {heading:?} is not read.")),
            }
        }
        Ok(())
    }

    /// `last` is the counter of the row before, which a merged cell leaves empty.
    fn read_row(
        &mut self,
        header: &Header,
        row: &Row,
        width: usize,
        last: &mut Option<(&'a str, String)>,
    ) -> Result<()> {
        let label = match header {
            Header::Long { counter, .. } | Header::Wide { counter, .. } => row.cell(*counter),
            Header::Turned { when, .. } => row.cell(when.times[0].0),
        };
        let counter = self.names.find_directed(label);
        let is_remark = row.filled().count() == 1
            || row.cell(0).starts_with('#')
            || !row.filled().any(|it| has_digits(it.1));
        if counter.is_none() && (is_remark || is_total(label) || is_total(row.cell(0))) {
            *last = None;
            return Ok(());
        }
        if row
            .cells
            .get(width)
            .is_some_and(|it| self.numbers.read(it).is_some())
            && !matches!(header, Header::Wide { counter, .. } if *counter == width)
        {
            bail!(
                "this row has more cells than the header. Put quotes round a cell that holds the separator."
            );
        }
        let unknown = |name| anyhow!(self.names.complaint(name));
        // Each is a column, its counter with the direction in its name, its interval, and a further direction.
        let mut cells = Vec::new();
        match header {
            Header::Long { when, counts, .. } => {
                if let Some(interval) = self.interval(when, row)? {
                    *last = counter.or(last.take().filter(|_| label.is_empty()));
                    let counter = last.clone().ok_or_else(|| match label {
                        "" => anyhow!("the counter's name is missing. Add it."),
                        _ => anyhow!(self.names.complaint(label)),
                    })?;
                    cells.extend(
                        counts
                            .iter()
                            .map(|it| (it.0, counter.clone(), interval, &*it.1)),
                    );
                }
            }
            Header::Wide {
                direction,
                intervals,
                ..
            } => {
                let is_merged = label.is_empty() && direction.is_some();
                *last = counter.or(last.take().filter(|_| is_merged));
                match last.clone() {
                    Some(counter) => {
                        cells.extend(intervals.iter().map(|it| (it.0, counter.clone(), it.1, "")))
                    }
                    None if label.is_empty() => (self.notes).push(format!(
                        "line {} names no counter, and is not read.",
                        row.line
                    )),
                    None => return Err(unknown(label)),
                }
            }
            Header::Turned { when, counters, .. } => {
                if let Some(interval) = self.interval(when, row)? {
                    let named = |it: &(usize, String)| {
                        Some((it.0, self.names.find_directed(&it.1)?, interval, ""))
                    };
                    cells.extend(counters.iter().filter_map(named));
                }
            }
        }
        let (date, has_end) = match header {
            Header::Long { when, .. } | Header::Turned { when, .. } => (when.date, when.has_ends),
            Header::Wide { intervals, .. } => (None, intervals.iter().any(|it| it.1[0] != it.1[1])),
        };
        let way = header.direction().map_or("", |column| row.cell(column));
        let is_both = is_total(way) || BOTH_WAYS.contains(&&*way.to_lowercase());
        let rest = Vec::from_iter(header.unread(row).map(|it| it.1)).join(" ");
        for (column, (counter, named_way), interval, column_way) in cells {
            self.entries.push(Entry {
                line: row.line,
                counter,
                interval,
                has_end,
                date: date.map_or("", |column| row.cell(column)).into(),
                part: [if is_both { "" } else { way }, &named_way, column_way]
                    .concat()
                    .to_lowercase(),
                rest: rest.chars().take(80).collect(),
                count: self.count(row.cell(column))?,
            });
        }
        Ok(())
    }

    /// None for a sum, which has no times.
    fn interval(&mut self, when: &When, row: &Row) -> Result<Option<[Moment; 2]>> {
        let cells = || when.times.iter().map(|it| row.cell(it.0));
        if cells().all(|cell| cell.is_empty() || is_total(cell)) {
            if !cells().any(is_total) {
                (self.notes).push(format!("line {} has no times, and is not read.", row.line));
            }
            return Ok(None);
        }
        let moment = |(column, unit)| {
            let cell = row.cell(column);
            Moment::read(cell, self.numbers, unit).with_context(|| {
                format!("{cell:?} is no time. Write seconds, 09:15 or 2026-03-31 09:15.")
            })
        };
        let [from, until] = match when.times[..] {
            [from, until] => [moment(from)?, moment(until)?],
            [from] if !when.has_ends => [moment(from)?; 2],
            _ => {
                let (cell, unit) = (row.cell(when.times[0].0), when.times[0].1);
                Moment::read_interval(cell, self.numbers, unit).with_context(|| {
                    format!("{cell:?} is no interval. Write it as 0-60 or 09:00-09:15.")
                })?
            }
        };
        if let (Moment::Elapsed(from), Moment::Elapsed(until)) = (from, until)
            && from < until
            && until - from < 0.1
        {
            bail!(
                "the times look like a spreadsheet's days. Format their cells as times, and save it again."
            );
        }
        Ok(Some([from, until]))
    }

    /// None if it was not measured.
    fn count(&self, cell: &str) -> Result<Option<f64>> {
        Ok(match self.numbers.read(cell) {
            _ if NOT_MEASURED.contains(&&*cell.to_lowercase()) => None,
            Some(_) if self.numbers.is_ambiguous(cell) => bail!(
                "the count {cell:?} may have decimals or thousands. Write it with digits alone."
            ),
            Some(count) if count >= 0.0 => Some(count),
            _ => bail!(
                "the count {cell:?} is no number of people. Give 0 or more, or leave it empty if it was not measured."
            ),
        })
    }

    fn finish(mut self, start: Option<f64>) -> Result<Table> {
        let (counts, start) = entries::counts(&mut self.entries, start, &mut self.notes)?;
        if counts.is_empty() {
            bail!("the table holds no measured count. Add some below its header.");
        }
        let mut entries = self.entries.iter();
        if let Some(entry) = entries.find(|it| it.count.is_some_and(|it| it.fract() != 0.0)) {
            let line = entry.line;
            (self.notes).push(format!(
                "counts are rounded to whole people, as in line {line}."
            ));
        }
        const MOST_NOTES: usize = 8;
        self.notes.dedup();
        if self.notes.len() > MOST_NOTES {
            let more = self.notes.split_off(MOST_NOTES).len();
            self.notes
                .push(format!("there are {more} more of these notes."));
        }
        Ok(Table {
            counts,
            start,
            notes: self.notes,
        })
    }
}
