//! Carries out what was read: makes the group or gives the order, and says what happened.

use crowdsketch_navcore::scene::{Action, Group, Point};

use super::drawing::{Catch, Mark};
use super::meaning::{Meaning, Part};
use super::reader::Reader;
use crate::document::{Chosen, Revision, Selected};
use crate::polyline::{distance, extent, least};
use crate::stage::{Notice, Stage};
use crate::tools::icons::{exit_at, notice_of};
use crate::view::{Icon, halfway, words};

/// Seconds that a drawn clock makes a group wait.
const CLOCK_SECONDS: f64 = 20.0;
/// Pixels from the end of a group's last order within which an arrow comes next.
const NEXT: f64 = 70.0;

/// The edit that a part became.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub revision: Revision,
    pub group: usize,
    /// The index of the order that was given. `None` if the group was made.
    pub order: Option<usize>,
}

/// `None` if the scene stays as it is. A notice then says why.
pub fn carry_out(part: &Part, reader: &Reader, stage: &mut Stage) -> Option<Outcome> {
    let text = match &part.meaning {
        Meaning::Unread => "That is no lasso, path, clock or arrow.",
        Meaning::EmptyLoop(_) => "Nobody is inside that loop.",
        meaning => return obey(meaning, part.marks[0].stroke.has_company(), stage),
    };
    let notice = offer_readings(Notice::new(Icon::Help, text), &part.marks, reader, stage);
    stage.tell(notice);
    None
}

/// `has_company` says whether another hand was at work meanwhile.
pub fn obey(meaning: &Meaning, has_company: bool, stage: &mut Stage) -> Option<Outcome> {
    match meaning {
        Meaning::Lasso(catch) => form_group(catch, has_company, stage),
        Meaning::Path(line) => {
            let group = addressee(line[0], "a path", stage)?;
            // Nothing comes after an evacuation.
            let now = stage.end_of_orders(group).is_none();
            give(
                group,
                Action::Follow { line: line.clone() },
                now,
                None,
                stage,
            )
        }
        Meaning::Clock { centre, radius } => {
            let group = addressee(*centre, "a clock", stage)?;
            let wait = Action::Wait {
                centre: *centre,
                radius: *radius,
                seconds: Some(CLOCK_SECONDS),
            };
            give(
                group,
                wait,
                stage.end_of_orders(group).is_none(),
                None,
                stage,
            )
        }
        Meaning::Arrow { shaft } => {
            let group = addressee(shaft[0], "an arrow", stage)?;
            let is_next = stage.end_of_orders(group).is_some_and(|(end, radius)| {
                let mut places = halfway(shaft).into_iter().chain([shaft[0]]);
                places.any(|place| distance(place, end) <= radius + stage.pixels(NEXT))
            });
            stage.in_one_step(|stage| {
                let exit = exit_at(shaft, stage);
                give(
                    group,
                    Action::Evacuate { exit },
                    !is_next,
                    Some(shaft),
                    stage,
                )
            })
        }
        Meaning::EmptyLoop(_) | Meaning::Unread => None,
    }
}

fn form_group(catch: &Catch, has_company: bool, stage: &mut Stage) -> Option<Outcome> {
    let group = stage.scene().groups.len();
    let name = stage.scene().unused_name("group");
    let mut formed = Group::new(name, catch.at, catch.outline.clone());
    formed.level = stage.level_field();
    let revision = stage.rewrite(|scene| scene.groups.push(formed))?;
    if !has_company {
        stage.selection.groups.clear();
    }
    stage.selection.groups.push(Chosen {
        group,
        people: catch.people.clone(),
    });
    stage.selection.focus = Some(Selected::Group(group));
    let people = words::people(catch.people.len() as u64);
    stage.tell(Notice::new(
        Icon::Lasso,
        format!("{people} selected. Draw a path, a clock or an arrow."),
    ));
    Some(Outcome {
        revision,
        group,
        order: None,
    })
}

/// The selected group that is nearest, by where it is or by where its orders leave it.
fn addressee(at: Point, what: &str, stage: &mut Stage) -> Option<usize> {
    let groups: Vec<usize> = stage
        .selection
        .groups
        .iter()
        .map(|chosen| chosen.group)
        .collect();
    if groups.is_empty() {
        let text = format!("That is {what}, but nobody is selected. Circle some people first.");
        stage.tell(Notice::new(Icon::Lasso, text));
    }
    if groups.len() <= 1 {
        return groups.first().copied();
    }
    let distances = groups.into_iter().map(|group| {
        let to_end = stage
            .end_of_orders(group)
            .map_or(f64::INFINITY, |(end, _)| distance(end, at));
        (group, distance(stage.centre_of(group), at).min(to_end))
    });
    least(distances, |(_, distance)| *distance).map(|(group, _)| group)
}

fn give(
    group: usize,
    action: Action,
    now: bool,
    shaft: Option<&[Point]>,
    stage: &mut Stage,
) -> Option<Outcome> {
    let order = stage.scene().groups[group].orders.len();
    let is_queued = stage.has_orders_left(group, order);
    let revision = stage.give(group, action, now)?;
    if let Some(shaft) = shaft {
        stage.remember_arrow(group, order, shaft.to_vec());
    }
    stage.tell(notice_of(group, order, is_queued, stage));
    Some(Outcome {
        revision,
        group,
        order: Some(order),
    })
}

/// Adds a button for each thing that the marks may have been meant as.
fn offer_readings(mut notice: Notice, marks: &[Mark], reader: &Reader, stage: &Stage) -> Notice {
    let mut meanings = Vec::new();
    let longest =
        least(marks, |mark| -extent(&mark.stroke.line)).filter(|mark| !mark.stroke.is_tap());
    if !stage.selection.groups.is_empty() {
        meanings = reader.nearest(marks);
        meanings.extend(longest.map(|mark| Meaning::path(mark, reader.camera)));
    }
    meanings.extend(
        marks
            .iter()
            .find_map(Mark::lasso)
            .cloned()
            .map(Meaning::Lasso),
    );
    for meaning in meanings {
        let (icon, label) = match meaning {
            Meaning::Clock { .. } => (Icon::Clock, "Wait"),
            Meaning::Arrow { .. } => (Icon::Arrow, "Evacuate"),
            Meaning::Path(_) => (Icon::Path, "Follow"),
            _ => (Icon::Lasso, "Select"),
        };
        notice = notice.offering(icon, label, move |stage| {
            obey(&meaning, false, stage);
        });
    }
    notice
}
