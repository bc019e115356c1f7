//! The live measures: what the canvas shows of them, and their charts.

use egui::Ui;

use crate::counts::missed;
use crate::measure::Topic;
use crate::panels::chart::{self, Run};
use crate::panels::controls::{self, Key, Tone};
use crate::panels::counts::{self, Pair};
use crate::panels::request::{Product, Request};
use crate::stage::Stage;
use crate::view::{Icon, words};

const TOPICS: [Topic; 6] = [
    Topic::Inside,
    Topic::Density,
    Topic::Exit,
    Topic::Counter,
    Topic::Gate,
    Topic::Queueing,
];

/// The rows that `switches` takes.
pub const ROWS: f32 = 3.0;

/// They stay put while the charts scroll, because how far those reach depends on a background job.
pub fn switches(ui: &mut Ui, stage: &mut Stage, requests: &mut Vec<Request>) {
    let layers = [
        ("Density map", &mut stage.looks.density),
        ("Trails", &mut stage.looks.trails),
    ];
    for ((name, is_on), cell) in layers
        .into_iter()
        .zip(controls::cells(controls::row(ui), 2))
    {
        *is_on ^= Key::text(name)
            .tone(if *is_on { Tone::Chosen } else { Tone::Tinted })
            .show(ui, cell);
    }
    let text = stage
        .player
        .findings()
        .worst
        .map_or("Nobody has come yet".into(), |worst| {
            format!(
                "Worst: {} at {}",
                words::density(worst.per_m2),
                words::clock(worst.t)
            )
        });
    let (worst, save) = controls::with_square(controls::row(ui));
    if Key::text(&text)
        .size(13.0)
        .named("Go to the worst density")
        .show(ui, worst)
    {
        go_to_the_worst(stage);
    }
    if Key::icon(Icon::Save, "Save the numbers…").show(ui, save) {
        requests.push(Request::Make(Product::Numbers));
    }
    let row = controls::row(ui);
    if Key::labelled(Icon::Counter, "Fit to real counts…").show(ui, row) {
        requests.push(Request::Fit);
    }
}

pub fn charts(ui: &mut Ui, stage: &Stage) {
    let palette = stage.looks.theme.palette();
    let runs = stage.curves().zip([palette.accent, palette.rival]);
    let runs: Vec<_> = runs
        .map(|((name, curves), colour)| Run {
            name,
            colour,
            curves,
        })
        .collect();
    against_counts(ui, stage);
    for topic in TOPICS {
        chart::show(ui, topic, &runs, stage.time());
    }
}

fn against_counts(ui: &mut Ui, stage: &Stage) {
    let (measured, counted) = (&stage.scene().counts, &stage.player.findings().counted);
    if measured.is_empty() {
        return;
    }
    let pairs = measured.iter().enumerate().map(|(index, measured)| Pair {
        measured,
        simulated: counted.get(index).copied().flatten(),
        is_unexplained: false,
    });
    let pairs: Vec<Pair> = pairs.collect();
    let reached = || {
        pairs
            .iter()
            .filter_map(|it| Some([it.measured.count, it.simulated?]))
    };
    match reached().next() {
        Some(_) => controls::heading(ui, &missed(reached())),
        None => controls::heading(ui, "Play to compare the run with the measured counts."),
    }
    counts::charts(ui, &pairs, 1, &words::clock);
}

fn go_to_the_worst(stage: &mut Stage) {
    // Waiting for the simulation makes a replay go to the same moment.
    stage.player.crowd();
    if let Some(worst) = stage.player.findings().worst {
        stage.player.playing = false;
        stage.seek(worst.t);
        stage.show_level(worst.level);
        stage.camera.centre = worst.at;
        stage.looks.density = true;
    }
}
