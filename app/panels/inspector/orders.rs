//! A group's or a trigger's orders as a list, and the settings of one of them.

use crowdsketch_navcore::scene::Action;
use egui::Ui;

use super::storyboard::pick_exit;
use crate::document::{Selected, Whom};
use crate::panels::controls::{self, Key, Tone};
use crate::panels::numbers::{Field, METRES, SECONDS};
use crate::stage::Stage;
use crate::view::{Icon, words};

pub fn show(ui: &mut Ui, stage: &mut Stage, whom: Whom) {
    let orders = stage.orders(whom).into_owned();
    let state = stage
        .player
        .shown()
        .and_then(|snapshot| snapshot.groups.get(whom.group()?));
    let (done, current) = state.map_or((0, None), |state| (state.done, state.order));
    let chosen = stage
        .selection
        .groups
        .iter()
        .find(|chosen| Some(chosen.group) == whom.group());
    let members = chosen
        .map(|chosen| chosen.people.len())
        .or(state.map(|state| state.members.len()));
    match whom {
        Whom::Group(_) => controls::note(ui, &words::people(members.unwrap_or(0) as u64)),
        Whom::Trigger(_) => controls::heading(ui, "Orders for whoever enters it"),
    }
    if orders.is_empty() {
        controls::note(ui, "Draw a path, a clock or an arrow for them.");
        ui.add_space(controls::GAP);
    }
    for (index, order) in orders.iter().enumerate() {
        let (icon, text) = describe(&order.action);
        let focus = Some(Selected::Order { whom, order: index });
        let name = format!("Order {}: {text}", index + 1);
        let key = Key::labelled(icon, &text)
            .named(&name)
            .icon_colour(stage.colour_of(whom));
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

pub fn show_order(ui: &mut Ui, stage: &mut Stage, whom: Whom, index: usize) {
    show(ui, stage, whom);
    // The clock may have passed a change to a trigger's orders.
    let Some(before) = stage.orders(whom).get(index).cloned() else {
        return;
    };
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
        Action::Evacuate { exit } => pick_exit(ui, stage, "The quickest exit", exit),
        _ => {}
    }
    if index > 0 && (whom.group().is_some() || order.now) {
        controls::toggle(ui, "Drop earlier orders", &mut order.now);
    }
    if order.action != before.action {
        let order = stage.redirect_order(whom, index, order.action);
        stage.selection.focus = Some(Selected::Order { whom, order });
    } else if order != before {
        stage.replace_order(whom, index, order);
    }
}

fn describe(action: &Action) -> (Icon, String) {
    match action {
        Action::Follow { line } => (
            Icon::Path,
            format!(
                "Walk {}",
                words::length(crate::polyline::length(line).round())
            ),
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
