//! A map's lakes, rivers and sea.

use super::{Town, shore, streets};
use crate::geometry::line::{self, Line};
use crate::import::error::Result;
use crate::import::layer::Figure;
use crate::import::reading::Reading;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::Cover;

const GUESSED_WATER: &str = "guessed-water";

impl Town<'_> {
    pub(super) fn add_water(&self, reading: &mut Reading) -> Result<()> {
        let lakes = self.covered_by(Cover::Water).filter(|area| area.is_whole());
        let mut waters: Vec<Region> = lakes.map(|area| self.on_map(area.region())).collect();
        let mut coast = Vec::new();
        for way in self.map.ways.values() {
            if way.tags.is_coastline() {
                coast.extend(self.map.stretches(way));
            } else if let Some(width) = way.tags.river_width() {
                waters.push(self.on_map(Region::stroke(&self.map.stretches(way), width)));
            }
        }
        let sea = shore::sea(coast, self.bounds);
        if !sea.is_empty() {
            reading.note("The sea was drawn from the coastline to the map's edge.");
        }
        waters.push(sea);
        self.add_waters(&waters, "water", reading)?;
        let guessed = self.cut_lakes(reading)?;
        self.add_waters(&guessed, GUESSED_WATER, reading)
    }

    /// Less their piers, and the streets that cross them on the ground.
    fn add_waters(&self, waters: &[Region], layer: &str, reading: &mut Reading) -> Result<()> {
        let decks = self.regions(Cover::Deck);
        // A pond in a square is still a pond, so only what overhangs a shore is a deck.
        for water in Region::union(waters).parts() {
            self.progress.go_on()?;
            let Some(bounds) = water.bounds() else {
                continue;
            };
            let near = decks
                .meeting(bounds)
                .filter(|deck| !water.minus(deck).is_empty());
            let crossing = self
                .ground_streets(bounds)
                .filter(|street| !water.inside(&street.stretches).is_empty());
            let paving = streets::paving(crossing, f64::INFINITY);
            let water = water.minus(&Region::union(near.chain([&paving])));
            reading.add(layer, Role::Obstacle, Figure::area(water).tagged("water"));
        }
        Ok(())
    }

    /// Where the waters probably lie of which the file has only part of the shore.
    fn cut_lakes(&self, reading: &mut Reading) -> Result<Vec<Region>> {
        let buildings = self.covered_by(Cover::Building).flat_map(|it| &it.outer);
        let streets = self
            .streets
            .all()
            .iter()
            .flat_map(|street| &street.stretches);
        let land: Line = buildings.chain(streets).flatten().copied().collect();
        let mut lakes = Vec::new();
        for area in self.covered_by(Cover::Water).filter(|it| !it.is_whole()) {
            self.progress.go_on()?;
            let (rings, shores): (Vec<Line>, Vec<Line>) =
                (area.outer.iter().cloned()).partition(|shore| line::is_ring(shore));
            let cut = shore::lake(&shores, self.bounds, &land);
            if !cut.is_empty() {
                let name = match area.tags.get("name") {
                    "" => "some water".into(),
                    name => format!("{name:?}"),
                };
                let note = format!(
                    "The file has only part of the shore of {name}. The side with fewer streets and \
                     buildings was taken for water, as the layer {GUESSED_WATER:?}."
                );
                reading
                    .notes
                    .extend((!reading.notes.contains(&note)).then_some(note));
            }
            let lake = cut.or(&Region::even_odd(&rings));
            lakes.push(self.on_map(lake.minus(&Region::even_odd(&area.inner))));
        }
        Ok(lakes)
    }
}
