//! Placing by example: people are tapped into a crowd's outline, and rubbed out of its pattern.

use crowdsketch_analysis::words;
use crowdsketch_navcore::geometry::polyline::{
    area, contains, distance, distance_to, extent, least, rounded,
};
use crowdsketch_navcore::scene::{Crowd, Kind, Point};
use crowdsketch_navcore::{Activity, Pattern};

use super::brush;
use super::hit::LINE_REACH;
use crate::editor::actions;
use crate::editor::state::{EditorState, Notice};
use crate::elements;
use crate::graphics::Icon;

/// Metres from someone of the example within which a tap is on them.
const BODY: f64 = 0.25;
/// Pixels. A shorter rub on someone of the example is meant for them alone.
const DAB: f64 = 30.0;

/// The crowds on show that have an outline, each with its index.
fn crowds(state: &EditorState) -> Vec<(usize, Crowd)> {
    let elements = state.present().elements();
    let crowds = elements
        .iter()
        .filter_map(|(index, element)| match &element.kind {
            Kind::Crowd(crowd) if !crowd.outline.is_empty() => Some((*index, crowd.clone())),
            _ => None,
        });
    crowds.collect()
}

/// Adds someone to the example of the crowd at a point, and says whether there is one.
pub fn add(at: Point, state: &mut EditorState) -> bool {
    let round = (crowds(state).into_iter()).filter(|(_, crowd)| contains(&crowd.outline, at));
    let Some((index, mut crowd)) = least(round, |(_, crowd)| area(&crowd.outline)) else {
        return false;
    };
    if crowd.example.iter().all(|it| distance(*it, at) > BODY) {
        crowd.example.push(rounded(at));
    }
    crowd.count = None;
    change(index, crowd, state);
    true
}

/// Takes the person at a point out of their crowd's example, and says whether there is one.
/// The last of an example is the crowd itself, and is left to the caller.
pub fn remove(at: Point, state: &mut EditorState) -> bool {
    let crowds = crowds(state);
    let people = crowds.iter().flat_map(|(index, crowd)| {
        let people = crowd.example.iter().enumerate();
        people.map(move |(person, place)| (*index, crowd, person, distance(*place, at)))
    });
    match least(people, |person| person.3) {
        Some((index, crowd, person, gap))
            if gap <= state.pixels(LINE_REACH) && crowd.example.len() > 1 =>
        {
            let mut crowd = crowd.clone();
            crowd.example.remove(person);
            change(index, crowd, state);
            true
        }
        _ => false,
    }
}

/// Takes out those of a pattern who still stand within `reach` metres of a line. Says whether there were any.
pub fn rub(line: &[Point], reach: f64, state: &mut EditorState) -> bool {
    if extent(line) < state.pixels(DAB) && remove(line[line.len() / 2], state) {
        return true;
    }
    let mut crowds = crowds(state);
    crowds.retain(|(_, crowd)| !crowd.example.is_empty());
    let Some(snapshot) = (!crowds.is_empty()).then(|| state.crowd()).flatten() else {
        return false;
    };
    let rubbed: Vec<_> = (snapshot.people.iter())
        .filter(|person| usize::from(person.level) == state.level())
        .filter(|person| distance_to(line, person.position) <= reach)
        .collect();
    crowds.retain(|(index, crowd)| {
        let is_new = state.present().appeared(*index) == state.time();
        rubbed.iter().any(|person| {
            (is_new || person.activity == Activity::Waiting)
                && contains(&crowd.outline, person.position)
        })
    });
    let is_any = !crowds.is_empty();
    state.in_one_step(|state| {
        for (index, mut crowd) in crowds {
            crowd.holes.extend(holes(line, reach));
            actions::recast_crowd(state, index, Kind::Crowd(crowd));
        }
    });
    is_any
}

/// A hole has no island in it, so a rub that comes round is cut into pieces.
fn holes(line: &[Point], reach: f64) -> Vec<Vec<Point>> {
    match &brush::swept(line, 2.0 * reach)[..] {
        [] => Vec::new(),
        [ring] => vec![ring.iter().copied().map(rounded).collect()],
        _ if line.len() <= 2 => Vec::new(),
        _ => {
            let half = line.len() / 2;
            [holes(&line[..=half], reach), holes(&line[half..], reach)].concat()
        }
    }
}

/// Makes the change, and says what the example is now read as.
pub fn change(index: usize, crowd: Crowd, state: &mut EditorState) {
    let (pattern, is_first) = (Pattern::of(&crowd.example), crowd.example.len() == 1);
    actions::recast_crowd(state, index, Kind::Crowd(crowd));
    let text = match pattern {
        _ if state.notice().is_some_and(|it| it.icon == Icon::WARNING) => return,
        Some(pattern) if !is_first => format!("{}.", words::pattern(pattern)),
        _ => "Tap a few more: in rows, scattered, or in clusters.".into(),
    };
    state.tell(Notice::new(elements::crowd::ICON, text));
}
