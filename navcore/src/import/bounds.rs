//! The box round some of a plan's points.

use glam::DVec2;

use super::line::{Line, nearest_on, segments};

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bounds {
    pub(super) min: DVec2,
    pub(super) max: DVec2,
}

impl Bounds {
    pub(super) fn of(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        let dots = points.into_iter().map(|at| Self { min: at, max: at });
        dots.reduce(|a, b| Self {
            min: a.min.min(b.min),
            max: a.max.max(b.max),
        })
    }

    /// The square that reaches so far each way from a point.
    pub(super) fn round(point: DVec2, reach: f64) -> Self {
        Self {
            min: point - reach,
            max: point + reach,
        }
    }

    pub(super) fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub(super) fn area(self) -> f64 {
        self.size().element_product()
    }

    pub(super) fn centre(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self {
            min: self.min - by,
            max: self.max + by,
        }
    }

    pub(super) fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// What the two share, if that has an area.
    pub(super) fn and(self, other: Self) -> Option<Self> {
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        min.cmplt(max).all().then_some(Self { min, max })
    }

    /// Closed and anticlockwise, from the south-west corner.
    pub(super) fn ring(self) -> Line {
        let Self { min, max } = self;
        vec![min, min.with_x(max.x), max, min.with_y(max.y), min]
    }

    pub(super) fn nearest_on_edge(self, point: DVec2) -> DVec2 {
        let ring = self.ring();
        let feet = segments(&ring).map(|side| nearest_on(side, point));
        feet.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
            .unwrap_or(point)
    }
}

impl From<Bounds> for rstar::AABB<[f64; 2]> {
    fn from(bounds: Bounds) -> Self {
        Self::from_corners(bounds.min.into(), bounds.max.into())
    }
}
