//! The settings of each kind of element.

use crowdsketch_analysis::words;
use crowdsketch_navcore::scene::{Area, Behaviour, Element, Flow, Kind, Paint, Scene};
use egui::Ui;

use super::{orders, people, tags, when};
use crate::editor::document::{Selected, Whom};
use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key};
use crate::widgets::numbers::{Field, METRES, PERCENT, PLAIN, RATE, SECONDS, Scale};
use crate::widgets::quantity;

const STRENGTH: Scale = Scale {
    rungs: &[0., 0.25, 0.5, 1., 1.5, 2., 3., 5., 10.],
    presets: [0., 0.25, 0.5, 1., 2., 3., 5., 10.],
    limits: [0., 100.],
    ..PLAIN
};
const FACTOR: Scale = Scale {
    rungs: &[1.1, 1.25, 1.5, 2., 3., 4., 5., 10., 20., 50., 100.],
    presets: [1.25, 1.5, 2., 3., 4., 5., 10., 100.],
    limits: [1.01, 1000.],
    unit: " times",
    ..PLAIN
};
const LANE: Scale = Scale {
    limits: [0.1, 1000.],
    ..METRES
};

pub fn show(ui: &mut Ui, state: &mut EditorState, index: usize) {
    let now = state.element(index);
    let element = now
        .clone()
        .unwrap_or_else(|| state.scene().elements[index].clone());
    let word = element.kind.word();
    let is_live_trigger = state.trigger(index).is_some();
    let absent = if now.is_some() || is_live_trigger {
        ""
    } else {
        "  ·  not there now"
    };
    controls::note(
        ui,
        &format!(
            "{}  ·  {}{absent}",
            words::capitalised(word),
            facts(state, &element)
        ),
    );
    match &element.kind {
        Kind::Trigger(_) if is_live_trigger => orders::show(ui, state, Whom::Trigger(index)),
        Kind::Crowd(crowd) if now.is_some() => people::pattern(ui, state, index, crowd),
        _ => {}
    }
    let mut kind = element.kind.clone();
    edit(ui, state, &mut kind);
    if kind != element.kind {
        if now.is_some() {
            state.edit(move |scene, time| change(scene, index, kind.clone(), time));
        } else {
            // It does not exist at this time, so the change is to how it begins.
            state.rewrite(|scene| change(scene, index, kind, 0.0));
        }
    }
    when::show(ui, state, Selected::Element(index));
    tags::show(ui, state, index);
}

/// An entrance has batches or a steady flow, never both. Later changes of the sort that it has left go.
fn change(scene: &mut Scene, index: usize, kind: Kind, time: f64) {
    let has_batches =
        |kind: &Kind| matches!(kind, Kind::Entrance(entrance) if !entrance.arrivals.is_empty());
    let present = scene.elements_at(time);
    let before = present
        .iter()
        .find(|(other, _)| *other == index)
        .map_or(&scene.elements[index], |(_, now)| now);
    if has_batches(&before.kind) != has_batches(&kind) {
        let name = before.name.clone();
        scene.timeline.retain_mut(|entry| match &mut entry.set {
            Some(set)
                if Some(&entry.element) == name.as_ref() && entry.from.unwrap_or(0.0) >= time =>
            {
                set.retain(|field, _| !["count", "rate", "arrivals"].contains(&field.as_str()));
                !set.is_empty()
            }
            _ => true,
        });
    }
    scene.change(index, kind, time);
}

/// What can be read but not set: its size, and what it has counted.
fn facts(state: &EditorState, element: &Element) -> String {
    let summary = state.player.shown().map(|snapshot| &snapshot.summary);
    let tally = |counts: Option<&std::collections::BTreeMap<String, u64>>| {
        words::count(
            counts
                .zip(element.name.as_ref())
                .and_then(|(counts, name)| counts.get(name))
                .copied()
                .unwrap_or(0),
        )
    };
    let size = words::size(&element.kind);
    match &element.kind {
        Kind::Exit(_) => format!(
            "{size}  ·  {} out",
            tally(summary.map(|summary| &summary.exits))
        ),
        Kind::Counter(_) => format!(
            "{size}  ·  {} counted",
            tally(summary.map(|summary| &summary.counters))
        ),
        Kind::Crowd(crowd) if !crowd.positions.is_empty() => {
            words::people(crowd.positions.len() as u64)
        }
        Kind::Crowd(crowd) if !crowd.example.is_empty() => {
            format!(
                "{size}  ·  {} in it",
                words::count(people::inside(state, crowd))
            )
        }
        Kind::Stairs(stairs) => format!("{size} wide, up to {}", stairs.top.level),
        _ => size,
    }
}

fn edit(ui: &mut Ui, state: &EditorState, kind: &mut Kind) {
    match kind {
        Kind::Obstacle(obstacle) => Field::new("Height", &METRES)
            .or("Not given")
            .edit_optional(ui, &mut obstacle.height),
        Kind::Barrier(barrier) => Field::new("Thickness", &METRES).edit(ui, &mut barrier.width),
        Kind::Entrance(entrance) => people::entrance(ui, state, entrance),
        Kind::Crowd(crowd) => people::crowd(ui, state, crowd),
        Kind::Gate(gate) => {
            let remark = if gate.rate == 0.0 { ": shut" } else { "" };
            Field::new("Lets through", &RATE)
                .remark(remark)
                .edit(ui, &mut gate.rate);
        }
        Kind::Flow(flow) => edit_flow(ui, flow),
        Kind::Area(area) => edit_area(ui, area),
        Kind::Paint(paint) => edit_paint(ui, paint),
        Kind::Stairs(stairs) => super::levels::edit_stairs(ui, stairs),
        _ => {}
    }
}

fn edit_flow(ui: &mut Ui, flow: &mut Flow) {
    Field::new("Strength", &STRENGTH).edit(ui, &mut flow.strength);
    Field::new("Width", &LANE).edit(ui, &mut flow.width);
    let row = controls::row(ui);
    if Key::labelled(Icon::Reverse, "Reverse").show(ui, row) {
        flow.line.reverse();
    }
}

fn edit_area(ui: &mut Ui, area: &mut Area) {
    quantity::edit(ui, "Stay", "None", &SECONDS, &mut area.stay);
    controls::heading(ui, "Meanwhile they");
    if let Some(chosen) = controls::choice(
        ui,
        &["Wait", "Wander"],
        usize::from(area.behaviour == Behaviour::Wander),
    ) {
        area.behaviour = [Behaviour::Wait, Behaviour::Wander][chosen];
    }
    controls::heading(ui, "Of those with no storyboard");
    Field::new("Call here", &PERCENT).edit(ui, &mut area.visit);
}

/// The file has one `cost`, under 1 or over. People think of a direction and a strength.
fn edit_paint(ui: &mut Ui, paint: &mut Paint) {
    let attracts = paint.cost < 1.0;
    let factor = paint.cost.max(paint.cost.recip());
    let mut new_factor = factor;
    let turned = controls::choice(ui, &["Attracts", "Repels"], usize::from(!attracts)).is_some();
    Field::new(
        if attracts {
            "Feels shorter by"
        } else {
            "Feels longer by"
        },
        &FACTOR,
    )
    .edit(ui, &mut new_factor);
    if turned || new_factor != factor {
        let factor = FACTOR.allow(new_factor);
        paint.cost = if attracts != turned {
            factor.recip()
        } else {
            factor
        };
    }
}
