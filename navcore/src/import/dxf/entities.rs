//! What each kind of entity draws, in the coordinates of the block that holds it.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2, DVec3};

use super::curves::{self, Spline};
use super::hatch;
use super::records::{Record, groups, number};
use crate::geometry::line::{self, Line};

/// The flag of a polyline or a spline that comes back to its start.
const CLOSED: i16 = 1;

#[derive(Clone, Default)]
pub(super) struct Ink {
    pub(super) lines: Vec<Line>,
    pub(super) width: f64,
    /// Whether the lines are the boundaries of an area.
    pub(super) is_filled: bool,
}

impl Ink {
    fn of(lines: impl IntoIterator<Item = Line>) -> Self {
        Self {
            lines: lines.into_iter().collect(),
            ..Self::default()
        }
    }

    fn filled(rings: Vec<Line>) -> Self {
        Self {
            is_filled: true,
            ..Self::of(rings)
        }
    }

    pub(super) fn moved(mut self, by: DAffine2) -> Self {
        for point in self.lines.iter_mut().flatten() {
            *point = by.transform_point2(*point);
        }
        self.width *= by.matrix2.determinant().abs().sqrt();
        self
    }
}

/// Returns the way from an entity's own plane to the plan, by the specification's "arbitrary axis
/// algorithm". A normal that points down mirrors x.
pub(super) fn plane(entity: &Record) -> DAffine2 {
    let z = normal(entity);
    let is_upright = z.x.abs() < 1.0 / 64.0 && z.y.abs() < 1.0 / 64.0;
    let x = if is_upright { DVec3::Y } else { DVec3::Z }
        .cross(z)
        .normalize();
    DAffine2::from_cols(x.truncate(), z.cross(x).truncate(), DVec2::ZERO)
}

fn normal(entity: &Record) -> DVec3 {
    entity.vector_or(210, DVec3::Z).normalize_or(DVec3::Z)
}

/// Returns what an entity draws. Only a `POLYLINE` has `vertices`. The numbers are DXF's group codes.
pub(super) fn ink(it: &Record, vertices: &[&Record]) -> Ink {
    let circle = |degrees: [f64; 2]| {
        let [start, end] = degrees.map(f64::to_radians);
        let axes = [DVec2::X, DVec2::Y].map(|axis| axis * it.number_or(40, 0.0));
        Ink::of([curves::ellipse(it.point(10), axes, start, end)]).moved(plane(it))
    };
    let ring = |corners: [i32; 4]| vec![line::closed(corners.map(|code| it.point(code)).into())];
    match it.kind {
        "POINT" => Ink::of([vec![it.point(10)]]),
        "LINE" => Ink::of([vec![it.point(10), it.point(11)]]),
        "CIRCLE" => circle([0.0; 2]),
        "ARC" => circle([it.number_or(50, 0.0), it.number_or(51, 360.0)]),
        "ELLIPSE" => {
            let major = it.vector_or(11, DVec3::X);
            let axes =
                [major, normal(it).cross(major) * it.number_or(40, 1.0)].map(DVec3::truncate);
            let (start, end) = (it.number_or(41, 0.0), it.number_or(42, TAU));
            Ink::of([curves::ellipse(it.point(10), axes, start, end)])
        }
        "LWPOLYLINE" => {
            let (mut vertices, mut width) = (Vec::new(), it.number_or(43, 0.0));
            for vertex in groups(&it.pairs, 10) {
                let [x, y, start_width, end_width, bulge] =
                    [10, 20, 40, 41, 42].map(|code| number(vertex, code).unwrap_or(0.0));
                vertices.push((DVec2::new(x, y), bulge));
                width = width.max(start_width.min(end_width));
            }
            let ink = Ink::of([curves::polyline(&vertices, it.has_flag(70, CLOSED))]);
            Ink { width, ..ink }.moved(plane(it))
        }
        "POLYLINE" => polyline(it, vertices),
        "SPLINE" => {
            let spline = Spline {
                degree: it.number_or(71, 1.0) as usize,
                knots: it.numbers(40).collect(),
                controls: it.points(10),
                weights: it.numbers(41).collect(),
                fit: it.points(11),
                is_closed: it.has_flag(70, CLOSED),
            };
            Ink::of([spline.points()])
        }
        // The corners of these two run in a Z, not round.
        "SOLID" | "TRACE" => Ink::filled(ring([10, 11, 13, 12])).moved(plane(it)),
        "3DFACE" => Ink::of(ring([10, 11, 12, 13])),
        "MLINE" => multiline(it),
        "HATCH" => Ink::filled(hatch::boundaries(&it.pairs)).moved(plane(it)),
        _ => Ink::default(),
    }
}

fn polyline(it: &Record, vertices: &[&Record]) -> Ink {
    const IN_SPACE: i16 = 8;
    const SPLINE_FRAME: i16 = 16;
    const POLYFACE_MESH: i16 = 64;
    if it.has_flag(70, POLYFACE_MESH) {
        let points = Line::from_iter(vertices.iter().map(|at| at.point(10)));
        return Ink::of(vertices.iter().map(|face| {
            let numbers = (71..=74).map(|code| face.number_or(code, 0.0).abs() as usize);
            let corners = numbers.filter_map(|number| points.get(number.checked_sub(1)?));
            line::closed(corners.copied().collect())
        }));
    }
    let drawn = vertices.iter().filter(|at| !at.has_flag(70, SPLINE_FRAME));
    let vertices = Vec::from_iter(drawn.map(|at| (at.point(10), at.number_or(42, 0.0))));
    let ink = Ink {
        width: it.number_or(40, 0.0).min(it.number_or(41, 0.0)),
        ..Ink::of([curves::polyline(&vertices, it.has_flag(70, CLOSED))])
    };
    match it.has_flag(70, IN_SPACE) {
        true => ink,
        false => ink.moved(plane(it)),
    }
}

/// Draws parallel lines. Each one's first parameter at a vertex is its distance along the mitre there.
fn multiline(it: &Record) -> Ink {
    const CLOSED: i16 = 2;
    let (vertices, mitres) = (it.points(11), it.points(13));
    let parameters = Vec::from_iter(it.numbers(41));
    let count = (it.number_or(73, 0.0) as usize).clamp(1, 16);
    let stride = parameters.len() / (count * vertices.len()).max(1);
    let element = |element: usize| {
        let corners = vertices.iter().enumerate().map(|(index, at)| {
            let distance = parameters.get((index * count + element) * stride);
            at + mitres.get(index).unwrap_or(&DVec2::ZERO) * distance.unwrap_or(&0.0)
        });
        match it.has_flag(71, CLOSED) {
            true => line::closed(corners.collect()),
            false => corners.collect(),
        }
    };
    Ink::of((0..count).map(element))
}
