//! From the bytes of a scene file to a scene, or to one clear message.

use std::collections::HashSet;
use std::fmt;

use serde::de::{DeserializeOwned, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::error::suggestion;
use super::{Element, Kind, Order, Scene, SceneError, VERSION};

const KINDS: [&str; 12] = [
    "floor", "obstacle", "barrier", "entrance", "exit", "crowd", "counter", "gate", "flow", "area",
    "paint", "stairs",
];

impl Scene {
    /// Reads and validates a scene file, in UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SceneError> {
        let text = decode(bytes)?;
        if text.trim().is_empty() {
            return Err(SceneError::new(
                "the file is empty. A scene needs `version` and `elements`.",
            ));
        }
        let syntax = |error: serde_json::Error| {
            let advice = if error.is_eof() {
                "The file seems cut short"
            } else {
                "Correct the JSON there"
            };
            SceneError::new(format!("{error}. {advice}."))
        };
        serde_json::from_str::<NoRepeatedFields>(&text).map_err(syntax)?;
        let mut document: Value = serde_json::from_str(&text).map_err(syntax)?;
        whole_numbers_as_integers(&mut document);
        let mut fields = object(document, "a scene")?;
        check_version(fields.shift_remove("version"))?;
        fields.shift_remove("$schema");
        let has_elements = fields.contains_key("elements");
        let scene: Self = typed(&Value::Object(fields), &[])?;
        if !has_elements {
            return Err(SceneError::new(
                "`elements` is missing. Add a list, even an empty one.",
            ));
        }
        scene.validate()?;
        Ok(scene)
    }
}

fn decode(bytes: &[u8]) -> Result<String, SceneError> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units)
            .map_err(|_| SceneError::new("the UTF-16 text is damaged. Save it again as UTF-8."))
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                let line = bytes[..error.valid_up_to()]
                    .split(|&byte| byte == b'\n')
                    .count();
                SceneError::new(format!(
                    "line {line} is not UTF-8 text. If this is a scene, save it as UTF-8."
                ))
            })
        }
    }
}

fn check_version(version: Option<Value>) -> Result<(), SceneError> {
    let message = match version.as_ref().map(|version| (version, version.as_u64())) {
        Some((_, Some(VERSION))) => return Ok(()),
        Some((_, Some(newer))) if newer > VERSION => format!(
            "the scene has version {newer}, and this Crowdsketch reads up to version {VERSION}. \
             Open it with a newer Crowdsketch."
        ),
        Some((other, _)) => format!("`version` is {other}. Write the number {VERSION}."),
        None => format!("`version` is missing. If this is a scene, add \"version\": {VERSION}."),
    };
    Err(SceneError::new(message))
}

/// Scripts often write a count as `200.0`.
fn whole_numbers_as_integers(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            for field in fields.values_mut() {
                match field.as_f64() {
                    Some(number) if number.fract() == 0.0 && (0.0..9e15).contains(&number) => {
                        *field = (number as u64).into();
                    }
                    _ => whole_numbers_as_integers(field),
                }
            }
        }
        Value::Array(items) => items.iter_mut().for_each(whole_numbers_as_integers),
        _ => {}
    }
}

fn object(value: Value, what: &str) -> Result<Map<String, Value>, SceneError> {
    match value {
        Value::Object(fields) => Ok(fields),
        _ => Err(SceneError::new(format!(
            "{what} is a JSON object. Write its fields between {{ and }}."
        ))),
    }
}

/// Reads a value, and words any error for people. `also_known` are fields read elsewhere.
pub(super) fn typed<T: DeserializeOwned>(
    value: &Value,
    also_known: &[&str],
) -> Result<T, SceneError> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        let error = SceneError::new(reword(&error.into_inner().to_string(), also_known));
        if path == "." {
            error
        } else {
            error.within(&path)
        }
    })
}

fn reword(message: &str, also_known: &[&str]) -> String {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    match quoted.split_first() {
        _ if message.ends_with(['.', '?']) => message.into(),
        Some((word, known)) if message.starts_with("unknown ") => {
            let what = if message.starts_with("unknown field") {
                "field"
            } else {
                "value"
            };
            let known = known.iter().chain(also_known).copied();
            format!("unknown {what} {word:?}. {}", suggestion(word, known))
        }
        Some((field, _)) if message.starts_with("missing field") => {
            format!("`{field}` is missing. Add it.")
        }
        _ if message.starts_with("invalid length") || message.contains("array of length 2") => {
            "this should be a pair of numbers, such as [x, y]. Correct it.".into()
        }
        _ => {
            let plain = [
                ("invalid type: ", "found "),
                ("invalid value: ", "found "),
                ("expected f64", "expected a number"),
                ("expected u64", "expected a whole number, 0 or more"),
                ("floating point ", "the number "),
                ("a sequence", "a list"),
                ("sequence", "a list"),
                ("found map", "found an object"),
            ];
            plain.iter().fold(message.to_owned(), |text, (from, to)| {
                text.replace(from, to)
            }) + "."
        }
    }
}

/// Reads the `kind` of an element and the fields that go with it.
pub(super) fn kind(mut fields: Map<String, Value>) -> Result<Kind, SceneError> {
    fn of<T: DeserializeOwned>(fields: Map<String, Value>) -> Result<T, SceneError> {
        typed(&Value::Object(fields), &["name", "level", "tags"])
    }
    let word = fields.shift_remove("kind");
    match word.as_ref().and_then(Value::as_str) {
        Some("floor") => of(fields).map(Kind::Floor),
        Some("obstacle") => of(fields).map(Kind::Obstacle),
        Some("barrier") => of(fields).map(Kind::Barrier),
        Some("entrance") => of(fields).map(Kind::Entrance),
        Some("exit") => of(fields).map(Kind::Exit),
        Some("crowd") => of(fields).map(Kind::Crowd),
        Some("counter") => of(fields).map(Kind::Counter),
        Some("gate") => of(fields).map(Kind::Gate),
        Some("flow") => of(fields).map(Kind::Flow),
        Some("area") => of(fields).map(Kind::Area),
        Some("paint") => of(fields).map(Kind::Paint),
        Some("stairs") => of(fields).map(Kind::Stairs),
        Some(other) => Err(SceneError::new(format!(
            "unknown kind {other:?}. {}",
            suggestion(other, KINDS)
        ))),
        None => Err(SceneError::new(format!(
            "`kind` is missing. {}",
            suggestion("", KINDS)
        ))),
    }
}

/// Takes out a field that all kinds share.
fn take<T: DeserializeOwned + Default>(
    fields: &mut Map<String, Value>,
    field: &str,
) -> Result<T, SceneError> {
    match fields.shift_remove(field) {
        None | Some(Value::Null) => Ok(T::default()),
        Some(value) => typed(&value, &[]).map_err(|error| error.within(field)),
    }
}

fn element(value: Value) -> Result<Element, SceneError> {
    let mut fields = object(value, "an element")?;
    let name: Option<String> = take(&mut fields, "name")?;
    let (level, tags) = (take(&mut fields, "level")?, take(&mut fields, "tags")?);
    let word = fields
        .get("kind")
        .and_then(Value::as_str)
        .filter(|word| KINDS.contains(word));
    let word = word.unwrap_or("element").to_owned();
    let kind = kind(fields).map_err(|error| match &name {
        Some(name) => error.within(&format!("{word} {name:?}")),
        None => error.within(&word),
    })?;
    Ok(Element {
        name,
        level,
        tags,
        kind,
    })
}

fn order(value: Value) -> Result<Order, SceneError> {
    let mut fields = object(value, "an order")?;
    let (at, now) = (take(&mut fields, "at")?, take(&mut fields, "now")?);
    Ok(Order {
        level: take(&mut fields, "level")?,
        action: typed(&Value::Object(fields), &["level", "at", "now"])?,
        at,
        now,
    })
}

// Serde cannot refuse unknown fields in a struct with a flattened part, so these two are read here.
impl<'de> Deserialize<'de> for Element {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        element(Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Order {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        order(Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// Any JSON in which no object has a field twice. `Value` would keep the last without a word.
struct NoRepeatedFields;

impl<'de> Deserialize<'de> for NoRepeatedFields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($visit:ident($($scalar:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $scalar)?) -> Result<Self, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for NoRepeatedFields {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    accept!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some((field, Self)) = fields.next_entry::<String, Self>()? {
            if let Some(field) = seen.replace(field) {
                return Err(A::Error::custom(format!(
                    "the field {field:?} is given twice"
                )));
            }
        }
        Ok(self)
    }
}
