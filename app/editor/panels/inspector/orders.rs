//! A group's or a trigger's orders as a list, and the settings of one of them.

use crowdsketch_analysis::words;
use crowdsketch_navcore::scene::Action;
use egui::Ui;

use super::storyboard::pick_exit;
use crate::editor::document::{Selected, Whom};
use crate::editor::state::EditorState;
use crate::editor::{actions, picture};
use crate::elements;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::numbers::{Field, METRES, SECONDS};

pub fn show(ui: &mut Ui, state: &mut EditorState, whom: Whom) {
    let orders = actions::orders_of(state, whom).into_owned();
    let group = state
        .playback
        .player
        .shown()
        .and_then(|snapshot| snapshot.groups.get(whom.group()?));
    let (done, current) = group.map_or((0, None), |group| (group.done, group.order));
    let chosen = state
        .selection
        .groups
        .iter()
        .find(|chosen| Some(chosen.group) == whom.group());
    let members = chosen
        .map(|chosen| chosen.people.len())
        .or(group.map(|group| group.members.len()));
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
            .icon_colour(picture::colour_of(state, whom));
        let key = match current {
            Some(current) if current == index => key.trailing(Icon::PLAY),
            _ if index < done => key.trailing(Icon::CHECK),
            _ => key,
        };
        let row = controls::row(ui);
        if key
            .tone(if state.selection.focus == focus {
                Tone::Chosen
            } else {
                Tone::Plain
            })
            .show(ui, row)
        {
            state.selection.focus = focus;
        }
    }
}

pub fn show_order(ui: &mut Ui, state: &mut EditorState, whom: Whom, index: usize) {
    show(ui, state, whom);
    // The clock may have passed a change to a trigger's orders.
    let Some(before) = actions::orders_of(state, whom).get(index).cloned() else {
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
        Action::Evacuate { exit } => pick_exit(ui, state, "The quickest exit", exit),
        _ => {}
    }
    if index > 0 && (whom.group().is_some() || order.now) {
        controls::toggle(ui, "Drop earlier orders", &mut order.now);
    }
    if order.action != before.action {
        state.follow_up(move |state| {
            let order = actions::redirect_order(state, whom, index, order.action);
            state.selection.focus = Some(Selected::Order { whom, order });
        });
    } else if order != before {
        state.follow_up(move |state| actions::replace_order(state, whom, index, order));
    }
}

fn describe(action: &Action) -> (Icon, String) {
    match action {
        Action::Follow { line } => (
            Icon::PATH,
            format!(
                "Walk {}",
                words::length(crowdsketch_navcore::geometry::polyline::length(line).round())
            ),
        ),
        Action::Wait {
            seconds: Some(seconds),
            ..
        } => (Icon::CLOCK, format!("Wait {}", words::duration(*seconds))),
        Action::Wait { seconds: None, .. } => (Icon::CLOCK, "Wait for an order".into()),
        Action::Evacuate { exit: Some(exit) } => (elements::exit::ICON, format!("Run to {exit}")),
        _ => (elements::exit::ICON, "Run to an exit".into()),
    }
}
