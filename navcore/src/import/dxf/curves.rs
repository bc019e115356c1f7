//! The curves of DXF, as lines.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::geometry::line::{self, Line};

/// Each vertex has the bulge of the stretch that leaves it: the tangent of a quarter of its turn.
pub(super) fn polyline(vertices: &[(DVec2, f64)], is_closed: bool) -> Line {
    let mut points: Line = vertices.iter().take(1).map(|vertex| vertex.0).collect();
    let closing = vertices.iter().take(usize::from(is_closed));
    for (&(from, bulge), &(to, _)) in vertices.iter().zip(vertices.iter().skip(1).chain(closing)) {
        points.extend(&line::arc_between(from, to, 4.0 * libm::atan(bulge))[1..]);
    }
    points
}

/// From `start` onward to `end`, in radians. If they are the same, it goes all the way round.
pub(super) fn ellipse(centre: DVec2, axes: [DVec2; 2], start: f64, end: f64) -> Line {
    let sweep = (end - start).rem_euclid(TAU);
    if (1e-6..TAU - 1e-6).contains(&sweep) {
        return line::arc(centre, axes, start, sweep);
    }
    let mut ring = line::arc(centre, axes, start, TAU);
    ring.pop();
    line::closed(ring)
}

#[derive(Default)]
pub(super) struct Spline {
    pub(super) degree: usize,
    pub(super) knots: Vec<f64>,
    pub(super) controls: Line,
    /// Empty unless it is rational.
    pub(super) weights: Vec<f64>,
    /// Points that it passes through, used where it has no control points.
    pub(super) fit: Line,
    pub(super) is_closed: bool,
}

impl Spline {
    pub(super) fn points(&self) -> Line {
        let (degree, count) = (self.degree, self.controls.len());
        let is_sound = (1..count.min(16)).contains(&degree)
            && self.knots.len() == count + degree + 1
            && self.knots.is_sorted();
        if !is_sound {
            let points = if self.fit.len() > 1 {
                &self.fit
            } else {
                &self.controls
            };
            return through(points, self.is_closed);
        }
        let steps = if degree == 1 { 1 } else { 12 };
        let mut points = Vec::new();
        for span in (degree..count).filter(|&span| self.knots[span] < self.knots[span + 1]) {
            let (from, to) = (self.knots[span], self.knots[span + 1]);
            let first = u32::from(!points.is_empty());
            let at = |step| {
                self.at(
                    span,
                    from + (to - from) * f64::from(step) / f64::from(steps),
                )
            };
            points.extend((first..=steps).map(at));
        }
        points
    }

    /// De Boor's algorithm, in homogeneous coordinates.
    fn at(&self, span: usize, t: f64) -> DVec2 {
        let first = span - self.degree;
        let weighted = |index: usize| {
            let weight = self.weights.get(index).filter(|it| **it > 0.0);
            self.controls[index].extend(1.0) * weight.unwrap_or(&1.0)
        };
        let mut points: Vec<DVec3> = (first..=span).map(weighted).collect();
        for round in 1..=self.degree {
            for index in (round..=self.degree).rev() {
                let (low, high) = (
                    self.knots[first + index],
                    self.knots[span + index + 1 - round],
                );
                points[index] = points[index - 1].lerp(points[index], (t - low) / (high - low));
            }
        }
        points[self.degree].truncate() / points[self.degree].z
    }
}

/// A Catmull-Rom curve. It meets every point, and between them only resembles a CAD program's.
fn through(points: &[DVec2], is_closed: bool) -> Line {
    let count = points.len() as isize;
    let at = |index: isize| match is_closed {
        true => points[index.rem_euclid(count) as usize],
        false => points[index.clamp(0, count - 1) as usize],
    };
    let mut curve: Line = points.iter().take(1).copied().collect();
    for span in 0..count - isize::from(!is_closed) {
        let [a, b, c, d] = [-1, 0, 1, 2].map(|offset| at(span + offset));
        let (bend, twist) = (2.0 * a - 5.0 * b + 4.0 * c - d, 3.0 * (b - c) + d - a);
        let steps = (1..=8).map(|step| f64::from(step) / 8.0);
        curve.extend(steps.map(|t| b + (c - a + (bend + twist * t) * t) * t / 2.0));
    }
    curve
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rational_spline_draws_a_true_quarter_circle() {
        let spline = Spline {
            degree: 2,
            knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
            controls: vec![DVec2::X, DVec2::ONE, DVec2::Y],
            weights: vec![1.0, 0.5f64.sqrt(), 1.0],
            ..Spline::default()
        };
        let points = spline.points();
        assert_eq!((points[0], points[12]), (DVec2::X, DVec2::Y));
        assert!(points.iter().all(|at| (at.length() - 1.0).abs() < 1e-12));
    }
}
