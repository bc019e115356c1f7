//! A group's orders as a list, and the settings of one of them.

use crowdsketch_navcore::scene::Action;
use egui::Ui;

use super::storyboard::pick_exit;
use crate::document::Selected;
use crate::panels::controls::{self, Key, Tone};
use crate::panels::numbers::{Field, METRES, SECONDS};
use crate::stage::Stage;
use crate::view::{Icon, words};

pub fn show(ui: &mut Ui, stage: &mut Stage, group: usize) {
    let scene = stage.scene().clone();
    let orders = &scene.groups[group].orders;
    let state = stage
        .player
        .shown()
        .and_then(|snapshot| snapshot.groups.get(group));
    let (done, current) = state.map_or((0, None), |state| (state.done, state.order));
    let chosen = stage
        .selection
        .groups
        .iter()
        .find(|chosen| chosen.group == group);
    let members = chosen
        .map(|chosen| chosen.people.len())
        .or(state.map(|state| state.members.len()));
    controls::note(ui, &words::people(members.unwrap_or(0) as u64));
    if orders.is_empty() {
        controls::note(ui, "Draw a path, a clock or an arrow for them.");
        ui.add_space(controls::GAP);
    }
    for (index, order) in orders.iter().enumerate() {
        let (icon, text) = describe(&order.action);
        let focus = Some(Selected::Order {
            group,
            order: index,
        });
        let name = format!("Order {}: {text}", index + 1);
        let key = Key::labelled(icon, &text)
            .named(&name)
            .icon_colour(stage.looks.theme.group(group));
        let key = match current {
            Some(current) if current == index => key.trailing(Icon::Play),
            _ if index < done => key.trailing(Icon::Check),
            _ => key,
        };
        let row = controls::row(ui);
        if key
            .tone(if stage.selection.focus == focus {
                Tone::Chosen
            } else {
                Tone::Plain
            })
            .show(ui, row)
        {
            stage.selection.focus = focus;
        }
    }
}

pub fn show_order(ui: &mut Ui, stage: &mut Stage, group: usize, index: usize) {
    show(ui, stage, group);
    let before = stage.scene().groups[group].orders[index].clone();
    let mut order = before.clone();
    match &mut order.action {
        Action::Wait {
            radius, seconds, ..
        } => {
            Field::new("Wait for", &SECONDS)
                .or("Another order")
                .edit_optional(ui, seconds);
            Field::new("Radius", &METRES).edit(ui, radius);
        }
        Action::Evacuate { exit } => pick_exit(ui, stage, "The nearest exit", exit),
        _ => {}
    }
    if index > 0 {
        controls::toggle(ui, "Drop earlier orders", &mut order.now);
    }
    if order.action != before.action {
        let order = stage.redirect_order(group, index, order.action);
        stage.selection.focus = Some(Selected::Order { group, order });
    } else if order != before {
        stage.replace_order(group, index, order);
    }
}

fn describe(action: &Action) -> (Icon, String) {
    match action {
        Action::Follow { line } => (
            Icon::Path,
            format!("Walk {}", words::length(crate::view::length(line).round())),
        ),
        Action::Wait {
            seconds: Some(seconds),
            ..
        } => (Icon::Clock, format!("Wait {}", words::duration(*seconds))),
        Action::Wait { seconds: None, .. } => (Icon::Clock, "Wait for an order".into()),
        Action::Evacuate { exit: Some(exit) } => (Icon::Exit, format!("Run to {exit}")),
        _ => (Icon::Exit, "Run to an exit".into()),
    }
}
