//! From a table's entries to its counts: what only the whole table can settle.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::scene::Count;

use super::clock::{self, DAY, HOUR, Moment, Readings};

/// Seconds in the shortest interval that people count over.
const SHORTEST_INTERVAL: f64 = 5.0;
/// Seconds in the longest interval that people count over.
const LONGEST_INTERVAL: f64 = 2.0 * HOUR;
/// How many times the usual step between two beginnings makes a gap in the counts.
const GAP: f64 = 3.0;

/// One cell of counts.
pub struct Entry<'a> {
    pub line: u64,
    pub counter: &'a str,
    /// Both are its beginning, if the table gives no ends.
    pub interval: [Moment; 2],
    pub has_end: bool,
    /// The cell in a column of dates.
    pub date: String,
    /// The direction or the lane. Empty if it counts them all.
    pub part: String,
    /// The cells of its row that are not read.
    pub rest: String,
    /// None if it was not measured.
    pub count: Option<f64>,
}

/// The counts by counter and time, and the time of day at which the run begins.
pub fn counts(
    entries: &mut [Entry],
    start: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Count>, Option<f64>)> {
    settle_times(entries)?;
    carry_dates(entries, notes);
    let intervals: Vec<_> = entries.iter().map(|it| (it.line, it.interval)).collect();
    let (mut spans, start) = clock::in_seconds(&intervals, start)?;
    add_ends(entries, &mut spans, notes)?;
    Ok((added_up(entries, &spans)?, start))
}

/// Decides for the whole table whether times such as `0915` and `9.15` are times of day.
fn settle_times(entries: &mut [Entry]) -> Result<()> {
    let moments = || entries.iter().flat_map(|entry| entry.interval);
    let either = |moment| match moment {
        Moment::Either(readings) => Some(readings),
        _ => None,
    };
    let is_clock = match moments().map(either).collect::<Option<Vec<_>>>() {
        None => moments().any(|it| matches!(it, Moment::Clock(..))),
        Some(all) if all.is_empty() => false,
        Some(all) => are_times_of_day(&all, entries[0].line)?,
    };
    for moment in entries.iter_mut().flat_map(|entry| &mut entry.interval) {
        if let Moment::Either(readings) = *moment {
            *moment = match is_clock {
                true => Moment::Clock(None, readings.clock),
                false => Moment::Elapsed(readings.elapsed),
            };
        }
    }
    Ok(())
}

fn are_times_of_day(all: &[Readings], line: u64) -> Result<bool> {
    let steps = |reading: fn(&Readings) -> f64| {
        let steps = all.windows(2).map(|it| reading(&it[1]) - reading(&it[0]));
        Vec::from_iter(steps.filter(|&step| step > 0.0))
    };
    let (elapsed, clock) = (steps(|it| it.elapsed), steps(|it| it.clock));
    let shortest = |steps: &[f64]| steps.iter().copied().fold(f64::MAX, f64::min);
    let is_even = |steps: &[f64]| steps.iter().all(|it| it % shortest(steps) < 1e-6);
    let has_four_digits = |it: &Readings| it.digits == Some(4);
    Ok(
        if all
            .iter()
            .any(|it| has_four_digits(it) && it.elapsed < 1000.0)
        {
            true
        } else if shortest(&clock) > LONGEST_INTERVAL {
            false
        } else if shortest(&elapsed) < SHORTEST_INTERVAL {
            true
        } else if is_even(&clock) != is_even(&elapsed) {
            is_even(&clock)
        } else if all.iter().all(has_four_digits) {
            bail!(
                "line {line}: these times may be seconds or times of day. Write them as {0} s, or as {1}.",
                all[0].elapsed,
                clock::written(all[0].clock)
            )
        } else {
            false
        },
    )
}

/// A date holds until the next one, and its day ends when a counter's times begin again.
fn carry_dates(entries: &mut [Entry], notes: &mut Vec<String>) {
    let (mut last, mut latest) = (None, HashMap::new());
    for entry in entries {
        let own = entry.interval[0].on(&entry.date);
        if own.is_none() && !entry.date.is_empty() {
            let date = &entry.date;
            notes.push(format!(
                "the date {date:?} is not read. If the counts span days, write it as 2026-03-31."
            ));
        }
        match (own.unwrap_or(entry.interval[0]), last) {
            (from @ Moment::Clock(Some(date), time), _) => {
                if last != Some((date, time)) {
                    latest.clear();
                }
                (entry.interval[0], last) = (from, Some((date, time)));
            }
            (Moment::Clock(None, time), Some((date, dated_time))) => {
                let before = latest.entry(entry.counter).or_insert(dated_time);
                let days = ((*before - time) / DAY - 0.5).ceil().max(0.0) * DAY;
                *before = time + days;
                entry.interval[0] = Moment::Clock(Some(date), time + days);
                if let Moment::Clock(None, until) = &mut entry.interval[1] {
                    *until += days;
                }
            }
            _ => {}
        }
    }
}

/// Where a table gives only beginnings, each interval ends where its counter's next one begins.
fn add_ends(entries: &[Entry], spans: &mut [[f64; 2]], notes: &mut Vec<String>) -> Result<()> {
    let mut beginnings: HashMap<&str, Vec<f64>> = HashMap::new();
    for (entry, span) in entries.iter().zip(&*spans).filter(|it| !it.0.has_end) {
        beginnings.entry(entry.counter).or_default().push(span[0]);
    }
    let mut usual = HashMap::new();
    for (counter, times) in &mut beginnings {
        times.sort_by(f64::total_cmp);
        times.dedup();
        let mut steps = Vec::from_iter(times.windows(2).map(|it| it[1] - it[0]));
        steps.sort_by(f64::total_cmp);
        let middle = steps.get(steps.len().saturating_sub(1) / 2);
        usual.extend(middle.map(|&step| (*counter, step)));
    }
    for (entry, span) in entries.iter().zip(spans).filter(|it| !it.0.has_end) {
        let (times, line) = (&beginnings[entry.counter], entry.line);
        let Some(&usual) = usual.get(entry.counter) else {
            bail!(
                "line {line}: one time alone does not say how long the count took. Add a column until."
            );
        };
        span[1] = match times.get(times.partition_point(|&time| time <= span[0])) {
            Some(&next) if next - span[0] <= GAP * usual => next,
            Some(_) => {
                notes.push(format!(
                    "the time after line {line} is taken for a gap in the counts."
                ));
                span[0] + usual
            }
            None => span[0] + usual,
        };
    }
    Ok(())
}

/// A counter counts both ways, so directions are added up, unless the table has their sum too.
fn added_up(entries: &[Entry], spans: &[[f64; 2]]) -> Result<Vec<Count>> {
    type Parts<'a> = BTreeMap<&'a str, (&'a Entry<'a>, f64)>;
    let mut intervals: BTreeMap<_, ([f64; 2], Parts)> = BTreeMap::new();
    for (entry, &span) in entries.iter().zip(spans) {
        let Some(people) = entry.count else { continue };
        let key = (entry.counter, span.map(|it| (it * 1000.0).round() as i64));
        let (_, parts) = intervals.entry(key).or_insert((span, Parts::new()));
        let &mut (first, counted) = parts.entry(&entry.part).or_insert((entry, people));
        if counted.round() != people.round() || first.rest != entry.rest && people > 0.0 {
            bail!(
                "line {}: {:?} has {people} here, and {counted} for the same interval in line {}. \
                 Keep one, or add them up.",
                entry.line,
                entry.counter,
                first.line
            );
        }
    }
    let count = |((counter, _), (span, parts)): (_, (_, Parts))| {
        let sum = || parts.values().map(|it| it.1).sum();
        let people: f64 = parts.get("").map_or_else(sum, |whole| whole.1);
        let line = parts.values().map(|it| it.0.line).min().unwrap_or(0);
        Count::new(counter, span, people.round() as u64).with_context(|| format!("line {line}"))
    };
    intervals.into_iter().map(count).collect()
}
