//! Solid shapes, in the form that the graphics device takes. Places are given in the scene's
//! coordinates, and kept as metres from a nearby origin.

use std::f64::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use crowdsketch_navcore::geometry::polyline::sides;
use crowdsketch_navcore::scene::Point;
use egui::Color32;
use glam::{DVec2, DVec3};
use lyon::tessellation::VertexBuffers;

use super::Drawing;

/// Metres from one window to the next, along a wall and up it.
const BAY: DVec2 = DVec2::new(2.7, 3.1);
/// The brightness of a wall's foot, where less of the sky reaches.
const FOOT: f32 = 0.9;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    position: [f32; 3],
    /// The last is how many layers of paint lie under it on the same ground.
    normal: [i8; 4],
    colour: [u8; 4],
    /// On a facade, counted in windows.
    bays: [f32; 2],
}

/// What the shader adds to a surface's colour.
#[derive(Clone, Copy)]
pub enum Finish {
    Plain,
    Facade,
    Paving,
}

pub struct Mesh {
    origin: DVec2,
    /// The triangles of each finish.
    pub triangles: [VertexBuffers<Vertex, u32>; 3],
}

impl Mesh {
    pub fn new(origin: Point) -> Self {
        Self {
            origin: origin.into(),
            triangles: std::array::from_fn(|_| VertexBuffers::new()),
        }
    }

    fn vertex(&self, at: DVec3, normal: DVec3, colour: Color32) -> Vertex {
        let [x, y, z] = (normal * 127.0).to_array().map(|part| part as i8);
        Vertex {
            position: (at - self.origin.extend(0.0)).as_vec3().into(),
            normal: [x, y, z, 0],
            colour: colour.to_array(),
            bays: [0.0; 2],
        }
    }

    fn fan(&mut self, finish: Finish, vertices: impl IntoIterator<Item = Vertex>) {
        let triangles = &mut self.triangles[finish as usize];
        let first = triangles.vertices.len() as u32;
        triangles.vertices.extend(vertices);
        let fan =
            (first + 2..triangles.vertices.len() as u32).flat_map(|last| [first, last - 1, last]);
        triangles.indices.extend(fan);
    }

    /// A convex face, whose corners run anticlockwise as seen from outside.
    pub fn face<const N: usize>(&mut self, corners: [DVec3; N], colour: Color32) {
        let normal = (corners[2] - corners[0]).cross(corners[N - 1] - corners[1]);
        let normal = normal.normalize_or_zero();
        self.fan(
            Finish::Plain,
            corners.map(|at| self.vertex(at, normal, colour)),
        );
    }

    /// The level face within some rings. One that lies on another is a `layer` or more above 0.
    pub fn top(
        &mut self,
        rings: &[Vec<Point>],
        z: f64,
        colour: Color32,
        finish: Finish,
        layer: i8,
    ) {
        let mut vertex = self.vertex(DVec3::Z * z, DVec3::Z, colour);
        vertex.normal[3] = layer;
        self.fill(rings, vertex, finish);
    }

    pub fn underside(&mut self, rings: &[Vec<Point>], z: f64, colour: Color32) {
        let vertex = self.vertex(DVec3::Z * z, DVec3::NEG_Z, colour);
        self.fill(rings, vertex, Finish::Plain);
    }

    fn fill(&mut self, rings: &[Vec<Point>], like: Vertex, finish: Finish) {
        let mut flat = Drawing::new(self.origin.into());
        flat.fill(rings, Color32::WHITE);
        let triangles = &mut self.triangles[finish as usize];
        let first = triangles.vertices.len() as u32;
        let place = |index: u32| glam::Vec2::from(flat.fills.vertices[index as usize].position);
        let placed = (0..flat.fills.vertices.len() as u32).map(|index| Vertex {
            position: place(index).extend(like.position[2]).into(),
            ..like
        });
        triangles.vertices.extend(placed);
        for &[a, b, c] in flat.fills.indices.as_chunks().0 {
            let is_anticlockwise = (place(b) - place(a)).perp_dot(place(c) - place(a)) > 0.0;
            let faces_out = is_anticlockwise == (like.normal[2] > 0);
            let corners = if faces_out { [a, b, c] } else { [a, c, b] };
            triangles.indices.extend(corners.map(|index| first + index));
        }
    }

    /// The walls round rings that have the solid on their left.
    pub fn sides(
        &mut self,
        rings: &[Vec<Point>],
        [low, high]: [f64; 2],
        colour: Color32,
        finish: Finish,
    ) {
        let foot = Color32::BLACK.lerp_to_gamma(colour, FOOT);
        for (a, b) in rings.iter().flat_map(|ring| sides(ring)) {
            let normal = -(b - a).normalize_or_zero().perp().extend(0.0);
            let bays = (DVec2::new(a.distance(b), high - low) / BAY + 0.3).floor();
            // Each wall begins at another number, so that other windows are lit.
            let first = ((a.x * 7.0 + a.y * 13.0).rem_euclid(97.0)).floor();
            let corners = [(a, 0.0, 0.0), (b, 1.0, 0.0), (b, 1.0, 1.0), (a, 0.0, 1.0)];
            let vertices = corners.map(|(at, along, up)| Vertex {
                bays: [(first + along * bays.x) as f32, (up * bays.y) as f32],
                ..self.vertex(
                    at.extend(low + (high - low) * up),
                    normal,
                    if up > 0.0 { colour } else { foot },
                )
            });
            self.fan(finish, vertices);
        }
    }

    pub fn prism(&mut self, rings: &[Vec<Point>], span: [f64; 2], colour: Color32) {
        self.sides(rings, span, colour, Finish::Plain);
        self.top(rings, span[1], colour, Finish::Plain, 0);
    }

    /// A closed block on four corners, in either winding.
    pub fn block(&mut self, mut corners: [DVec2; 4], [low, high]: [f64; 2], colour: Color32) {
        if (corners[2] - corners[0]).perp_dot(corners[3] - corners[1]) < 0.0 {
            corners.reverse();
        }
        self.sides(
            &[corners.map(Point::from).into()],
            [low, high],
            colour,
            Finish::Plain,
        );
        self.face(corners.map(|corner| corner.extend(high)), colour);
        corners.reverse();
        self.face(corners.map(|corner| corner.extend(low)), colour);
    }

    /// A block from one point to another.
    pub fn beam(&mut self, [a, b]: [DVec2; 2], width: f64, span: [f64; 2], colour: Color32) {
        let side = (b - a).normalize_or(DVec2::X).perp() * width / 2.0;
        self.block([a - side, b - side, b + side, a + side], span, colour);
    }

    pub fn post(&mut self, at: DVec2, width: f64, span: [f64; 2], colour: Color32) {
        let half = DVec2::X * width / 2.0;
        self.beam([at - half, at + half], width, span, colour);
    }

    /// A smooth ellipsoid.
    pub fn ball(&mut self, centre: DVec3, radii: DVec3, colour: Color32) {
        const AROUND: u32 = 10;
        const UP: u32 = 6;
        let vertices = (0..(UP + 1) * AROUND).map(|index| {
            let (level, down) = (f64::from(index / AROUND) / f64::from(UP) * PI).sin_cos();
            let round = DVec2::from_angle(f64::from(index % AROUND) / f64::from(AROUND) * TAU);
            let normal = (round * level).extend(-down);
            self.vertex(centre + normal * radii, normal, colour)
        });
        let vertices: Vec<_> = vertices.collect();
        let triangles = &mut self.triangles[Finish::Plain as usize];
        let first = triangles.vertices.len() as u32;
        triangles.vertices.extend(vertices);
        triangles
            .indices
            .extend(hoops(UP + 1, AROUND).map(|index| first + index));
    }
}

/// The triangles between rings of vertices, which go from the bottom up and each run anticlockwise.
pub fn hoops(rings: u32, around: u32) -> impl Iterator<Item = u32> {
    (0..(rings - 1) * around).flat_map(move |here| {
        let next = here - here % around + (here + 1) % around;
        [
            here,
            next,
            next + around,
            here,
            next + around,
            here + around,
        ]
    })
}
