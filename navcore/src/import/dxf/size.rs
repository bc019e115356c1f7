//! How large a drawing will be once its blocks are unfolded, found without unfolding them.

use std::collections::HashMap;

use super::document::{Document, Entity};
use crate::import::error::{Result, refuse};

const DEEPEST: usize = 32;
const MOST_POINTS: u64 = 10_000_000;
/// An entity costs as much memory as so many points.
const ENTITY: u64 = 10;

pub(super) fn refuse_too_large(document: &Document) -> Result<()> {
    let mut counter = SizeCounter {
        document,
        known: HashMap::new(),
    };
    counter.size(&document.entities, 0).map(drop)
}

#[derive(Clone, Copy, Default)]
struct Size {
    points: u64,
    /// How deep the blocks within it nest.
    depth: usize,
}

struct SizeCounter<'a> {
    document: &'a Document<'a>,
    known: HashMap<&'a str, Size>,
}

impl<'a> SizeCounter<'a> {
    fn size(&mut self, all: &'a [Entity], depth: usize) -> Result<Size> {
        let mut size = Size::default();
        for entity in all {
            size.points += ENTITY;
            let (what, name) = match &entity.insert {
                _ if !entity.is_shown => continue,
                Some(insert) => {
                    let block = self.block(&insert.block, depth + 1)?;
                    let copies = insert.columns_and_rows.map(|it| it as u64);
                    size.points += copies[0] * copies[1] * (ENTITY + block.points);
                    size.depth = size.depth.max(block.depth + 1);
                    ("block", &insert.block)
                }
                None => {
                    let lines = &entity.ink().lines;
                    size.points += lines.iter().map(|line| line.len() as u64).sum::<u64>();
                    ("layer", &entity.layer)
                }
            };
            if size.points > MOST_POINTS {
                return refuse(format!(
                    "{what} {name:?} unfolds past the limit of {} million points. Export fewer layers.",
                    MOST_POINTS / 1_000_000
                ));
            }
        }
        Ok(size)
    }

    fn block(&mut self, name: &str, depth: usize) -> Result<Size> {
        let Some(block) = self.document.blocks.get(&name.to_lowercase()) else {
            return Ok(Size::default());
        };
        let known = self.known.get(block.name.as_str()).copied();
        if depth + known.unwrap_or_default().depth > DEEPEST {
            return refuse(format!(
                "block {:?} holds itself, or nests past the limit of {DEEPEST}. Explode or remove it.",
                block.name
            ));
        }
        let size = known.map_or_else(|| self.size(&block.entities, depth), Ok)?;
        self.known.insert(&block.name, size);
        Ok(size)
    }
}
