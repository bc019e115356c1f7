//! Carries out what was read: makes the group or gives the order, and says what happened.

use crowdsketch_navcore::scene::{Action, Group, Kind, Point};

use super::drawing::Catch;
use super::meaning::Meaning;

use crate::document::{Chosen, Revision, Selected, Whom};
use crate::input::ToolName;
use crate::polyline::{distance, halfway, least, rounded};
use crate::stage::{Notice, Stage};
use crate::symbols::{Step, describe};
use crate::tools::element::Sketch;
use crate::tools::icons::{exit_at, notice_of};
use crate::tools::stroke::Stroke;
use crate::tools::tool::Tool;
use crate::view::{Icon, words};

/// Seconds that a drawn clock makes a group wait.
const CLOCK_SECONDS: f64 = 20.0;
/// Pixels from the end of a group's last order within which an arrow comes next.
const NEXT: f64 = 70.0;

/// The edit that a part became.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub revision: Revision,
    pub whom: Whom,
    /// The index of the order that was given. `None` if the group or the trigger was made.
    pub order: Option<usize>,
}

/// `None` if the scene stays as it is. A notice then says why.
/// `has_company` says whether another hand was at work meanwhile.
pub fn obey(meaning: &Meaning, has_company: bool, stage: &mut Stage) -> Option<Outcome> {
    match meaning {
        Meaning::Lasso(catch) => form_group(catch, has_company, stage),
        Meaning::Path(line) => {
            let whom = addressee(line[0], "a path", stage)?;
            // Nothing comes after an evacuation.
            let now = stage.end_of_orders(whom).is_none();
            give(
                whom,
                Action::Follow { line: line.clone() },
                now,
                None,
                stage,
            )
        }
        Meaning::Clock { centre, radius } => {
            let whom = addressee(*centre, "a clock", stage)?;
            let wait = Action::Wait {
                centre: *centre,
                radius: *radius,
                seconds: Some(CLOCK_SECONDS),
            };
            give(whom, wait, stage.end_of_orders(whom).is_none(), None, stage)
        }
        Meaning::Arrow { shaft } => {
            let whom = addressee(shaft[0], "an arrow", stage)?;
            let is_next = stage.end_of_orders(whom).is_some_and(|(end, radius)| {
                let mut places = halfway(shaft).into_iter().chain([shaft[0]]);
                places.any(|place| comes_next(whom, place, (end, radius), stage))
            });
            stage.in_one_step(|stage| {
                let exit = exit_at(shaft, stage);
                give(
                    whom,
                    Action::Evacuate { exit },
                    !is_next,
                    Some(shaft),
                    stage,
                )
            })
        }
        Meaning::Taught {
            name,
            centre,
            radius,
        } => {
            let steps = stage.symbols.book().symbol(name)?.orders.clone();
            give_steps(name, steps, (*centre, *radius), stage)
        }
        Meaning::EmptyLoop(_) => refuse("Nobody is inside that loop.", stage),
        Meaning::Unread if stage.symbols.book().symbols.is_empty() => {
            refuse("That is no lasso, path, clock or arrow.", stage)
        }
        Meaning::Unread => refuse("That is no lasso, path or symbol.", stage),
    }
}

/// Whether an evacuation that is drawn at a place waits for the orders that `end` somewhere.
/// A trigger has no present moment to break into, so there it always does.
fn comes_next(whom: Whom, place: Point, (end, radius): (Point, f64), stage: &Stage) -> bool {
    whom.trigger().is_some() || distance(place, end) <= radius + stage.pixels(NEXT)
}

pub fn make_trigger(stroke: &Stroke, stage: &mut Stage) -> Option<Outcome> {
    let before = stage.document().revision();
    Sketch::of(ToolName::Trigger).lift(stroke.clone(), stage);
    Some(Outcome {
        revision: Some(stage.document().revision()).filter(|after| *after != before)?,
        whom: Whom::Trigger(stage.selected_trigger()?),
        order: None,
    })
}

fn refuse(text: &str, stage: &mut Stage) -> Option<Outcome> {
    stage.tell(Notice::new(Icon::Help, text));
    None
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
        whom: Whom::Group(group),
        order: None,
    })
}

/// The selected trigger. Or else the selected group that is nearest, by where it is or by where its orders leave it.
fn addressee(at: Point, what: &str, stage: &mut Stage) -> Option<Whom> {
    if let Some(index) = stage.selected_trigger() {
        return Some(Whom::Trigger(index));
    }
    let groups: Vec<Whom> = stage
        .selection
        .groups
        .iter()
        .map(|chosen| Whom::Group(chosen.group))
        .collect();
    if groups.is_empty() {
        let text = format!("That is {what}, but nobody is selected. Circle some people first.");
        stage.tell(Notice::new(Icon::Lasso, text));
    }
    if groups.len() <= 1 {
        return groups.first().copied();
    }
    let distances = groups.into_iter().map(|whom| {
        let to_end = stage
            .end_of_orders(whom)
            .map_or(f64::INFINITY, |(end, _)| distance(end, at));
        (whom, distance(stage.centre_of(whom), at).min(to_end))
    });
    least(distances, |(_, distance)| *distance).map(|(whom, _)| whom)
}

fn give(
    whom: Whom,
    action: Action,
    now: bool,
    shaft: Option<&[Point]>,
    stage: &mut Stage,
) -> Option<Outcome> {
    let order = next_index(whom, now, stage);
    let is_queued = stage.has_orders_left(whom, order);
    let revision = stage.give(whom, action, now)?;
    if let Some(shaft) = shaft {
        stage.remember_arrow(whom, order, shaft.to_vec());
    }
    let mut notice = notice_of(whom, order, is_queued, stage);
    // A trigger's order may have landed on the timeline, which has an offer of its own.
    (notice.offers).extend(stage.notice().into_iter().flat_map(|it| it.offers.clone()));
    stage.tell(notice);
    Some(Outcome {
        revision,
        whom,
        order: Some(order),
    })
}

/// The index that a new order gets. A trigger does not keep those that it drops.
fn next_index(whom: Whom, now: bool, stage: &Stage) -> usize {
    match whom {
        Whom::Trigger(_) if now => 0,
        _ => stage.orders(whom).len(),
    }
}

/// Gives a taught symbol's orders, at the place where it is drawn.
fn give_steps(
    name: &str,
    mut steps: Vec<Step>,
    place: (Point, f64),
    stage: &mut Stage,
) -> Option<Outcome> {
    let whom = addressee(place.0, &format!("“{name}”"), stage)?;
    if let Some(exit) = take_unknown_exit(&mut steps, stage) {
        let notice = Notice::new(
            Icon::Warning,
            format!("That is “{name}”, but this scene has no exit “{exit}”."),
        );
        let name = name.to_owned();
        stage.tell(
            notice.offering(Icon::Exit, "Use the nearest", move |stage| {
                give_steps(&name, steps.clone(), place, stage);
            }),
        );
        return None;
    }
    // As with an arrow, an evacuation waits its turn only if it is drawn where the orders end.
    let end = stage.end_of_orders(whom);
    let is_next = end.is_some_and(|end| {
        !matches!(steps.first(), Some(Step::Evacuate { .. }))
            || comes_next(whom, place.0, end, stage)
    });
    let order = next_index(whom, !is_next, stage);
    let revision = stage.in_one_step(|stage| {
        let mut revision = None;
        for (index, step) in steps.iter().enumerate() {
            let action = action_of(step, whom, place, stage);
            revision = Some(stage.give(whom, action, index == 0 && !is_next)?);
        }
        revision
    })?;
    let text = format!(
        "“{name}”: {} {}.",
        if is_next { "then they" } else { "they" },
        describe(&steps)
    );
    stage.tell(Notice::new(Icon::Symbol, text));
    Some(Outcome {
        revision,
        whom,
        order: Some(order),
    })
}

/// Takes the name of an exit that the scene lacks out of the steps, which then lead to the nearest.
fn take_unknown_exit(steps: &mut [Step], stage: &Stage) -> Option<String> {
    let is_exit = |name: &str| {
        let mut elements = stage.scene().elements.iter();
        elements.any(|element| {
            matches!(element.kind, Kind::Exit(_)) && element.name.as_deref() == Some(name)
        })
    };
    steps.iter_mut().find_map(|step| match step {
        Step::Evacuate { exit } => exit.take_if(|name| !is_exit(name)),
        _ => None,
    })
}

fn action_of(step: &Step, whom: Whom, (centre, radius): (Point, f64), stage: &mut Stage) -> Action {
    match step {
        Step::Go {} => {
            let from = stage
                .end_of_orders(whom)
                .map_or_else(|| stage.centre_of(whom), |(end, _)| end);
            // A path needs a length, even for those who are there already.
            let from = if distance(from, centre) < radius / 2.0 {
                [centre[0] - radius / 2.0, centre[1]]
            } else {
                from
            };
            Action::Follow {
                line: vec![rounded(from), centre],
            }
        }
        Step::Wait { seconds } => Action::Wait {
            centre,
            radius,
            seconds: *seconds,
        },
        Step::Evacuate { exit } => Action::Evacuate { exit: exit.clone() },
    }
}
