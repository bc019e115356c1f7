//! The report's tables: a row for each figure, and a column for each variant.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::variant::Variant;
use super::wording::{self, fixed, seconds, span};
use crate::batch::{Run, Times};
use crate::measure::{SERVICE_LEVELS, Topic, service_level};
use crate::statistics::{self, Estimate};
use crate::view::words;

#[derive(Serialize)]
pub struct Row {
    label: String,
    cells: Vec<Cell>,
}

/// A figure, and the small print under it. Both are empty where there is nothing to say.
#[derive(Default, Serialize)]
pub struct Cell {
    main: String,
    aside: String,
}

pub fn cell(main: impl Into<String>, aside: impl Into<String>) -> Option<Cell> {
    let (main, aside) = (main.into(), aside.into());
    Some(Cell { main, aside })
}

pub fn row(label: &str, variants: &[Variant], cell: impl Fn(&Variant) -> Option<Cell>) -> Row {
    Row {
        label: label.into(),
        cells: variants
            .iter()
            .map(|it| cell(it).unwrap_or_default())
            .collect(),
    }
}

/// The mean over the runs, with the margin of its 95% interval.
fn mean_row(
    label: &str,
    variants: &[Variant],
    unit: &str,
    decimals: u32,
    figure: impl Fn(&Run) -> Option<f64>,
) -> Row {
    row(label, variants, |variant| {
        let values = variant.values(&figure);
        let margin =
            Estimate::of_mean(&values).map(|it| format!("± {}", fixed(it.margin, decimals)));
        cell(
            fixed(statistics::mean(&values)?, decimals) + unit,
            margin.unwrap_or_default(),
        )
    })
}

pub fn clearance(variants: &[Variant]) -> Vec<Row> {
    let time = |time: f64| {
        cell(
            seconds(time),
            if time < 100.0 {
                String::new()
            } else {
                words::duration(time)
            },
        )
    };
    vec![
        row("Mean", variants, |it| {
            time(statistics::mean(&it.clearances)?)
        }),
        row("95% interval of the mean", variants, |it| {
            let interval = Estimate::of_mean(&it.clearances)?.interval();
            cell(span(interval.map(|end| end.max(0.0)), 1) + "\u{a0}s", "")
        }),
        row("95th percentile", variants, |it| {
            time(statistics::percentile(&it.clearances, 95.0)?)
        }),
        row("Runs", variants, |it| {
            cell(words::count(it.runs.len() as u64), "")
        }),
        row(
            "Runs that ended with people inside",
            variants,
            |it| match it.unfinished.len() {
                0 => cell("None", ""),
                count => {
                    let seeds = wording::seeds(it.unfinished.iter().map(|run| run.seed));
                    cell(
                        words::count(count as u64),
                        format!("seed{} {seeds}", if count == 1 { "" } else { "s" }),
                    )
                }
            },
        ),
    ]
}

pub fn density(variants: &[Variant]) -> Vec<Row> {
    vec![
        row("Peak density of all runs", variants, |it| {
            let per_m2 = it.peak()?.1.per_m2;
            let letter = SERVICE_LEVELS[service_level(per_m2 as f32)].letter;
            cell(fixed(per_m2, 2) + " per m²", format!("level {letter}"))
        }),
        row("Its place", variants, |it| {
            let (_, peak) = it.peak()?;
            let level = (it.scene.level_count() > 1).then(|| it.scene.level_name(peak.level));
            let [x, y] = peak.at.map(|metres| fixed(metres, 2));
            cell(format!("x\u{a0}{x}, y\u{a0}{y}"), level.unwrap_or_default())
        }),
        row("Its time", variants, |it| {
            let (seed, peak) = it.peak()?;
            cell(words::duration(peak.t), format!("seed {seed}"))
        }),
        mean_row("Peak density of a run", variants, " per m²", 2, |run| {
            Some(run.peak_density?.per_m2)
        }),
        mean_row("Person-minutes above 2 per m²", variants, "", 1, |run| {
            Some(run.person_minutes_above_2)
        }),
        mean_row("Person-minutes above 4 per m²", variants, "", 1, |run| {
            Some(run.person_minutes_above_4)
        }),
    ]
}

pub fn times(variants: &[Variant]) -> Vec<Row> {
    let three = |what: &str, times: fn(&Run) -> Option<Times>| {
        let one = |which: &str, part: fn(Times) -> f64| {
            mean_row(&format!("{what}, {which}"), variants, "\u{a0}s", 1, |run| {
                times(run).map(part)
            })
        };
        [
            one("mean", |it| it.mean),
            one("95th percentile", |it| it.p95),
            one("longest", |it| it.longest),
        ]
    };
    let mut rows = Vec::from(three("Journey", |run| run.journey_s));
    rows.extend(three("Time in queues", |run| run.queue_s));
    let subjects: BTreeSet<_> = variants.iter().flat_map(Variant::subjects).collect();
    for (_, gate) in subjects.into_iter().filter(|it| it.0 == Topic::Gate) {
        rows.push(mean_row(
            &format!("Longest queue at “{gate}”"),
            variants,
            " people",
            0,
            |run| {
                let curve = run
                    .curves
                    .iter()
                    .find(|it| it.topic == Topic::Gate && it.name == gate)?;
                curve.values.iter().copied().reduce(f32::max).map(f64::from)
            },
        ));
    }
    rows
}

pub fn exits(variants: &[Variant]) -> Vec<Row> {
    counts(
        variants,
        |run| &run.exits,
        |variant, people| {
            let all = variant
                .mean(|run| Some(run.left as f64))
                .filter(|all| *all > 0.0)?;
            Some(fixed(100.0 * people / all, 0) + "%")
        },
    )
}

pub fn counters(variants: &[Variant]) -> Vec<Row> {
    counts(variants, |run| &run.counters, |_, _| None)
}

fn counts(
    variants: &[Variant],
    counts: fn(&Run) -> &BTreeMap<String, u64>,
    aside: fn(&Variant, f64) -> Option<String>,
) -> Vec<Row> {
    let runs = variants.iter().flat_map(|variant| variant.runs);
    let names: BTreeSet<&String> = runs.flat_map(|run| counts(run).keys()).collect();
    let of = |name: &String| {
        row(name, variants, |variant| {
            let people = variant.mean(|run| Some(*counts(run).get(name)? as f64))?;
            let decimals = u32::from(people.fract() != 0.0);
            cell(
                fixed(people, decimals),
                aside(variant, people).unwrap_or_default(),
            )
        })
    };
    names.into_iter().map(of).collect()
}
