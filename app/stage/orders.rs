//! Groups' orders: where they are shown, and how they are given, changed and erased.

use std::ops::Range;

use crowdsketch_navcore::scene::{Action, Group, Order, Point};
use crowdsketch_navcore::{GroupState, Snapshot};
use glam::DVec2;

use super::Stage;
use crate::document::{Revision, Selected};
use crate::polyline::{corners, distance};
use crate::view::{OrderMark, OrderShape, Progress};

/// Pixels. An arrow's icon is as long as its ink, within these limits.
const ARROW_LENGTH: Range<f64> = 48.0..140.0;

/// The scene keeps only what an arrow means. Its ink is remembered here, for its icon.
pub(super) struct DrawnArrow {
    key: ArrowKey,
    shaft: Vec<Point>,
}

/// The group, when the order was given, and how many arrows before it were given at that time.
/// Unlike an index, it outlasts the erasing of other orders.
type ArrowKey = (usize, Option<f64>, usize);

impl Stage {
    /// Adds an order to a group's. If it holds `now`, those before it are dropped.
    pub fn give(&mut self, group: usize, action: Action, now: bool) -> Option<Revision> {
        let mut order = Order::new(action);
        order.at = Some(self.time()).filter(|time| *time > 0.0);
        let is_elsewhere = !self.is_here(self.scene().groups[group].level.as_deref());
        order.level = is_elsewhere.then(|| self.scene().level_name(self.level()).into());
        order.now = now && !self.scene().groups[group].orders.is_empty();
        self.rewrite(|scene| scene.groups[group].orders.push(order))
    }

    /// Puts another order in the place of one. If that had begun, the run goes back to when it was given.
    pub fn replace_order(&mut self, group: usize, index: usize, order: Order) {
        self.rewind_to_order(group, index);
        self.rewrite(|scene| scene.groups[group].orders[index] = order);
    }

    /// Changes an order from now on. One that is being carried out is given anew, so that the
    /// run so far stays as it was seen. Gives the index of the changed order.
    pub fn redirect_order(&mut self, group: usize, index: usize, action: Action) -> usize {
        let mut order = self.scene().groups[group].orders[index].clone();
        order.action = action;
        if self.progress(group, index) != Progress::Current
            || self.given(group, index) >= self.time()
        {
            self.replace_order(group, index, order);
            return index;
        }
        (order.at, order.now) = (Some(self.time()), true);
        self.rewrite(|scene| scene.groups[group].orders.insert(index + 1, order));
        index + 1
    }

    /// Makes an order hold from now, and drops those before it.
    pub fn hasten_order(&mut self, group: usize, index: usize) {
        if self.progress(group, index) != Progress::Coming {
            return;
        }
        let shaft = self.drawn_arrow(group, index).map(<[Point]>::to_vec);
        let at = Some(self.time()).filter(|time| *time > 0.0);
        self.rewrite(|scene| {
            let order = &mut scene.groups[group].orders[index];
            (order.at, order.now) = (at, true);
        });
        if let Some(shaft) = shaft {
            self.remember_arrow(group, index, shaft);
        }
    }

    pub(super) fn erase_orders(&mut self, group: usize, orders: Range<usize>) {
        if !orders.is_empty() {
            self.rewind_to_order(group, orders.start);
            self.rewrite(|scene| drop(scene.groups[group].orders.drain(orders)));
            self.selection
                .focus
                .take_if(|focus| matches!(focus, Selected::Order { .. }));
        }
    }

    /// People would jump if the past changed under them, so the run goes back to where it parts.
    fn rewind_to_order(&mut self, group: usize, index: usize) {
        if self.progress(group, index) != Progress::Coming {
            self.seek(self.given(group, index).min(self.time()));
        }
    }

    fn given(&self, group: usize, index: usize) -> f64 {
        let group = &self.scene().groups[group];
        group.orders[index].at.unwrap_or(0.0).max(group.at)
    }

    pub fn progress(&mut self, group: usize, index: usize) -> Progress {
        progress(
            self.player
                .crowd()
                .as_ref()
                .and_then(|crowd| crowd.groups.get(group)),
            index,
        )
    }

    /// Whether the group has yet to finish the orders before this one.
    pub fn has_orders_left(&mut self, group: usize, before: usize) -> bool {
        // One that was given this very moment is not done, and asking would wait for the simulation.
        before > 0
            && (self.given(group, before - 1) >= self.time()
                || self.progress(group, before - 1) != Progress::Done)
    }

    /// Where the group's people are now.
    pub fn centre_of(&mut self, group: usize) -> Point {
        let crowd = self.player.crowd();
        let centre = crowd
            .as_ref()
            .and_then(|crowd| crowd.groups.get(group)?.centre);
        centre.unwrap_or_else(|| middle_of_lasso(&self.scene().groups[group]))
    }

    /// Where the group's last order leaves it, and within how many metres. An evacuation has no such place.
    pub fn end_of_orders(&self, group: usize) -> Option<(Point, f64)> {
        end_of(&self.scene().groups[group].orders.last()?.action)
    }

    pub fn remember_arrow(&mut self, group: usize, index: usize, shaft: Vec<Point>) {
        let key = self.arrow_key(group, index);
        self.arrows.retain(|arrow| arrow.key != key);
        self.arrows.push(DrawnArrow { key, shaft });
    }

    /// The ink of an evacuation's arrow, if it was drawn since the scene was opened.
    pub fn drawn_arrow(&self, group: usize, index: usize) -> Option<&[Point]> {
        let key = self.arrow_key(group, index);
        self.arrows
            .iter()
            .find(|arrow| arrow.key == key)
            .map(|arrow| &arrow.shaft[..])
    }

    fn arrow_key(&self, group: usize, index: usize) -> ArrowKey {
        let orders = &self.scene().groups[group].orders;
        let is_twin = |order: &&Order| {
            order.at == orders[index].at && matches!(order.action, Action::Evacuate { .. })
        };
        (
            group,
            orders[index].at,
            orders[..index].iter().filter(is_twin).count(),
        )
    }

    /// The orders on show, each with its index in its group. Finished ones show only for a selected group.
    pub fn order_marks(&self, crowd: Option<&Snapshot>) -> Vec<(usize, OrderMark)> {
        let mut marks = Vec::new();
        for (group, saved) in self.scene().groups.iter().enumerate() {
            let state = crowd.and_then(|crowd| crowd.groups.get(group));
            let has_left =
                state.is_some_and(|state| state.present == 0 && !state.members.is_empty());
            let given =
                || (0..saved.orders.len()).filter(|index| self.given(group, *index) <= self.time());
            let first = given().rfind(|index| saved.orders[*index].now).unwrap_or(0);
            let is_here = |index: usize| {
                self.is_here(
                    saved.orders[index]
                        .level
                        .as_ref()
                        .or(saved.level.as_ref())
                        .map(String::as_str),
                )
            };
            for order in given().filter(|index| *index >= first && is_here(*index)) {
                let progress = if has_left {
                    Progress::Done
                } else {
                    progress(state, order)
                };
                if progress != Progress::Done || self.selection.has_group(group) {
                    let shape = self.order_shape(
                        group,
                        order,
                        state.filter(|_| progress == Progress::Current),
                    );
                    let selected = self.selection.focus == Some(Selected::Order { group, order });
                    marks.push((
                        order,
                        OrderMark {
                            group,
                            shape,
                            progress,
                            selected,
                        },
                    ));
                }
            }
        }
        marks
    }

    /// `state` is the group's, if it is carrying out this order.
    fn order_shape(&self, group: usize, index: usize, state: Option<&GroupState>) -> OrderShape {
        let saved = &self.scene().groups[group];
        match saved.orders[index].action {
            Action::Follow { ref line } => OrderShape::Path { line: line.clone() },
            Action::Wait {
                centre,
                radius,
                seconds,
            } => OrderShape::Clock {
                centre,
                radius,
                seconds,
                seconds_left: state.and_then(|state| state.seconds_left),
            },
            _ => {
                let route = state.map(|state| state.route.clone()).unwrap_or_default();
                let (tail, towards) = match self.drawn_arrow(group, index) {
                    Some([tail, .., tip]) => (*tail, *tip),
                    _ => {
                        let before = saved.orders[..index]
                            .last()
                            .and_then(|order| end_of(&order.action));
                        let tail = before.map_or_else(|| middle_of_lasso(saved), |(end, _)| end);
                        (tail, route.last().copied().unwrap_or(tail))
                    }
                };
                let length = distance(tail, towards).clamp(
                    self.pixels(ARROW_LENGTH.start),
                    self.pixels(ARROW_LENGTH.end),
                );
                let direction = (DVec2::from(towards) - DVec2::from(tail)).normalize_or(DVec2::X);
                OrderShape::Arrow {
                    tail,
                    tip: (DVec2::from(tail) + direction * length).into(),
                    route,
                }
            }
        }
    }
}

fn progress(state: Option<&GroupState>, index: usize) -> Progress {
    match state {
        Some(state) if state.order == Some(index) => Progress::Current,
        Some(state) if index < state.done => Progress::Done,
        _ => Progress::Coming,
    }
}

fn end_of(action: &Action) -> Option<(Point, f64)> {
    match action {
        Action::Follow { line } => Some((*line.last()?, 0.0)),
        Action::Wait { centre, radius, .. } => Some((*centre, *radius)),
        _ => None,
    }
}

fn middle_of_lasso(group: &Group) -> Point {
    let [low, high] = corners(group.lasso.iter().copied());
    low.midpoint(high).into()
}
