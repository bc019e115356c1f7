//! Numbers and lists as the report writes them.

use crate::words;

/// With commas between the thousands, and exactly so many decimals.
pub fn fixed(value: f64, decimals: u32) -> String {
    let unit = 10_u64.pow(decimals);
    let parts = (value.abs() * unit as f64).round() as u64;
    let sign = if value < 0.0 && parts > 0 { "−" } else { "" };
    match decimals as usize {
        0 => format!("{sign}{}", words::count(parts)),
        width => format!(
            "{sign}{}.{:0width$}",
            words::count(parts / unit),
            parts % unit
        ),
    }
}

pub fn seconds(seconds: f64) -> String {
    format!("{}\u{a0}s", fixed(seconds, 1))
}

pub fn span([low, high]: [f64; 2], decimals: u32) -> String {
    format!("{} to {}", fixed(low, decimals), fixed(high, decimals))
}

pub fn runs(count: usize) -> String {
    format!(
        "{} run{}",
        words::count(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// `a, b and c`.
pub fn list(items: impl Iterator<Item = String>) -> String {
    match &Vec::from_iter(items)[..] {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        few => few.concat(),
    }
}

/// Rising numbers, with each unbroken stretch as its two ends.
pub fn seeds(seeds: impl Iterator<Item = u64>) -> String {
    let seeds: Vec<u64> = seeds.collect();
    let stretch = |stretch: &[u64]| match stretch {
        [first, .., last] => format!("{first}–{last}"),
        _ => stretch[0].to_string(),
    };
    let stretches = seeds.chunk_by(|a, b| a.checked_add(1) == Some(*b));
    stretches.map(stretch).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_decimals_and_seeds_are_listed_in_stretches() {
        assert_eq!(
            [1234.96, -0.04, -2.0].map(|it| fixed(it, 1)),
            ["1,235.0", "0.0", "−2.0"]
        );
        assert_eq!(seeds([0, 1, 2, 5, 7, 8].into_iter()), "0–2, 5, 7–8");
    }
}
