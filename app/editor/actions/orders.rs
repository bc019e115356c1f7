//! How the orders of groups and triggers are given, changed and erased.

use std::borrow::Cow;
use std::ops::Range;

use crowdsketch_navcore::geometry::polyline::corners;
use crowdsketch_navcore::scene::{Action, Kind, Order, Point};
use crowdsketch_navcore::{GroupState, Snapshot};
use glam::DVec2;

use crate::editor::document::{Revision, Selected, Whom};
use crate::editor::state::{ArrowKey, DrawnArrow, EditorState};
use crate::render::OrderProgress;

/// A trigger's are those of the time on show.
pub fn orders_of(state: &EditorState, whom: Whom) -> Cow<'_, [Order]> {
    match whom {
        Whom::Group(group) => Cow::Borrowed(&state.scene().groups[group].orders),
        Whom::Trigger(index) => state
            .present()
            .trigger(index)
            .unwrap_or_default()
            .orders
            .into(),
    }
}

fn change_orders(
    state: &mut EditorState,
    whom: Whom,
    change: impl FnOnce(&mut Vec<Order>),
) -> Option<Revision> {
    match whom {
        Whom::Group(group) => state.rewrite(|scene| change(&mut scene.groups[group].orders)),
        Whom::Trigger(index) => change_trigger(state, index, change),
    }
}

/// Adds an order. If it holds `now`, those before it are dropped.
pub fn give_order(
    state: &mut EditorState,
    whom: Whom,
    action: Action,
    now: bool,
) -> Option<Revision> {
    let mut order = Order::new(action);
    let is_elsewhere = !state.present().is_here(level_of(state, whom));
    order.level = is_elsewhere.then(|| state.scene().level_name(state.level()).into());
    let time = Some(state.time()).filter(|time| *time > 0.0);
    change_orders(state, whom, |orders| {
        match whom {
            Whom::Group(_) => (order.at, order.now) = (time, now && !orders.is_empty()),
            Whom::Trigger(_) => orders.retain(|_| !now),
        }
        orders.push(order);
    })
}

pub fn level_of(state: &EditorState, whom: Whom) -> Option<&str> {
    match whom {
        Whom::Group(group) => state.scene().groups[group].level.as_deref(),
        Whom::Trigger(index) => state.scene().elements[index].level.as_deref(),
    }
}

/// Puts another order in the place of one. If a group had begun that, the run goes back to when it was given.
pub fn replace_order(state: &mut EditorState, whom: Whom, index: usize, order: Order) {
    rewind_to_order(state, whom, index);
    change_orders(state, whom, |orders| orders[index] = order);
}

/// Changes an order from now on. One that a group is carrying out is given anew, so that the
/// run so far stays as it was seen. Gives the index of the changed order.
pub fn redirect_order(state: &mut EditorState, whom: Whom, index: usize, action: Action) -> usize {
    let mut order = orders_of(state, whom)[index].clone();
    order.action = action;
    match whom {
        Whom::Group(group)
            if progress_of(state, group, index) == OrderProgress::Current
                && time_given(state, group, index) < state.time() =>
        {
            (order.at, order.now) = (Some(state.time()), true);
            change_orders(state, whom, |orders| orders.insert(index + 1, order));
            index + 1
        }
        _ => {
            replace_order(state, whom, index, order);
            index
        }
    }
}

/// Makes a group's order hold from now, and drops those before it.
pub fn hasten_order(state: &mut EditorState, group: usize, index: usize) {
    if progress_of(state, group, index) != OrderProgress::Coming {
        return;
    }
    let whom = Whom::Group(group);
    let shaft = drawn_arrow(state, whom, index).map(<[Point]>::to_vec);
    let at = Some(state.time()).filter(|time| *time > 0.0);
    change_orders(state, whom, |orders| {
        (orders[index].at, orders[index].now) = (at, true);
    });
    if let Some(shaft) = shaft {
        remember_arrow(state, whom, index, shaft);
    }
}

pub fn erase_orders(state: &mut EditorState, whom: Whom, erased: Range<usize>) {
    if !erased.is_empty() {
        rewind_to_order(state, whom, erased.start);
        change_orders(state, whom, |orders| drop(orders.drain(erased)));
        if matches!(state.selection.focus, Some(Selected::Order { .. })) {
            state.selection.focus = whom.trigger().map(Selected::Element);
        }
    }
}

/// People would jump if the past changed under them, so the run goes back to where it parts.
/// A change to a trigger lands on the timeline, and leaves the past alone.
fn rewind_to_order(state: &mut EditorState, whom: Whom, index: usize) {
    if let Whom::Group(group) = whom
        && progress_of(state, group, index) != OrderProgress::Coming
    {
        state.seek(time_given(state, group, index).min(state.time()));
    }
}

pub fn time_given(state: &EditorState, group: usize, index: usize) -> f64 {
    let group = &state.scene().groups[group];
    group.orders[index].at.unwrap_or(0.0).max(group.at)
}

fn progress_of(state: &EditorState, group: usize, index: usize) -> OrderProgress {
    progress(
        state
            .crowd()
            .as_ref()
            .and_then(|crowd| crowd.groups.get(group)),
        index,
    )
}

/// Whether there are orders before this one that have yet to be finished.
pub fn has_orders_left(state: &EditorState, whom: Whom, before: usize) -> bool {
    // One that was given this very moment is not done.
    before > 0
        && whom.group().is_none_or(|group| {
            time_given(state, group, before - 1) >= state.time()
                || progress_of(state, group, before - 1) != OrderProgress::Done
        })
}

/// Where a group's people are now, or the middle of a trigger.
pub fn centre_of(state: &EditorState, whom: Whom) -> Point {
    // A group that this very drawing has formed is not in the run yet.
    let of_selection = |group: usize, crowd: &Snapshot| {
        let chosen = state.selection.groups.iter().find(|it| it.group == group)?;
        let members = crowd
            .people
            .iter()
            .filter(|it| chosen.people.binary_search(&it.id).is_ok());
        let places = Vec::from_iter(members.map(|it| DVec2::from(it.position)));
        let mean = places.iter().sum::<DVec2>() / places.len() as f64;
        mean.is_finite().then(|| mean.into())
    };
    let centre = whom.group().zip(state.crowd()).and_then(|(group, crowd)| {
        let in_run = crowd.groups.get(group).map(|it| it.centre);
        in_run.unwrap_or_else(|| of_selection(group, &crowd))
    });
    centre.unwrap_or_else(|| middle_of_loop(state, whom))
}

pub fn middle_of_loop(state: &EditorState, whom: Whom) -> Point {
    let [low, high] = match whom {
        Whom::Group(group) => corners(state.scene().groups[group].lasso.iter().copied()),
        Whom::Trigger(index) => corners(state.present().trigger(index).unwrap_or_default().outline),
    };
    low.midpoint(high).into()
}

/// Where the last order leaves people, and within how many metres. An evacuation has no such place.
pub fn end_of_orders(state: &EditorState, whom: Whom) -> Option<(Point, f64)> {
    end_of(&orders_of(state, whom).last()?.action)
}

pub fn remember_arrow(state: &mut EditorState, whom: Whom, index: usize, shaft: Vec<Point>) {
    let key = arrow_key(state, whom, index);
    state.arrows.retain(|arrow| arrow.key != key);
    state.arrows.push(DrawnArrow { key, shaft });
}

/// The ink of an evacuation's arrow, if it was drawn since the scene was opened.
pub fn drawn_arrow(state: &EditorState, whom: Whom, index: usize) -> Option<&[Point]> {
    let key = arrow_key(state, whom, index);
    state
        .arrows
        .iter()
        .find(|arrow| arrow.key == key)
        .map(|arrow| &arrow.shaft[..])
}

fn arrow_key(state: &EditorState, whom: Whom, index: usize) -> ArrowKey {
    let orders = orders_of(state, whom);
    let is_twin = |order: &&Order| {
        order.at == orders[index].at && matches!(order.action, Action::Evacuate { .. })
    };
    (
        whom,
        orders[index].at,
        orders[..index].iter().filter(is_twin).count(),
    )
}

pub fn progress(group_state: Option<&GroupState>, index: usize) -> OrderProgress {
    match group_state {
        Some(group_state) if group_state.order == Some(index) => OrderProgress::Current,
        Some(group_state) if index < group_state.done => OrderProgress::Done,
        _ => OrderProgress::Coming,
    }
}

pub fn end_of(action: &Action) -> Option<(Point, f64)> {
    match action {
        Action::Follow { line } => Some((*line.last()?, 0.0)),
        Action::Wait { centre, radius, .. } => Some((*centre, *radius)),
        _ => None,
    }
}

/// Changes its orders from the time on show.
pub fn change_trigger(
    state: &mut EditorState,
    index: usize,
    change: impl FnOnce(&mut Vec<Order>),
) -> Option<Revision> {
    let mut trigger = state.present().trigger(index)?;
    change(&mut trigger.orders);
    state.edit(move |scene, time| scene.change(index, Kind::Trigger(trigger.clone()), time))
}
