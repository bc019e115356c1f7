//! Where orders are shown.

use std::ops::Range;

use crowdsketch_navcore::geometry::polyline::{distance, least};
use crowdsketch_navcore::scene::{Action, Kind, Order, Point};
use crowdsketch_navcore::{GroupState, Snapshot};
use glam::DVec2;

use crate::editor::actions::{self, end_of, progress};
use crate::editor::document::{Selected, Whom};
use crate::editor::state::EditorState;
use crate::render::{OrderMark, OrderProgress, OrderShape, anchor};

/// Pixels. An arrow's icon is as long as its ink, within these limits.
const ARROW_LENGTH: Range<f64> = 48.0..140.0;
/// Pixels from the middle of a trigger, where its name is, to an arrow that has no ink.
const BELOW_THE_NAME: f64 = 36.0;

/// The orders on show, each with whose it is and its index. Finished ones show only for a selected group.
pub fn order_marks(state: &EditorState, crowd: Option<&Snapshot>) -> Vec<(Whom, usize, OrderMark)> {
    let mut marks = Vec::new();
    for (index, trigger) in state.present().triggers().iter() {
        let whom = Whom::Trigger(*index);
        for order in 0..trigger.orders.len() {
            marks.extend(order_mark(
                state,
                whom,
                &trigger.orders,
                order,
                OrderProgress::Current,
                None,
            ));
        }
    }
    for (group, saved) in state.scene().groups.iter().enumerate() {
        let group_state = crowd.and_then(|crowd| crowd.groups.get(group));
        let has_left = group_state
            .is_some_and(|group_state| group_state.present == 0 && !group_state.members.is_empty());
        let given = || {
            (0..saved.orders.len())
                .filter(|index| actions::time_given(state, group, *index) <= state.time())
        };
        let first = given().rfind(|index| saved.orders[*index].now).unwrap_or(0);
        for order in given().filter(|index| *index >= first) {
            let progress = if has_left {
                OrderProgress::Done
            } else {
                progress(group_state, order)
            };
            if progress != OrderProgress::Done || state.selection.has_group(group) {
                let group_state = group_state.filter(|_| progress == OrderProgress::Current);
                let whom = Whom::Group(group);
                marks.extend(order_mark(
                    state,
                    whom,
                    &saved.orders,
                    order,
                    progress,
                    group_state,
                ));
            }
        }
    }
    marks
}

/// Nothing for an order on another level. `group_state` is the group's, if it is carrying out this order.
fn order_mark(
    state: &EditorState,
    whom: Whom,
    orders: &[Order],
    order: usize,
    progress: OrderProgress,
    group_state: Option<&GroupState>,
) -> Option<(Whom, usize, OrderMark)> {
    if !state.present().is_here(
        orders[order]
            .level
            .as_deref()
            .or(actions::level_of(state, whom)),
    ) {
        return None;
    }
    let shape = match orders[order].action {
        Action::Follow { ref line } => OrderShape::Path { line: line.clone() },
        Action::Wait {
            centre,
            radius,
            seconds,
        } => OrderShape::Clock {
            centre,
            radius,
            seconds,
            seconds_left: group_state.and_then(|group_state| group_state.seconds_left),
        },
        _ => {
            let route = group_state
                .map(|group_state| group_state.route.clone())
                .unwrap_or_default();
            arrow_shape(state, whom, orders, order, route)
        }
    };
    let mark = OrderMark {
        colour: colour_of(state, whom),
        shape,
        progress,
        selected: state.selection.focus == Some(Selected::Order { whom, order }),
    };
    Some((whom, order, mark))
}

pub fn colour_of(state: &EditorState, whom: Whom) -> egui::Color32 {
    match whom {
        Whom::Group(group) => state.options.theme.group(group),
        Whom::Trigger(_) => state.options.theme.palette().trigger,
    }
}

fn arrow_shape(
    state: &EditorState,
    whom: Whom,
    orders: &[Order],
    index: usize,
    route: Vec<Point>,
) -> OrderShape {
    let (tail, towards) = match actions::drawn_arrow(state, whom, index) {
        Some([tail, .., tip]) => (*tail, *tip),
        _ => {
            let before = orders[..index].last();
            let before = before.and_then(|order| end_of(&order.action));
            let [x, y] = actions::middle_of_loop(state, whom);
            let drop = whom.trigger().map_or(0.0, |_| state.pixels(BELOW_THE_NAME));
            let tail = before.map_or([x, y - drop], |(end, _)| end);
            let exit = || (whom.trigger()).and_then(|_| exit_for(state, &orders[index], tail));
            (tail, route.last().copied().or_else(exit).unwrap_or(tail))
        }
    };
    let length = distance(tail, towards).clamp(
        state.pixels(ARROW_LENGTH.start),
        state.pixels(ARROW_LENGTH.end),
    );
    let direction = (DVec2::from(towards) - DVec2::from(tail)).normalize_or(DVec2::X);
    OrderShape::Arrow {
        tail,
        tip: (DVec2::from(tail) + direction * length).into(),
        route,
    }
}

/// The exit that an evacuation names, or else the nearest as the crow flies.
fn exit_for(state: &EditorState, order: &Order, from: Point) -> Option<Point> {
    let Action::Evacuate { exit: name } = &order.action else {
        return None;
    };
    let exits = state.scene().elements.iter().filter(|element| {
        matches!(element.kind, Kind::Exit(_)) && (name.is_none() || element.name == *name)
    });
    least(exits.filter_map(|exit| anchor(&exit.kind)), |at| {
        distance(*at, from)
    })
}
