//! Maps. The floor is where the map has data, less its buildings, water, tracks and fences.

mod areas;
mod backdrop;
mod buildings;
mod crossings;
mod data;
mod edge;
mod exits;
mod extent;
mod fences;
mod pbf;
mod shore;
mod streets;
mod tracks;
mod water;
mod xml;

use std::cell::OnceCell;

use super::elements::{blocking, floors};
use super::error::{Result, refuse};
use super::layer::Layer;
use super::reading::Reading;
use super::region::Region;
use super::role::Role;
use super::tags::{Cover, Grade};
use crate::geometry::Rect;
use crate::nearby::Nearby;
use crate::progress::Progress;
use crate::scene::Element;
use areas::Area;
pub(super) use data::{Map, Relation, Way};
use streets::Street;

pub(super) const ATTRIBUTION: &str = "© OpenStreetMap contributors, openstreetmap.org/copyright";
/// Metres across the widest passage through a building or gap in a fence, and across a gate.
const WIDEST_PASSAGE: f64 = 6.0;
const GATE: f64 = 1.6;

pub(super) fn from_xml(text: &str, crop: Option<Rect>, progress: &Progress) -> Result<Reading> {
    read(xml::read(text, progress)?, crop, progress)
}

pub(super) fn from_pbf(bytes: &[u8], crop: Option<Rect>, progress: &Progress) -> Result<Reading> {
    read(pbf::read(bytes, progress)?, crop, progress)
}

/// The obstacles and barriers of the layers that block.
pub(super) fn elements(layers: &[Layer]) -> Vec<Element> {
    let layers = layers.iter().filter(|layer| layer.role == Role::Obstacle);
    let figures = layers.flat_map(|layer| &layer.figures);
    figures.flat_map(blocking).collect()
}

pub(super) fn read(mut map: Map, crop: Option<Rect>, progress: &Progress) -> Result<Reading> {
    let mut reading = Reading::default();
    reading.is_map = true;
    reading.scene.attribution = Some(ATTRIBUTION.into());
    let whole = extent::project(&mut map, &mut reading)?;
    let Some(bounds) = crop.map_or(Some(whole), |crop| crop.and(whole)) else {
        return refuse("the crop lies off the map. Choose a part of it.");
    };
    map.refuse_too_much()?;
    let town = Town {
        map: &map,
        bounds,
        floor: Region::within(bounds.ring()),
        areas: areas::all(&map),
        streets: Nearby::new(streets::all(&map), Street::bounds),
        progress,
        platforms: OnceCell::new(),
    };
    town.add_water(&mut reading)?;
    town.add_buildings(&mut reading)?;
    town.add_tracks(&mut reading)?;
    town.add_fences(&mut reading)?;
    let edge = town.edge(&mut reading);
    reading.scene.elements = floors(&edge.region());
    town.add_crossings(&edge, &mut reading)?;
    reading.openings = town.exits(&edge, &reading);
    reading.scene.map = town.backdrop(&edge.region());
    Ok(reading)
}

struct Town<'a> {
    map: &'a Map,
    bounds: Rect,
    /// All within the bounds.
    floor: Region,
    areas: Vec<Area<'a>>,
    streets: Nearby<Street<'a>>,
    progress: &'a Progress,
    platforms: OnceCell<Nearby<Region>>,
}

impl<'a> Town<'a> {
    fn covered_by(&self, cover: Cover) -> impl Iterator<Item = &Area<'a>> {
        self.areas.iter().filter(move |area| area.cover == cover)
    }

    fn on_map(&self, region: Region) -> Region {
        if region.points().all(|point| self.bounds.contains(point)) {
            return region;
        }
        region.and(&self.floor)
    }

    /// The areas of one kind, ready to be searched.
    fn regions(&self, cover: Cover) -> Nearby<Region> {
        let regions = self
            .covered_by(cover)
            .map(|area| self.on_map(area.region()));
        Nearby::new(regions, Region::bounds)
    }

    fn platforms(&self) -> &Nearby<Region> {
        self.platforms.get_or_init(|| self.regions(Cover::Platform))
    }

    fn ground_streets(&self, near: Rect) -> impl Iterator<Item = &Street<'a>> {
        (self.streets.meeting(near)).filter(|street| street.grade == Grade::Ground)
    }
}
