//! `crowdsketch fit`: sets arrivals and destinations so that the counters show measured counts.

use std::path::PathBuf;

use anyhow::{Context, Result};
use crowdsketch_analysis::counts::{self, Verdict};
use crowdsketch_navcore::fit;

use super::{clashes, meter, output};
use crate::platform::{files, plans};

/// Set arrivals and destinations so that the counters show measured counts
#[derive(clap::Args)]
pub struct Args {
    /// The scene, with a counter for each one in the table
    scene: PathBuf,
    /// A CSV file: the columns counter, from, until and count, or a column per interval
    #[arg(long, value_name = "TABLE")]
    counts: PathBuf,
    /// The fitted scene to write
    #[arg(short, long, value_name = "SCENE")]
    output: PathBuf,
    /// The time of day at which the run begins [default: that of the first interval]
    #[arg(long, value_name = "HH:MM", value_parser = time_of_day)]
    start: Option<f64>,
}

fn time_of_day(text: &str) -> Result<f64, &'static str> {
    counts::time_of_day(text).ok_or("give a time of day, such as 08:55")
}

pub fn run(args: Args) -> Result<()> {
    let mut scene = plans::read_scene(&args.scene)?;
    let name = args.counts.display();
    let text = files::read_table_text(&args.counts)?;
    let table = counts::read(&text, &scene, args.start).with_context(|| name.to_string())?;
    clashes::refuse(&[(&args.counts, "the counts")], [&*args.output])?;
    for note in &table.notes {
        output::warning(format_args!("{name}: {note}"));
    }
    scene.counts = table.counts;
    let meter = meter::show("Fitting: {pos}%", 100);
    let fit = fit(&scene, &|share| {
        meter.set_position(meter.position().max((100.0 * share) as u64));
        true
    });
    meter.finish_and_clear();
    let fit = fit.with_context(|| args.scene.display().to_string())?;
    files::write(&args.output, fit.scene.to_json())?;
    print(&Verdict {
        fit,
        start: table.start,
        notes: table.notes,
    })
}

fn print(verdict: &Verdict) -> Result<()> {
    let fit = &verdict.fit;
    let heading = ["Counter", "Interval", "Measured", "Simulated", ""].map(String::from);
    let counts = fit.scene.counts.iter().zip(&fit.simulated).zip(&fit.doubts);
    let rows = counts.map(|((count, simulated), doubt)| {
        [
            output::plain(&count.counter),
            verdict.interval([count.from, count.until]),
            count.count.to_string(),
            simulated.to_string(),
            doubt.map_or("", |_| "unexplained").into(),
        ]
    });
    let rows: Vec<[String; 5]> = [heading].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let [names, times] = [0, 1].map(|column| width(column).unwrap_or(0).min(60));
    let line = |[name, time, measured, simulated, mark]: &[String; 5]| {
        let line = format!("{name:names$}  {time:times$}  {measured:>8}  {simulated:>9}  {mark}");
        line.trim_end().to_owned()
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    lines.extend([String::new(), verdict.headline()]);
    lines.extend(verdict.remarks().map(|it| output::plain(&it)));
    let unexplained = verdict.unexplained();
    if !unexplained.is_empty() {
        lines.push("These counts cannot be explained:".into());
        lines.extend(
            unexplained
                .iter()
                .map(|it| format!("  {}", output::plain(it))),
        );
    }
    output::result(lines.join("\n"))
}
