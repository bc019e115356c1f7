//! Chooses the part of a map that becomes the floor, and turns its degrees into metres.

use super::data::Map;
use crate::earth::Projection;
use crate::geometry::Rect;
use crate::geometry::polyline::to_millimetre;
use crate::import::error::{Result, refuse};
use crate::import::reading::Reading;
use crate::import::tags::Cover;

/// Metres across the largest map.
const WIDEST: f64 = 20_000.0;
/// Metres left round the buildings of a map with no bounds, so that people can pass them.
const MARGIN: f64 = 2.0;

/// Projects the map's nodes, and returns the floor's bounds.
pub(super) fn project(map: &mut Map, reading: &mut Reading) -> Result<Rect> {
    let Some(drawn) = Rect::of(map.ways.values().flat_map(|way| map.points(way))) else {
        return refuse(
            "the map has no ways with their nodes, so no streets or buildings. Export it again.",
        );
    };
    let stated = map
        .bounds
        .filter(|bounds| bounds.area() > 0.0 && bounds.meets(drawn) && longest(*bounds) <= WIDEST);
    let degrees = stated.unwrap_or_else(|| built_up(map, drawn));
    if longest(degrees) > WIDEST {
        return refuse(format!(
            "the map is {:.0} km across, and the limit is {} km. Export a smaller area.",
            longest(degrees) / 1000.0,
            WIDEST / 1000.0
        ));
    }
    let projection = Projection::at((degrees.centre() * 1e7).round() / 1e7);
    reading.scene.origin = Some(projection.origin());
    for node in map.nodes.values_mut() {
        *node = projection.to_metres(*node);
    }
    let bounds = Rect {
        min: projection.to_metres(degrees.min).map(to_millimetre),
        max: projection.to_metres(degrees.max).map(to_millimetre),
    };
    if stated.is_some() {
        return Ok(bounds);
    }
    let bounds = bounds.grown(MARGIN);
    reading.note(format!(
        "The map states no usable bounds, so the floor is the {:.0} x {:.0} m round its {}.",
        bounds.size().x,
        bounds.size().y,
        if degrees == drawn {
            "ways"
        } else {
            "buildings"
        }
    ));
    Ok(bounds)
}

/// Long ways trail far out of the area that was asked for, but buildings do not.
fn built_up(map: &Map, drawn: Rect) -> Rect {
    const SMALL_MAP: f64 = 300.0;
    /// Metres across buildings that show the map's extent, as a kiosk or two do not.
    const SMALLEST_TOWN: f64 = 50.0;
    let relations = map.relations.iter();
    let members = relations
        .filter(|relation| relation.tags.cover() == Some(Cover::Building))
        .flat_map(|relation| relation.outer.iter().filter_map(|id| map.ways.get(id)));
    let ways = (map.ways.values()).filter(|way| way.tags.cover() == Some(Cover::Building));
    match Rect::of(ways.chain(members).flat_map(|way| map.points(way))) {
        Some(built) if size(built).min_element() < SMALLEST_TOWN => drawn,
        Some(built) if longest(drawn) > SMALL_MAP && drawn.area() > 1.5 * built.area() => built,
        _ => drawn,
    }
}

/// Metres along the longer side of bounds in degrees.
fn longest(degrees: Rect) -> f64 {
    size(degrees).max_element()
}

fn size(degrees: Rect) -> glam::DVec2 {
    2.0 * Projection::at(degrees.centre()).to_metres(degrees.max)
}
