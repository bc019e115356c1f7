//! Unfolds block references, so that all that model space shows is in one list.

use std::collections::{BTreeSet, HashMap};

use dxf::Block;
use dxf::entities::{Entity, EntityType, Insert};
use glam::{DAffine2, DVec2};

use super::document::Document;
use super::entities::{self, Ink, flat, plane};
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
    document: &'a Document,
    progress: &'a Progress,
    blocks: HashMap<String, &'a Block>,
    /// The references that are being unfolded, the outermost first.
    within: Vec<Symbol<'a>>,
    /// Of those references.
    clips: Vec<Region>,
    symbols: usize,
}

impl<'a> Unfolded<'a> {
    pub(super) fn of(document: &'a Document, progress: &'a Progress) -> Result<Self> {
        let blocks = document.drawing.blocks();
        let mut unfolded = Self {
            placed: Vec::new(),
            missing: BTreeSet::new(),
            document,
            progress,
            blocks: blocks.map(|it| (it.name.to_lowercase(), it)).collect(),
            within: Vec::new(),
            clips: Vec::new(),
            symbols: 0,
        };
        size::refuse_too_large(document, &unfolded.blocks)?;
        for entity in document.drawing.entities() {
            unfolded.add(entity, DAffine2::IDENTITY)?;
        }
        Ok(unfolded)
    }

    fn add(&mut self, entity: &'a Entity, place: DAffine2) -> Result<()> {
        if entity.common.is_in_paper_space || !entity.common.is_visible {
            return Ok(());
        }
        let is_frozen = |layer: &str| self.document.frozen.contains(&layer.to_lowercase());
        // Within a block, layer 0 stands for the reference's layer.
        let layer = match (entity.common.layer.as_str(), self.within.last()) {
            (own, Some(outer)) if own == "0" || is_frozen(outer.layer) => outer.layer,
            (own, _) => own,
        };
        if let EntityType::Insert(insert) = &entity.specific {
            let number = (-entity.common.line_type_scale as usize).checked_sub(1);
            let clip = number.and_then(|it| self.document.clips.get(it));
            return self.add_insert(insert, layer, place, clip);
        }
        let ink = entities::ink(&entity.specific, &self.document.hatches).moved(place);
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

    fn add_insert(
        &mut self,
        insert: &'a Insert,
        layer: &'a str,
        place: DAffine2,
        clip: Option<&Line>,
    ) -> Result<()> {
        const EXTERNAL: i32 = 4;
        let block = self.blocks.get(&insert.name.to_lowercase()).copied();
        let Some(block) = block.filter(|it| it.flags & EXTERNAL == 0 || !it.entities.is_empty())
        else {
            self.missing.insert(&insert.name);
            return Ok(());
        };
        let is_door = Role::suggested_by(&block.name) == Some(Role::Door);
        let turned =
            DAffine2::from_angle_translation(insert.rotation.to_radians(), flat(&insert.location));
        let outer = place * plane(&insert.extrusion_direction) * turned;
        let inner = DAffine2::from_scale(DVec2::new(insert.x_scale_factor, insert.y_scale_factor))
            * DAffine2::from_translation(-flat(&block.base_point));
        let spacing = DVec2::new(insert.column_spacing, insert.row_spacing);
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.symbols += 1;
                let cell = DVec2::new(column.into(), row.into()) * spacing;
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
                self.clips
                    .extend(clip.map(placed).transpose()?.map(Region::within));
                (block.entities.iter()).try_for_each(|entity| self.add(entity, place))?;
                self.clips.truncate(outer_clips);
                self.within.pop();
            }
        }
        Ok(())
    }
}
