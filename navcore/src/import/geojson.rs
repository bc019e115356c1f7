//! GeoJSON. Features are sorted into layers by the property that says what they are.

use geojson::{Feature, GeoJson, GeometryValue, JsonObject, Position};
use glam::DVec2;
use serde_json::Value;

use super::bounds::Bounds;
use super::error::{ImportError, Result, refuse};
use super::layer::Figure;
use super::line::Line;
use super::progress::Progress;
use super::reading::{Reading, refuse_tangled, sound};
use super::region::Region;
use super::role::Role;
use crate::earth::Projection;
use crate::limits::{MOST_LEVELS, MOST_POINTS};
use crate::scene::Level;
use crate::text::json_past_limits;

/// Properties whose value says what a feature is, the most telling first.
const KINDS: &str =
    "kind type class category feature_type featuretype subtype indoor layer role use";
/// Properties of OpenStreetMap's that say it by being there.
const MARKS: [&str; 6] = [
    "entrance", "door", "barrier", "building", "water", "highway",
];
const UNNAMED_LINES: &str = "lines and points";
/// Metres from one level to the next, where a plan only numbers them.
const STOREY: f64 = 3.0;

/// A geometry of one piece, as the file has it.
struct Piece<'a> {
    lines: Vec<Line>,
    is_area: bool,
    properties: &'a JsonObject,
}

pub(super) fn read(text: &str, scale: Option<f64>, progress: &Progress) -> Result<Reading> {
    let (features, system) = features(text)?;
    let none = JsonObject::new();
    let mut pieces = Vec::new();
    for feature in &features {
        if let Some(geometry) = &feature.geometry {
            let properties = feature.properties.as_ref().unwrap_or(&none);
            split(&geometry.value, properties, &mut pieces)?;
        }
    }
    let mut reading = Reading::default();
    to_metres(&mut pieces, &system, scale, &mut reading)?;
    let levels = levels(&pieces, &mut reading)?;
    refuse_too_many_copies(&pieces, levels.len())?;
    let count = pieces.len();
    for (index, piece) in pieces.into_iter().enumerate() {
        progress.read(index, count)?;
        if piece.is_area {
            refuse_tangled(&piece.lines)?;
        }
        add(piece, &levels, &mut reading);
    }
    // With no inside drawn, several buildings are a town and not a floor's outline.
    let is_town = !reading.has(Role::Door) && !reading.has(Role::Floor);
    for layer in reading.layers.iter_mut().filter(|it| it.name == "building") {
        let stands = is_town && layer.figures.len() > 1;
        layer.role = if stands { Role::Obstacle } else { Role::Floor };
        (layer.figures.iter_mut()).for_each(|figure| figure.tag = Some("building"));
    }
    if !reading.has(Role::Floor)
        && !reading.has(Role::Wall)
        && let Some(lines) = reading
            .layers
            .iter_mut()
            .find(|it| it.name == UNNAMED_LINES)
    {
        lines.role = Role::Wall;
        reading
            .note("The plan has no floor and names no walls, so its lines were taken for walls.");
    }
    Ok(reading)
}

/// The features of one document or of a sequence, and the name of their coordinate system.
fn features(text: &str) -> Result<(Vec<Feature>, String)> {
    let text = text.replace('\u{1E}', "\n");
    if let Some(fault) = json_past_limits(&text) {
        return refuse(fault);
    }
    let (mut features, mut system) = (Vec::new(), String::new());
    for document in serde_json::Deserializer::from_str(&text).into_iter::<Value>() {
        let document = document.map_err(ImportError::damaged)?;
        if let Some(name) = document["crs"]["properties"]["name"].as_str() {
            system = name.into();
        }
        match serde_json::from_value(document) {
            Ok(GeoJson::FeatureCollection(all)) => features.extend(all.features),
            Ok(GeoJson::Feature(feature)) => features.push(feature),
            Ok(GeoJson::Geometry(geometry)) => features.push(geometry.into()),
            Err(error) => {
                return refuse(format!(
                    "this is not valid GeoJSON ({error}). Export it again."
                ));
            }
        }
    }
    Ok((features, system))
}

fn split<'a>(
    value: &GeometryValue,
    properties: &'a JsonObject,
    pieces: &mut Vec<Piece<'a>>,
) -> Result<()> {
    let point = |position: &Position| match position.as_slice() {
        [x, y, ..] => sound(DVec2::new(*x, *y)),
        _ => Err(ImportError::damaged(
            "a position has fewer than two numbers",
        )),
    };
    let mut add = |lines: &[Vec<Position>], is_area| {
        let lines = lines.iter().map(|line| line.iter().map(point).collect());
        pieces.push(Piece {
            lines: lines.collect::<Result<_>>()?,
            is_area,
            properties,
        });
        Ok(())
    };
    match value {
        GeometryValue::Point { coordinates } => add(&[vec![coordinates.clone()]], false),
        GeometryValue::MultiPoint { coordinates } => {
            (coordinates.iter()).try_for_each(|at| add(&[vec![at.clone()]], false))
        }
        GeometryValue::LineString { coordinates } => add(std::slice::from_ref(coordinates), false),
        GeometryValue::MultiLineString { coordinates } => add(coordinates, false),
        GeometryValue::Polygon { coordinates } => add(coordinates, true),
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().try_for_each(|rings| add(rings, true))
        }
        GeometryValue::GeometryCollection { geometries } => {
            (geometries.iter()).try_for_each(|it| split(&it.value, properties, pieces))
        }
    }
}

fn to_metres(
    pieces: &mut [Piece],
    system: &str,
    scale: Option<f64>,
    reading: &mut Reading,
) -> Result<()> {
    let mut points: Vec<&mut DVec2> = (pieces.iter_mut())
        .flat_map(|piece| piece.lines.iter_mut().flatten())
        .collect();
    let is_mercator = scale.is_none() && (system.ends_with("3857") || system.ends_with("900913"));
    if is_mercator {
        points
            .iter_mut()
            .for_each(|at| **at = from_web_mercator(**at));
    }
    let Some(bounds) = Bounds::of(points.iter().map(|at| **at)) else {
        return Ok(());
    };
    let on_earth = bounds
        .min
        .abs()
        .max(bounds.max.abs())
        .cmple(DVec2::new(180.0, 90.0));
    // No place for a crowd is two degrees across, but many are two metres.
    if scale.is_none() && on_earth.all() && bounds.size().max_element() < 2.0 {
        let projection = Projection::at((bounds.centre() * 1e7).round() / 1e7);
        reading.scene.origin = Some(projection.origin());
        points
            .into_iter()
            .for_each(|at| *at = projection.to_metres(*at));
        return Ok(());
    }
    if is_mercator {
        let Bounds { min, max } = bounds;
        return refuse(format!(
            "the map reaches from latitude {:.2}, longitude {:.2} to latitude {:.2}, longitude {:.2}, \
             which is too far for one place. Remove what lies far off, or export a smaller area.",
            min.y, min.x, max.y, max.x
        ));
    }
    if scale.is_none() {
        reading.note(
            "The coordinates are not those of a place in degrees, and were taken for metres.",
        );
    }
    reading.scale = Some(scale.unwrap_or(1.0));
    points.into_iter().try_for_each(|at| {
        *at = sound(*at * scale.unwrap_or(1.0))?;
        Ok(())
    })
}

fn from_web_mercator(metres: DVec2) -> DVec2 {
    let radians = metres / 6_378_137.0;
    DVec2::new(radians.x, libm::atan(libm::sinh(radians.y))) / 1f64.to_radians()
}

/// A property's value as text, whatever the case of its key.
fn property(properties: &JsonObject, key: &str) -> Option<String> {
    let nested = properties.get("tags").and_then(Value::as_object);
    let mut all = properties.iter().chain(nested.into_iter().flatten());
    match all.find(|(other, _)| other.eq_ignore_ascii_case(key))?.1 {
        Value::String(text) if !text.is_empty() && text != "no" => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The levels that a feature is on. `"0;1"` is two.
fn levels_of(properties: &JsonObject) -> Vec<String> {
    let mut keys = ["level", "floor", "level_id"].into_iter();
    let text = keys
        .find_map(|key| property(properties, key))
        .unwrap_or_default();
    let names = text.split(';').map(str::trim).filter(|it| !it.is_empty());
    names.map(String::from).collect()
}

fn levels(pieces: &[Piece], reading: &mut Reading) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for name in pieces.iter().flat_map(|piece| levels_of(piece.properties)) {
        if names.contains(&name) {
            continue;
        } else if names.len() == MOST_LEVELS {
            return refuse(format!(
                "level {name:?} is past the limit of {MOST_LEVELS} levels. Check that `level`, `floor` \
                 and `level_id` hold storeys, or rename that property."
            ));
        }
        names.push(name);
    }
    if names.len() < 2 {
        return Ok(Vec::new());
    }
    let number = |name: &String| name.parse::<f64>().ok().filter(|it| it.abs() < 300.0);
    let numbered = names.iter().all(|name| number(name).is_some());
    if numbered {
        names.sort_by(|a, b| {
            number(a)
                .unwrap_or(0.0)
                .total_cmp(&number(b).unwrap_or(0.0))
        });
    }
    for (index, name) in names.iter().enumerate() {
        let storeys = number(name).filter(|_| numbered).unwrap_or(index as f64);
        reading
            .scene
            .levels
            .push(Level::new(name, storeys * STOREY));
    }
    reading.note(format!(
        "The {} levels were taken to be {STOREY} m apart. Join them with stairs.",
        names.len()
    ));
    Ok(names)
}

/// A piece is copied to each of its levels.
fn refuse_too_many_copies(pieces: &[Piece], levels: usize) -> Result<()> {
    let points = |piece: &Piece| {
        let own = levels_of(piece.properties).len();
        piece.lines.iter().map(Vec::len).sum::<usize>() * if own == 0 { levels } else { own }
    };
    if levels > 1 && pieces.iter().map(points).sum::<usize>() > MOST_POINTS {
        return refuse(format!(
            "its {levels} levels hold more than the limit of {MOST_POINTS} points, since a feature \
             with no `level` is on all of them. Give each its level."
        ));
    }
    Ok(())
}

fn add(piece: Piece, levels: &[String], reading: &mut Reading) {
    let (layer, role) = layer(&piece);
    let number = |key| property(piece.properties, key)?.parse::<f64>().ok();
    let figures = match piece.is_area {
        true => vec![Figure::area(Region::polygon(piece.lines))],
        false => {
            let width = number("width").filter(|it| (0.0..10.0).contains(it));
            let line = |line| Figure::line(line, width.unwrap_or(0.0));
            piece.lines.into_iter().map(line).collect()
        }
    };
    let own = levels_of(piece.properties);
    // What is on no level, such as the building's outline, is on all.
    let on = |&index: &usize| own.is_empty() || levels.get(index).is_none_or(|it| own.contains(it));
    for level in (0..levels.len().max(1)).filter(on) {
        for figure in &figures {
            let figure = Figure {
                level,
                name: property(piece.properties, "name"),
                height: number("height").filter(|it| (0.0..1000.0).contains(it)),
                people: number("count").map(|count| count as u64),
                ..figure.clone()
            };
            reading.add(&layer, role, figure);
        }
    }
}

fn layer(piece: &Piece) -> (String, Role) {
    let value = |key| property(piece.properties, key);
    let kinds: Vec<String> = KINDS.split(' ').filter_map(value).collect();
    let mark = MARKS.into_iter().find(|key| value(key).is_some());
    let named = kinds.iter().map(String::as_str).chain(mark);
    let telling = named.clone().find(|it| Role::suggested_by(it).is_some());
    // A name is weaker evidence: "Wall Street Café" is no wall.
    let name = value("name").unwrap_or_default().to_lowercase();
    let name = name.trim_end_matches(|letter: char| !letter.is_alphabetic());
    let name = ["wall", "door", "window", "exit", "obstacle"]
        .contains(&name)
        .then_some(name);
    let kind = telling
        .or(mark)
        .or(kinds.first().map(String::as_str))
        .or(name);
    match (kind, kind.and_then(Role::suggested_by), piece.is_area) {
        // Settled once all is read.
        (Some("building"), _, true) => ("building".into(), Role::Obstacle),
        (Some("highway"), ..) => ("highway".into(), Role::Ignore),
        (Some(kind), Some(Role::Ignore) | None, true) => (kind.into(), Role::Floor),
        (Some(kind), Some(role), _) => (kind.into(), role),
        (Some(kind), None, false) => (format!("{kind} (lines and points)"), Role::Ignore),
        (None, _, true) => ("polygons".into(), Role::Floor),
        (None, _, false) => (UNNAMED_LINES.into(), Role::Ignore),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn refusal(document: Value) -> String {
        let read = read(&document.to_string(), None, &Progress::default());
        read.unwrap_err().to_string()
    }

    #[test]
    fn a_wide_map_in_web_mercator_is_not_shrunk_to_its_degrees() {
        let crs = json!({"type": "name", "properties": {"name": "EPSG:3857"}});
        let ring = json!([[0, 0], [2776000, 8437000], [2776100, 8437000], [0, 0]]);
        let message = refusal(json!({"type": "Polygon", "crs": crs, "coordinates": [ring]}));
        assert!(
            message.contains("to latitude 60.17, longitude 24.94"),
            "{message}"
        );
    }

    #[test]
    fn no_level_is_dropped_without_a_word() {
        let point = json!({"type": "Point", "coordinates": [500, 500]});
        let feature =
            |level| json!({"type": "Feature", "properties": {"level": level}, "geometry": point});
        let features = Vec::from_iter((0..=MOST_LEVELS).map(feature));
        let message = refusal(json!({"type": "FeatureCollection", "features": features}));
        assert!(
            message.starts_with(r#"level "1000" is past the limit of 1000"#),
            "{message}"
        );
    }
}
