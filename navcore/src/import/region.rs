//! Parts of the plane, and what can be done with them. The work is `i_overlay`'s.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::clip::FloatClip;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, OutlineStyle, StrokeStyle};
use i_overlay::string::clip::ClipRule;

use crate::geometry::line::{self, Line};
use crate::geometry::{Rect, sides};
use crate::scene::Point;

type Rings = Vec<Vec<Point>>;

/// Corners stay sharp, down to this angle in radians.
const JOIN: LineJoin<f64> = LineJoin::Miter(0.8);

/// Polygons that do not overlap: each an anticlockwise outline, then its clockwise holes.
#[derive(Clone, Debug, Default)]
pub(super) struct Region(Vec<Rings>);

impl Region {
    /// What lies within an odd number of the rings.
    pub(super) fn even_odd(rings: &[Line]) -> Self {
        overlay(
            plain(rings),
            vec![],
            OverlayRule::Subject,
            FillRule::EvenOdd,
        )
    }

    /// What the rings wind round.
    pub(super) fn non_zero(rings: &[Line]) -> Self {
        overlay(
            plain(rings),
            vec![],
            OverlayRule::Subject,
            FillRule::NonZero,
        )
    }

    pub(super) fn within(ring: Line) -> Self {
        Self::non_zero(&[ring])
    }

    /// An outline, then its holes. They may wind either way, and the holes may overlap.
    pub(super) fn polygon(rings: Vec<Line>) -> Self {
        let mut rings = rings.into_iter().map(Self::within);
        let outline = rings.next().unwrap_or_default();
        outline.minus(&Self::union(&rings.collect::<Vec<_>>()))
    }

    /// What a pen of this width covers. It stops at the ends of the lines.
    pub(super) fn stroke(lines: &[Line], width: f64) -> Self {
        Self::stroke_with(lines, width, LineCap::Butt)
    }

    /// Strokes a drawing's lines: joined end to end, and without detail that the pen hides.
    pub(super) fn trace(lines: Vec<Line>, width: f64) -> Self {
        let joined = line::join(lines).into_iter();
        let lines = joined.map(|line| line::coarse(&line, 0.003));
        let lines: Vec<Line> = lines.filter(|line| line::length(line) > 0.015).collect();
        Self::stroke(&lines, width)
    }

    /// Returns what a pen of this width covers, to half its width past the ends.
    pub(super) fn stroke_past_ends(lines: &[Line], width: f64) -> Self {
        Self::stroke_with(lines, width, LineCap::Square)
    }

    fn stroke_with(lines: &[Line], width: f64, cap: LineCap<Point>) -> Self {
        // Heaps of small lines cross each other countless times. Uniting a few at a time hides most
        // of those crossings before they are computed.
        if lines.len() > 8 {
            let (some, others) = lines.split_at(lines.len() / 2);
            let half = |lines| Self::stroke_with(lines, width, cap.clone());
            return half(some).or(&half(others));
        }
        let mut paths = plain(lines);
        for (path, line) in paths.iter_mut().zip(lines) {
            // Going on round the first corner gives it a join, like the others.
            if line::is_ring(line) {
                path.push(line[0].midpoint(line[1]).into());
            }
        }
        paths.retain(|path| path.iter().any(|point| *point != path[0]));
        if paths.is_empty() {
            return Self::default();
        }
        let style = StrokeStyle::new(width).line_join(JOIN);
        Self(paths.stroke(style.start_cap(cap.clone()).end_cap(cap), false))
    }

    pub(super) fn union<'a>(regions: impl IntoIterator<Item = &'a Self>) -> Self {
        let rings = regions.into_iter().flat_map(Self::flat).collect();
        overlay(rings, vec![], OverlayRule::Subject, FillRule::NonZero)
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        Self::union([self, other])
    }

    pub(super) fn and(&self, other: &Self) -> Self {
        let rule = OverlayRule::Intersect;
        overlay(self.flat(), other.flat(), rule, FillRule::NonZero)
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        if other.is_empty() {
            return self.clone();
        }
        let rule = OverlayRule::Difference;
        overlay(self.flat(), other.flat(), rule, FillRule::NonZero)
    }

    /// Moves its edges out by so many metres, or in if that is negative.
    pub(super) fn grown(&self, by: f64) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        Self(self.0.outline(&OutlineStyle::new(by).line_join(JOIN)))
    }

    /// Without the corners that lie within 5 mm of the edges that are left.
    pub(super) fn coarse(&self) -> Self {
        let rings = self.rings();
        Self::non_zero(&Vec::from_iter(
            rings.iter().map(|ring| line::coarse(ring, 0.005)),
        ))
    }

    /// With the gaps narrower than `gap` filled.
    pub(super) fn bridged(&self, gap: f64) -> Self {
        self.grown(gap / 2.0).coarse().grown(-gap / 2.0).or(self)
    }

    /// Without its holes.
    pub(super) fn filled(&self) -> Self {
        let outlines = self.0.iter().map(|rings| rings[0].clone()).collect();
        overlay(outlines, vec![], OverlayRule::Subject, FillRule::NonZero)
    }

    /// Its connected pieces.
    pub(super) fn parts(&self) -> impl Iterator<Item = Self> + '_ {
        self.0.iter().map(|rings| Self(vec![rings.clone()]))
    }

    /// Keeps its connected pieces that pass the test.
    pub(super) fn only(&self, mut keep: impl FnMut(&Self) -> bool) -> Self {
        let kept = self.parts().filter(|part| keep(part));
        Self(kept.flat_map(|part| part.0).collect())
    }

    /// Each piece's outline and holes, as a scene has them.
    pub(super) fn polygons(&self) -> impl Iterator<Item = (Vec<Point>, Rings)> + '_ {
        (self.0.iter()).map(|rings| (rings[0].clone(), rings[1..].to_vec()))
    }

    /// Its edges as closed rings, with the region on their left.
    pub(super) fn rings(&self) -> Vec<Line> {
        let rings = self.0.iter().flatten();
        rings.map(|ring| line::closed(vectors(ring))).collect()
    }

    pub(super) fn points(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.0.iter().flatten().flatten().copied().map(DVec2::from)
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        Rect::of(self.points())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn area(&self) -> f64 {
        self.rings().iter().map(|r| line::signed_area(r)).sum()
    }

    /// The width of a long strip; half the side of a square.
    pub(super) fn thickness(&self) -> f64 {
        let perimeter: f64 = self.rings().iter().map(|ring| line::length(ring)).sum();
        2.0 * self.area() / perimeter.max(1e-12)
    }

    pub(super) fn contains(&self, point: DVec2) -> bool {
        line::is_enclosed(point, self.edges())
    }

    /// The pieces of the lines that lie in it.
    pub(super) fn inside(&self, lines: &[Line]) -> Vec<Line> {
        self.clip(lines, false)
    }

    /// The pieces of the lines that lie outside it.
    pub(super) fn outside(&self, lines: &[Line]) -> Vec<Line> {
        self.clip(lines, true)
    }

    fn clip(&self, lines: &[Line], invert: bool) -> Vec<Line> {
        if self.is_empty() || lines.is_empty() {
            return if invert { lines.to_vec() } else { Vec::new() };
        }
        let rule = ClipRule {
            invert,
            boundary_included: false,
        };
        let pieces = plain(lines).clip_by(&self.flat(), FillRule::NonZero, rule);
        line::join(pieces.iter().map(|piece| vectors(piece)).collect())
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> + '_ {
        let edges = self.0.iter().flatten().flat_map(|ring| sides(ring));
        edges.map(|edge| edge.map(DVec2::from))
    }

    fn flat(&self) -> Rings {
        self.0.iter().flatten().cloned().collect()
    }
}

fn overlay(subject: Rings, clip: Rings, rule: OverlayRule, fill: FillRule) -> Region {
    if subject.iter().all(|ring| ring.len() < 3) {
        return Region::default();
    }
    Region(subject.overlay(&clip, rule, fill))
}

fn plain(lines: &[Line]) -> Rings {
    let plain = |line: &Line| line.iter().map(DVec2::to_array).collect();
    lines.iter().map(plain).collect()
}

fn vectors(points: &[Point]) -> Line {
    points.iter().copied().map(DVec2::from).collect()
}
