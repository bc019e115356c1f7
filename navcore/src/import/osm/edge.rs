//! Where a map's data ends. An extract that was cut along a slant or a border does not fill its bounds.

use std::collections::BTreeSet;

use glam::DVec2;

use super::Town;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::layer::{Figure, Shape};
use crate::import::reading::Reading;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::Cover;

/// Buildings that make a town, in which nothing is left unmapped.
const TOWN: usize = 10;
/// Metres of ground that are kept round the outermost data.
const MARGIN: f64 = 8.0;
/// Metres across the squares in which data is looked for. One with none in or beside it is blank.
const SQUARE: f64 = 60.0;

/// A convex, closed and anticlockwise ring.
pub(super) struct Edge(pub(super) Line);

impl Edge {
    pub(super) fn region(&self) -> Region {
        Region::within(self.0.clone())
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = [DVec2; 2]> + '_ {
        line::segments(&self.0)
    }

    /// Metres by which a point is inside.
    pub(super) fn depth(&self, point: DVec2) -> f64 {
        let depths = self
            .sides()
            .map(|[a, b]| (b - a).normalize().perp_dot(point - a));
        depths.fold(f64::INFINITY, f64::min)
    }

    pub(super) fn crossings(&self, [a, b]: [DVec2; 2]) -> impl Iterator<Item = DVec2> + '_ {
        let shares = self
            .sides()
            .filter_map(move |side| line::crossing([a, b], side));
        shares.map(move |share| a.lerp(b, share))
    }
}

impl Town<'_> {
    /// The bounds without their blank corners. Other blanks at the edge become a layer.
    pub(super) fn edge(&self, reading: &mut Reading) -> Edge {
        if self.covered_by(Cover::Building).count() < TOWN {
            return Edge(self.bounds.ring());
        }
        let figures = reading.layers.iter().flat_map(|layer| &layer.figures);
        let areas = figures
            .filter(|it| matches!(it.shape, Shape::Area(_)))
            .flat_map(Figure::lines);
        let ways = self
            .map
            .ways
            .values()
            .flat_map(|way| self.map.stretches(way));
        let mut lines = self.floor.inside(&Vec::from_iter(ways));
        lines.extend(areas);
        let hull = Region::within(line::hull(lines.iter().flatten().copied())).grown(MARGIN);
        let corners = self
            .floor
            .minus(&hull)
            .only(|corner| corner.thickness() > MARGIN);
        let mut edge = Edge(self.bounds.ring());
        if !corners.is_empty() && !hull.is_empty() {
            edge.0 = line::coarse(&line::hull(self.floor.minus(&corners).points()), 0.05);
        }
        let blank = edge.region().minus(&mapped(&lines).filled());
        let blank = blank.only(|part| part.thickness() > MARGIN);
        if !(blank.is_empty() && corners.is_empty()) {
            reading.note(
                "The map has no data in parts of its bounds, which were left out of the ground.",
            );
        }
        reading.add(
            "no data",
            Role::Obstacle,
            Figure::area(blank).tagged("blank"),
        );
        edge
    }
}

/// The squares that some line passes through or beside.
fn mapped(lines: &[Line]) -> Region {
    let mut squares = BTreeSet::new();
    for [a, b] in lines.iter().flat_map(|line| line::segments(line)) {
        let steps = (a.distance(b) / SQUARE).ceil().max(1.0);
        let points = (0..=steps as u32).map(|step| a.lerp(b, f64::from(step) / steps));
        squares.extend(points.map(|at| (at / SQUARE).round().as_ivec2().to_array()));
    }
    let ring = |square: [i32; 2]| {
        Rect::round(DVec2::from(square.map(f64::from)) * SQUARE, 1.5 * SQUARE).ring()
    };
    Region::non_zero(&Vec::from_iter(squares.into_iter().map(ring)))
}
