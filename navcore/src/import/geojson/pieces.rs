//! A GeoJSON file or an IMDF archive, as geometries of one piece with their properties.

use std::io::{Cursor, Read};
use std::rc::Rc;

use geojson::feature::Id;
use geojson::{Feature, GeoJson, GeometryValue, JsonObject, Position};
use glam::DVec2;
use serde_json::Value;

use crate::geometry::line::Line;
use crate::import::error::{ImportError, Result, refuse};
use crate::import::reading::sound;
use crate::import::tags::Tags;
use crate::import::text;
use crate::text::json_past_limits;

/// Bytes that the files of an archive unpack to.
const MOST_UNPACKED: u64 = 100 << 20;

/// A geometry of one piece, as the file has it.
pub(super) struct Piece {
    pub(super) lines: Vec<Line>,
    pub(super) is_area: bool,
    /// Its feature's, with the keys in lower case and the values as text.
    properties: Rc<Vec<(String, String)>>,
}

impl Piece {
    /// Unless it is empty or "no".
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        let (_, value) = self.properties.iter().find(|it| it.0 == key)?;
        Some(&**value).filter(|it| !it.is_empty() && *it != "no")
    }

    pub(super) fn tags(&self) -> Tags {
        Tags::of(self.properties.iter().map(|it| (&*it.0, &*it.1)))
    }
}

/// The GeoJSON files of an archive, one after the other.
pub(in crate::import) fn unpacked(bytes: &[u8]) -> Result<String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(ImportError::damaged)?;
    let (mut all, mut left) = (String::new(), MOST_UNPACKED);
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(ImportError::damaged)?;
        if !file.name().to_lowercase().ends_with(".geojson") || file.name().contains("__MACOSX") {
            continue;
        }
        let mut bytes = Vec::new();
        left -= file
            .take(left)
            .read_to_end(&mut bytes)
            .map_err(ImportError::damaged)? as u64;
        if left == 0 {
            return refuse(format!(
                "it unpacks past the limit of {} MB. Export fewer levels.",
                MOST_UNPACKED >> 20
            ));
        }
        all += &text::decode(&bytes)?;
    }
    Ok(all)
}

/// Returns the pieces of one document or of a sequence, and the name of their coordinate system.
pub(super) fn of(text: &str) -> Result<(Vec<Piece>, String)> {
    let text = text.replace('\u{1E}', "\n");
    if let Some(fault) = json_past_limits(&text) {
        return refuse(fault);
    }
    let (mut pieces, mut system) = (Vec::new(), String::new());
    for document in serde_json::Deserializer::from_str(&text).into_iter::<Value>() {
        let mut document = document.map_err(ImportError::damaged)?;
        match &document["crs"]["properties"] {
            stated if stated["name"].is_string() => system = as_text(&stated["name"]),
            stated if !stated["code"].is_null() => system = as_text(&stated["code"]),
            _ => {}
        }
        let listed = document.get_mut("features").and_then(Value::as_array_mut);
        for geometry in listed
            .into_iter()
            .flatten()
            .filter_map(|it| it.get_mut("geometry"))
        {
            if geometry["coordinates"]
                .as_array()
                .is_some_and(Vec::is_empty)
            {
                *geometry = Value::Null;
            }
        }
        let features = match serde_json::from_value(document) {
            Ok(GeoJson::FeatureCollection(all)) => all.features,
            Ok(GeoJson::Feature(feature)) => vec![feature],
            Ok(GeoJson::Geometry(geometry)) => vec![geometry.into()],
            Err(error) => {
                return refuse(format!(
                    "this is not valid GeoJSON ({error}). Export it again."
                ));
            }
        };
        for feature in &features {
            if let Some(geometry) = &feature.geometry {
                split(&geometry.value, &Rc::new(properties(feature)), &mut pieces)?;
            }
        }
    }
    Ok((pieces, system))
}

/// IMDF gives a name in several languages.
fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.into(),
        Value::Object(names) => names.values().next().map(as_text).unwrap_or_default(),
        Value::Array(items) => Vec::from_iter(items.iter().map(as_text)).join(";"),
        Value::Null => String::new(),
    }
}

/// Also those under `tags`, and IMDF's `feature_type` and `id` beside them.
fn properties(feature: &Feature) -> Vec<(String, String)> {
    let own: Option<&JsonObject> = feature.properties.as_ref();
    let nested = own.and_then(|it| it.get("tags")?.as_object());
    let all = [own, nested, feature.foreign_members.as_ref()]
        .into_iter()
        .flatten()
        .flatten();
    let id = feature.id.as_ref().map(|id| match id {
        Id::String(text) => ("id".into(), text.clone()),
        Id::Number(number) => ("id".into(), number.to_string()),
    });
    id.into_iter()
        .chain(all.map(|(key, value)| (key.to_lowercase(), as_text(value))))
        .collect()
}

fn split(
    value: &GeometryValue,
    properties: &Rc<Vec<(String, String)>>,
    pieces: &mut Vec<Piece>,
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
            properties: properties.clone(),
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
