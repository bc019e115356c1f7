//! The obstacles, exits and crowds that a plan draws as such.

use glam::DVec2;

use super::faces::Faces;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::elements::{self, blocking, points};
use crate::import::layer::{Figure, Shape};
use crate::import::opening::Opening;
use crate::import::reading::{DOOR_WIDTH, counted};
use crate::import::region::Region;
use crate::scene::{Crowd, Element, Kind};

/// Square metres for each person of a crowd whose size the plan does not give.
const ROOM_EACH: f64 = 4.0;

pub(super) fn obstacles(figures: &[&Figure]) -> Vec<Element> {
    let mut standing = Vec::new();
    let (mut outlined, mut loose) = (Vec::new(), Vec::new());
    for figure in figures {
        match &figure.shape {
            Shape::Line { points, .. } if line::is_ring(points) => outlined.push(figure.inside()),
            Shape::Line { points, width } if *width == 0.0 => loose.push(points.clone()),
            _ => standing.extend(blocking(figure)),
        }
    }
    let (rings, open): (Vec<Line>, Vec<Line>) =
        (line::join(loose).into_iter()).partition(|line| line::is_ring(line));
    outlined.extend(rings.into_iter().map(Region::within));
    outlined.push(Region::trace(open, 0.05).coarse().bridged(0.2).filled());
    standing.extend(elements::obstacles(&Region::union(&outlined), None, None));
    standing
}

pub(super) fn exits(figures: &[&Figure], floor: &Region, notes: &mut Vec<String>) -> Vec<Opening> {
    let edge = Faces::of(floor);
    let mut shapes: Vec<(Line, Option<String>)> = Vec::new();
    let mut loose = Vec::new();
    for figure in figures {
        for line in outlines(figure) {
            match (line.as_slice(), &figure.name) {
                (&[at], name) => {
                    let width = match figure.shape {
                        Shape::Line { width, .. } if width > 0.0 => width,
                        _ => DOOR_WIDTH,
                    };
                    shapes.push((at_point(at, width, &edge), name.clone()));
                }
                (_, Some(name)) => shapes.push((line, Some(name.clone()))),
                (_, None) => loose.push(line),
            }
        }
    }
    shapes.extend(line::join(loose).into_iter().map(|line| (line, None)));
    let drawn = shapes.len();
    let reach = floor.grown(0.3);
    shapes.retain(|(line, _)| !reach.inside(std::slice::from_ref(line)).is_empty());
    if shapes.len() < drawn {
        let count = counted(drawn - shapes.len(), "exit");
        notes.push(format!("Left out: {count} drawn away from the floor."));
    }
    shapes
        .into_iter()
        .map(|(line, name)| Opening::exit(&line, name))
        .collect()
}

/// Along the floor's edge if that is near, and else a square that is as wide.
fn at_point(at: DVec2, width: f64, edge: &Faces) -> Line {
    match edge
        .nearest(at, 0.3)
        .filter(|face| line::distance(face, at) < 1.0)
    {
        Some([a, b]) => {
            let half = (b - a).normalize() * width / 2.0;
            let middle = line::nearest_on([a, b], at);
            vec![middle - half, middle + half]
        }
        None => Rect::round(at, width / 8f64.sqrt()).ring(),
    }
}

pub(super) fn crowds(figures: &[&Figure], notes: &mut Vec<String>) -> Vec<Element> {
    let (mut crowds, mut guessed) = (Vec::new(), 0);
    let mut positions: Vec<DVec2> = Vec::new();
    for figure in figures {
        for line in outlines(figure) {
            if let [position] = line[..] {
                positions.push(position);
            } else if line::is_ring(&line) {
                let by_area = (line::signed_area(&line).abs() / ROOM_EACH).ceil() as u64;
                guessed += usize::from(figure.people.is_none());
                let crowd = Crowd {
                    outline: points(&line[1..]),
                    count: Some(figure.people.unwrap_or(by_area)),
                    ..Crowd::default()
                };
                crowds.push((crowd, figure.name.clone()));
            }
        }
    }
    if !positions.is_empty() {
        let crowd = Crowd {
            positions: points(&positions),
            ..Crowd::default()
        };
        crowds.push((crowd, None));
    }
    if guessed > 0 {
        let count = counted(guessed, "crowd");
        notes.push(format!(
            "The size of {count} was guessed, at one person to {ROOM_EACH} m²."
        ));
    }
    let element = |(crowd, name)| Element {
        name,
        ..Element::new(Kind::Crowd(crowd))
    };
    crowds.into_iter().map(element).collect()
}

fn outlines(figure: &Figure) -> Vec<Line> {
    match &figure.shape {
        Shape::Area(region) => region.filled().rings(),
        Shape::Line { .. } => figure.lines(),
    }
}
