//! Finds the row that says what the columns hold.

use anyhow::{Result, bail};

use super::clock::{self, Moment};
use super::names::{Names, directed, is_total, words};
use super::numbers::Numbers;
use super::rows::Row;

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Date,
    From,
    Until,
    Counter,
    Count,
    Direction,
    Time,
}

/// A cell is the first heading that one of its words belongs to. Each heading's own name comes first.
const WORDS: [(Heading, &str); 7] = [
    (Heading::Date, "date day datum fecha"),
    (Heading::From, "from start begin von beginn début desde"),
    (Heading::Until, "until to end stop bis ende fin hasta"),
    (
        Heading::Counter,
        "counter sensor turnstile name zähler compteur contador",
    ),
    (
        Heading::Count,
        "count counts people persons pedestrians value anzahl personen nombre",
    ),
    (
        Heading::Direction,
        "direction dir lane richtung sens sentido dirección",
    ),
    (
        Heading::Time,
        "time timestamp datetime zeit uhrzeit zeitstempel heure hora",
    ),
];

/// The columns that give a row's interval.
pub struct When {
    pub date: Option<usize>,
    /// Each with the seconds in its unit. One column holds both ends, or only beginnings.
    pub times: Vec<(usize, f64)>,
    pub has_ends: bool,
}

pub enum Header {
    /// A row per count.
    Long {
        counter: usize,
        when: When,
        direction: Option<usize>,
        /// One column, or one for each direction, which is named.
        counts: Vec<(usize, String)>,
    },
    /// A row per counter, and a column per interval.
    Wide {
        counter: usize,
        direction: Option<usize>,
        /// An interval of which only the beginning is given has that twice.
        intervals: Vec<(usize, [Moment; 2])>,
    },
    /// A row per interval, and a column per counter.
    Turned {
        when: When,
        direction: Option<usize>,
        counters: Vec<(usize, String)>,
    },
}

impl Header {
    /// If the first of the rows can be one.
    pub fn of(rows: &[Row], names: &Names, numbers: Numbers) -> Result<Option<Self>> {
        let row = &rows[0];
        let column = |heading| column(row, heading, names);
        let counters = row
            .filled()
            .filter(|it| names.find_directed(it.1).is_some());
        let counters: Vec<usize> = counters.map(|it| it.0).collect();
        let interval = |cell: &str| Moment::read_interval(cell, numbers, 1.0);
        let has_figures = (row.filled())
            .any(|(at, cell)| numbers.read(cell).is_some() && !counters.contains(&at));
        if has_figures || row.cells.len() < 2 {
            return Ok(None);
        }

        let intervals = row.filled().filter(|it| !counters.contains(&it.0));
        let mut intervals: Vec<_> = intervals
            .filter_map(|it| Some((it.0, interval(it.1)?)))
            .collect();
        let time = |cell: &str| Moment::read(cell, numbers, 1.0);
        let times = row.filled().filter_map(|it| Some((it.0, [time(it.1)?; 2])));
        let times = Vec::from_iter(times.filter(|it| matches!(it.1[0], Moment::Clock(..))));
        if intervals.is_empty() && times.len() > 1 && !row.cell(0).contains(':') {
            intervals = times;
        }
        let direction = column(Heading::Direction).ok().flatten();
        if !intervals.is_empty() {
            let matches = |at: usize| {
                let below = rows[1..].iter().take(50);
                below
                    .filter(|row| names.find(row.cell(at)).is_some())
                    .count()
            };
            let named = column(Heading::Counter).ok().flatten();
            let others = (0..=row.cells.len()).filter(|at| intervals.iter().all(|it| it.0 != *at));
            let counter = others
                .rev()
                .max_by_key(|&at| (matches(at), named == Some(at)));
            let header = counter.map(|counter| Self::Wide {
                counter,
                direction,
                intervals,
            });
            return Ok(header.filter(|_| counters.is_empty()));
        }

        let in_unit = |at: usize| {
            let unit = words(row.cell(at)).iter().find_map(|it| clock::unit(it));
            (at, unit.unwrap_or(1.0))
        };
        let mut times = match (column(Heading::From)?, column(Heading::Until)?) {
            (Some(from), Some(until)) => vec![from, until],
            _ => {
                // A row of units may come first.
                let mut below = rows[1..].iter().take(2).flat_map(Row::filled);
                Vec::from_iter(below.find(|it| interval(it.1).is_some()).map(|it| it.0))
            }
        };
        let (date, has_ends) = (column(Heading::Date).ok().flatten(), !times.is_empty());
        if !has_ends && column(Heading::Until)?.is_none() {
            let alone = column(Heading::Time).ok().flatten().or(date);
            times.extend(column(Heading::From)?.or(alone));
        }
        if times.is_empty() {
            return Ok(None);
        }
        let when = When {
            date: date.filter(|date| !times.contains(date)),
            has_ends,
            times: times.iter().copied().map(in_unit).collect(),
        };
        let ways = row.filled().filter(|it| !counters.contains(&it.0));
        let mut counts = Vec::from_iter(ways.filter_map(|it| Some((it.0, directed(it.1)?.1))));
        if counts.len() != 2 || counts[0].1 == counts[1].1 {
            counts = Vec::from_iter(column(Heading::Count)?.map(|at| (at, String::new())));
        }
        Ok(match column(Heading::Counter)? {
            Some(counter) if !counts.is_empty() => Some(Self::Long {
                counter,
                when,
                direction,
                counts,
            }),
            _ if counters.is_empty() => None,
            _ => {
                let counters = counters
                    .into_iter()
                    .map(|at| (at, row.cell(at).into()))
                    .collect();
                Some(Self::Turned {
                    when,
                    direction,
                    counters,
                })
            }
        })
    }

    /// For a row of a counter's name, two times and a count, under no header that is understood.
    pub fn assumed(row: &Row, names: &Names, numbers: Numbers) -> Option<Self> {
        let is_time = |at| Moment::read(row.cell(at), numbers, 1.0).is_some();
        let fits =
            row.cells.len() == 4 && names.find(row.cell(0)).is_some() && is_time(1) && is_time(2);
        fits.then(|| Self::Long {
            counter: 0,
            when: When {
                date: None,
                times: vec![(1, 1.0), (2, 1.0)],
                has_ends: true,
            },
            direction: None,
            counts: vec![(3, String::new())],
        })
    }

    /// A title may look like a header, but explains fewer columns than the real one.
    pub fn strength(&self) -> usize {
        match self {
            Self::Long { when, .. } => 2 + when.times.len(),
            Self::Wide { intervals, .. } => intervals.len(),
            Self::Turned { when, counters, .. } => when.times.len() + counters.len(),
        }
    }

    /// The headings of the columns that are not read, but for those of sums.
    pub fn unread<'a>(&self, row: &'a Row) -> impl Iterator<Item = (usize, &'a str)> {
        let of = |when: &When| Vec::from_iter(when.times.iter().map(|it| it.0).chain(when.date));
        let read = match self {
            Self::Long {
                counter,
                when,
                counts,
                ..
            } => [
                of(when),
                counts.iter().map(|it| it.0).chain([*counter]).collect(),
            ]
            .concat(),
            Self::Wide {
                counter, intervals, ..
            } => intervals.iter().map(|it| it.0).chain([*counter]).collect(),
            Self::Turned { when, counters, .. } => {
                [of(when), counters.iter().map(|it| it.0).collect()].concat()
            }
        };
        let direction = self.direction();
        row.filled().filter(move |(at, cell)| {
            !read.contains(at) && direction != Some(*at) && !is_total(cell)
        })
    }

    /// The column that says which way or lane a row is for.
    pub fn direction(&self) -> Option<usize> {
        let (Self::Long { direction, .. }
        | Self::Wide { direction, .. }
        | Self::Turned { direction, .. }) = self;
        *direction
    }
}

fn column(row: &Row, heading: Heading, names: &Names) -> Result<Option<usize>> {
    let own_name = |cell: &str| {
        let mut all = WORDS.iter().filter(|it| it.0 == heading);
        all.any(|it| it.1.split(' ').next() == Some(&cell.to_lowercase()))
    };
    let heading_of = |cell: &str| {
        let words = words(cell);
        let has_word = |known: &str| {
            known
                .split(' ')
                .any(|it| words.iter().any(|word| word == it))
        };
        let found = WORDS.iter().find(|it| has_word(it.1));
        found
            .filter(|_| words.len() <= 3 && names.find(cell).is_none())
            .map(|it| it.0)
    };
    let mut columns: Vec<_> = row.filled().filter(|it| own_name(it.1)).collect();
    if columns.is_empty() {
        columns.extend(row.filled().filter(|it| heading_of(it.1) == Some(heading)));
    }
    match columns[..] {
        [] => Ok(None),
        [(at, _)] => Ok(Some(at)),
        [(_, a), (_, b), ..] => bail!(
            "line {}: the columns {a:?} and {b:?} could mean the same. Remove one, or call the \
             columns that are to be read counter, from, until and count.",
            row.line
        ),
    }
}
