//! Loads a drawing with the `dxf` crate, and keeps what that would lose.
//!
//! The crate drops hatches and whether a layer is frozen, and refuses a whole file for one odd
//! value in a part that draws nothing. So it is given the blocks' and entities' geometry alone.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use dxf::{Drawing, ExpectedType};
use glam::DVec2;

use super::records::{self, Record, number, unescaped, value};
use super::{clips, hatch};
use crate::geometry::line::Line;
use crate::import::error::{ImportError, Result};
use crate::progress::Progress;

const DRAWN: &str = "LINE ARC CIRCLE ELLIPSE LWPOLYLINE POLYLINE VERTEX SEQEND SPLINE INSERT \
                     SOLID TRACE 3DFACE MLINE POINT";
/// Entities that are never part of the building, and so are not worth a note.
const NOTATION: &str = "TEXT MTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION LEADER MLEADER \
                        MULTILEADER VIEWPORT TOLERANCE ACAD_TABLE WIPEOUT XLINE RAY";

pub(super) struct Document {
    pub(super) drawing: Drawing,
    /// The boundaries of the hatches. In `drawing`, each is a point whose thickness is its number
    /// here, counted from 1.
    pub(super) hatches: Vec<Vec<Line>>,
    /// In lower case: the layers that are off or frozen.
    pub(super) hidden: HashSet<String>,
    /// The frozen ones. Only they hide all of a block that is put on them.
    pub(super) frozen: HashSet<String>,
    /// What shows of clipped blocks, in their own coordinates. In `drawing`, a reference's
    /// line-type scale is minus its number here, counted from 1.
    pub(super) clips: Vec<Line>,
    /// `$INSUNITS`.
    pub(super) units: i32,
    /// Where a text says `number=20`, as JuPedSim gives the size of a crowd.
    pub(super) head_counts: Vec<(DVec2, u64)>,
    /// How many entities of each kind could not be read.
    pub(super) unread: BTreeMap<String, usize>,
}

impl Document {
    pub(super) fn load(bytes: &[u8], progress: &Progress) -> Result<Self> {
        let text = records::text(bytes)?;
        let records = records::parse(&text)?;
        let mut document = Self {
            drawing: Drawing::new(),
            hatches: Vec::new(),
            hidden: HashSet::new(),
            frozen: HashSet::new(),
            clips: Vec::new(),
            units: 0,
            head_counts: Vec::new(),
            unread: BTreeMap::new(),
        };
        let mut clips = clips::by_reference(&records);
        let (mut section, mut geometry) = ("", String::new());
        for (index, record) in records.iter().enumerate() {
            progress.read(index, 2 * records.len())?;
            if record.kind == "SECTION" {
                section = value(&record.pairs, 2).unwrap_or_default();
            }
            match (section, record.kind) {
                ("HEADER", "SECTION") => document.read_header(record),
                ("TABLES", "LAYER") => document.read_layer(record),
                ("BLOCKS" | "ENTITIES", _) => document.read_entity(record, &mut geometry)?,
                _ => {}
            }
            let handle = value(&record.pairs, 5).filter(|_| record.kind == "INSERT");
            if let Some(clip) = handle.and_then(|it| clips.remove(it)) {
                document.clips.push(clip);
                let _ = writeln!(geometry, "48\n-{}", document.clips.len());
            }
        }
        geometry += "0\nEOF\n";
        document.drawing =
            Drawing::load_with_encoding(&mut geometry.as_bytes(), encoding_rs::UTF_8)
                .map_err(|_| ImportError::damaged("a block or an entity is malformed"))?;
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

    fn read_entity(&mut self, record: &Record, geometry: &mut String) -> Result<()> {
        let is_one_of = |kinds: &str| kinds.split(' ').any(|kind| kind == record.kind);
        match record.kind {
            "SECTION" | "ENDSEC" => copy(record.kind, record, |code| code == 2, geometry)?,
            "BLOCK" => copy(
                "BLOCK",
                record,
                |code| matches!(code, 2 | 10 | 20 | 70),
                geometry,
            )?,
            "ENDBLK" => copy("ENDBLK", record, |_| false, geometry)?,
            "HATCH" => {
                self.hatches.push(hatch::boundaries(&record.pairs));
                copy(
                    "POINT",
                    record,
                    |code| matches!(code, 8 | 60 | 67 | 210..=230),
                    geometry,
                )?;
                let _ = writeln!(geometry, "39\n{}", self.hatches.len());
            }
            _ if is_one_of(DRAWN) => {
                let shapes = |code| matches!(code, 2 | 8 | 10..=33 | 40..=45 | 50 | 51 | 60 | 67 | 70..=74 | 210..=230);
                copy(record.kind, record, shapes, geometry)?;
            }
            "TEXT" | "MTEXT" => self.head_counts.extend(head_count(record)),
            _ if is_one_of(NOTATION) => {}
            kind => *self.unread.entry(kind.into()).or_default() += 1,
        }
        Ok(())
    }
}

/// Writes a record again, with the `wanted` codes only, and refuses a number that is none.
fn copy(kind: &str, record: &Record, wanted: impl Fn(i32) -> bool, out: &mut String) -> Result<()> {
    let _ = writeln!(out, "0\n{kind}");
    for (&(code, value), index) in record
        .pairs
        .iter()
        .zip(1..)
        .filter(|(pair, _)| wanted(pair.0))
    {
        let is_text = ExpectedType::new(code) == Some(ExpectedType::Str);
        if !is_text && !value.parse().is_ok_and(f64::is_finite) {
            let line = record.line + 2 * index + 1;
            return Err(ImportError::damaged(format!(
                "line {line}: {value:?} is no number"
            )));
        }
        // The crate drops those points of these two that have no z.
        let _ = match (kind, code) {
            ("SPLINE" | "MLINE", 30..=33) => Ok(()),
            ("SPLINE" | "MLINE", 20..=23) => writeln!(out, "{code}\n{value}\n{}\n0", code + 10),
            _ => writeln!(out, "{code}\n{}", unescaped(value)),
        };
    }
    Ok(())
}

fn head_count(text: &Record) -> Option<(DVec2, u64)> {
    let (_, rest) = value(&text.pairs, 1)?.split_once("number")?;
    let mut digits = rest
        .trim_start_matches([' ', '=', ':'])
        .split(|c: char| !c.is_ascii_digit());
    let place = DVec2::new(number(&text.pairs, 10)?, number(&text.pairs, 20)?);
    Some((place, digits.next()?.parse().ok()?))
}
