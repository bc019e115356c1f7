//! Measured against simulated: a chart for each counter, and the sheet that a fit ends with.

use std::collections::BTreeMap;

use crowdsketch_analysis::counts::Verdict;
use crowdsketch_analysis::words;
use crowdsketch_navcore::scene::Count;
use egui::{
    Align, Align2, Color32, Context, Id, Layout, Modal, Rect, RichText, Role, Sense, Ui,
    WidgetInfo, pos2, vec2,
};

use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::controls;
use crate::widgets::place::{self, Screen};

const CHART: f32 = 48.0;
/// Pixels that a column of the sheet's charts takes, and that an interval needs for its figures.
const COLUMN: f32 = 290.0;
const FIGURES: f32 = 36.0;
/// Pixels between two charts side by side.
const GUTTER: f32 = 20.0;
/// The most counters with a chart. Those that are missed by most are shown.
const MOST_CHARTS: usize = 24;

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub measured: &'a Count,
    /// None until the run has reached the end of the interval.
    pub simulated: Option<u64>,
    pub is_unexplained: bool,
}

impl Pair<'_> {
    fn miss(&self) -> u64 {
        (self.simulated).map_or(0, |simulated| simulated.abs_diff(self.measured.count))
    }
}

/// The key, and the charts in so many columns. `time` writes a time of the run.
pub fn charts(ui: &mut Ui, pairs: &[Pair], columns: usize, time: &dyn Fn(f64) -> String) {
    let mut counters: BTreeMap<&str, Vec<Pair>> = BTreeMap::new();
    for pair in pairs {
        counters
            .entry(&pair.measured.counter)
            .or_default()
            .push(*pair);
    }
    let mut counters: Vec<_> = counters.into_iter().collect();
    let left_out = counters.len().saturating_sub(MOST_CHARTS);
    if left_out > 0 {
        counters.sort_by_key(|(_, pairs)| u64::MAX - pairs.iter().map(Pair::miss).sum::<u64>());
        counters.truncate(MOST_CHARTS);
    }
    let end = pairs.iter().map(|it| it.measured.until).fold(1.0, f64::max);
    let start = pairs.iter().map(|it| it.measured.from).fold(end, f64::min);
    key(ui, pairs.iter().any(|it| it.is_unexplained));
    for counters in counters.chunks(columns) {
        let row = ui
            .allocate_space(vec2(ui.available_width(), CHART + 62.0))
            .1;
        for ((name, pairs), cell) in counters.iter().zip(controls::cells(
            row.with_max_x(row.right() + GUTTER),
            columns,
        )) {
            chart(
                ui,
                cell.with_max_x(cell.right() - GUTTER)
                    .shrink2(vec2(6.0, 5.0)),
                name,
                pairs,
                [start, end],
                time,
            );
        }
    }
    if left_out > 0 {
        controls::note(ui, &format!("{left_out} more counters are missed by less."));
    }
}

/// The colours of a measured count, a simulated one, and a measured one that cannot be explained.
fn colours(ui: &Ui) -> [Color32; 3] {
    let palette = Theme::of(ui).palette();
    [
        palette.weak_text.gamma_multiply(0.55),
        palette.accent,
        palette.danger,
    ]
}

fn key(ui: &mut Ui, has_unexplained: bool) {
    let row = ui.allocate_space(vec2(ui.available_width(), 18.0)).1;
    let (mut at, text) = (
        row.left_center() + vec2(6.0, 0.0),
        ui.visuals().text_color(),
    );
    let entries = ["Measured", "Simulated", "Unexplained"]
        .into_iter()
        .zip(colours(ui));
    for (name, colour) in entries.take(2 + usize::from(has_unexplained)) {
        let swatch = Rect::from_center_size(at + vec2(5.0, 0.0), vec2(10.0, 10.0));
        ui.painter().rect_filled(swatch, 2.0, colour);
        let name = controls::write(
            ui,
            at + vec2(15.0, 0.0),
            Align2::LEFT_CENTER,
            name,
            12.5,
            text,
            90.0,
        );
        at.x = name.right() + 14.0;
    }
}

fn chart(
    ui: &Ui,
    rect: Rect,
    name: &str,
    pairs: &[Pair],
    [start, end]: [f64; 2],
    time: &dyn Fn(f64) -> String,
) {
    let (palette, [grey, accent, danger]) = (Theme::of(ui).palette(), colours(ui));
    let write = |at, align, text: &str, size, colour, width| {
        controls::write(ui, at, align, text, size, colour, width)
    };
    let reached = || pairs.iter().filter(|it| it.simulated.is_some());
    let sum = words::count(reached().map(|it| it.measured.count).sum());
    let miss = words::count(reached().map(Pair::miss).sum());
    let missed = format!("off by {miss} of {sum}");
    let response = ui.interact(rect, ui.scope_id().with(("counts", name)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name}: {missed}")));
    let mut room = rect.width();
    if reached().next().is_some() {
        room -= 8.0
            + write(
                rect.right_top(),
                Align2::RIGHT_TOP,
                &missed,
                12.5,
                palette.weak_text,
                0.6 * room,
            )
            .width();
    }
    write(
        rect.left_top(),
        Align2::LEFT_TOP,
        name,
        12.5,
        palette.text,
        room,
    );

    let floor = rect.bottom() - 17.0;
    let most = pairs
        .iter()
        .map(|it| it.measured.count.max(it.simulated.unwrap_or(0)))
        .max();
    let x = |time: f64| rect.left() + rect.width() * ((time - start) / (end - start)) as f32;
    let height = |people: u64| CHART * people as f32 / most.unwrap_or(0).max(1) as f32;
    ui.painter()
        .hline(rect.x_range(), floor + 0.5, (1.0, palette.outline));
    for pair in pairs {
        let (from, until) = (x(pair.measured.from), x(pair.measured.until));
        let (middle, width) = (from.midpoint(until), (0.42 * (until - from)).min(24.0));
        let measured = if pair.is_unexplained { danger } else { grey };
        let bars = [
            (Some(pair.measured.count), measured, -1.04 * width),
            (pair.simulated, accent, 0.04 * width),
        ];
        for (people, colour, offset) in bars {
            let Some(people) = people else { continue };
            let corner = pos2(middle + offset, floor - height(people));
            let bar = Rect::from_min_size(corner, vec2(width, height(people)));
            ui.painter().rect_filled(bar, 1.0, colour);
            let figure = people.to_string();
            if until - from >= FIGURES.max(14.0 * figure.len() as f32) {
                let colour = if colour == grey {
                    palette.weak_text
                } else {
                    colour
                };
                write(
                    bar.center_top(),
                    Align2::CENTER_BOTTOM,
                    &figure,
                    10.0,
                    colour,
                    until - from,
                );
            }
        }
    }
    for (moment, align) in [(start, Align2::LEFT_TOP), (end, Align2::RIGHT_TOP)] {
        write(
            pos2(x(moment), floor + 3.0),
            align,
            &time(moment),
            11.0,
            palette.weak_text,
            80.0,
        );
    }
}

/// Says whether it is to stay open.
pub fn show_verdict(context: &Context, theme: Theme, verdict: &Verdict) -> bool {
    const TITLE: &str = "Fitted to the counts";
    let (id, window) = (Id::unique(TITLE), context.content_rect().size());
    let area = Modal::default_area(id)
        .fade_in(false)
        .accessible_name(TITLE);
    let modal = Modal::new(id)
        .area(area)
        .frame(theme.panel_frame().inner_margin(22));
    let shown = modal.show(context, |ui| {
        let columns = (((window.x - 120.0) / COLUMN) as usize).clamp(1, 3);
        let room = place::within_margins(context).size() - egui::Vec2::splat(46.0);
        let screen = Screen::of(context);
        ui.set_width(if screen == Screen::Narrow {
            room.x
        } else {
            COLUMN * columns as f32
        });
        ui.set_max_height(room.y);
        let top = ui.cursor().top();
        inset(ui, RichText::new(TITLE).heading());
        inset(ui, verdict.headline().into());
        let height = match screen {
            Screen::Large => window.y - 240.0,
            _ => room.y - (ui.cursor().top() - top) - TARGET - 6.0,
        };
        ui.scope(|ui| controls::scrolling(ui, height, |ui| metrics(ui, verdict, columns)));
        let size = vec2(ui.available_width(), TARGET);
        let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            button::worded(ui, Icon::CHECK, "Done", None, Tone::Primary).clicked()
        });
        row.inner
    });
    !shown.inner && !shown.should_close()
}

fn metrics(ui: &mut Ui, verdict: &Verdict, columns: usize) {
    let unexplained = verdict.unexplained();
    if !unexplained.is_empty() {
        ui.add_space(8.0);
        let heading = RichText::new("These counts cannot be explained");
        inset(ui, heading.color(Theme::of(ui).palette().danger));
    }
    for sentence in unexplained {
        inset(ui, RichText::new(sentence).size(13.0));
    }
    ui.add_space(8.0);
    let fit = &verdict.fit;
    let counts = fit.scene.counts.iter().zip(&fit.simulated).zip(&fit.doubts);
    let pairs = counts.map(|((measured, &simulated), doubt)| Pair {
        measured,
        simulated: Some(simulated),
        is_unexplained: doubt.is_some(),
    });
    charts(ui, &pairs.collect::<Vec<_>>(), columns, &|time| {
        verdict.time(time)
    });
    verdict
        .remarks()
        .for_each(|remark| controls::note(ui, &remark));
    for note in &verdict.notes {
        controls::note(ui, &format!("In the table, {note}"));
    }
}

/// In line with the charts and the notes.
fn inset(ui: &mut Ui, text: RichText) {
    let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(6, 0));
    frame.show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
}
