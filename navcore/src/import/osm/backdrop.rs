//! What makes a map readable, and has no effect on a run: streets, rails, parks and names.

use glam::DVec2;

use super::Town;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::elements::points;
use crate::import::region::Region;
use crate::import::tags::{Grade, Tags};
use crate::scene::{Feature, FeatureKind};

/// Metres by which a line may be simplified.
const TOLERANCE: f64 = 0.3;
const LONGEST_NAME: usize = 80;

impl Town<'_> {
    pub(super) fn backdrop(&self, floor: &Region) -> Vec<Feature> {
        let mut features = Vec::new();
        let mut add = |kind, tags: &Tags, line: &[DVec2], width| {
            let line = if line.len() > 2 {
                line::coarse(line, TOLERANCE)
            } else {
                line.to_vec()
            };
            let name: String = tags.get("name").chars().take(LONGEST_NAME).collect();
            features.push(Feature {
                kind,
                name: (!name.trim().is_empty()).then_some(name),
                points: points(&Vec::from_iter(
                    line.iter().map(|at| (*at * 10.0).round() / 10.0),
                )),
                width,
            });
        };
        let closed = self
            .map
            .ways
            .values()
            .filter(|way| way.is_closed() && way.tags.feature_kind().is_some());
        let closed = closed.map(|way| (&way.tags, vec![self.map.points(way)]));
        let relations = self
            .map
            .relations
            .iter()
            .filter(|it| it.tags.feature_kind().is_some());
        let relations = relations.map(|it| (&it.tags, self.map.joined(&it.outer)));
        for (tags, mut rings) in closed.chain(relations) {
            rings.retain(|ring| line::is_ring(ring));
            let region = Region::even_odd(&rings).and(floor).filled();
            match (tags.feature_kind(), region.bounds()) {
                (Some(FeatureKind::Landmark), Some(bounds)) => {
                    add(FeatureKind::Landmark, tags, &[bounds.centre()], 0.0)
                }
                (Some(kind), _) => region
                    .rings()
                    .iter()
                    .for_each(|ring| add(kind, tags, ring, 0.0)),
                _ => {}
            }
        }
        for way in self.map.ways.values() {
            let (tags, is_rail) = (
                &way.tags,
                way.tags.is_rail() || way.tags.get("railway") == "tram",
            );
            let is_seen = tags.grade().is_some_and(|it| it != Grade::Below)
                && !tags.has("indoor")
                && !tags.has("tunnel");
            let (kind, width) = match tags.street_width() {
                _ if !is_seen => continue,
                _ if is_rail => (FeatureKind::Rail, 1.5),
                Some(width) => (FeatureKind::Street, width),
                None => continue,
            };
            let stretches: Vec<Line> = self.map.stretches(way);
            let is_near = Rect::of(stretches.iter().flatten().copied())
                .is_some_and(|it| it.meets(self.bounds));
            if is_near {
                floor
                    .inside(&stretches)
                    .iter()
                    .for_each(|line| add(kind, tags, line, width));
            }
        }
        let named = self
            .map
            .marks()
            .filter(|it| it.1.feature_kind().is_some() && it.1.has("name"));
        for (at, tags) in named.filter(|it| floor.contains(it.0)) {
            add(FeatureKind::Landmark, tags, &[at], 0.0);
        }
        features
    }
}
