//! From a file's coordinates to degrees or to metres.

use glam::DVec2;

use super::pieces::Piece;
use crate::earth::Projection;
use crate::geometry::Rect;
use crate::import::crs::System;
use crate::import::error::{Result, refuse};
use crate::import::reading::{Reading, counted, sound};

/// Degrees across a place for a crowd, at most. Many such places are two metres across.
const WIDEST: f64 = 2.0;
/// Degrees from most features at which one is a stray.
const FAR: f64 = 0.25;

fn points(pieces: &mut [Piece]) -> impl Iterator<Item = &mut DVec2> {
    pieces
        .iter_mut()
        .flat_map(|piece| piece.lines.iter_mut().flatten())
}

fn bounds(piece: &Piece) -> Option<Rect> {
    Rect::of(piece.lines.iter().flatten().copied())
}

/// Leaves the pieces in degrees, or else in metres, and says whether it is degrees.
pub(super) fn settle(
    pieces: &mut Vec<Piece>,
    system: &str,
    scale: Option<f64>,
    reading: &mut Reading,
) -> Result<bool> {
    let middle = median(pieces);
    let system = if scale.is_none() {
        System::named(system)?
    } else {
        None
    };
    let is_stated = system.as_ref().is_some_and(|it| !it.is_in_degrees());
    let is_kept = match &system {
        Some(system) if is_stated => system.is_in_metres_at(middle)?,
        _ => scale.is_some() || !looks_like_degrees(pieces, middle),
    };
    if is_kept {
        if scale.is_none() && !is_stated {
            reading.note(
                "The coordinates are not those of a place in degrees, and were taken for metres.",
            );
        }
        reading.scale = Some(scale.unwrap_or(1.0));
        for at in points(pieces) {
            *at = sound(*at * scale.unwrap_or(1.0))?;
        }
        return Ok(false);
    }
    if let Some(system) = system {
        for at in points(pieces) {
            *at = system.to_degrees(*at)?;
        }
    }
    set_strays_aside(pieces, reading);
    match Rect::of(points(pieces).map(|at| *at)) {
        Some(Rect { min, max }) if (max - min).max_element() >= WIDEST => refuse(format!(
            "the map reaches from latitude {:.2}, longitude {:.2} to latitude {:.2}, longitude {:.2}, \
             which is too far for one place. Remove what lies far off, or export a smaller area.",
            min.y, min.x, max.y, max.x
        )),
        _ => Ok(true),
    }
}

pub(super) fn project(pieces: &mut [Piece], reading: &mut Reading) {
    if let Some(bounds) = Rect::of(points(pieces).map(|at| *at)) {
        let projection = Projection::at((bounds.centre() * 1e7).round() / 1e7);
        reading.scene.origin = Some(projection.origin());
        points(pieces).for_each(|at| *at = projection.to_metres(*at));
    }
}

fn median(pieces: &[Piece]) -> DVec2 {
    DVec2::from([0, 1].map(|axis| {
        let mut values =
            Vec::from_iter(pieces.iter().filter_map(bounds).map(|it| it.centre()[axis]));
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    }))
}

/// In metres, something would be larger than a shoe.
fn looks_like_degrees(pieces: &[Piece], middle: DVec2) -> bool {
    let all = Vec::from_iter(pieces.iter().filter_map(bounds));
    let Some(whole) = Rect::of(all.iter().flat_map(|it| [it.min, it.max])) else {
        return false;
    };
    let is_on_earth = whole
        .min
        .abs()
        .max(whole.max.abs())
        .cmple(DVec2::new(180.0, 90.0))
        .all();
    let near = Rect::round(middle, FAR);
    let near = all
        .iter()
        .filter(|it| near.contains(it.min) && near.contains(it.max));
    let is_small = whole.size().max_element() < WIDEST;
    is_on_earth
        && (is_small
            || 2 * near.count() >= all.len()
                && all.iter().any(|it| it.area() > 0.0 && it.area() < 1e-3))
}

fn set_strays_aside(pieces: &mut Vec<Piece>, reading: &mut Reading) {
    let middle = median(pieces);
    let is_stray =
        |piece: &mut Piece| bounds(piece).is_some_and(|it| !it.grown(FAR).contains(middle));
    let strays = Vec::from_iter(pieces.extract_if(.., is_stray));
    let Some((first, at)) = strays
        .first()
        .and_then(|it| Some((it, bounds(it)?.centre())))
    else {
        return;
    };
    let name = ["name", "id", "category", "type"]
        .into_iter()
        .find_map(|key| first.get(key));
    reading.note(format!(
        "Set aside: {} far from the rest, such as {:?} at latitude {:.3}, longitude {:.3}, {:.0} km away.",
        counted(strays.len(), "feature"),
        name.unwrap_or("one"),
        at.y,
        at.x,
        Projection::at(middle).to_metres(at).length() / 1000.0
    ));
}
