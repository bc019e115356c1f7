//! What a Sweet Home 3D file holds, in metres with y north.

use std::io::{Cursor, Read};

use glam::{DAffine2, DVec2};
use roxmltree::Node;
use zip::result::ZipError;

use crate::geometry::line::{self, Line};
use crate::import::error::{ImportError, Result, refuse};
use crate::import::reading::{refuse_tangled, sound};
use crate::import::{text, xml};

/// Bytes of `Home.xml`, unpacked.
const LARGEST: u64 = 64 << 20;

#[derive(Default)]
pub(super) struct Home {
    pub(super) levels: Vec<Level>,
    pub(super) walls: Vec<Wall>,
    pub(super) rooms: Vec<Room>,
    pub(super) pieces: Vec<Piece>,
}

pub(super) struct Level {
    id: String,
    pub(super) name: String,
    pub(super) elevation: f64,
    pub(super) height: f64,
    /// `visible` only says which levels the 3D view showed last, and means nothing here.
    pub(super) is_viewable: bool,
}

pub(super) struct Wall {
    pub(super) level: usize,
    pub(super) middle: Line,
    pub(super) thickness: f64,
    pub(super) height: f64,
    /// Whether another wall is joined to its start, and to its end.
    pub(super) joined: [bool; 2],
}

pub(super) struct Room {
    pub(super) level: usize,
    pub(super) outline: Line,
    pub(super) has_floor: bool,
}

/// Furniture, a door, a window or a staircase.
pub(super) struct Piece {
    pub(super) level: usize,
    pub(super) name: String,
    /// From the unit square, whose y runs from the piece's back to its front, to the plan.
    pub(super) place: DAffine2,
    pub(super) elevation: f64,
    pub(super) height: f64,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Furniture,
    /// With the line that it takes up in its wall, which leaves out an open leaf.
    Opening([DVec2; 2]),
    /// With the well that it needs in the floor above, as a path in the unit square.
    Staircase(String),
}

impl Piece {
    /// Its back left, back right, front right and front left, and the first again.
    pub(super) fn footprint(&self) -> Line {
        let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y, DVec2::ZERO];
        square.map(|at| self.place.transform_point2(at)).into()
    }
}

impl Home {
    pub(super) fn read(bytes: &[u8], scale: f64) -> Result<Self> {
        let bytes = unpack(bytes)?;
        let text = text::decode(&bytes)?;
        let document =
            xml::parse(&text).map_err(|error| ImportError::new(format!("Home.xml: {error}")))?;
        let root = document.root_element();
        let mut home = Self::default();
        for node in root.children().filter(|it| it.has_tag_name("level")) {
            let fields = Fields { node, scale };
            home.levels.push(Level {
                id: node.attribute("id").unwrap_or_default().into(),
                name: node.attribute("name").unwrap_or_default().into(),
                elevation: fields.length("elevation", 0.0)?,
                height: fields.length("height", 250.0)?,
                is_viewable: node.attribute("viewable") != Some("false"),
            });
        }
        for node in root.children() {
            let id = node.attribute("level");
            let level = home.levels.iter().position(|it| Some(it.id.as_str()) == id);
            home.add(Fields { node, scale }, level.unwrap_or(0))?;
        }
        Ok(home)
    }

    fn add(&mut self, fields: Fields, level: usize) -> Result<()> {
        let node = fields.node;
        let mut children = node.children().map(|node| Fields { node, ..fields });
        match node.tag_name().name() {
            "wall" => self.walls.push(fields.wall(level)?),
            "room" => {
                let corners = children.filter(|it| it.node.has_tag_name("point"));
                let outline: Line = corners
                    .map(|it| it.point("x", "y"))
                    .collect::<Result<_>>()?;
                refuse_tangled(std::slice::from_ref(&outline))?;
                let has_floor = node.attribute("floorVisible") != Some("false");
                self.rooms.push(Room {
                    level,
                    outline,
                    has_floor,
                });
            }
            _ if node.attribute("visible") == Some("false") => {}
            "furnitureGroup" => children.try_for_each(|child| self.add(child, level))?,
            "pieceOfFurniture" | "doorOrWindow" | "light" | "shelfUnit" => {
                self.pieces.push(fields.piece(level)?);
            }
            _ => {}
        }
        Ok(())
    }
}

fn unpack(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(ImportError::damaged)?;
    let is_home = archive.index_for_name("Home").is_some();
    let entry = match archive.by_name("Home.xml") {
        Err(ZipError::FileNotFound) if is_home => {
            return refuse(
                "this home is in an old format, with no Home.xml. \
                 Open it in Sweet Home 3D 5.3 or later and save it again.",
            );
        }
        Err(ZipError::FileNotFound) => {
            return refuse("this archive has no Home.xml, so it is no Sweet Home 3D file.");
        }
        entry => entry.map_err(ImportError::damaged)?,
    };
    let mut xml = Vec::new();
    let size = entry.take(LARGEST).read_to_end(&mut xml);
    if size.map_err(ImportError::damaged)? as u64 == LARGEST {
        return refuse(format!(
            "Home.xml unpacks past the limit of {} MB. Save a part of the home.",
            LARGEST >> 20
        ));
    }
    Ok(xml)
}

#[derive(Clone, Copy)]
struct Fields<'a> {
    node: Node<'a, 'a>,
    scale: f64,
}

impl Fields<'_> {
    fn number(self, key: &str, usual: f64) -> Result<f64> {
        let Some(text) = self.node.attribute(key) else {
            return Ok(usual);
        };
        let number = text.trim().parse().ok().filter(|it: &f64| it.abs() < 1e9);
        let kind = self.node.tag_name().name();
        number.ok_or_else(|| ImportError::damaged(format!("a {kind}'s `{key}` is {text:?}")))
    }

    fn length(self, key: &str, usual: f64) -> Result<f64> {
        Ok(self.number(key, usual)? * self.scale)
    }

    fn point(self, x: &str, y: &str) -> Result<DVec2> {
        sound(DVec2::new(self.length(x, 0.0)?, -self.length(y, 0.0)?))
    }

    fn wall(self, level: usize) -> Result<Wall> {
        let (start, end) = (self.point("xStart", "yStart")?, self.point("xEnd", "yEnd")?);
        Ok(Wall {
            level,
            // With y down, as the file has it, a positive extent turns clockwise on the page.
            middle: line::arc_between(start, end, -self.number("arcExtent", 0.0)?),
            thickness: self.length("thickness", 10.0)?,
            height: self
                .length("height", 250.0)?
                .max(self.length("heightAtEnd", 0.0)?),
            joined: ["wallAtStart", "wallAtEnd"].map(|key| self.node.has_attribute(key)),
        })
    }

    fn piece(self, level: usize) -> Result<Piece> {
        // A piece that is tilted has a second size, that of its box in the plan.
        let size = |key: &str| self.length(&format!("{key}InPlan"), self.number(key, 0.0)?);
        let mirror = if self.node.attribute("modelMirrored") == Some("true") {
            -1.0
        } else {
            1.0
        };
        let place = DAffine2::from_scale_angle_translation(
            DVec2::new(mirror * size("width")?, -size("depth")?),
            -self.number("angle", 0.0)?,
            self.point("x", "y")?,
        ) * DAffine2::from_translation(DVec2::splat(-0.5));
        let is_opening = self.node.has_tag_name("doorOrWindow")
            || self.node.attribute("doorOrWindow") == Some("true");
        let kind = match self.node.attribute("staircaseCutOutShape") {
            Some(well) => Kind::Staircase(well.into()),
            None if is_opening => {
                let y =
                    self.number("wallDistance", 0.0)? + self.number("wallThickness", 1.0)? / 2.0;
                let left = self.number("wallLeft", 0.0)?;
                let ends = [left, left + self.number("wallWidth", 1.0)?];
                Kind::Opening(ends.map(|x| place.transform_point2(DVec2::new(x, y))))
            }
            None => Kind::Furniture,
        };
        Ok(Piece {
            level,
            name: self.node.attribute("name").unwrap_or_default().into(),
            place,
            elevation: self.length("elevation", 0.0)?,
            height: size("height")?,
            kind,
        })
    }
}
