//! The faces of a plan's walls, for the many questions that its doors ask of them.

use glam::DVec2;

use crate::geometry::{Rect, line};
use crate::import::region::Region;
use crate::nearby::Nearby;

type Face = [DVec2; 2];

pub(super) struct Faces(Nearby<Face>);

impl Faces {
    pub(super) fn of(walls: &Region) -> Self {
        Self(Nearby::new(walls.edges(), |&face| Rect::of(face)))
    }

    /// Whether a point is in a wall, or within `reach` of one.
    pub(super) fn are_within(&self, reach: f64, point: DVec2) -> bool {
        let eastwards = Rect {
            min: point,
            max: point.with_x(f64::MAX),
        };
        (self.0.meeting(Rect::round(point, reach))).any(|face| line::distance(face, point) <= reach)
            || line::is_enclosed(point, self.0.meeting(eastwards).copied())
    }

    /// Returns the nearest face that is longer than `shortest`.
    pub(super) fn nearest(&self, point: DVec2, shortest: f64) -> Option<Face> {
        let away = |face: &Face| line::distance(face, point);
        [1.0, 8.0, 64.0, f64::MAX].into_iter().find_map(|reach| {
            let faces = self.0.meeting(Rect::round(point, reach)).copied();
            let long = faces.filter(|[a, b]| a.distance(*b) > shortest);
            (long.min_by(|a, b| away(a).total_cmp(&away(b)))).filter(|face| away(face) <= reach)
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn the_middle_of_a_thick_wall_is_in_it_and_a_far_point_still_has_a_nearest_face() {
        let square = |half| Rect::round(DVec2::ZERO, half).ring();
        let faces = Faces::of(&Region::even_odd(&[square(10.0), square(6.0)]));
        let is_near = |x| faces.are_within(0.2, dvec2(x, 1.0));
        assert_eq!(
            [-10.3, -10.1, -8.0, -5.9, 0.0, 8.0, 11.0].map(is_near),
            [false, true, true, true, false, true, false]
        );
        for (x, face) in [(5.5, 6.0), (-3.0, -6.0), (500.0, 10.0)] {
            let [a, b] = faces.nearest(dvec2(x, 1.0), 0.3).unwrap();
            assert_eq!([a.x, b.x].map(f64::round), [face; 2]);
        }
    }
}
