//! OpenStreetMap. The floor is the map's bounds, less its buildings, water and fences.

mod areas;
mod data;
mod extent;
mod pbf;
mod shore;
mod streets;
mod tags;
mod xml;

use glam::DVec2;

use super::bounds::Bounds;
use super::elements::{blocking, floors};
use super::error::Result;
use super::layer::{Figure, Layer, Shape};
use super::line::{self, Line};
use super::progress::Progress;
use super::reading::{Reading, counted};
use super::region::Region;
use super::role::Role;
use crate::nearby::Nearby;
use crate::scene::Element;
use areas::Area;
use data::Map;
use streets::Street;
use tags::Cover;

const ATTRIBUTION: &str = "© OpenStreetMap contributors, openstreetmap.org/copyright";
const GUESSED_WATER: &str = "guessed-water";
/// Metres across the widest passage through a building or gap in a fence, and across a gate.
const WIDEST_PASSAGE: f64 = 6.0;
const GATE: f64 = 1.6;
const FENCE: f64 = 0.1;

pub(super) fn from_xml(text: &str, progress: &Progress) -> Result<Reading> {
    read(xml::read(text, progress)?, progress)
}

pub(super) fn from_pbf(bytes: &[u8], progress: &Progress) -> Result<Reading> {
    read(pbf::read(bytes, progress)?, progress)
}

/// The obstacles and barriers of the layers that block.
pub(super) fn elements(layers: &[Layer]) -> Vec<Element> {
    let layers = layers.iter().filter(|layer| layer.role == Role::Obstacle);
    let figures = layers.flat_map(|layer| &layer.figures);
    figures.flat_map(blocking).collect()
}

fn read(mut map: Map, progress: &Progress) -> Result<Reading> {
    let mut reading = Reading::default();
    reading.scene.attribution = Some(ATTRIBUTION.into());
    let bounds = extent::project(&mut map, &mut reading)?;
    map.refuse_too_much()?;
    let town = Town {
        map: &map,
        bounds,
        floor: Region::within(bounds.ring()),
        areas: areas::all(&map),
        streets: streets::all(&map),
        progress,
    };
    town.add_water(&mut reading)?;
    town.add_buildings(&mut reading)?;
    town.add_fences(&mut reading)?;
    reading.scene.elements = floors(&town.floor);
    let exits = streets::exits(&map, &town.streets, bounds, &town.at_edge(&reading));
    reading.scene.elements.extend(exits);
    Ok(reading)
}

struct Town<'a> {
    map: &'a Map,
    bounds: Bounds,
    floor: Region,
    areas: Vec<Area<'a>>,
    streets: Vec<Street<'a>>,
    progress: &'a Progress,
}

impl Town<'_> {
    fn covered_by(&self, cover: Cover) -> impl Iterator<Item = &Area<'_>> {
        self.areas.iter().filter(move |area| area.cover == cover)
    }

    fn on_map(&self, region: Region) -> Region {
        if region.points().all(|point| self.bounds.contains(point)) {
            return region;
        }
        region.and(&self.floor)
    }

    fn add_buildings(&self, reading: &mut Reading) -> Result<()> {
        let passages = self.streets.iter().filter(|it| it.way.tags.is_passage());
        let passages = Nearby::new(passages, |street| street.bounds());
        let mut broken = 0;
        for area in self.covered_by(Cover::Building) {
            self.progress.go_on()?;
            let region = self.on_map(area.region());
            let on_map = |point: &DVec2| self.bounds.contains(*point);
            broken += usize::from(!area.is_whole() && area.outer.iter().flatten().any(on_map));
            let Some(bounds) = region.bounds() else {
                continue;
            };
            let cut = streets::paving(passages.meeting(bounds).copied(), WIDEST_PASSAGE);
            let figure = Figure {
                height: Some(area.tags.building_height()),
                ..Figure::area(region.minus(&cut)).tagged("building")
            };
            reading.add("buildings", Role::Obstacle, figure);
        }
        for area in self.covered_by(Cover::Roof) {
            let figure = Figure::area(self.on_map(area.region())).tagged("building");
            reading.add("roofs and cellars", Role::Ignore, figure);
        }
        if broken > 0 {
            reading.note(format!(
                "The file lacks corners of {}. What is there was closed with straight lines.",
                counted(broken, "building")
            ));
        }
        Ok(())
    }

    fn add_water(&self, reading: &mut Reading) -> Result<()> {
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
        self.add_waters(&waters, ("water", Role::Obstacle), reading)?;
        let guessed = self.cut_lakes(reading)?;
        self.add_waters(&guessed, (GUESSED_WATER, Role::Ignore), reading)
    }

    /// Less their bridges and piers.
    fn add_waters(
        &self,
        waters: &[Region],
        (layer, role): (&str, Role),
        reading: &mut Reading,
    ) -> Result<()> {
        let decks = Nearby::new(
            self.covered_by(Cover::Deck).map(Area::region),
            Region::bounds,
        );
        let streets = Nearby::new(&self.streets, |street| street.bounds());
        // A pond in a square is still a pond, so only what overhangs a shore is a deck.
        for water in Region::union(waters).parts() {
            self.progress.go_on()?;
            let Some(bounds) = water.bounds() else {
                continue;
            };
            let near = decks
                .meeting(bounds)
                .filter(|deck| !water.minus(deck).is_empty());
            let crossing = (streets.meeting(bounds).copied())
                .filter(|street| !water.inside(&street.stretches).is_empty());
            let paving = streets::paving(crossing, f64::INFINITY);
            let water = water.minus(&Region::union(near.chain([&paving])));
            reading.add(layer, role, Figure::area(water).tagged("water"));
        }
        Ok(())
    }

    /// Where the waters probably lie of which the file has only part of the shore.
    fn cut_lakes(&self, reading: &mut Reading) -> Result<Vec<Region>> {
        let buildings = self.covered_by(Cover::Building).flat_map(|it| &it.outer);
        let streets = self.streets.iter().flat_map(|street| &street.stretches);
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
                reading.note(format!(
                    "The file has only part of the shore of {name}, so its extent is unknown and \
                     people can walk on it. To take out the side with fewer streets and buildings, \
                     make the layer {GUESSED_WATER:?} an obstacle: --layer {GUESSED_WATER}=obstacle."
                ));
            }
            let lake = cut.or(&Region::even_odd(&rings));
            lakes.push(self.on_map(lake.minus(&Region::even_odd(&area.inner))));
        }
        Ok(lakes)
    }

    fn add_fences(&self, reading: &mut Reading) -> Result<()> {
        let is_area = |way: &data::Way| way.is_closed() && way.tags.cover() == Some(Cover::Thicket);
        let ways = self.map.ways.values();
        let fences = ways.filter(|way| way.tags.is_fence() && !is_area(way));
        let fences: Vec<Line> = fences.flat_map(|way| self.map.stretches(way)).collect();
        let fences = self.floor.inside(&fences);
        self.progress.go_on()?;
        let gaps = self.gaps_in(&fences);
        for fence in gaps.outside(&fences) {
            if line::length(&fence) > FENCE {
                let figure = Figure::line(fence, FENCE).tagged("fence");
                reading.add("fences", Role::Obstacle, figure);
            }
        }
        for area in self.covered_by(Cover::Thicket).filter(|it| it.is_whole()) {
            let figure = Figure::area(self.on_map(area.region())).tagged("green");
            reading.add("fences", Role::Obstacle, figure);
        }
        self.progress.go_on()
    }

    /// Gates, and the places where streets cross fences. A street beside a fence leaves it whole.
    fn gaps_in(&self, fences: &[Line]) -> Region {
        let square = |at: DVec2, side: f64| Bounds::round(at, side / 2.0).ring();
        let gates = self
            .map
            .gates
            .iter()
            .filter_map(|id| self.map.nodes.get(id));
        let mut gaps: Vec<Line> = gates.map(|&at| square(at, GATE)).collect();
        let reach = |line: &Line| Bounds::of(line.iter().copied()).map(|it| it.grown(0.1));
        let fences = Nearby::new(fences, |fence| reach(fence));
        for street in &self.streets {
            for stretch in &street.stretches {
                let Some(bounds) = reach(stretch) else {
                    continue;
                };
                for rail in fences
                    .meeting(bounds)
                    .flat_map(|fence| line::segments(fence))
                {
                    let crossings = line::segments(stretch).filter_map(|s| crossing(s, rail));
                    gaps.extend(crossings.map(|at| square(at, street.width.min(WIDEST_PASSAGE))));
                }
            }
        }
        Region::non_zero(&gaps)
    }

    /// What blocks the map's edge, with a little to spare.
    fn at_edge(&self, reading: &Reading) -> Region {
        let inner = self.bounds.grown(-0.5);
        let layers = reading.layers.iter().filter(|it| it.role == Role::Obstacle);
        let areas = layers
            .flat_map(|layer| &layer.figures)
            .filter_map(|figure| {
                let Shape::Area(region) = &figure.shape else {
                    return None;
                };
                (!region.points().all(|point| inner.contains(point))).then_some(region)
            });
        Region::union(areas).grown(0.3)
    }
}

/// Where a street's segment meets a fence's, even if only at a node that they share.
fn crossing([a, b]: [DVec2; 2], rail: [DVec2; 2]) -> Option<DVec2> {
    let lengthened = |[a, b]: [DVec2; 2]| {
        let more = (b - a).normalize_or_zero() * 0.01;
        [a - more, b + more]
    };
    let [a, b] = lengthened([a, b]);
    line::crossing([a, b], lengthened(rail)).map(|along| a.lerp(b, along))
}
