//! The boundaries to which XCLIP cuts block references.

use std::collections::HashMap;

use glam::DAffine2;

use super::entities::Ink;
use super::records::{Record, number, value};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::region::Region;

/// Rings in their blocks' coordinates, by the handle of the reference.
pub(super) fn by_reference<'a>(records: &[Record<'a>]) -> HashMap<&'a str, Line> {
    let owner = |record: &Record<'a>| Some(record.pairs.iter().rfind(|it| it.0 == 330)?.1);
    let dictionaries = records.iter().filter(|it| it.kind == "DICTIONARY");
    let owners: HashMap<&str, &str> = dictionaries
        .filter_map(|it| value(&it.pairs, 5).zip(owner(it)))
        .collect();
    let clip = |filter: &Record<'a>| {
        let reference = *owners.get(owners.get(owner(filter)?)?)?;
        Some((reference, boundary(filter)?))
    };
    records
        .iter()
        .filter(|it| it.kind == "SPATIAL_FILTER")
        .filter_map(clip)
        .collect()
}

fn boundary(filter: &Record) -> Option<Line> {
    let mut ring = filter.points(10);
    if ring.len() == 2 {
        ring = Rect::of(ring)?.ring();
    }
    // Two matrices of three rows end the record. The first leads back into the block.
    let numbers = Vec::from_iter(filter.numbers(40));
    let back = &numbers[numbers.len().checked_sub(24)?..];
    let back = DAffine2::from_cols_array(&[0, 4, 1, 5, 3, 7].map(|at| back[at]));
    let ring: Line = ring.iter().map(|&at| back.transform_point2(at)).collect();
    let is_sound = ring.len() > 2 && ring.iter().all(|it| it.abs().max_element() < 1e12);
    (is_sound && number(&filter.pairs, 71) != Some(0.0)).then(|| line::closed(ring))
}

/// What shows of some ink through a clip.
pub(super) fn clipped(ink: Ink, clip: &Region) -> Ink {
    let is_sound = ink
        .lines
        .iter()
        .flatten()
        .all(|it| it.abs().max_element() < 1e12);
    let lines = match ink.is_filled {
        _ if !is_sound => return ink,
        true => Region::even_odd(&ink.lines).and(clip).rings(),
        false => clip.inside(&ink.lines),
    };
    Ink { lines, ..ink }
}
