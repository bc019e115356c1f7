//! The names and live numbers of elements.

use std::collections::BTreeSet;

use crowdsketch_navcore::geometry::polyline::{along, corners, length};
use crowdsketch_navcore::scene::{Kind, Point};
use egui::{Pos2, Rect, Vec2, vec2};

use super::label::{Label, LabelPage, Voice};
use super::skyline::Skyline;
use crate::elements::{self, LAST_LABEL, Live, URGENT_LABEL};
use crate::render::picture::Picture;
use crate::render::places::anchor;
use crate::render::plan::{PlanSheets, ShownElement};

/// With more labels than this in view, small elements go without.
const FEW: usize = 24;
/// With more labels than this in view, entrances go without their names unless they are large.
const HANDFUL: usize = 12;
const LARGE: f64 = 90.0;
/// Logical pixels that a name needs beside a door.
const ROOM: f32 = 110.0;
/// The size on the screen, in logical pixels, below which an element is small.
const SMALL: f64 = 26.0;
/// Logical pixels from a line to its badge, which leaves the line and its people in sight.
const BESIDE: f32 = 18.0;

pub fn place(page: &mut LabelPage, picture: &Picture, plan: &PlanSheets, skyline: &Skyline) {
    let mut found = Vec::new();
    let chosen = BTreeSet::from_iter(&picture.selected_elements);
    let selected = (chosen.iter()).filter_map(|index| Some((plan.elements.get(**index)?, true)));
    let others = plan.features().filter(|(index, _)| !chosen.contains(index));
    for (shown, selected) in selected.chain(others.map(|(_, shown)| (shown, false))) {
        let Some(rank) = rank(shown, selected) else {
            continue;
        };
        if let Some(at) = anchor(&shown.element.kind).and_then(|place| page.locate(place)) {
            found.push((rank, at, shown));
        }
    }
    if found.len() > FEW {
        found.retain(|(rank, _, shown)| {
            *rank <= URGENT_LABEL || size_on_screen(&shown.element.kind, picture) >= SMALL
        });
    }
    found.retain(|(rank, _, shown)| {
        let is_hidden = |place| skyline.hides(place, picture.camera);
        *rank <= URGENT_LABEL || !anchor(&shown.element.kind).is_some_and(is_hidden)
    });
    found.sort_by_key(|(rank, ..)| *rank);
    let middle = picture.camera.position(plan.middle);
    let (urgent, others) =
        found.split_at(found.partition_point(|(rank, ..)| *rank <= URGENT_LABEL));
    for batch in [urgent, others] {
        page.offer(batch.iter().map(|(rank, at, shown)| {
            let mut label = label(shown, *at, middle, picture);
            if *rank == LAST_LABEL
                && found.len() > HANDFUL
                && size_on_screen(&shown.element.kind, picture) < LARGE
            {
                label.text.clear();
            }
            label
        }));
    }
}

/// Lower ranks are placed first. Ground and walls have no label until they are selected.
fn rank(shown: &ShownElement, selected: bool) -> Option<u8> {
    match () {
        _ if !shown.on_level => None,
        _ if selected => Some(0),
        _ if !shown.present => None,
        _ => elements::traits(&shown.element.kind).label_rank,
    }
}

fn size_on_screen(kind: &Kind, picture: &Picture) -> f64 {
    let [low, high] = corners(kind.points());
    low.distance(high) / picture.camera.metres_per_pixel
}

fn label(shown: &ShownElement, at: Pos2, middle: Pos2, picture: &Picture) -> Label {
    let kind = &shown.element.kind;
    let name = shown.element.name.clone().unwrap_or_default();
    let live = Live {
        name: Some(&name),
        snapshot: picture.snapshot,
        level: picture.level,
    };
    let text = elements::of(kind).label(&live).unwrap_or(name);
    let voice = match elements::traits(kind).label_rank {
        Some(URGENT_LABEL) => Voice::Loud,
        _ => Voice::Quiet,
    };
    let mut outwards = outwards(kind.line(), at - middle, picture);
    if !has_room(at, outwards, picture) && has_room(at, -outwards, picture) {
        outwards = -outwards;
    }
    let leftwards = if outwards.x.abs() > 0.5 {
        outwards.x < 0.0
    } else {
        at.x < middle.x && outwards != Vec2::ZERO
    };
    let colour = elements::colour(kind, picture.theme);
    Label {
        leftwards,
        ..Label::new(
            at + outwards * BESIDE,
            Some(elements::traits(kind).icon),
            text,
            colour,
            voice,
        )
    }
}

/// Whether a label on this side of a line would be in the window, and clear of the panels.
fn has_room(at: Pos2, side: Vec2, picture: &Picture) -> bool {
    let reach = if side.x.abs() > 0.5 {
        ROOM
    } else {
        2.0 * BESIDE
    };
    let [width, height] = picture.camera.size.map(|side| side as f32);
    let label = Rect::from_two_pos(at + side * BESIDE, at + side * reach);
    Rect::from_min_size(Pos2::ZERO, vec2(width, height)).contains_rect(label)
        && !picture
            .covered
            .iter()
            .any(|panel| panel.expand(BESIDE / 2.0).intersects(label))
}

/// The side of a line that faces `away`, on the screen. For a door, that is mostly off the floor.
fn outwards(line: &[Point], away: Vec2, picture: &Picture) -> Vec2 {
    let Some((middle, direction)) = along(line, length(line) / 2.0) else {
        return Vec2::ZERO;
    };
    let step = direction * 10.0 * picture.camera.metres_per_pixel;
    let [from, to] = [middle, middle + step].map(|place| picture.camera.position(place.into()));
    let normal = -(to - from).normalized().rot90();
    if normal.dot(away) < 0.0 {
        -normal
    } else {
        normal
    }
}
