//! Unfolds block references, so that all that model space shows is in one list.

use std::collections::BTreeSet;

use glam::{DAffine2, DVec2};

use super::document::{Document, Entity, Insert};
use super::entities::Ink;
use super::{clips, size};
use crate::geometry::line::Line;
use crate::import::error::Result;
use crate::import::reading::sound;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::progress::Progress;

/// One entity, where it shows, in the drawing's units.
pub(super) struct Placed<'a> {
    pub(super) ink: Ink,
    pub(super) layer: &'a str,
    pub(super) symbol: Option<Symbol<'a>>,
}

/// A block reference.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    pub(super) number: usize,
    pub(super) block: &'a str,
    layer: &'a str,
    is_door: bool,
}

pub(super) struct Unfolded<'a> {
    pub(super) placed: Vec<Placed<'a>>,
    /// Blocks that are not in the file, as external references are not.
    pub(super) missing: BTreeSet<&'a str>,
    document: &'a Document<'a>,
    progress: &'a Progress,
    /// The references that are being unfolded, the outermost first.
    within: Vec<Symbol<'a>>,
    /// The clips of those references.
    clips: Vec<Region>,
    symbols: usize,
}

impl<'a> Unfolded<'a> {
    pub(super) fn of(document: &'a Document<'a>, progress: &'a Progress) -> Result<Self> {
        let mut unfolded = Self {
            placed: Vec::new(),
            missing: BTreeSet::new(),
            document,
            progress,
            within: Vec::new(),
            clips: Vec::new(),
            symbols: 0,
        };
        size::refuse_too_large(document)?;
        for entity in &document.entities {
            unfolded.add(entity, DAffine2::IDENTITY)?;
        }
        Ok(unfolded)
    }

    fn add(&mut self, entity: &'a Entity, place: DAffine2) -> Result<()> {
        if !entity.is_shown {
            return Ok(());
        }
        let is_frozen = |layer: &str| self.document.frozen.contains(&layer.to_lowercase());
        // Within a block, layer 0 stands for the reference's layer.
        let layer = match (entity.layer.as_str(), self.within.last()) {
            (own, Some(outer)) if own == "0" || is_frozen(outer.layer) => outer.layer,
            (own, _) => own,
        };
        if let Some(insert) = &entity.insert {
            return self.add_insert(insert, layer, place);
        }
        let ink = entity.ink().clone().moved(place);
        let ink = self.clips.iter().fold(ink, clips::clipped);
        self.progress.go_on()?;
        let symbol = (self
            .within
            .iter()
            .find(|it| it.layer == layer && layer != "0"))
        .or_else(|| self.within.iter().find(|it| it.is_door))
        .or(self.within.last());
        self.placed.push(Placed {
            ink,
            layer,
            symbol: symbol.copied(),
        });
        Ok(())
    }

    fn add_insert(&mut self, insert: &'a Insert, layer: &'a str, place: DAffine2) -> Result<()> {
        let block = self.document.blocks.get(&insert.block.to_lowercase());
        let Some(block) = block.filter(|it| !it.is_external || !it.entities.is_empty()) else {
            self.missing.insert(&insert.block);
            return Ok(());
        };
        let is_door = Role::suggested_by(&block.name) == Some(Role::Door);
        let outer = place * insert.plane * insert.turn;
        let inner = DAffine2::from_scale(insert.scale) * DAffine2::from_translation(-block.base);
        let [columns, rows] = insert.columns_and_rows;
        for row in 0..rows {
            for column in 0..columns {
                self.symbols += 1;
                let cell = DVec2::new(column.into(), row.into()) * insert.spacing;
                let place = outer * DAffine2::from_translation(cell) * inner;
                self.within.push(Symbol {
                    number: self.symbols,
                    is_door,
                    block: &block.name,
                    layer,
                });
                let outer_clips = self.clips.len();
                let placed = |ring: &Line| {
                    ring.iter()
                        .map(|&at| sound(place.transform_point2(at)))
                        .collect()
                };
                let clip = insert.clip.as_ref().map(placed).transpose()?;
                self.clips.extend(clip.map(Region::within));
                (block.entities.iter()).try_for_each(|entity| self.add(entity, place))?;
                self.clips.truncate(outer_clips);
                self.within.pop();
            }
        }
        Ok(())
    }
}
