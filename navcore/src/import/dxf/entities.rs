//! What each kind of entity draws, in the coordinates of the block that holds it.

use dxf::entities::{EntityType, MLine, Polyline};
use dxf::{Point, Vector};
use glam::{DAffine2, DVec2, DVec3};

use super::curves::{self, Spline};
use crate::geometry::line::{self, Line};

#[derive(Default)]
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

pub(super) fn flat(point: &Point) -> DVec2 {
    DVec2::new(point.x, point.y)
}

fn vector(vector: &Vector) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

/// From an entity's own plane to the plan, by the specification's "arbitrary axis algorithm". A
/// normal that points down mirrors x.
pub(super) fn plane(normal: &Vector) -> DAffine2 {
    let z = vector(normal).normalize_or(DVec3::Z);
    let is_upright = z.x.abs() < 1.0 / 64.0 && z.y.abs() < 1.0 / 64.0;
    let x = if is_upright { DVec3::Y } else { DVec3::Z }
        .cross(z)
        .normalize();
    DAffine2::from_cols(x.truncate(), z.cross(x).truncate(), DVec2::ZERO)
}

pub(super) fn ink(entity: &EntityType, hatches: &[Vec<Line>]) -> Ink {
    let circle = |centre: &Point, radius: f64, degrees: [f64; 2]| {
        let [start, end] = degrees.map(f64::to_radians);
        let axes = [DVec2::X * radius, DVec2::Y * radius];
        Ink::of([curves::ellipse(flat(centre), axes, start, end)])
    };
    let ring = |corners: [&Point; 4]| vec![line::closed(corners.map(flat).into())];
    match entity {
        EntityType::Line(it) => Ink::of([vec![flat(&it.p1), flat(&it.p2)]]),
        EntityType::Circle(it) => circle(&it.center, it.radius, [0.0; 2]).moved(plane(&it.normal)),
        EntityType::Arc(it) => {
            circle(&it.center, it.radius, [it.start_angle, it.end_angle]).moved(plane(&it.normal))
        }
        EntityType::Ellipse(it) => {
            let major = vector(&it.major_axis);
            let minor =
                vector(&it.normal).normalize_or(DVec3::Z).cross(major) * it.minor_axis_ratio;
            let axes = [major.truncate(), minor.truncate()];
            Ink::of([curves::ellipse(
                flat(&it.center),
                axes,
                it.start_parameter,
                it.end_parameter,
            )])
        }
        EntityType::LwPolyline(it) => {
            let vertices = it
                .vertices
                .iter()
                .map(|at| (DVec2::new(at.x, at.y), at.bulge));
            let widths = it
                .vertices
                .iter()
                .map(|at| at.starting_width.min(at.ending_width));
            let ink = Ink {
                width: widths.fold(it.constant_width, f64::max),
                ..Ink::of([curves::polyline(
                    &vertices.collect::<Vec<_>>(),
                    it.is_closed(),
                )])
            };
            ink.moved(plane(&it.extrusion_direction))
        }
        EntityType::Polyline(it) => polyline(it),
        EntityType::Spline(it) => {
            let spline = Spline {
                degree: it.degree_of_curve.max(0) as usize,
                knots: it.knot_values.clone(),
                controls: it.control_points.iter().map(flat).collect(),
                weights: it.weight_values.clone(),
                fit: it.fit_points.iter().map(flat).collect(),
                is_closed: it.is_closed(),
            };
            Ink::of([spline.points()])
        }
        // The corners of these two run in a Z, not round.
        EntityType::Solid(it) => {
            let corners = [
                &it.first_corner,
                &it.second_corner,
                &it.fourth_corner,
                &it.third_corner,
            ];
            Ink::filled(ring(corners)).moved(plane(&it.extrusion_direction))
        }
        EntityType::Trace(it) => {
            let corners = [
                &it.first_corner,
                &it.second_corner,
                &it.fourth_corner,
                &it.third_corner,
            ];
            Ink::filled(ring(corners)).moved(plane(&it.extrusion_direction))
        }
        EntityType::Face3D(it) => Ink::of(ring([
            &it.first_corner,
            &it.second_corner,
            &it.third_corner,
            &it.fourth_corner,
        ])),
        EntityType::MLine(it) => multiline(it),
        EntityType::ModelPoint(it) => match (it.thickness as usize).checked_sub(1) {
            Some(hatch) => {
                Ink::filled(hatches[hatch].clone()).moved(plane(&it.extrusion_direction))
            }
            None => Ink::of([vec![flat(&it.location)]]),
        },
        _ => Ink::default(),
    }
}

fn polyline(it: &Polyline) -> Ink {
    if it.is_polyface_mesh() {
        let corners: Line = it.vertices().map(|at| flat(&at.location)).collect();
        return Ink::of(it.vertices().map(|face| {
            let numbers = [
                face.polyface_mesh_vertex_index1,
                face.polyface_mesh_vertex_index2,
                face.polyface_mesh_vertex_index3,
                face.polyface_mesh_vertex_index4,
            ];
            let corner =
                |number: i32| corners.get((number.unsigned_abs() as usize).checked_sub(1)?);
            line::closed(numbers.into_iter().filter_map(corner).copied().collect())
        }));
    }
    let drawn = it
        .vertices()
        .filter(|at| !at.is_spline_frame_control_point());
    let vertices: Vec<_> = drawn.map(|at| (flat(&at.location), at.bulge)).collect();
    let ink = Ink {
        width: it.default_starting_width.min(it.default_ending_width),
        ..Ink::of([curves::polyline(&vertices, it.is_closed())])
    };
    match it.is_3d_polyline() {
        true => ink,
        false => ink.moved(plane(&it.normal)),
    }
}

/// Parallel lines. Each one's first parameter at a vertex is its distance along the mitre there.
fn multiline(it: &MLine) -> Ink {
    let count = it.style_element_count.clamp(1, 16) as usize;
    let stride = it.parameters.len() / (count * it.vertices.len()).max(1);
    let element = |element: usize| {
        let corners = it.vertices.iter().enumerate().map(|(index, at)| {
            let mitre = it.miter_directions.get(index).map_or(DVec3::ZERO, vector);
            let distance = it.parameters.get((index * count + element) * stride);
            flat(at) + mitre.truncate() * distance.unwrap_or(&0.0)
        });
        match it.is_closed() {
            true => line::closed(corners.collect()),
            false => corners.collect(),
        }
    };
    Ink::of((0..count).map(element))
}
