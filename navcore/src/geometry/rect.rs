//! The box round some points.

use glam::DVec2;

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The south-west corner.
    pub min: DVec2,
    /// The north-east corner.
    pub max: DVec2,
}

impl Rect {
    /// Returns the box round some points, if there are any.
    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        let dots = points.into_iter().map(|at| Self { min: at, max: at });
        dots.reduce(|a, b| Self {
            min: a.min.min(b.min),
            max: a.max.max(b.max),
        })
    }

    /// Returns the square that reaches so far each way from a point.
    pub fn round(point: DVec2, reach: f64) -> Self {
        Self {
            min: point - reach,
            max: point + reach,
        }
    }

    /// Returns its width and its height.
    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    /// Returns its area.
    pub fn area(self) -> f64 {
        self.size().element_product()
    }

    /// Returns its middle.
    pub fn centre(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Moves its edges out by so much, or in if that is negative.
    pub fn grown(self, by: f64) -> Self {
        Self {
            min: self.min - by,
            max: self.max + by,
        }
    }

    /// Tells whether a point lies in it or on its edge.
    pub fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// Tells whether the two overlap or touch.
    pub fn meets(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Returns what the two share, if that has an area.
    pub fn and(self, other: Self) -> Option<Self> {
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        min.cmplt(max).all().then_some(Self { min, max })
    }

    /// Returns its edge as a closed anticlockwise ring, from the south-west corner.
    pub fn ring(self) -> Vec<DVec2> {
        let Self { min, max } = self;
        vec![min, min.with_x(max.x), max, min.with_y(max.y), min]
    }
}

impl From<Rect> for rstar::AABB<[f64; 2]> {
    fn from(bounds: Rect) -> Self {
        Self::from_corners(bounds.min.into(), bounds.max.into())
    }
}
