//! Where orders are shown.

use std::ops::Range;

use crowdsketch_analysis::polyline::{distance, least};
use crowdsketch_navcore::scene::{Action, Kind, Order, Point};
use crowdsketch_navcore::{GroupState, Snapshot};
use glam::DVec2;

use super::EditorState;
use super::orders::{end_of, progress};
use crate::editor::document::{Selected, Whom};
use crate::render::{OrderMark, OrderShape, Progress, anchor};

/// Pixels. An arrow's icon is as long as its ink, within these limits.
const ARROW_LENGTH: Range<f64> = 48.0..140.0;
/// Pixels from the middle of a trigger, where its name is, to an arrow that has no ink.
const BELOW_THE_NAME: f64 = 36.0;

impl EditorState {
    /// The orders on show, each with whose it is and its index. Finished ones show only for a selected group.
    pub fn order_marks(&self, crowd: Option<&Snapshot>) -> Vec<(Whom, usize, OrderMark)> {
        let mut marks = Vec::new();
        for (index, trigger) in self.triggers().iter() {
            let whom = Whom::Trigger(*index);
            for order in 0..trigger.orders.len() {
                marks.extend(self.mark(whom, &trigger.orders, order, Progress::Current, None));
            }
        }
        for (group, saved) in self.scene().groups.iter().enumerate() {
            let state = crowd.and_then(|crowd| crowd.groups.get(group));
            let has_left =
                state.is_some_and(|state| state.present == 0 && !state.members.is_empty());
            let given =
                || (0..saved.orders.len()).filter(|index| self.given(group, *index) <= self.time());
            let first = given().rfind(|index| saved.orders[*index].now).unwrap_or(0);
            for order in given().filter(|index| *index >= first) {
                let progress = if has_left {
                    Progress::Done
                } else {
                    progress(state, order)
                };
                if progress != Progress::Done || self.selection.has_group(group) {
                    let state = state.filter(|_| progress == Progress::Current);
                    let whom = Whom::Group(group);
                    marks.extend(self.mark(whom, &saved.orders, order, progress, state));
                }
            }
        }
        marks
    }

    /// Nothing for an order on another level. `state` is the group's, if it is carrying out this order.
    fn mark(
        &self,
        whom: Whom,
        orders: &[Order],
        order: usize,
        progress: Progress,
        state: Option<&GroupState>,
    ) -> Option<(Whom, usize, OrderMark)> {
        if !self.is_here(orders[order].level.as_deref().or(self.level_of(whom))) {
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
                seconds_left: state.and_then(|state| state.seconds_left),
            },
            _ => {
                let route = state.map(|state| state.route.clone()).unwrap_or_default();
                self.arrow(whom, orders, order, route)
            }
        };
        let mark = OrderMark {
            colour: self.colour_of(whom),
            shape,
            progress,
            selected: self.selection.focus == Some(Selected::Order { whom, order }),
        };
        Some((whom, order, mark))
    }

    pub fn colour_of(&self, whom: Whom) -> egui::Color32 {
        match whom {
            Whom::Group(group) => self.options.theme.group(group),
            Whom::Trigger(_) => self.options.theme.palette().trigger,
        }
    }

    fn arrow(&self, whom: Whom, orders: &[Order], index: usize, route: Vec<Point>) -> OrderShape {
        let (tail, towards) = match self.drawn_arrow(whom, index) {
            Some([tail, .., tip]) => (*tail, *tip),
            _ => {
                let before = orders[..index].last();
                let before = before.and_then(|order| end_of(&order.action));
                let [x, y] = self.middle_of_loop(whom);
                let drop = whom.trigger().map_or(0.0, |_| self.pixels(BELOW_THE_NAME));
                let tail = before.map_or([x, y - drop], |(end, _)| end);
                let exit = || (whom.trigger()).and_then(|_| self.exit_for(&orders[index], tail));
                (tail, route.last().copied().or_else(exit).unwrap_or(tail))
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

    /// The exit that an evacuation names, or else the nearest as the crow flies.
    fn exit_for(&self, order: &Order, from: Point) -> Option<Point> {
        let Action::Evacuate { exit: name } = &order.action else {
            return None;
        };
        let exits = self.scene().elements.iter().filter(|element| {
            matches!(element.kind, Kind::Exit(_)) && (name.is_none() || element.name == *name)
        });
        least(exits.filter_map(|exit| anchor(&exit.kind)), |at| {
            distance(*at, from)
        })
    }
}
