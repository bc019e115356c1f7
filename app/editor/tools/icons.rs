//! The clean icons that orders become. A tap selects one; then it can be changed, dragged or erased.

use crowdsketch_navcore::geometry::polyline::{distance, least, rounded};
use crowdsketch_navcore::scene::{Action, Kind, Order, Point};
use glam::DVec2;

use super::hit::{self, ICON_REACH};
use super::stroke::Stroke;
use crate::editor::document::{Selected, Whom};
use crate::editor::state::{EditorState, Notice};
use crate::editor::{actions, picture};
use crate::graphics::Icon;
use crate::render::{OrderShape, Picture};

/// Selects the order, the group, the trigger or the person at a point. On empty ground, selects nothing.
pub fn tap(at: Point, state: &mut EditorState) {
    let crowd = state.crowd();
    let group = || Some(Selected::Group(hit::group(state, crowd.as_deref()?, at)?));
    let thing = hit::order(state, crowd.as_deref(), at).or_else(group);
    let person = crowd.and_then(|crowd| hit::person(state, &crowd, at));
    let trigger = hit::trigger(state, at).filter(|(_, is_sure)| *is_sure || person.is_none());
    let thing = thing.or(trigger.map(|(index, _)| Selected::Element(index)));
    select(thing, state);
    state.selection.person = person.filter(|_| thing.is_none());
}

/// Selects anything. An order comes with the buttons that change it.
pub fn select(thing: Option<Selected>, state: &mut EditorState) {
    hit::select(state, thing);
    if let Some(thing @ Selected::Order { whom, order }) = thing {
        let is_queued = actions::has_orders_left(state, whom, order);
        state.tell(notice_of(whom, order, is_queued, state).offering(
            Icon::TRASH,
            "Erase the order",
            move |state| actions::erase(state, thing),
        ));
    }
}

/// Says what an order means, and offers what else it could.
/// `is_queued` says whether other orders were under way when it was given.
pub fn notice_of(whom: Whom, index: usize, is_queued: bool, state: &EditorState) -> Notice {
    let order = actions::orders_of(state, whom)[index].clone();
    let waits_its_turn = is_queued && !order.now;
    let they = match whom {
        _ if waits_its_turn => "Then they",
        Whom::Group(_) => "They",
        Whom::Trigger(_) => "Those who enter",
    };
    let mut notice = match &order.action {
        Action::Follow { .. } => Notice::new(Icon::PATH, format!("{they} follow the path.")),
        Action::Wait {
            seconds: Some(seconds),
            ..
        } => Notice::new(
            Icon::CLOCK,
            format!("{they} wait in the clock for {seconds} s."),
        ),
        Action::Wait { .. } => Notice::new(
            Icon::CLOCK,
            format!("{they} wait in the clock for another order."),
        ),
        Action::Evacuate { exit: Some(exit) } => {
            Notice::new(Icon::ARROW, format!("{they} run to “{exit}”."))
        }
        _ => Notice::new(Icon::ARROW, format!("{they} run to the quickest exit.")),
    };
    let replacing = |order: Order| {
        move |state: &mut EditorState| actions::replace_order(state, whom, index, order.clone())
    };
    if let (Action::Evacuate { .. }, Some(shaft)) =
        (&order.action, actions::drawn_arrow(state, whom, index))
    {
        let mut path = order.clone();
        path.action = Action::Follow {
            line: shaft.to_vec(),
        };
        notice = notice.offering(Icon::PATH, "Follow the arrow instead", replacing(path));
    }
    let Whom::Group(group) = whom else {
        return notice;
    };
    if waits_its_turn {
        notice.offering(Icon::FASTER, "Do it now", move |state| {
            actions::hasten_order(state, group, index)
        })
    } else if is_queued {
        let mut queued = order;
        queued.now = false;
        notice.offering(Icon::TIMELINE, "After the others", replacing(queued))
    } else {
        notice
    }
}

/// The name of the exit that an arrow's tip touches.
pub fn exit_at(shaft: &[Point], state: &mut EditorState) -> Option<String> {
    let tip = *shaft.last()?;
    let elements = state.present().elements();
    let exits = elements
        .iter()
        .filter(|(_, element)| matches!(element.kind, Kind::Exit(_)));
    let exits =
        exits.map(|(index, element)| (*index, hit::distance_to_element(&element.kind, tip)));
    let (index, _) = least(
        exits.filter(|exit| exit.1 <= state.pixels(ICON_REACH)),
        |exit| exit.1,
    )?;
    Some(actions::name_of(state, index))
}

/// The selected order and its shape, if a stroke began on its icon.
fn held(stroke: &Stroke, state: &EditorState) -> Option<(Whom, usize, OrderShape)> {
    let Some(Selected::Order { whom, order }) = state.selection.focus else {
        return None;
    };
    // Where an icon lies does not depend on the crowd.
    let mut marks = picture::order_marks(state, None).into_iter();
    let (.., mark) = marks.find(|mark| (mark.0, mark.1) == (whom, order))?;
    let is_held = distance(mark.shape.icon_at()?, stroke.start()) <= state.pixels(ICON_REACH);
    is_held.then_some((whom, order, mark.shape))
}

pub fn moved(point: Point, stroke: &Stroke) -> Point {
    rounded((DVec2::from(point) + DVec2::from(stroke.end()) - DVec2::from(stroke.start())).into())
}

fn moved_shape(shape: &OrderShape, stroke: &Stroke) -> OrderShape {
    let mut shape = shape.clone();
    match &mut shape {
        OrderShape::Path { line } => line
            .iter_mut()
            .for_each(|point| *point = moved(*point, stroke)),
        OrderShape::Clock { centre, .. } => *centre = moved(*centre, stroke),
        OrderShape::Arrow { tail, tip, .. } => {
            (*tail, *tip) = (moved(*tail, stroke), moved(*tip, stroke))
        }
    }
    shape
}

/// Moves the selected order, if the stroke began on its icon, and says whether it did.
pub fn drag(stroke: &Stroke, state: &mut EditorState) -> bool {
    let Some((whom, order, shape)) = held(stroke, state) else {
        return false;
    };
    state.in_one_step(|state| reshape(whom, order, moved_shape(&shape, stroke), state));
    true
}

fn reshape(whom: Whom, mut order: usize, shape: OrderShape, state: &mut EditorState) {
    let (action, shaft) = match shape {
        OrderShape::Path { line } => (Action::Follow { line }, None),
        OrderShape::Clock {
            centre,
            radius,
            seconds,
            ..
        } => (
            Action::Wait {
                centre,
                radius,
                seconds,
            },
            None,
        ),
        OrderShape::Arrow { tail, tip, .. } => (
            Action::Evacuate {
                exit: exit_at(&[tail, tip], state),
            },
            Some(vec![tail, tip]),
        ),
    };
    if action != actions::orders_of(state, whom)[order].action {
        order = actions::redirect_order(state, whom, order, action);
    }
    if order < actions::orders_of(state, whom).len() {
        if let Some(shaft) = shaft {
            actions::remember_arrow(state, whom, order, shaft);
        }
        select(Some(Selected::Order { whom, order }), state);
    }
}

/// Shows the selected order under the pointer, if the stroke began on its icon, and says whether it did.
pub fn show_drag(stroke: &Stroke, state: &EditorState, picture: &mut Picture) -> bool {
    let Some((.., shape)) = held(stroke, state) else {
        return false;
    };
    for mark in picture.orders.iter_mut().filter(|mark| mark.selected) {
        mark.shape = moved_shape(&shape, stroke);
    }
    true
}
