//! What the runs say about clearance time, in sentences.

use serde::Serialize;

use super::variant::Variant;
use super::wording::{self, fixed, seconds, span};
use crate::statistics::{self, Estimate};

/// With fewer runs, the 95th percentile is little more than the slowest of them.
const ENOUGH_RUNS: usize = 20;

#[derive(Serialize)]
pub struct Answer {
    pub headline: String,
    pub detail: String,
}

/// One for each variant after the first, or one for a variant alone.
pub fn answers(variants: &[Variant]) -> Vec<Answer> {
    match variants {
        [] => Vec::new(),
        [only] => vec![alone(only)],
        [first, others @ ..] => {
            (others.iter().map(|it| compared(first, it, others.len()))).collect()
        }
    }
}

fn alone(variant: &Variant) -> Answer {
    let (name, times) = (variant.name, &variant.clearances);
    let (Some(mean), Some(p95)) = (statistics::mean(times), statistics::percentile(times, 95.0))
    else {
        return Answer {
            headline: format!("“{name}” has no clearance time."),
            detail: why_no_time(variant),
        };
    };
    let which = if variant.unfinished.is_empty() {
        ""
    } else {
        ", in the runs that empty"
    };
    Answer {
        headline: format!("“{name}” clears in {} on average{which}.", seconds(mean)),
        detail: match Estimate::of_mean(times) {
            None => "One run says nothing of how much that varies.".into(),
            Some(it) => format!(
                "The 95% interval of that mean is {} s. The 95th percentile is {}.",
                span([it.interval()[0].max(0.0), it.interval()[1]], 1),
                seconds(p95)
            ),
        },
    }
}

fn why_no_time(variant: &Variant) -> String {
    match variant.unfinished.is_empty() {
        true => format!("Nobody came into “{}”.", variant.name),
        false => format!("Every run of “{}” ended with people inside.", variant.name),
    }
}

fn compared(first: &Variant, other: &Variant, comparisons: usize) -> Answer {
    let (a, b) = (first.name, other.name);
    let means = [first, other].map(|it| statistics::mean(&it.clearances));
    let [Some(before), Some(after)] = means else {
        let timeless = [first, other]
            .into_iter()
            .filter(|it| it.clearances.is_empty());
        return Answer {
            headline: format!("“{b}” and “{a}” cannot be compared by clearance time."),
            detail: timeless.map(why_no_time).collect::<Vec<_>>().join(" "),
        };
    };
    let (gap, way) = (
        seconds((after - before).abs()),
        if after < before { "sooner" } else { "later" },
    );
    let Some(difference) =
        Estimate::of_difference(&first.clearances, &other.clearances, comparisons)
    else {
        return Answer {
            headline: format!("There are too few runs to tell “{b}” from “{a}”."),
            detail: format!(
                "It cleared {gap} {way}, but a test against chance takes two finished runs of each."
            ),
        };
    };
    let interval = span(difference.interval(), 1);
    let which = match first.unfinished.len() + other.unfinished.len() {
        0 => "",
        _ => ", in the runs that empty",
    };
    if difference.is_beyond_chance() {
        Answer {
            headline: format!("“{b}” clears {gap} {way} than “{a}”{which}."),
            detail: format!(
                "That is {}%, and larger than chance: the 95% interval of the difference is {interval} s.",
                fixed((after / before - 1.0).abs() * 100.0, 1)
            ),
        }
    } else {
        Answer {
            headline: format!(
                "“{b}” makes no clear difference to the clearance time of “{a}”{which}."
            ),
            detail: format!(
                "It clears {gap} {way} on average, which is no larger than chance: the 95% interval of the \
                 difference is {interval} s."
            ),
        }
    }
}

/// What a reader must know before trusting the answers.
pub fn cautions(variants: &[Variant]) -> Vec<String> {
    let mut cautions: Vec<String> = variants.iter().flat_map(of_unfinished).collect();
    let differ = |figure: &dyn Fn(&Variant) -> String| {
        variants
            .windows(2)
            .any(|pair| figure(&pair[0]) != figure(&pair[1]))
    };
    if differ(&|it| fixed(it.mean(|run| Some(run.spawned as f64)).unwrap_or(0.0), 0)) {
        cautions.push("The variants do not have the same number of people.".into());
    }
    if differ(&|it| format!("{:?}", it.setup.until)) {
        cautions.push("The variants' runs did not have the same time limit.".into());
    }
    if differ(&|it| it.setup.made_by.clone()) {
        cautions.push("The variants were run by different versions of Crowdsketch.".into());
    }
    if variants
        .iter()
        .any(|it| (1..ENOUGH_RUNS).contains(&it.clearances.len()))
    {
        cautions.push(format!(
            "With fewer than {ENOUGH_RUNS} finished runs, a 95th percentile is only a rough guide."
        ));
    }
    cautions
}

fn of_unfinished(variant: &Variant) -> impl Iterator<Item = String> {
    let (name, all) = (variant.name, wording::runs(variant.runs.len()));
    let inside = variant
        .unfinished
        .iter()
        .map(|run| run.remaining)
        .max()
        .map(|most| {
            let consequence = match variant.never_emptied() {
                true => "Its figures cover only the time until the runs stopped.",
                false => "They are left out of every average, so its averages flatter it.",
            };
            let count = variant.unfinished.len();
            format!(
                "“{name}”: {count} of {all} ended with people inside, as many as {}. {consequence}",
                fixed(most as f64, 0)
            )
        });
    let early = variant
        .runs
        .iter()
        .filter(|run| run.cut_short && !run.is_unfinished())
        .count();
    let early = (early > 0).then(|| {
        format!(
            "“{name}”: {early} of {all} were empty at the time limit, but more was still to come."
        )
    });
    inside.into_iter().chain(early)
}
