//! Means, percentiles, and how far chance could have moved them.

use statrs::distribution::{ContinuousCDF, StudentsT};

pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// Interpolated between the two nearest values, as NumPy and spreadsheets do it.
pub fn percentile(values: &[f64], percent: f64) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let rank = sorted.len().checked_sub(1)? as f64 * percent / 100.0;
    let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
    Some(below + (above - below) * rank.fract())
}

/// The percentile of some known values and some of which only the least that each can be is known. Nothing if
/// those could change it.
pub fn censored_percentile(known: &[f64], at_least: &[f64], percent: f64) -> Option<f64> {
    let lowest = percentile(&[known, at_least].concat(), percent)?;
    let highest = percentile(&[known, &vec![f64::MAX; at_least.len()]].concat(), percent)?;
    (lowest == highest).then_some(lowest)
}

/// A figure, and how far to either side its confidence interval reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub margin: f64,
}

impl Estimate {
    /// The mean with Student's 95% interval. It takes two values or more.
    pub fn of_mean(values: &[f64]) -> Option<Self> {
        Some(Self {
            value: mean(values)?,
            margin: margin(&[values], 0.05)?,
        })
    }

    /// How much larger the mean of `b` is than that of `a`, with Welch's interval. The intervals of
    /// so many `comparisons` all hold together, 95 times in 100 (Bonferroni).
    pub fn of_difference(a: &[f64], b: &[f64], comparisons: usize) -> Option<Self> {
        Some(Self {
            value: mean(b)? - mean(a)?,
            margin: margin(&[a, b], 0.05 / comparisons as f64)?,
        })
    }

    pub fn interval(self) -> [f64; 2] {
        [self.value - self.margin, self.value + self.margin]
    }

    /// Whether the interval leaves out 0, by more than rounding can.
    pub fn is_beyond_chance(self) -> bool {
        self.value.abs() > self.margin + 1e-9
    }
}

/// The margin that a sum or difference of the samples' means exceeds with the given `risk`.
fn margin(samples: &[&[f64]], risk: f64) -> Option<f64> {
    let (mut variance, mut per_freedom) = (0.0, 0.0);
    for values in samples {
        let (mean, count) = (
            mean(values).filter(|_| values.len() > 1)?,
            values.len() as f64,
        );
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let of_mean = squares / (count - 1.0) / count;
        variance += of_mean;
        per_freedom += of_mean * of_mean / (count - 1.0);
    }
    if variance < 1e-18 {
        return Some(0.0);
    }
    let student = StudentsT::new(0.0, 1.0, variance * variance / per_freedom).ok()?;
    Some(student.inverse_cdf(1.0 - risk / 2.0) * variance.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: [f64; 5] = [310.2, 305.0, 318.4, 299.9, 312.5];
    const B: [f64; 4] = [290.0, 320.1, 275.3, 281.0];

    /// The expected values are SciPy's.
    #[test]
    fn intervals_and_percentiles_are_those_of_the_textbooks() {
        let near = |a: f64, b: f64| assert!((a - b).abs() < 1e-3, "{a}, not {b}");
        near(percentile(&A, 95.0).unwrap(), 317.22);
        near(Estimate::of_mean(&A).unwrap().margin, 8.7944);
        let difference = Estimate::of_difference(&A, &B, 1).unwrap();
        near(difference.value, -17.6);
        near(difference.margin, 30.3308);
        near(Estimate::of_difference(&A, &B, 3).unwrap().margin, 44.1949);
        assert!(!difference.is_beyond_chance());
    }

    #[test]
    fn a_percentile_stands_only_if_no_unknown_value_could_move_it() {
        let known = |count: u32| Vec::from_iter((1..=count).map(f64::from));
        let p95 = |count, at_least: &[f64]| censored_percentile(&known(count), at_least, 95.0);
        // Of 21 values it is the 20th. Of 20 it lies between the last two.
        assert_eq!((p95(20, &[50.0]), p95(19, &[50.0])), (Some(20.0), None));
        assert_eq!((p95(20, &[20.0]), p95(20, &[19.5])), (Some(20.0), None));
        assert_eq!((p95(19, &[50.0, 50.0]), p95(0, &[50.0])), (None, None));
        assert_eq!((p95(21, &[]), p95(0, &[])), (Some(20.0), None));
    }

    #[test]
    fn one_run_has_no_interval_and_equal_runs_have_no_difference() {
        assert_eq!(
            (percentile(&[], 95.0), percentile(&[3.0], 95.0)),
            (None, Some(3.0))
        );
        assert_eq!(Estimate::of_mean(&[3.0]), None);
        assert_eq!(Estimate::of_difference(&A, &[3.0], 1), None);
        let differ = |a, b| Estimate::of_difference(&[a; 3], &[b; 7], 1).unwrap();
        assert!(!differ(30.1, 30.1).is_beyond_chance() && differ(30.1, 30.2).is_beyond_chance());
    }
}
