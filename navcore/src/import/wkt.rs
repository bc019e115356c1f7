//! Well-known text, in metres unless it names its coordinate system. Polygons are floor, and their holes are not.

use std::str::FromStr;

use glam::DVec2;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Point, Polygon};

use super::crs::System;
use super::error::{ImportError, Result, refuse};
use super::layer::Figure;
use super::reading::{Reading, refuse_tangled, sound};
use super::region::Region;
use super::role::Role;
use crate::earth::Projection;
use crate::geometry::Rect;
use crate::geometry::line::Line;
use crate::limits::MOST_POINTS;

const DEEPEST: usize = 64;

pub(super) fn read(text: &str, scale: Option<f64>) -> Result<Reading> {
    let lines = text.lines().filter(|it| !it.trim_start().starts_with('#'));
    let text = lines.collect::<Vec<_>>().join("\n");
    let mut reading = Reading::at_scale(scale.unwrap_or(1.0));
    let mut placing = Placing {
        scale: scale.unwrap_or(1.0),
        system: None,
        projection: None,
    };
    for (index, geometry) in geometries(&text)?.into_iter().enumerate() {
        // PostGIS writes `SRID=25832;` in front.
        let (system, geometry) = geometry.rsplit_once(';').unwrap_or(("", geometry));
        if scale.is_none() && system.to_ascii_uppercase().contains("SRID") {
            placing.system = System::named(system.trim())?;
        }
        let geometry =
            Wkt::<f64>::from_str(&flat(geometry.trim_start_matches([',', '"', ' ', '\n'])));
        let damaged = |cause| ImportError::damaged(format!("geometry {}: {cause}", index + 1));
        add(&geometry.map_err(damaged)?, &mut placing, &mut reading)?;
    }
    if let Some(Some(projection)) = placing.projection {
        (reading.scale, reading.scene.origin) = (None, Some(projection.origin()));
    }
    let floors = reading.layers.iter().filter(|it| it.role == Role::Floor);
    let points = floors.flat_map(|layer| layer.lines()).flatten();
    if Rect::of(points.map(DVec2::from)).is_some_and(|it| it.size().max_element() < 0.5) {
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

/// Without heights and measures, which PostGIS writes with no word to say so.
fn flat(text: &str) -> String {
    let (mut flat, mut dimensions) = (String::new(), None);
    for piece in text.split_inclusive(['(', ')', ',']) {
        let body = piece.trim_end_matches(['(', ')', ',']);
        let words = Vec::from_iter(body.split_whitespace());
        match words.first().map(|it| it.to_ascii_uppercase()) {
            Some(first) if first.starts_with(char::is_alphabetic) => {
                dimensions = None;
                flat += first.trim_end_matches(['Z', 'M']);
                flat += if body.to_ascii_uppercase().contains(" EMPTY") {
                    " EMPTY"
                } else {
                    ""
                };
            }
            // A point with more numbers than the first has lost a comma, and is left to be refused.
            Some(_) if words.len() == *dimensions.get_or_insert(words.len().clamp(2, 4)) => {
                flat += &words[..2].join(" ")
            }
            _ => flat += body,
        }
        flat += &piece[body.len()..];
    }
    flat
}

/// From the file's coordinates to metres.
struct Placing {
    scale: f64,
    system: Option<System>,
    /// Settled by the first point: none if the coordinates are kept.
    projection: Option<Option<Projection>>,
}

impl Placing {
    fn point(&mut self, at: &Coord) -> Result<DVec2> {
        let at = sound(DVec2::new(at.x, at.y))?;
        let Some(system) = &self.system else {
            return sound(at * self.scale);
        };
        if self.projection.is_none() {
            let is_kept = !system.is_in_degrees() && system.is_in_metres_at(at)?;
            let origin = (system.to_degrees(at)? * 1e7).round() / 1e7;
            self.projection = Some((!is_kept).then(|| Projection::at(origin)));
        }
        match self.projection.flatten() {
            Some(projection) => sound(projection.to_metres(system.to_degrees(at)?)),
            None => Ok(at),
        }
    }

    fn points(&mut self, line: &LineString<f64>) -> Result<Line> {
        line.coords().iter().map(|at| self.point(at)).collect()
    }
}

fn add(geometry: &Wkt<f64>, placing: &mut Placing, reading: &mut Reading) -> Result<()> {
    use std::slice::from_ref;
    let (polygons, lines, points): (&[Polygon], &[LineString], &[Point]) = match geometry {
        Wkt::Polygon(polygon) => (from_ref(polygon), &[], &[]),
        Wkt::MultiPolygon(all) => (all.polygons(), &[], &[]),
        Wkt::LineString(line) => (&[], from_ref(line), &[]),
        Wkt::MultiLineString(all) => (&[], all.line_strings(), &[]),
        Wkt::Point(point) => (&[], &[], from_ref(point)),
        Wkt::MultiPoint(all) => (&[], &[], all.points()),
        Wkt::GeometryCollection(all) => {
            return all
                .geometries()
                .iter()
                .try_for_each(|it| add(it, placing, reading));
        }
    };
    for polygon in polygons {
        let rings = polygon.rings().iter().map(|ring| placing.points(ring));
        let rings: Vec<Line> = rings.collect::<Result<_>>()?;
        refuse_tangled(&rings)?;
        reading.add(
            "polygons",
            Role::Floor,
            Figure::area(Region::polygon(rings)),
        );
    }
    for line in lines {
        reading.add(
            "lines",
            Role::Ignore,
            Figure::line(placing.points(line)?, 0.0),
        );
    }
    for at in points.iter().filter_map(Point::coord) {
        reading.add(
            "points",
            Role::Ignore,
            Figure::line(vec![placing.point(at)?], 0.0),
        );
    }
    Ok(())
}
