//! The settings of entrances and crowds: how many come, when, how fast, and where they go.

use std::collections::{BTreeMap, BTreeSet};

use crowdsketch_analysis::words;
use crowdsketch_navcore::Pattern;
use crowdsketch_navcore::scene::{Arrival, Crowd, Entrance, Kind};
use egui::Ui;

use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::numbers::{Field, PEOPLE, PLAIN, RATE, SECONDS, SPEED};
use crate::widgets::quantity;

/// Seconds from one batch to the next that is added, until two of them set the interval.
const HEADWAY: f64 = 120.0;

pub fn entrance(ui: &mut Ui, state: &EditorState, entrance: &mut Entrance) {
    match controls::choice(
        ui,
        &["Steadily", "In batches"],
        usize::from(!entrance.arrivals.is_empty()),
    ) {
        Some(0) => make_steady(entrance),
        Some(_) => make_batch(entrance, state.time()),
        None => {}
    }
    if entrance.arrivals.is_empty() {
        steady(ui, entrance);
    } else {
        batches(ui, &mut entrance.arrivals);
    }
    exits(ui, state, &mut entrance.exits);
    ui.add_space(controls::GAP);
    quantity::edit(ui, "Walking speed", "Usual", &SPEED, &mut entrance.speed);
}

pub fn crowd(ui: &mut Ui, state: &EditorState, crowd: &mut Crowd) {
    if crowd.count.is_some() {
        Field::new("People", &PEOPLE).edit_count(ui, &mut crowd.count);
    }
    quantity::edit(ui, "Set off after", "At once", &SECONDS, &mut crowd.delay);
    exits(ui, state, &mut crowd.exits);
    ui.add_space(controls::GAP);
    quantity::edit(ui, "Walking speed", "Usual", &SPEED, &mut crowd.speed);
}

/// How many are in a crowd's outline in the picture on show.
pub fn inside(state: &EditorState, crowd: &Crowd) -> u64 {
    let snapshot = state.player.shown();
    snapshot.map_or(0, |it| {
        it.inside(&crowd.outline, state.level()).len() as u64
    })
}

/// What a crowd's example is read as, and the ways back from it.
pub fn pattern(ui: &mut Ui, state: &mut EditorState, index: usize, crowd: &Crowd) {
    let Some(pattern) = Pattern::of(&crowd.example) else {
        return;
    };
    controls::note(ui, &words::pattern(pattern));
    let mut key = |icon, text| {
        let row = controls::row(ui);
        Key::labelled(icon, text).tone(Tone::Plain).show(ui, row)
    };
    let mut changed = crowd.clone();
    if !crowd.holes.is_empty() && key(Icon::Undo, "Fill the gaps again") {
        changed.holes.clear();
    }
    if key(Icon::Close, "Drop the example") {
        state.recast(index, Kind::Crowd(crowd.clone()));
        state.player.crowd();
        changed.example.clear();
        changed.count = Some(inside(state, crowd));
    }
    if changed != *crowd {
        state.recast(index, Kind::Crowd(changed));
    }
}

/// An entrance needs a count or a rate, so taking away the last of them brings back the other.
fn steady(ui: &mut Ui, entrance: &mut Entrance) {
    Field::new("People", &PEOPLE)
        .or("No end")
        .edit_count(ui, &mut entrance.count);
    if entrance.count.is_none() {
        entrance.rate.get_or_insert(RATE.usual);
    }
    Field::new("Rate", &RATE)
        .or("All at once")
        .edit_optional(ui, &mut entrance.rate);
    if entrance.rate.is_none() {
        entrance.count.get_or_insert(PEOPLE.usual as u64);
    }
}

/// The same people over the same time, as one batch.
fn make_batch(entrance: &mut Entrance, time: f64) {
    let mut batch = Arrival::default();
    batch.at = time.ceil();
    batch.count = entrance.count.take().unwrap_or(PEOPLE.usual as u64);
    batch.over = entrance
        .rate
        .take()
        .filter(|rate| *rate > 0.0)
        .map_or(0.0, |rate| {
            SECONDS.allow((batch.count as f64 / rate).round())
        });
    entrance.arrivals = vec![batch];
}

/// The same people, at the pace at which the batches came.
fn make_steady(entrance: &mut Entrance) {
    let (count, over) = entrance.arrivals.drain(..).fold((0, 0.0), |sum, batch| {
        (sum.0 + batch.count, sum.1 + batch.over)
    });
    entrance.count = Some(count);
    entrance.rate =
        (over > 0.0).then(|| RATE.allow((count as f64 / over * 1000.0).round() / 1000.0));
}

fn batches(ui: &mut Ui, batches: &mut Vec<Arrival>) {
    let (several, mut removed) = (batches.len() > 1, None);
    for (index, batch) in batches.iter_mut().enumerate() {
        ui.push_id(index, |ui| {
            if several && controls::removable_heading(ui, &format!("Batch {}", index + 1)) {
                removed = Some(index);
            }
            let mut count = Some(batch.count);
            Field::new("People", &PEOPLE).edit_count(ui, &mut count);
            batch.count = count.unwrap_or_default();
            Field::new("Arrive at", &SECONDS).edit(ui, &mut batch.at);
            Field::new("Spread over", &SECONDS).edit(ui, &mut batch.over);
        });
    }
    if let Some(index) = removed {
        batches.remove(index);
    }
    let row = controls::row(ui);
    if Key::labelled(Icon::Plus, "Another batch")
        .tone(Tone::Plain)
        .show(ui, row)
        && let Some(mut next) = batches.last().cloned()
    {
        next.at += match batches[..] {
            [.., ref before, ref last] if last.at > before.at => last.at - before.at,
            _ => HEADWAY.max(next.over),
        };
        batches.push(next);
    }
}

fn exits(ui: &mut Ui, state: &EditorState, weights: &mut BTreeMap<String, f64>) {
    let mut names: BTreeSet<String> = state
        .names_of(|kind| matches!(kind, Kind::Exit(_)))
        .into_iter()
        .collect();
    names.extend(weights.keys().cloned());
    if names.len() < 2 && weights.is_empty() {
        return;
    }
    controls::heading(ui, "Exits");
    match controls::choice(ui, &["Quickest", "Split"], usize::from(!weights.is_empty())) {
        Some(0) => weights.clear(),
        Some(_) => weights.extend(names.iter().map(|name| (name.clone(), 1.0))),
        None => {}
    }
    let total: f64 = weights.values().sum();
    for name in names.into_iter().filter(|_| total > 0.0) {
        let before = weights.get(&name).copied().unwrap_or(0.0);
        let mut weight = before;
        let remark = format!("  ·  {}%", words::number((100.0 * before / total).round()));
        ui.push_id("exit", |ui| {
            Field::new(&name, &PLAIN)
                .remark(&remark)
                .edit(ui, &mut weight)
        });
        if weight != before {
            weights.insert(name, weight);
        }
    }
    // With every exit at nothing, people must still go somewhere.
    if weights.values().all(|weight| *weight == 0.0) {
        weights.clear();
    }
}
