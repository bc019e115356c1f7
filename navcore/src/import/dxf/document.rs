//! Sorts a drawing's records into its blocks, its entities and its settings.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use glam::{DAffine2, DVec2};

use super::clips;
use super::entities::{self, Ink, plane};
use super::records::{Record, number, unescaped, value};
use crate::geometry::line::Line;
use crate::import::error::{ImportError, Result};
use crate::progress::Progress;

const DRAWN: &str = "LINE ARC CIRCLE ELLIPSE LWPOLYLINE POLYLINE VERTEX SEQEND SPLINE INSERT \
                     SOLID TRACE 3DFACE MLINE POINT HATCH";
/// Entities that are never part of the building, and so are not worth a note.
const NOTATION: &str = "TEXT MTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION LEADER MLEADER \
                        MULTILEADER VIEWPORT TOLERANCE ACAD_TABLE WIPEOUT XLINE RAY";

#[derive(Default)]
pub(super) struct Document<'a> {
    pub(super) entities: Vec<Entity<'a>>,
    /// The blocks, by their names in lower case.
    pub(super) blocks: HashMap<String, Block<'a>>,
    /// The names of the layers that are off or frozen, in lower case.
    pub(super) hidden: HashSet<String>,
    /// The frozen ones. Only they hide all of a block that is put on them.
    pub(super) frozen: HashSet<String>,
    /// `$INSUNITS`.
    pub(super) units: i32,
    /// Where a text says `number=20`, as JuPedSim gives the size of a crowd.
    pub(super) head_counts: Vec<(DVec2, u64)>,
    /// How many entities of each kind could not be read.
    pub(super) unread: BTreeMap<String, usize>,
}

pub(super) struct Block<'a> {
    pub(super) name: String,
    pub(super) base: DVec2,
    pub(super) is_external: bool,
    pub(super) entities: Vec<Entity<'a>>,
}

pub(super) struct Entity<'a> {
    pub(super) layer: String,
    /// Whether it is visible, and in model space.
    pub(super) is_shown: bool,
    pub(super) insert: Option<Box<Insert>>,
    record: &'a Record<'a>,
    vertices: Vec<&'a Record<'a>>,
    ink: OnceCell<Ink>,
}

/// A reference to a block, which may repeat it in a grid.
pub(super) struct Insert {
    pub(super) block: String,
    pub(super) plane: DAffine2,
    /// The way from the grid to its plane.
    pub(super) turn: DAffine2,
    pub(super) scale: DVec2,
    pub(super) columns_and_rows: [i16; 2],
    pub(super) spacing: DVec2,
    /// What shows of the block, in the block's coordinates.
    pub(super) clip: Option<Line>,
}

impl<'a> Entity<'a> {
    fn new(record: &'a Record, clips: &mut HashMap<&str, Line>) -> Self {
        let pair = |x, y, default| DVec2::from([x, y].map(|code| record.number_or(code, default)));
        let insert = || Insert {
            block: unescaped(value(&record.pairs, 2).unwrap_or_default()),
            plane: plane(record),
            turn: DAffine2::from_angle_translation(
                record.number_or(50, 0.0).to_radians(),
                record.point(10),
            ),
            scale: pair(41, 42, 1.0),
            columns_and_rows: [70, 71].map(|code| (record.number_or(code, 1.0) as i16).max(1)),
            spacing: pair(44, 45, 0.0),
            clip: value(&record.pairs, 5).and_then(|handle| clips.remove(handle)),
        };
        Self {
            layer: unescaped(value(&record.pairs, 8).unwrap_or("0")),
            is_shown: [60, 67].iter().all(|&it| record.number_or(it, 0.0) != 1.0),
            insert: (record.kind == "INSERT").then(insert).map(Box::new),
            record,
            vertices: Vec::new(),
            ink: OnceCell::new(),
        }
    }

    /// Returns what it draws. That is worked out once, and only for entities that show.
    pub(super) fn ink(&self) -> &Ink {
        (self.ink).get_or_init(|| entities::ink(self.record, &self.vertices))
    }
}

impl<'a> Document<'a> {
    pub(super) fn of(records: &'a [Record], progress: &Progress) -> Result<Self> {
        const EXTERNAL: i16 = 4;
        let (mut document, mut clips) = (Self::default(), clips::by_reference(records));
        let (mut section, mut blocks, mut in_polyline) = ("", Vec::new(), false);
        for (index, record) in records.iter().enumerate() {
            progress.read(index, 2 * records.len())?;
            if record.kind == "SECTION" {
                section = value(&record.pairs, 2).unwrap_or_default();
            }
            let is_one_of = |kinds: &str| kinds.split(' ').any(|kind| kind == record.kind);
            match (section, record.kind) {
                ("HEADER", "SECTION") => document.read_header(record),
                ("TABLES", "LAYER") => document.read_layer(record),
                _ if !matches!(section, "BLOCKS" | "ENTITIES") => {}
                (_, "SECTION" | "ENDSEC" | "ENDBLK") => in_polyline = false,
                (_, "BLOCK") => blocks.push(Block {
                    name: unescaped(
                        value(&with_sound_numbers(record)?.pairs, 2).unwrap_or_default(),
                    ),
                    base: record.point(10),
                    is_external: record.has_flag(70, EXTERNAL),
                    entities: Vec::new(),
                }),
                (_, kind) if is_one_of(DRAWN) => {
                    let record = with_sound_numbers(record)?;
                    let entities = match (section, blocks.last_mut()) {
                        ("ENTITIES", _) => &mut document.entities,
                        (_, Some(block)) => &mut block.entities,
                        _ => return Err(ImportError::damaged("a block or an entity is malformed")),
                    };
                    match (kind, entities.last_mut().filter(|_| in_polyline)) {
                        ("VERTEX", Some(polyline)) => polyline.vertices.push(record),
                        ("SEQEND", Some(_)) => {}
                        _ => entities.push(Entity::new(record, &mut clips)),
                    }
                    in_polyline = kind == "POLYLINE" || in_polyline && kind == "VERTEX";
                }
                (_, "TEXT" | "MTEXT") => document.head_counts.extend(head_count(record)),
                _ if is_one_of(NOTATION) => {}
                (_, kind) => *document.unread.entry(kind.into()).or_default() += 1,
            }
        }
        let by_name = blocks.into_iter().map(|it| (it.name.to_lowercase(), it));
        document.blocks = by_name.collect();
        Ok(document)
    }

    fn read_header(&mut self, header: &Record) {
        let at = header.pairs.iter().position(|pair| pair.1 == "$INSUNITS");
        self.units = at
            .and_then(|at| number(&header.pairs[at..], 70))
            .unwrap_or(0.0) as i32;
    }

    fn read_layer(&mut self, layer: &Record) {
        let is_off = number(&layer.pairs, 62).is_some_and(|colour| colour < 0.0);
        let is_frozen = number(&layer.pairs, 70).is_some_and(|flags| flags as i32 & 1 == 1);
        if is_off || is_frozen {
            let name = value(&layer.pairs, 2).map(|it| unescaped(it).to_lowercase());
            self.frozen.extend(name.clone().filter(|_| is_frozen));
            self.hidden.extend(name);
        }
    }
}

/// Refuses a record if a number that shapes it is none. An odd value that draws nothing does no harm.
fn with_sound_numbers<'a>(record: &'a Record) -> Result<&'a Record<'a>> {
    let shapes = |code| match record.kind {
        "BLOCK" => matches!(code, 10 | 20 | 70),
        "HATCH" => matches!(code, 60 | 67 | 210..=230),
        _ => matches!(code, 10..=33 | 40..=45 | 50 | 51 | 60 | 67 | 70..=74 | 210..=230),
    };
    for (&(code, value), line) in record.pairs.iter().zip((record.line + 3..).step_by(2)) {
        if shapes(code) && !value.parse().is_ok_and(f64::is_finite) {
            let cause = format!("line {line}: {value:?} is no number");
            return Err(ImportError::damaged(cause));
        }
    }
    Ok(record)
}

fn head_count(text: &Record) -> Option<(DVec2, u64)> {
    let (_, rest) = value(&text.pairs, 1)?.split_once("number")?;
    let mut digits = rest
        .trim_start_matches([' ', '=', ':'])
        .split(|c: char| !c.is_ascii_digit());
    let place = DVec2::new(number(&text.pairs, 10)?, number(&text.pairs, 20)?);
    Some((place, digits.next()?.parse().ok()?))
}
