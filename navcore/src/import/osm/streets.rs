//! A map's streets and paths, as far as people may walk on them.

use super::data::{Map, Way};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::region::Region;
use crate::import::tags::{Access, Grade};

/// Metres of the longest road tunnel that is taken to have a pavement.
const UNDERPASS: f64 = 100.0;

pub(super) struct Street<'a> {
    pub(super) way: &'a Way,
    pub(super) width: f64,
    pub(super) grade: Grade,
    pub(super) stretches: Vec<Line>,
}

impl Street<'_> {
    /// Round the ground that it takes up.
    pub(super) fn bounds(&self) -> Option<Rect> {
        Rect::of(self.stretches.iter().flatten().copied()).map(|it| it.grown(self.width))
    }

    pub(super) fn is_public(&self) -> bool {
        self.way.tags.access() == Access::Public
    }
}

pub(super) fn all<'a>(map: &'a Map) -> Vec<Street<'a>> {
    let street = |way: &'a Way| {
        let tags = &way.tags;
        let street = Street {
            way,
            width: tags.street_width()?,
            grade: tags.grade()?,
            stretches: map.stretches(way),
        };
        let is_for_cars = street.grade == Grade::Below
            && !tags.is_for_walking()
            && (tags.get("highway") == "service" || line::length(&map.points(way)) > UNDERPASS);
        (tags.access() != Access::Nobody && !is_for_cars).then_some(street)
    };
    map.ways.values().filter_map(street).collect()
}

/// The ground that streets take up, at no more than `widest`.
pub(super) fn paving<'a>(streets: impl Iterator<Item = &'a Street<'a>>, widest: f64) -> Region {
    let paved = streets.map(|it| Region::stroke_past_ends(&it.stretches, it.width.min(widest)));
    Region::union(&Vec::from_iter(paved))
}
