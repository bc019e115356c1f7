//! Lines and rings in a scene's own coordinates, which need double precision.

use glam::DVec2;
use spade::{DelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use super::segments;

pub(crate) fn nearest_on([a, b]: [DVec2; 2], point: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(1e-18);
    a.lerp(b, share.clamp(0.0, 1.0))
}

pub(crate) fn length(line: &[DVec2]) -> f64 {
    segments(line).map(|[a, b]| a.distance(b)).sum()
}

/// Positive if the ring runs anticlockwise. It need not be closed.
pub(crate) fn signed_area(ring: &[DVec2]) -> f64 {
    let triangle = |[a, b]: [DVec2; 2]| (a - ring[0]).perp_dot(b - ring[0]);
    segments(ring).map(triangle).sum::<f64>() / 2.0
}

/// The convex hull, clockwise and not closed. It is empty for a single point.
pub(crate) fn hull(points: impl IntoIterator<Item = DVec2>) -> Vec<DVec2> {
    let corner = |at: DVec2| mitigate_underflow(Point2::new(at.x, at.y));
    let triangles =
        DelaunayTriangulation::<Point2<f64>>::bulk_load(points.into_iter().map(corner).collect());
    let sides = triangles.iter().flat_map(Triangulation::convex_hull);
    let corners = sides.map(|side| side.from().position());
    corners.map(|at| DVec2::new(at.x, at.y)).collect()
}

/// As lengths are saved and shown. Adding zero turns -0 into 0.
pub(crate) fn to_millimetre(metres: f64) -> f64 {
    (metres * 1000.0).round() / 1000.0 + 0.0
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn a_hull_goes_clockwise_round_the_outer_points_however_far_out_they_lie() {
        let points = [[0.0, 0.0], [4.0, 3.0], [1.0, 1.0], [4.0, 0.0], [0.0, 3.0]];
        let ring = hull(points.map(|at| DVec2::from(at) + 1e8));
        assert_eq!((ring.len(), signed_area(&ring)), (4, -12.0));
        assert_eq!(hull([dvec2(1e-300, 2.0)]), []);
    }
}
