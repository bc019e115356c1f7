//! A map's buildings and stadiums, and the ways through them.

use std::collections::HashSet;

use glam::DVec2;

use super::areas::Area;
use super::streets::{self, Street};
use super::{GATE, Town, WIDEST_PASSAGE};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::error::Result;
use crate::import::layer::Figure;
use crate::import::reading::{Reading, counted};
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::{Access, Cover, Grade};
use crate::nearby::Nearby;

/// Metres by which a passage may stop short of its building's wall, where another way goes on.
const SHORT_OF_WALL: f64 = 6.0;
/// Metres of outer wall that are left round a hall.
const OUTER_WALL: f64 = 0.3;

impl Town<'_> {
    pub(super) fn add_buildings(&self, reading: &mut Reading) -> Result<()> {
        let buildings = Nearby::new(
            self.covered_by(Cover::Building).map(Area::region),
            Region::bounds,
        );
        let platforms = self.platforms();
        let passages = Nearby::new(self.passages(&buildings), Region::bounds);
        let halls = self.regions(Cover::Hall);
        let mut broken = 0;
        for (area, region) in self.covered_by(Cover::Building).zip(buildings.all()) {
            self.progress.go_on()?;
            let on_map = |point: &DVec2| self.bounds.contains(*point);
            broken += usize::from(!area.is_whole() && area.outer.iter().flatten().any(on_map));
            let region = self.on_map(region.clone());
            let Some(bounds) = region.bounds() else {
                continue;
            };
            let mut cut = Region::union(passages.meeting(bounds));
            if area.tags.is_on_a_higher_layer() {
                // Platforms run on under a station that spans them.
                let walled = Region::union(halls.meeting(bounds)).grown(OUTER_WALL);
                cut = cut.or(&Region::union(platforms.meeting(bounds)).minus(&walled));
            }
            if halls.meeting(bounds).next().is_some() {
                let whole = Region::union(buildings.meeting(bounds)).bridged(0.1);
                let inside = Region::union(halls.meeting(bounds)).and(&whole.grown(-OUTER_WALL));
                cut = Region::union([&cut, &self.entrances(&inside), &inside]);
            }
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
        for stadium in self.regions(Cover::Stadium).all() {
            let near = stadium
                .bounds()
                .into_iter()
                .flat_map(|it| self.ground_streets(it));
            let cut = streets::paving(near.filter(|it| it.is_public()), WIDEST_PASSAGE);
            let figure = Figure::area(stadium.minus(&cut)).tagged("building");
            reading.add("stadiums", Role::Obstacle, figure);
        }
        if broken > 0 {
            reading.note(format!(
                "The file lacks corners of {}. What is there was closed with straight lines.",
                counted(broken, "building")
            ));
        }
        Ok(())
    }

    /// The ground that they take up. A private one is the way out of its yard, and no short cut for others.
    fn passages(&self, buildings: &Nearby<Region>) -> Vec<Region> {
        let ground = || (self.streets.all().iter()).filter(|it| it.grade == Grade::Ground);
        let is_passage = |it: &&Street| match it.grade {
            Grade::Ground => it.way.tags.is_passage(),
            Grade::Above => it.way.tags.get("level") == "0",
            Grade::Below => false,
        };
        let passages = self.streets.all().iter().filter(is_passage);
        let passages =
            Vec::from_iter(passages.filter(|it| it.is_public() || serves_a_yard(it, buildings)));
        let nodes: HashSet<i64> = passages
            .iter()
            .flat_map(|it| &it.way.nodes)
            .copied()
            .collect();
        let paved = |&street: &&Street| streets::paving([street].into_iter(), WIDEST_PASSAGE);
        let mut regions = Vec::from_iter(passages.iter().map(paved));
        for street in ground().filter(|it| !it.way.tags.is_passage() && it.is_public()) {
            let mut points = self.map.points(street.way);
            for id in [street.way.nodes.first(), street.way.nodes.last()] {
                if points.len() > 1 && id.is_some_and(|id| nodes.contains(id)) {
                    let stub = vec![points[0], points[0].move_towards(points[1], SHORT_OF_WALL)];
                    regions.push(Region::stroke(&[stub], street.width.min(2.5)));
                }
                points.reverse();
            }
        }
        regions
    }

    /// Gaps in the outer wall for the public entrances of some halls.
    fn entrances(&self, halls: &Region) -> Region {
        let (Some(bounds), reach) = (halls.bounds(), halls.grown(2.0 * OUTER_WALL)) else {
            return Region::default();
        };
        let entrances = self.map.marks().filter(|(at, tags)| {
            bounds.grown(1.0).contains(*at)
                && tags.is("entrance", &["yes", "main", "secondary"])
                && tags.access() == Access::Public
                && tags.is_on_ground_floor()
                && reach.contains(*at)
        });
        let gaps: Vec<Line> = entrances
            .map(|it| Rect::round(it.0, GATE / 2.0).ring())
            .collect();
        Region::non_zero(&gaps)
    }
}

/// Whether buildings stand all round one of its ends.
fn serves_a_yard(passage: &Street, buildings: &Nearby<Region>) -> bool {
    /// Metres round a passage within which its block is looked at.
    const BLOCK: f64 = 150.0;
    let Some(bounds) = passage.bounds() else {
        return false;
    };
    let block = Region::union(buildings.meeting(bounds.grown(BLOCK)));
    let yards = block.filled().minus(&block);
    let reach = passage.stretches.iter().flatten();
    let rings = yards.rings();
    reach
        .clone()
        .any(|&at| yards.contains(at) || rings.iter().any(|it| line::distance(it, at) < 1.0))
}
