//! Dates in a table, in figures or with the month's English name.

use chrono::{Datelike, Month, NaiveDate, Weekday};

/// Where the year, the month and the day may stand.
pub const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [2, 1, 0], [2, 0, 1]];

/// The numbers of the date that a text in lower case begins with, and the rest.
pub fn dated(text: &str) -> Option<([i64; 3], &str)> {
    let text = match word(text) {
        (first, rest) if first.parse::<Weekday>().is_ok() => rest,
        _ => text,
    };
    let (date, rest) = in_figures(text).or_else(|| in_words(text))?;
    let is_date = ORDERS.iter().any(|&order| day(date, order).is_some());
    is_date.then_some((date, rest.trim()))
}

/// Counted from a day long ago.
pub fn day(date: [i64; 3], order: [usize; 3]) -> Option<i32> {
    let [year, month, day] = order.map(|place| date[place] as u32);
    Some(NaiveDate::from_ymd_opt(year as i32, month, day)?.num_days_from_ce())
}

/// `2026-03-31`, `31.03.2026` or `3/31/26`, in the order in which it is written.
fn in_figures(text: &str) -> Option<([i64; 3], &str)> {
    let (date, rest) = text.split_once([' ', 't']).unwrap_or((text, ""));
    let date = date.trim_end_matches(',');
    let mark = date.chars().find(|it| ['-', '.', '/'].contains(it))?;
    let numbers: Vec<i64> = date.split(mark).map(number).collect::<Option<_>>()?;
    Some((numbers.try_into().ok()?, rest))
}

/// `31-mar-26`, `31st march 2026`, `mar 31, 2026` or `2026-mar-31`, with the year first.
fn in_words(text: &str) -> Option<([i64; 3], &str)> {
    let (first, rest) = word(text);
    let (second, rest) = word(rest);
    let (third, rest) = word(rest);
    let [day, month, year] = match [first, second, third] {
        [month, day, year] if month.starts_with(char::is_alphabetic) => [day, month, year],
        [year, month, day] if number(year).is_some_and(|it| it > 31) => [day, month, year],
        words => words,
    };
    let month: Month = month
        .replace("sept", "sep")
        .parse()
        .or(month.parse())
        .ok()?;
    let day = number(day.trim_end_matches(char::is_alphabetic))?;
    let year = number(year).map(|it| if it < 100 { it + 2000 } else { it })?;
    // In `31 mar 09:00`, the hour is no year.
    let date = (!rest.starts_with(':')).then_some([year, month.number_from_month().into(), day])?;
    Some((date, rest.trim_start_matches("at ")))
}

/// Splits off the first word, and the marks after it.
fn word(text: &str) -> (&str, &str) {
    let end = text.find(|it: char| !it.is_alphanumeric());
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    (word, rest.trim_start_matches([' ', ',', '.', '-', '/']))
}

fn number(word: &str) -> Option<i64> {
    word.parse::<u16>().ok().map(i64::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_month_may_have_its_name() {
        for text in [
            "03-sep-26 9:15",
            "3 sept. 2026, 9:15",
            "thu, 3rd september 2026 at 9:15",
            "thursday, september 3, 2026 9:15",
            "2026/sep/03 9:15",
            "thu 2026-09-03 9:15",
        ] {
            assert_eq!(dated(text), Some(([2026, 9, 3], "9:15")), "{text}");
        }
    }

    #[test]
    fn what_is_no_whole_date_is_not_taken_for_one() {
        for text in [
            "3 sep 09:15",
            "3 sep",
            "31 sep 2026",
            "2026-02-30",
            "15 min 30",
            "",
        ] {
            assert_eq!(dated(text), None, "{text}");
        }
    }
}
