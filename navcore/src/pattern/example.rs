//! A few points, and what can be measured of them whatever their pattern.

use glam::DVec2;

use crate::geometry::polyline::{hull, signed_area};
use crate::geometry::sides;

/// It has at least one point.
pub(super) struct Example {
    pub points: Vec<DVec2>,
    /// Metres from each point to the nearest other, in rising order. Empty for a single point.
    pub nearest: Vec<f64>,
}

impl Example {
    /// Keeps only the first of any points that are closer than `closest`.
    pub fn new(given: impl IntoIterator<Item = DVec2>, closest: f64) -> Self {
        let mut points: Vec<DVec2> = Vec::new();
        for point in given {
            if points.iter().all(|kept| kept.distance(point) >= closest) {
                points.push(point);
            }
        }
        let nearest = |point: &DVec2| {
            let others = points.iter().filter(|other| *other != point);
            others.map(|other| other.distance(*point)).reduce(f64::min)
        };
        let mut nearest: Vec<f64> = points.iter().filter_map(nearest).collect();
        nearest.sort_by(f64::total_cmp);
        Self { points, nearest }
    }

    /// The side of the square that each point has to itself. Together, the squares cover the points'
    /// hull with a margin of half the way to a neighbour, which is exact for a grid and for a line.
    pub fn pitch(&self) -> Option<f64> {
        let ring = hull(self.points.iter().map(|point| *point - self.points[0]));
        let perimeter: f64 = sides(&ring).map(|[from, to]| from.distance(to)).sum();
        let margin = (!self.nearest.is_empty()).then(|| mean(self.nearest.iter().copied()))?;
        let area = signed_area(&ring).abs() + perimeter * margin / 2.0 + margin * margin;
        Some((area / self.points.len() as f64).sqrt())
    }
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        (values.into_iter()).fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub(super) fn middle(points: &[DVec2]) -> DVec2 {
    points.iter().sum::<DVec2>() / points.len() as f64
}

/// The direction so many whole turns from east.
pub(super) fn direction(turns: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(turns * std::f64::consts::TAU);
    DVec2::new(cosine, sine)
}
