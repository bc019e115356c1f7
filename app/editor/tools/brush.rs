//! The ground that a round brush or an eraser passes over.

use crowdsketch_navcore::geometry::outline::Rings;
use crowdsketch_navcore::scene::Point;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, StrokeStyle};

/// Radians between the points of a round end.
const ROUNDNESS: f64 = 0.4;

/// An outline, and then its holes. Empty if the line has no length.
pub fn swept(line: &[Point], width: f64) -> Rings {
    let style = StrokeStyle::new(width)
        .line_join(LineJoin::Round(ROUNDNESS))
        .start_cap(LineCap::Round(ROUNDNESS))
        .end_cap(LineCap::Round(ROUNDNESS));
    line.stroke(style, false)
        .into_iter()
        .next()
        .unwrap_or_default()
}

/// The pieces of `rings` that lie outside `rubbed`.
pub fn without(rings: &Rings, rubbed: &Rings) -> Vec<Rings> {
    rings.overlay(rubbed, OverlayRule::Difference, FillRule::EvenOdd)
}
