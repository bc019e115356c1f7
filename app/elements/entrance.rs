//! An entrance: how many come, when, how fast, and where they go.

use crowdsketch_navcore::scene::{Arrival, Entrance, Kind};
use egui::{Color32, Ui};

use super::exit_split::exits;
use super::shapes::{draw_door, raise_door};
use super::{
    Drawn, DrawnAs, ElementKind, Form, LAST_LABEL, Look, SceneAt, Storey, ToolGroup, Traits,
};
use crate::graphics::{Drawing, Icon, Mesh, Palette};
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::numbers::{Field, PEOPLE, RATE, SECONDS, SPEED};
use crate::widgets::quantity;

pub const ICON: Icon = Icon::new("M14 4h6v16h-6M3.5 12h11M10.5 8l4 4-4 4");

impl ElementKind for Entrance {
    fn traits(&self) -> Traits {
        Traits {
            group: ToolGroup::Place,
            drawn_as: DrawnAs::LineOrLoop,
            label_rank: Some(LAST_LABEL),
            tags: &["way in", "platform", "staff"],
            ..Traits::new(ICON, "Draw a line along a wall, where people come in.")
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        palette.entrance
    }

    fn set_form(&mut self, form: Form) {
        (self.line, self.outline) = (form.line, form.outline);
    }

    fn inspect(&mut self, ui: &mut Ui, scene: SceneAt) {
        match controls::choice(
            ui,
            &["Steadily", "In batches"],
            usize::from(!self.arrivals.is_empty()),
        ) {
            Some(0) => make_steady(self),
            Some(_) => make_batch(self, scene.time),
            None => {}
        }
        if self.arrivals.is_empty() {
            steady(ui, self);
        } else {
            batches(ui, &mut self.arrivals);
        }
        exits(ui, scene, &mut self.exits);
        ui.add_space(controls::GAP);
        quantity::edit(ui, "Walking speed", "Usual", &SPEED, &mut self.speed);
    }

    fn draw(&self, drawing: &mut Drawing, look: &Look) {
        draw_door(drawing, look);
    }

    fn raise(&self, mesh: &mut Mesh, look: &Look, storey: &Storey) {
        raise_door(mesh, look, storey);
    }

    /// It is like the entrance before it, since a scenario's entrances are mostly alike.
    fn fill_in(&mut self, drawn: &Drawn) {
        (self.count, self.rate) = (Some(200), Some(2.0));
        for (_, element) in drawn.scene.elements().iter() {
            if let Kind::Entrance(other) = &element.kind
                && other.count.is_some()
            {
                self.clone_from(other);
            }
        }
    }
}

/// Seconds from one batch to the next that is added, until two of them set the interval.
const BATCH_INTERVAL: f64 = 120.0;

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
    if Key::labelled(Icon::PLUS, "Another batch")
        .tone(Tone::Plain)
        .show(ui, row)
        && let Some(mut next) = batches.last().cloned()
    {
        next.at += match batches[..] {
            [.., ref before, ref last] if last.at > before.at => last.at - before.at,
            _ => BATCH_INTERVAL.max(next.over),
        };
        batches.push(next);
    }
}
