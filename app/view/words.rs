//! Numbers as the window writes them.

/// With commas between the thousands.
pub fn count(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", self::count(count / 1000), count % 1000),
    }
}

/// To three decimals at most, with no zeros at the end.
pub fn number(number: f64) -> String {
    let thousandths = (number.abs() * 1000.0).round() as u64;
    let sign = if number < 0.0 && thousandths > 0 {
        "-"
    } else {
        ""
    };
    let decimals = format!(".{:03}", thousandths % 1000);
    format!(
        "{sign}{}{}",
        count(thousandths / 1000),
        decimals.trim_end_matches('0').trim_end_matches('.')
    )
}

/// In seconds while that is easy to read, then in minutes and seconds.
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 60, whole % 60) {
        _ if seconds < 100.0 => format!("{} s", number(seconds)),
        (minutes, 0) => format!("{minutes} min"),
        (minutes, seconds) => format!("{minutes} min {seconds} s"),
    }
}

pub fn length(metres: f64) -> String {
    if metres < 1000.0 {
        format!("{} m", number(metres))
    } else {
        format!("{} km", number(metres / 1000.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_people_write_them() {
        assert_eq!(
            [0, 999, 1000, 1_002_030].map(count),
            ["0", "999", "1,000", "1,002,030"]
        );
        assert_eq!(
            [0.0, 0.1 + 0.2, 2.5, 100.0, 1234.5, -0.25].map(number),
            ["0", "0.3", "2.5", "100", "1,234.5", "-0.25"]
        );
        assert_eq!(
            [20.0, 120.0, 135.0].map(duration),
            ["20 s", "2 min", "2 min 15 s"]
        );
        assert_eq!([0.2, 2000.0].map(length), ["0.2 m", "2 km"]);
    }
}
