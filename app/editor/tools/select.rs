//! The `select` tool: a tap selects, a drag moves, a handle reshapes, and bare ground pans.

use crowdsketch_navcore::geometry::polyline::{distance, least, rounded};
use crowdsketch_navcore::scene::{Kind, Point, Storyboard};
use glam::DVec2;

use super::hit::{self, ICON_REACH};
use super::stroke::Stroke;
use super::tool::Tool;
use super::{example, icons, snap, storyboard};
use crate::editor::actions;
use crate::editor::document::Selected;
use crate::editor::input::Contact;
use crate::editor::state::EditorState;
use crate::render::{Overlay, Picture, anchor};

/// Pixels between the handles of a curve.
const HANDLE_SPACING: f64 = 44.0;

#[derive(Default)]
pub struct Select {
    /// What the latest drag holds, with the contact and the time that it began.
    held: Option<((Contact, f64), Grip)>,
}

#[derive(Clone, Copy)]
enum Grip {
    Element(usize),
    /// A point of an element's line or outline.
    Handle {
        element: usize,
        point: usize,
    },
    /// Someone in a crowd's example.
    Person {
        element: usize,
        person: usize,
    },
    /// A place on a storyboard: 0 is where it begins.
    Stop {
        storyboard: usize,
        place: usize,
    },
    Order,
    Ground,
}

impl Select {
    /// Takes hold of what is under the stroke's start, once.
    fn grip(&mut self, stroke: &Stroke, state: &mut EditorState) -> Grip {
        self.known_grip(stroke).unwrap_or_else(|| {
            self.held
                .insert(((stroke.contact, stroke.began), grip(stroke.start(), state)))
                .1
        })
    }

    fn known_grip(&self, stroke: &Stroke) -> Option<Grip> {
        self.held
            .filter(|(key, _)| *key == (stroke.contact, stroke.began))
            .map(|(_, grip)| grip)
    }
}

impl Tool for Select {
    fn drag(&mut self, stroke: &Stroke, state: &mut EditorState) {
        if !stroke.is_tap() && matches!(self.grip(stroke, state), Grip::Ground) {
            let held = state.camera.to_screen(stroke.start());
            state.camera.drag(held, stroke.pixel);
        }
    }

    fn lift(&mut self, stroke: Stroke, state: &mut EditorState) {
        if stroke.is_tap() {
            let group = |state: &mut EditorState| {
                let crowd = state.crowd_with_groups()?;
                hit::group(state, &crowd, stroke.start()).map(Selected::Group)
            };
            let thing = hit::thing(state, stroke.start()).or_else(|| group(state));
            return icons::select(thing, state);
        }
        match self.grip(&stroke, state) {
            Grip::Order => drop(icons::drag(&stroke, state)),
            Grip::Stop { storyboard, place } => move_stop(storyboard, place, stroke.end(), state),
            Grip::Person { element, person } => move_person(element, person, &stroke, state),
            grip => dragged(grip, &stroke, state)
                .into_iter()
                .for_each(|(index, kind)| actions::change_element(state, index, kind)),
        }
        self.held = None;
    }

    fn show(&self, state: &EditorState, picture: &mut Picture) {
        picture.overlays.extend(
            handles(state)
                .into_iter()
                .filter(|(grip, _)| !matches!(grip, Grip::Person { .. }))
                .map(|(_, at)| Overlay::Handle { at, active: false }),
        );
    }

    fn show_stroke(&self, stroke: &Stroke, state: &EditorState, picture: &mut Picture) {
        let colour = picture.theme.palette().accent;
        match self.known_grip(stroke) {
            None | Some(Grip::Ground) => {}
            Some(Grip::Order) => drop(icons::show_drag(stroke, state, picture)),
            Some(Grip::Person { .. }) => picture.overlays.push(Overlay::Handle {
                at: stroke.end(),
                active: true,
            }),
            Some(Grip::Stop { .. }) => {
                picture.overlays.push(Overlay::Line {
                    points: vec![stroke.start(), stroke.end()],
                    width: 2.0,
                    colour,
                    dashed: true,
                });
                picture.overlays.push(Overlay::Handle {
                    at: stroke.end(),
                    active: true,
                });
                picture
                    .selected_elements
                    .extend(storyboard::stop_at(stroke.end(), state).map(|stop| stop.index));
            }
            Some(grip) => {
                let Some((_, kind)) = dragged(grip, stroke, state) else {
                    return;
                };
                picture
                    .overlays
                    .extend(hit::edges(&kind).map(|points| Overlay::Line {
                        points,
                        width: 2.5,
                        colour,
                        dashed: true,
                    }));
                picture.overlays.push(Overlay::Handle {
                    at: stroke.end(),
                    active: true,
                });
            }
        }
    }
}

fn grip(at: Point, state: &mut EditorState) -> Grip {
    let handle = least(handles(state), |(_, place)| distance(*place, at));
    let handle = handle.filter(|(_, place)| distance(*place, at) <= state.pixels(ICON_REACH));
    if let Some((grip, place)) = handle
        && !is_nearer_the_middle(grip, place, at, state)
    {
        return grip;
    }
    let thing = hit::thing(state, at);
    if thing.is_some() && thing != state.selection.focus {
        icons::select(thing, state);
    }
    match thing {
        Some(Selected::Element(index)) => Grip::Element(index),
        Some(Selected::Order { .. }) => Grip::Order,
        _ => Grip::Ground,
    }
}

/// A small thing is all within reach of its handles, and must still be movable.
fn is_nearer_the_middle(grip: Grip, handle: Point, at: Point, state: &EditorState) -> bool {
    let Grip::Handle { element, .. } = grip else {
        return false;
    };
    let middle = state
        .present()
        .element(element)
        .and_then(|element| anchor(&element.kind));
    middle.is_some_and(|middle| distance(middle, at) < distance(handle, at))
}

/// The handles of whatever is selected.
fn handles(state: &EditorState) -> Vec<(Grip, Point)> {
    match state.selection.focus {
        Some(Selected::Element(element)) => {
            let Some(kind) = state.present().element(element).map(|element| element.kind) else {
                return Vec::new();
            };
            let points = spine(&kind);
            let example = match &kind {
                Kind::Crowd(crowd) => &crowd.example[..],
                _ => &[],
            };
            let people = (example.iter().enumerate())
                .map(|(person, at)| (Grip::Person { element, person }, *at));
            handle_points(&kind, state)
                .into_iter()
                .map(|point| (Grip::Handle { element, point }, points[point]))
                .chain(people)
                .collect()
        }
        Some(Selected::Storyboard(storyboard)) => {
            let Some(board) = storyboard_now(storyboard, state) else {
                return Vec::new();
            };
            let elements = state.present().elements();
            let names = std::iter::once(&board.from)
                .chain(&board.stops)
                .chain(&board.to);
            let handles = names.enumerate().filter_map(|(place, name)| {
                let (_, element) = elements
                    .iter()
                    .find(|(_, element)| element.name.as_ref() == Some(name))?;
                Some((Grip::Stop { storyboard, place }, anchor(&element.kind)?))
            });
            handles.collect()
        }
        _ => Vec::new(),
    }
}

/// The element's line or outline, with which its `points` begin.
fn spine(kind: &Kind) -> &[Point] {
    if kind.line().is_empty() {
        kind.outline()
    } else {
        kind.line()
    }
}

/// The points that get a handle: every corner of a simple shape, and some along a curve.
fn handle_points(kind: &Kind, state: &EditorState) -> Vec<usize> {
    let points = spine(kind);
    let mut chosen: Vec<usize> = Vec::new();
    for (index, point) in points.iter().enumerate() {
        let is_end = index + 1 == kind.line().len();
        let is_clear = |other: Option<&usize>| {
            other.is_none_or(|other| {
                distance(points[*other], *point) >= state.pixels(HANDLE_SPACING)
            })
        };
        if points.len() <= 6 || is_end || is_clear(chosen.last()) && is_clear(chosen.first()) {
            chosen.push(index);
        }
    }
    chosen
}

/// The element that a grip holds, as it is at the end of the stroke.
fn dragged(grip: Grip, stroke: &Stroke, state: &EditorState) -> Option<(usize, Kind)> {
    let (Grip::Element(index) | Grip::Handle { element: index, .. }) = grip else {
        return None;
    };
    let mut kind = state.present().element(index)?.kind;
    let mut offset = DVec2::from(stroke.end()) - DVec2::from(stroke.start());
    let mut pulls = vec![1.0; kind.points().count()];
    if let Grip::Handle { point, .. } = grip {
        let from = DVec2::from(*spine(&kind).get(point)?);
        offset = snap::to_wall((from + offset).into(), Some(index), state)
            .map_or(offset, |wall| DVec2::from(wall) - from);
        pulls = pulls_of(point, &kind, state);
    }
    for (point, pull) in kind.points_mut().zip(pulls).filter(|(_, pull)| *pull > 0.0) {
        *point = rounded((DVec2::from(*point) + offset * pull).into());
    }
    Some((index, kind))
}

/// How far each point follows a handle. Those up to the next handles follow less and less, which keeps a curve smooth.
fn pulls_of(handle: usize, kind: &Kind, state: &EditorState) -> Vec<f64> {
    let (points, handles) = (spine(kind), handle_points(kind, state));
    let count = points.len();
    let mut pulls: Vec<f64> = points
        .iter()
        .map(|point| f64::from(*point == points[handle]))
        .collect();
    for stride in [1, count - 1] {
        let next =
            |point: &usize| Some((point + stride) % count).filter(|point| !handles.contains(point));
        let between: Vec<usize> = std::iter::successors(next(&handle), next)
            .take(count)
            .collect();
        for (step, point) in between.iter().enumerate() {
            let share = (step + 1) as f64 / (between.len() + 1) as f64;
            pulls[*point] = pulls[*point].max(0.5 + 0.5 * (share * std::f64::consts::PI).cos());
        }
    }
    pulls
}

fn move_person(index: usize, person: usize, stroke: &Stroke, state: &mut EditorState) {
    if let Some(Kind::Crowd(mut crowd)) = state.present().element(index).map(|element| element.kind)
        && let Some(at) = crowd.example.get_mut(person)
    {
        *at = icons::moved(*at, stroke);
        example::change(index, crowd, state);
    }
}

fn storyboard_now(index: usize, state: &EditorState) -> Option<Storyboard> {
    let found = state
        .scene()
        .storyboards_at(state.time())
        .into_iter()
        .find(|(other, _)| *other == index);
    found.map(|(_, board)| board.into_owned())
}

/// Puts the entrance, area or exit at a point in the place of one of a storyboard's.
fn move_stop(index: usize, place: usize, to: Point, state: &mut EditorState) {
    let (Some(mut board), Some(stop)) =
        (storyboard_now(index, state), storyboard::stop_at(to, state))
    else {
        return;
    };
    state.in_one_step(|state| {
        let slot = match (stop.role, place) {
            (storyboard::StopKind::Start, 0) => &mut board.from,
            (storyboard::StopKind::Stop, 1..) if place <= board.stops.len() => {
                &mut board.stops[place - 1]
            }
            (storyboard::StopKind::End, _) if place > board.stops.len() => {
                board.to.get_or_insert_default()
            }
            _ => return,
        };
        *slot = actions::name_of(state, stop.index);
        state.edit(move |scene, time| scene.change_storyboard(index, board.clone(), time));
    });
}
