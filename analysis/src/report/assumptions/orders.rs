//! The orders of groups and triggers, and how people carry them out.

use crowdsketch_navcore::geometry::polyline;
use crowdsketch_navcore::scene::{Action, Group, Kind, Order, Point, Scene};

use super::phrases::{described, named, on_level, unless_reached};
use crate::report::variant::Variant;
use crate::report::wording::fixed;
use crate::words::{self, duration};

pub fn given(variant: &Variant) -> Vec<String> {
    let scene = variant.scene;
    let group = |(index, group): (usize, &Group)| {
        format!(
            "{}{}, {} circled at {}{}: {}",
            group_title(scene, index),
            on_level(scene, group.level.as_deref()),
            members(variant, index),
            duration(group.at),
            unless_reached(variant, group.at),
            in_turn(variant, &group.orders, group.at)
        )
    };
    let groups = scene.groups.iter().enumerate();
    let groups = groups.filter(|(_, it)| !it.orders.is_empty()).map(group);
    let triggers = described(scene, |element| match &element.kind {
        Kind::Trigger(it) if !it.orders.is_empty() => {
            let orders = in_turn(variant, &it.orders, 0.0);
            Some(vec![Some(format!(
                "whoever is in it or enters it is to {orders}"
            ))])
        }
        _ => None,
    });
    groups.chain(triggers).collect()
}

/// What orders did to people, under the model that ran. Empty if the scene has none.
pub fn rules(variant: &Variant) -> String {
    let scene = variant.scene;
    let triggers = scene.elements.iter().filter_map(|it| match &it.kind {
        Kind::Trigger(trigger) => Some(&trigger.orders),
        _ => None,
    });
    let groups = scene.groups.iter().map(|group| &group.orders);
    let mut orders: Vec<Order> = groups.chain(triggers).flatten().cloned().collect();
    let changes = scene
        .timeline
        .iter()
        .filter_map(|it| it.set.as_ref()?.get("orders"));
    orders.extend(
        changes
            .flat_map(|it| serde_json::from_value::<Vec<Order>>(it.clone()))
            .flatten(),
    );
    let evacuates = |order: &Order| matches!(order.action, Action::Evacuate { .. });
    let evacuation = match variant.setup.is_first_revision() {
        _ if !orders.iter().any(evacuates) => "",
        true => {
            " People who evacuate run at twice their walking speed, and may pass doors faster than the guidelines allow."
        }
        false => {
            " People who evacuate run where there is room, and keep the same limits at doors and stairs as when they walk."
        }
    };
    match orders.is_empty() {
        true => String::new(),
        false => format!(
            "An order overrides a person's delay, stops and exit while it lasts.{evacuation}"
        ),
    }
}

pub fn group_title(scene: &Scene, index: usize) -> String {
    match scene.groups[index].name.as_deref() {
        None => format!("group {}", index + 1),
        name => named("group", name),
    }
}

/// Says how many people a group's lasso held.
fn members(variant: &Variant, group: usize) -> String {
    let runs = variant.runs.iter();
    let counts = Vec::from_iter(runs.filter_map(|run| run.circled.get(group)));
    match (counts.iter().min(), counts.iter().max()) {
        (_, Some(0)) => "nobody".into(),
        (Some(fewest), Some(most)) if fewest == most => words::people(**most),
        (Some(fewest), Some(most)) => {
            format!("{} to {}", words::count(**fewest), words::people(**most))
        }
        _ => "those".into(),
    }
}

/// Orders that are given at `start` at the earliest.
pub fn in_turn(variant: &Variant, orders: &[Order], start: f64) -> String {
    let told = |(index, order): (usize, &Order)| {
        let is_urgent = order.now && index > 0;
        let time = order.at.filter(|at| *at > start).map(|at| {
            let word = if is_urgent || index == 0 {
                "at"
            } else {
                "not before"
            };
            format!(" {word} {}{}", duration(at), unless_reached(variant, at))
        });
        let dropping = if is_urgent {
            ", dropping the orders before"
        } else {
            ""
        };
        format!(
            "{}{}{dropping}",
            action(variant, order),
            time.unwrap_or_default()
        )
    };
    Vec::from_iter(orders.iter().enumerate().map(told)).join("; then ")
}

fn action(variant: &Variant, order: &Order) -> String {
    let level =
        (order.level.as_deref()).map_or(String::new(), |it| on_level(variant.scene, Some(it)));
    let place = |[x, y]: Point| format!("x\u{a0}{}, y\u{a0}{}{level}", fixed(x, 1), fixed(y, 1));
    match &order.action {
        Action::Follow { line } => format!(
            "follow a path of {} to {}",
            words::length((polyline::length(line) * 10.0).round() / 10.0),
            place(line.last().copied().unwrap_or_default())
        ),
        Action::Wait {
            centre,
            radius,
            seconds,
        } => format!(
            "gather within {} of {} and wait {}",
            words::length(*radius),
            place(*centre),
            seconds.map_or("for another order".into(), duration)
        ),
        Action::Evacuate { exit: Some(exit) } => format!("evacuate by “{exit}”"),
        Action::Evacuate { exit: None } => match variant.setup.is_first_revision() {
            true => "evacuate by the nearest exit, whatever its queue".into(),
            false => "evacuate by the exit that takes the least time, queues included".into(),
        },
        _ => "carry out an order".into(),
    }
}
