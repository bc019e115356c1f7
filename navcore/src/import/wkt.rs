//! Well-known text, in metres. Polygons are floor, and their holes are not.

use std::str::FromStr;

use glam::DVec2;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::bounds::Bounds;
use super::error::{ImportError, Result, refuse};
use super::layer::Figure;
use super::line::Line;
use super::reading::{Reading, refuse_tangled, sound};
use super::region::Region;
use super::role::Role;
use crate::limits::MOST_POINTS;

const DEEPEST: usize = 64;

pub(super) fn read(text: &str, scale: Option<f64>) -> Result<Reading> {
    let lines = text.lines().filter(|it| !it.trim_start().starts_with('#'));
    let text = lines.collect::<Vec<_>>().join("\n");
    let mut reading = Reading::at_scale(scale.unwrap_or(1.0));
    for (index, geometry) in geometries(&text)?.into_iter().enumerate() {
        // PostGIS writes `SRID=25832;` in front.
        let geometry = geometry.rsplit(';').next().unwrap_or_default();
        let geometry = Wkt::<f64>::from_str(geometry.trim_start_matches([',', '"', ' ', '\n']));
        let damaged = |cause| ImportError::damaged(format!("geometry {}: {cause}", index + 1));
        add(&geometry.map_err(damaged)?, &mut reading)?;
    }
    let floors = reading.layers.iter().filter(|it| it.role == Role::Floor);
    let points = floors.flat_map(|layer| layer.lines()).flatten();
    if Bounds::of(points.map(DVec2::from)).is_some_and(|it| it.size().max_element() < 0.5) {
        return refuse(
            "the polygons are under half a metre across. If they are in degrees, export them as \
             GeoJSON or in a grid of metres. If not, give the scale.",
        );
    }
    Ok(reading)
}

/// Splits the text after each geometry, since a file may hold one to a line.
fn geometries(text: &str) -> Result<Vec<&str>> {
    if text.matches(',').nth(MOST_POINTS).is_some() {
        return refuse(format!(
            "it is past the limit of {MOST_POINTS} points. Simplify or split it."
        ));
    }
    let (mut geometries, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in text.bytes().enumerate() {
        match (byte, depth) {
            (b'(', DEEPEST) => {
                return refuse(format!(
                    "geometry {} nests past the limit of {DEEPEST}. Flatten it.",
                    geometries.len() + 1
                ));
            }
            (b'(', _) => depth += 1,
            (b')', 0) => return Err(ImportError::damaged("a bracket closes that never opened")),
            (b')', 1) => {
                geometries.push(&text[start..=at]);
                (start, depth) = (at + 1, 0);
            }
            (b')', _) => depth -= 1,
            _ => {}
        }
    }
    if depth > 0 {
        return Err(ImportError::damaged("it ends before its brackets close"));
    }
    geometries.push(text[start..].trim_matches([';', '"', ' ', '\t', '\n']));
    // The crate would stop reading at a geometry that is `EMPTY`, and lose the one after it.
    Ok((geometries.into_iter().map(after_empty_ones))
        .filter(|geometry| !geometry.is_empty())
        .collect())
}

fn after_empty_ones(text: &str) -> &str {
    let head = text.split('(').next().unwrap_or_default();
    let end = head.to_ascii_uppercase().rfind("EMPTY");
    text[end.map_or(0, |at| at + "EMPTY".len())..].trim()
}

fn add(geometry: &Wkt<f64>, reading: &mut Reading) -> Result<()> {
    match geometry {
        Wkt::Polygon(polygon) => add_polygon(polygon, reading),
        Wkt::MultiPolygon(all) => {
            (all.polygons().iter()).try_for_each(|it| add_polygon(it, reading))
        }
        Wkt::LineString(line) => add_line(line, reading),
        Wkt::MultiLineString(all) => {
            (all.line_strings().iter()).try_for_each(|it| add_line(it, reading))
        }
        Wkt::GeometryCollection(all) => all.geometries().iter().try_for_each(|it| add(it, reading)),
        Wkt::Point(point) => add_points(point.coord().into_iter(), reading),
        Wkt::MultiPoint(all) => {
            add_points(all.points().iter().filter_map(|it| it.coord()), reading)
        }
    }
}

fn add_polygon(polygon: &Polygon<f64>, reading: &mut Reading) -> Result<()> {
    let rings = polygon.rings().iter().map(|ring| points(ring, reading));
    let rings: Vec<Line> = rings.collect::<Result<_>>()?;
    refuse_tangled(&rings)?;
    let region = Region::polygon(rings);
    reading.add("polygons", Role::Floor, Figure::area(region));
    Ok(())
}

fn add_line(line: &LineString<f64>, reading: &mut Reading) -> Result<()> {
    let figure = Figure::line(points(line, reading)?, 0.0);
    reading.add("lines", Role::Ignore, figure);
    Ok(())
}

fn add_points<'a>(mut all: impl Iterator<Item = &'a Coord>, reading: &mut Reading) -> Result<()> {
    all.try_for_each(|at| {
        let figure = Figure::line(vec![point(at, reading)?], 0.0);
        reading.add("points", Role::Ignore, figure);
        Ok(())
    })
}

fn points(line: &LineString<f64>, reading: &Reading) -> Result<Line> {
    line.coords().iter().map(|at| point(at, reading)).collect()
}

fn point(at: &Coord, reading: &Reading) -> Result<DVec2> {
    sound(DVec2::new(at.x, at.y) * reading.scale.unwrap_or(1.0))
}
