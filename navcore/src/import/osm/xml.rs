//! Reads `.osm`, as the API, Overpass, JOSM and Osmosis write it.

use std::str::FromStr;

use glam::DVec2;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::data::{Map, Relation, Way};
use crate::geometry::Rect;
use crate::import::error::{ImportError, Result, refuse};
use crate::import::tags::Tags;
use crate::progress::Progress;

/// The node, way or relation that is open.
#[derive(Default)]
struct Object {
    kind: String,
    id: i64,
    deleted: bool,
    place: Option<DVec2>,
    nodes: Vec<i64>,
    tags: Tags,
    relation: Relation,
    /// The member whose points follow, in Overpass's `out geom`.
    member: Option<i64>,
}

#[derive(Default)]
struct Parser {
    map: Map,
    object: Object,
    depth: usize,
    unnumbered_nodes: i64,
}

pub(super) fn read(text: &str, progress: &Progress) -> Result<Map> {
    let mut reader = Reader::from_str(text);
    let mut parser = Parser::default();
    loop {
        let at = reader.buffer_position() as usize;
        progress.read(at, text.len())?;
        let step = match reader.read_event() {
            Ok(Event::Start(tag)) => parser.open(&tag),
            Ok(Event::Empty(tag)) => parser.open(&tag).map(|()| parser.close()),
            Ok(Event::End(_)) => {
                parser.close();
                Ok(())
            }
            Ok(Event::Text(remark)) if parser.depth == 2 && parser.object.kind == "remark" => {
                if remark.contains("error") {
                    return refuse(format!(
                        "the server stopped before the map's end ({}). Download a smaller area.",
                        remark.trim()
                    ));
                }
                Ok(())
            }
            Ok(Event::Eof) if parser.depth == 0 => return Ok(parser.map),
            Ok(Event::Eof) => Err("it ends before </osm>".into()),
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        };
        step.map_err(|cause| {
            let line = 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
            ImportError::damaged(format!("line {line}: {cause}"))
        })?;
    }
}

type Parsed<T> = std::result::Result<T, String>;

impl Parser {
    fn open(&mut self, tag: &BytesStart) -> Parsed<()> {
        self.depth += 1;
        let fields = Fields::of(tag)?;
        let name = tag.name().0;
        if self.depth == 2 {
            self.object = Object {
                kind: name.into(),
                ..Object::default()
            };
        }
        match (self.depth, name) {
            (2, "bounds") => self.add_bounds([
                fields.place("minlon", "minlat")?,
                fields.place("maxlon", "maxlat")?,
            ]),
            (2, "bound") => {
                let values = fields.text("box").split(',').map(|n| n.trim().parse().ok());
                if let Some([south, west, north, east]) =
                    values.collect::<Option<Vec<f64>>>().as_deref()
                {
                    self.add_bounds([on_earth(*west, *south)?, on_earth(*east, *north)?]);
                }
            }
            (2, "node" | "way" | "relation") => {
                self.object.id = fields.number("id")?;
                self.object.deleted =
                    fields.text("action") == "delete" || fields.text("visible") == "false";
                self.object.place = fields.place_if_given()?;
            }
            (3, "tag") => self.object.tags.add(fields.text("k"), fields.text("v")),
            (3, "nd") => {
                let id = self.node(&fields)?;
                self.object.nodes.push(id);
            }
            (3, "member") if fields.text("type") == "way" => {
                let id = fields.number("ref")?;
                self.object.relation.add_way(id, fields.text("role"));
                self.object.member = (!self.map.ways.contains_key(&id)).then_some(id);
            }
            (4, "nd") => {
                if let Some(member) = self.object.member {
                    let id = self.node(&fields)?;
                    self.map.ways.entry(member).or_default().nodes.push(id);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The id of an `nd`, which may bring its own place and may then have no id.
    fn node(&mut self, fields: &Fields) -> Parsed<i64> {
        let id = if fields.text("ref").is_empty() {
            self.unnumbered_nodes += 1;
            i64::MIN + self.unnumbered_nodes
        } else {
            fields.number("ref")?
        };
        let place = fields.place_if_given()?;
        self.map.nodes.extend(place.map(|place| (id, place)));
        Ok(id)
    }

    fn add_bounds(&mut self, corners: [DVec2; 2]) {
        let earlier = self.map.bounds.into_iter().flat_map(Rect::ring);
        self.map.bounds = Rect::of(earlier.chain(corners));
    }

    fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        if self.depth != 1 {
            return;
        }
        let object = std::mem::take(&mut self.object);
        let (id, nodes, tags) = (object.id, object.nodes, object.tags);
        match (object.kind.as_str(), object.place) {
            _ if object.deleted => {}
            ("node", Some(place)) => self.map.add_node(id, place, &tags),
            // Overpass repeats ways without their tags, as members of relations.
            ("way", _) if tags.is_empty() && self.map.ways.contains_key(&id) => {}
            ("way", _) => drop(self.map.ways.insert(id, Way { nodes, tags })),
            ("relation", _) => self.map.add_relation(Relation {
                tags,
                ..object.relation
            }),
            _ => {}
        }
    }
}

struct Fields<'a>(Vec<(&'a str, std::borrow::Cow<'a, str>)>);

impl<'a> Fields<'a> {
    fn of(tag: &'a BytesStart) -> Parsed<Self> {
        let mut fields = Vec::new();
        for field in tag.attributes() {
            let field = field.map_err(|error| error.to_string())?;
            let value = field.normalized_value(XmlVersion::default());
            fields.push((field.key.0, value.map_err(|error| error.to_string())?));
        }
        Ok(Self(fields))
    }

    fn text(&self, key: &str) -> &str {
        let field = self.0.iter().find(|(other, _)| *other == key);
        field.map_or("", |(_, value)| value)
    }

    fn number<T: FromStr>(&self, key: &str) -> Parsed<T> {
        let text = self.text(key);
        (text.trim().parse()).map_err(|_| format!("`{key}` is {text:?}, which is no number"))
    }

    fn place(&self, lon: &str, lat: &str) -> Parsed<DVec2> {
        on_earth(self.number(lon)?, self.number(lat)?)
    }

    fn place_if_given(&self) -> Parsed<Option<DVec2>> {
        let is_given = !self.text("lat").is_empty();
        is_given.then(|| self.place("lon", "lat")).transpose()
    }
}

fn on_earth(lon: f64, lat: f64) -> Parsed<DVec2> {
    if lon.abs() <= 180.0 && lat.abs() <= 90.0 {
        return Ok(DVec2::new(lon, lat));
    }
    Err(format!("latitude {lat}, longitude {lon} is not on Earth"))
}
