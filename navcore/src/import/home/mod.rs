//! Sweet Home 3D. Rooms are floor, doors are cut out of the walls, and staircases join the levels.

mod model;
mod stairs;

use super::error::Result;
use super::layer::Figure;
use super::reading::Reading;
use super::region::Region;
use super::role::Role;
use crate::geometry::line::{self, Line};
use crate::geometry::polyline::to_millimetre;
use crate::scene::Level;
use model::{Home, Kind, Piece, Wall};

/// Metres up that a person steps without noticing.
const STEP: f64 = 0.2;
/// Metres up from which a piece hangs, as a wall cupboard does, and no longer stands.
const HANGING: f64 = 1.2;
/// Metres of height that a level or a door needs to be walked in.
const HEADROOM: f64 = 1.6;

pub(super) fn read(bytes: &[u8], scale: Option<f64>) -> Result<Reading> {
    let scale = scale.unwrap_or(0.01);
    let home = Home::read(bytes, scale)?;
    let mut reading = Reading::at_scale(scale);
    let storeys = storeys(&home, &mut reading);
    let mut add = |level: usize, (layer, role): (&str, Role), figure: Figure| {
        if let Some(level) = storeys[level] {
            reading.add(layer, role, Figure { level, ..figure });
        }
    };
    for room in &home.rooms {
        let region = Region::within(room.outline.clone());
        if room.has_floor {
            add(room.level, ("rooms", Role::Floor), Figure::area(region));
            continue;
        }
        let floors = home
            .rooms
            .iter()
            .filter(|it| it.has_floor && storeys[it.level] == storeys[room.level]);
        let floors = Vec::from_iter(floors.map(|it| it.outline.clone()).map(Region::within));
        let void = Figure::area(region.minus(&Region::union(&floors))).tagged("stairwell");
        add(room.level, ("rooms with no floor", Role::Obstacle), void);
    }
    for wall in &home.walls {
        let layer = if wall.height > STEP / 2.0 {
            ("walls", Role::Wall)
        } else {
            ("kerbs", Role::Ignore)
        };
        let figure = Figure {
            height: Some(wall.height.clamp(0.0, 1000.0)),
            ..Figure::area(Region::stroke(&[into_corners(wall)], wall.thickness))
        };
        add(wall.level, layer, figure);
    }
    let room_areas = home
        .rooms
        .iter()
        .map(|it| line::signed_area(&it.outline).abs());
    let largest_room = room_areas.reduce(f64::max).unwrap_or(f64::INFINITY);
    for piece in &home.pieces {
        if let Some((layer, figure)) = figure(piece, largest_room) {
            add(piece.level, layer, figure);
        }
    }
    stairs::add(&home, &storeys, &mut reading);
    Ok(reading)
}

/// The scene's level for each of the home's. Those at one elevation are layers of one storey.
fn storeys(home: &Home, reading: &mut Reading) -> Vec<Option<usize>> {
    let is_built = |index| {
        home.rooms.iter().any(|it| it.level == index)
            || home.walls.iter().any(|it| it.level == index)
    };
    let mut usable: Vec<_> = (home.levels.iter().enumerate())
        .filter(|(index, level)| level.is_viewable && level.height >= HEADROOM && is_built(*index))
        .map(|(_, level)| level)
        .collect();
    usable.sort_by(|a, b| a.elevation.total_cmp(&b.elevation));
    usable.dedup_by(|upper, lower| upper.elevation - lower.elevation <= STEP);
    if usable.is_empty() {
        return vec![Some(0); home.levels.len().max(1)];
    }
    for level in &usable {
        let levels = &mut reading.scene.levels;
        let is_taken = level.name.is_empty() || levels.iter().any(|it| it.name == level.name);
        let name = match is_taken {
            true => format!("{} {}", level.name, levels.len() + 1).trim().into(),
            false => level.name.clone(),
        };
        levels.push(Level::new(name, to_millimetre(level.elevation)));
    }
    let storey = |level: &model::Level| {
        let same = |it: &&model::Level| (it.elevation - level.elevation).abs() <= STEP;
        let storey = usable.iter().position(same);
        let storey = storey.filter(|_| level.is_viewable && level.height >= HEADROOM);
        if storey.is_none() {
            let name = &level.name;
            reading.note(format!(
                "Level {name:?} was left out: it is hidden, low or has no rooms."
            ));
        }
        storey
    };
    home.levels.iter().map(storey).collect()
}

/// A wall's middle line, carried on where it joins another so that the corner is full.
fn into_corners(wall: &Wall) -> Line {
    let mut middle = wall.middle.clone();
    for is_joined in wall.joined {
        let outward = (middle[0] - middle[1]).normalize_or_zero();
        middle[0] += outward * if is_joined { wall.thickness / 2.0 } else { 0.0 };
        middle.reverse();
    }
    middle
}

fn figure(piece: &Piece, largest_room: f64) -> Option<((&'static str, Role), Figure)> {
    let footprint = Region::within(piece.footprint());
    let top = piece.elevation + piece.height;
    let layer = match piece.kind {
        Kind::Staircase(_) => return None,
        Kind::Opening(doorway) if piece.elevation <= STEP && top >= HEADROOM => {
            return Some((("doors", Role::Door), Figure::line(doorway.into(), 0.0)));
        }
        Kind::Opening(line) => {
            return Some((("windows", Role::Detail), Figure::line(line.into(), 0.0)));
        }
        Kind::Furniture if top <= STEP || piece.elevation >= HANGING => {
            ("flat and hanging furniture", Role::Ignore)
        }
        // Roofs, decks and terrain are modelled as furniture too.
        Kind::Furniture if footprint.area() > (0.4 * largest_room).max(12.0) => {
            ("furniture as large as a room", Role::Ignore)
        }
        Kind::Furniture => ("furniture", Role::Obstacle),
    };
    let figure = Figure {
        height: Some((top.clamp(0.0, 1000.0) * 100.0).round() / 100.0),
        ..Figure::area(footprint).tagged("furniture")
    };
    Some((layer, figure))
}
