//! Times in a table: seconds from the start, or times of day with or without their dates.

use anyhow::{Result, bail};

use super::date::{ORDERS, dated, day};
use super::numbers::Numbers;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment {
    Elapsed(f64),
    /// The date's numbers as they are written, and seconds since midnight.
    Clock(Option<[i64; 3]>, f64),
    /// Such as `0915`, `9.15` or `9h`, which only the rest of the table can settle.
    Either(Readings),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Readings {
    pub elapsed: f64,
    pub clock: f64,
    /// How many digits it has, if it has nothing else.
    pub digits: Option<usize>,
}

/// Seconds in a unit, by its name.
pub fn unit(word: &str) -> Option<f64> {
    match word {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "min" | "mins" | "minute" | "minutes" => Some(60.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(HOUR),
        _ => None,
    }
}

/// Splits off the letters at the end.
fn suffixed(text: &str) -> (&str, &str) {
    let head = text.trim_end_matches(|it: char| it.is_alphabetic() || it == '.' || it == ' ');
    (head, text[head.len()..].trim())
}

/// `0915`, `915`, `9.15` or `9h` as a time of day.
fn without_colon(text: &str) -> Option<f64> {
    let (hours, minutes) = match text.split_once(['.', 'h']) {
        Some((hours, "")) if text.ends_with('h') => (hours.trim_end(), "00"),
        Some(parts) => parts,
        None => text.split_at_checked(text.len().checked_sub(2)?)?,
    };
    let is_written_so = (1..=2).contains(&hours.len()) && minutes.len() == 2;
    let time = is_written_so.then(|| time_of_day(&format!("{hours}:{minutes}")))?;
    time.filter(|&time| time <= DAY)
}

/// `9:00`, `09:00:30`, `9h15`, `9.15 Uhr`, `9:00 pm` or `9 pm`, in seconds since midnight.
pub fn time_of_day(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(',', ".");
    let (text, suffix) = suffixed(text.trim());
    let suffix = suffix.replace(['.', ' '], "");
    let mut text = text.replace(" h ", ":").replace('h', ":");
    if matches!(&*suffix, "am" | "pm" | "uhr") && !text.contains(':') {
        text = text.replace('.', ":");
    }
    let is_figure = |part: &&str| part.bytes().all(|it| it.is_ascii_digit() || it == b'.');
    let parts = text
        .split(':')
        .map(|it| Some(it).filter(is_figure)?.parse().ok());
    let parts: Vec<f64> = parts.collect::<Option<_>>()?;
    let (hours, minutes, seconds) = match parts[..] {
        [hours] if matches!(&*suffix, "am" | "pm" | "uhr") => (hours, 0.0, 0.0),
        [hours, minutes] => (hours, minutes, 0.0),
        [hours, minutes, seconds] => (hours, minutes, seconds),
        _ => return None,
    };
    let hours = match &*suffix {
        "am" if hours <= 12.0 => hours % 12.0,
        "pm" if hours <= 12.0 => hours % 12.0 + 12.0,
        "" | "h" | "uhr" | "z" if hours < 48.0 => hours,
        _ => return None,
    };
    let is_time = hours.fract() + minutes.fract() == 0.0 && minutes.max(seconds) < 60.0;
    is_time.then_some(hours * HOUR + minutes * 60.0 + seconds)
}

impl Moment {
    /// A bare number is in `unit`s of seconds.
    pub fn read(text: &str, numbers: Numbers, unit: f64) -> Option<Self> {
        let text = text.trim().to_lowercase();
        if let Some((date, rest)) = dated(&text) {
            let (time, ahead) = match rest.find(['+', '-']) {
                None => (rest, 0.0),
                Some(at) => {
                    let digits = rest[at + 1..].replace(':', "");
                    let zone = f64::from(format!("{digits:0<4}").parse::<u16>().ok()?);
                    let ahead = (zone / 100.0).floor() * HOUR + zone % 100.0 * 60.0;
                    let sign = if rest[at..].starts_with('-') {
                        -1.0
                    } else {
                        1.0
                    };
                    (&rest[..at], sign * ahead)
                }
            };
            let time = if time.is_empty() {
                0.0
            } else {
                time_of_day(time).or_else(|| without_colon(time))?
            };
            return Some(Self::Clock(Some(date), time - ahead));
        }
        if let Some(time) = time_of_day(&text) {
            return Some(Self::Clock(None, time));
        }
        let (number, suffix) = suffixed(&text);
        let clock = without_colon(&text).filter(|_| unit == 1.0);
        let unit = if suffix.is_empty() {
            unit
        } else {
            self::unit(suffix)?
        };
        let elapsed = numbers.read(number)? * unit;
        let digits = (text.bytes().all(|it| it.is_ascii_digit())).then_some(text.len());
        Some(clock.map_or(Self::Elapsed(elapsed), |clock| {
            Self::Either(Readings {
                elapsed,
                clock,
                digits,
            })
        }))
    }

    /// `0-60`, `0 to 15 min` or `09:00-09:15`.
    pub fn read_interval(text: &str, numbers: Numbers, unit: f64) -> Option<[Self; 2]> {
        let text = Some(text).filter(|it| it.len() < 80)?.to_lowercase();
        let marks = ["-", " to ", " bis ", "..", "→", "~", "/"];
        let mut cuts = marks.iter().flat_map(|mark| text.match_indices(mark));
        cuts.find_map(|(at, mark)| {
            let (from, until) = (text[..at].trim(), text[at + mark.len()..].trim());
            // A unit, or `pm`, is often written only once.
            let lent = if suffixed(from).1.is_empty() && !from.contains('h') {
                suffixed(until).1
            } else {
                ""
            };
            let from = Self::read(&format!("{from} {lent}"), numbers, unit)?;
            match (from, Self::read(until, numbers, unit)?) {
                (Self::Clock(date, from), until @ Self::Clock(_, end))
                    if from > end && lent.starts_with('p') =>
                {
                    Some([Self::Clock(date, from - DAY / 2.0), until])
                }
                ends @ ((Self::Clock(..), Self::Clock(..))
                | (Self::Elapsed(_), Self::Elapsed(_))
                | (Self::Either(_), _)
                | (_, Self::Either(_))) => Some(ends.into()),
                _ => None,
            }
        })
    }

    /// With the date of a column of dates, unless it has its own.
    pub fn on(self, date: &str) -> Option<Self> {
        match self {
            Self::Clock(None, time) => {
                Some(Self::Clock(Some(dated(&date.to_lowercase())?.0), time))
            }
            other => Some(other),
        }
    }
}

/// Intervals, each with its line, in seconds of the run. Also gives the time of day at which that
/// begins, if they are times of day. It is `start`, or else the beginning of the first.
pub fn in_seconds(
    intervals: &[(u64, [Moment; 2])],
    start: Option<f64>,
) -> Result<(Vec<[f64; 2]>, Option<f64>)> {
    let form = |moment: Moment| match moment {
        Moment::Elapsed(_) | Moment::Either(_) => "in seconds",
        Moment::Clock(None, _) => "a time of day",
        Moment::Clock(Some(_), _) => "a date and a time",
    };
    let Some(&(first_line, [first, _])) = intervals.first() else {
        return Ok((Vec::new(), None));
    };
    for &(line, [from, until]) in intervals {
        // An end may leave out the date of its beginning.
        let is_short = matches!((from, until), (Moment::Clock(..), Moment::Clock(None, _)));
        let ends = [from, if is_short { from } else { until }];
        if let Some(odd) = ends.into_iter().find(|it| form(*it) != form(first)) {
            bail!(
                "line {line}: a time here is {}, but the first, in line {first_line}, is {}. \
                 Write them all one way.",
                form(odd),
                form(first)
            );
        }
    }
    let reading = |order| -> Option<Vec<[f64; 2]>> {
        intervals.iter().map(|it| seconds(it.1, order)).collect()
    };
    // Day and month may come in either order. The wrong one puts a month between two days.
    let readings = ORDERS.into_iter().filter_map(reading);
    let Some(mut spans) = readings.min_by(|a, b| extent(a).total_cmp(&extent(b))) else {
        bail!("the dates are written in different orders. Write them all as 2026-03-31.");
    };
    if let Moment::Elapsed(_) = first {
        if start.is_some() {
            bail!("the times are in seconds, so --start has no meaning. Leave it out.");
        }
        return Ok((spans, None));
    }
    if let Moment::Clock(None, _) = first {
        pass_midnight(&mut spans);
    }
    let earliest = spans.iter().map(|it| it[0]).fold(f64::INFINITY, f64::min);
    let lead = start.map_or(0.0, |start| (earliest - start).rem_euclid(DAY));
    if lead > DAY / 2.0 {
        let earliest = written(earliest);
        bail!("the first count begins at {earliest}, before --start. Give an earlier --start.");
    }
    let zero = earliest - lead;
    let since = |time: f64| ((time - zero) * 1000.0).round() / 1000.0;
    let spans = spans.into_iter().map(|span| span.map(since));
    Ok((spans.collect(), Some(zero.rem_euclid(DAY))))
}

fn seconds(interval: [Moment; 2], order: [usize; 3]) -> Option<[f64; 2]> {
    let [Moment::Clock(begins, from), Moment::Clock(ends, until)] = interval else {
        return Some(interval.map(|moment| match moment {
            Moment::Elapsed(time) | Moment::Clock(_, time) => time,
            Moment::Either(readings) => readings.elapsed,
        }));
    };
    let midnight =
        |date: Option<_>| date.map_or(Some(0.0), |date| Some(f64::from(day(date, order)?) * DAY));
    let (from, until) = (midnight(begins)? + from, midnight(ends.or(begins))? + until);
    // An end that is a little before its beginning is a mistake, and not tomorrow.
    Some([
        from,
        until + if from - until >= DAY / 2.0 { DAY } else { 0.0 },
    ])
}

fn extent(spans: &[[f64; 2]]) -> f64 {
    let times = || spans.iter().flatten().copied();
    times().fold(f64::MIN, f64::max) - times().fold(f64::MAX, f64::min)
}

/// Moves the small hours to the next day, if the counts begin before midnight and go on after it.
fn pass_midnight(spans: &mut [[f64; 2]]) {
    let mut sorted = spans.to_vec();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let latest = sorted.iter().map(|it| it[1]).fold(0.0, f64::max);
    // The counts begin after the longest pause. With none, they begin with the table's first.
    let (mut pause, mut begins, mut reached) = (0.0, spans[0][0], latest - DAY);
    for [from, until] in sorted {
        if from - reached > pause {
            (pause, begins) = (from - reached, from);
        }
        reached = reached.max(until);
    }
    if latest >= DAY || spans[0][0] >= begins {
        for span in spans.iter_mut().filter(|it| it[0] < begins) {
            *span = span.map(|time| time + DAY);
        }
    }
}

/// As a time of day, with seconds only if it has any.
pub fn written(seconds: f64) -> String {
    let whole = seconds.round().rem_euclid(DAY) as u32;
    let text = format!("{:02}:{:02}", whole / 3600, whole / 60 % 60);
    match whole % 60 {
        0 => text,
        seconds => format!("{text}:{seconds:02}"),
    }
}
