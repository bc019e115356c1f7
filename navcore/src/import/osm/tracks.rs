//! A map's railways and motorways, which people cross only where a way is made for it.

use std::collections::HashSet;

use super::streets;
use super::{Town, WIDEST_PASSAGE};
use crate::import::error::Result;
use crate::import::layer::Figure;
use crate::import::reading::Reading;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::Cover;

/// Metres between two tracks or carriageways that is no ground either.
const BETWEEN: f64 = 12.0;
/// Metres beside its tracks within which a railway's land is closed. Further off it is a forecourt or a car park.
const BESIDE: f64 = 6.0;

impl Town<'_> {
    pub(super) fn add_tracks(&self, reading: &mut Reading) -> Result<()> {
        for (layer, is_rail) in [("railways", true), ("motorways", false)] {
            self.progress.go_on()?;
            let ways = self
                .map
                .ways
                .values()
                .filter(|way| way.tags.is_rail() == is_rail);
            let ways = Vec::from_iter(ways.filter_map(|way| Some((way, way.tags.track_width()?))));
            let near = Region::within(self.bounds.grown(BETWEEN).ring());
            let strips = ways
                .iter()
                .map(|(way, width)| Region::stroke(&near.inside(&self.map.stretches(way)), *width));
            let mut tracks = self.on_map(Region::union(&Vec::from_iter(strips)).bridged(BETWEEN));
            let Some(bounds) = tracks.bounds() else {
                continue;
            };
            if is_rail {
                tracks = tracks.or(&self
                    .railway_land()
                    .and(&tracks.grown(BESIDE).bridged(4.0 * BETWEEN)));
                tracks = tracks.minus(&Region::union(self.platforms().all()));
            }
            // A level crossing shares a node with what it crosses.
            let nodes: HashSet<&i64> = ways.iter().flat_map(|it| &it.0.nodes).collect();
            let crossing = self.ground_streets(bounds).filter(|street| {
                let (way, meets) = (street.way, |id| nodes.contains(id));
                let is_crossing =
                    way.nodes.iter().any(meets) && (is_rail || way.tags.is_for_walking());
                street.is_public() && (is_crossing || way.tags.is_platform())
            });
            let paving = streets::paving(crossing, WIDEST_PASSAGE);
            let buildings = Region::union(self.regions(Cover::Building).meeting(bounds));
            for part in tracks.minus(&paving.or(&buildings)).parts() {
                let tag = if is_rail { "railway" } else { "motorway" };
                reading.add(layer, Role::Obstacle, Figure::area(part).tagged(tag));
            }
        }
        Ok(())
    }

    /// Less its forecourts and its public ways.
    fn railway_land(&self) -> Region {
        let land = Region::union(self.regions(Cover::Tracks).all());
        let near = land
            .bounds()
            .into_iter()
            .flat_map(|it| self.ground_streets(it));
        let paving = streets::paving(near.filter(|it| it.is_public()), f64::INFINITY);
        let open = [Cover::Deck, Cover::Hall].map(|it| Region::union(self.regions(it).all()));
        land.minus(&Region::union(open.iter().chain([&paving])).bridged(BETWEEN / 2.0))
    }
}
