//! Filled shapes and lines, in the form that the graphics device takes.
//!
//! Places are metres from a nearby origin, because `f32` cannot hold map coordinates. Lines get
//! their width in the shader, so one drawing serves every zoom.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use crowdsketch_navcore::scene::Point;
use egui::Color32;
use glam::{DVec2, Vec2};
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

use super::Camera;

/// Metres within which lyon may merge the points of an outline.
const TOLERANCE: f32 = 0.001;
/// Metres from the origin beyond which nothing is drawn. Products of such numbers still fit `f32`.
const REACH: f32 = 1e12;
/// The items in a run after which another begins. Shorter runs skip more, and cost more commands.
const LONGEST_RUN: usize = 1024;
/// The width in logical pixels below which details are left out.
const FINEST: f32 = 0.6;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Corner {
    pub position: [f32; 2],
    colour: [u8; 4],
}

/// A straight piece of a line, with round ends.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Segment {
    ends: [[f32; 2]; 2],
    metres: f32,
    pixels: f32,
    dash: f32,
    /// Metres of the line before this piece, which keeps dashes even.
    travelled: f32,
    colour: [u8; 4],
}

/// How a line looks. Its pieces overlap at the joints, so a colour should be opaque.
#[derive(Clone, Copy)]
pub struct Pen {
    colour: Color32,
    metres: f32,
    pixels: f32,
    dash: f32,
}

impl Pen {
    /// So many logical pixels wide at every zoom.
    pub fn new(pixels: f32, colour: Color32) -> Self {
        Self {
            colour,
            metres: 0.0,
            pixels,
            dash: 0.0,
        }
    }

    /// So many metres wide, where that is the wider.
    pub fn or_metres(self, metres: f64) -> Self {
        Self {
            metres: metres as f32,
            ..self
        }
    }

    /// Broken every so many logical pixels. Dashes that are short for their width are dots.
    pub fn dashed(self, period: f32) -> Self {
        Self {
            dash: period,
            ..self
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ShapeKind {
    /// The run is a range of `fills.indices`.
    Fills,
    /// The run is a range of `segments`.
    Lines,
    /// Lines with no width in pixels, which vanish from afar.
    Details,
}

/// Things of one kind that are painted together, or skipped together. Runs are painted in turn.
pub struct ShapeRun {
    pub stuff: ShapeKind,
    pub range: Range<u32>,
    /// The south-west and north-east corners round its points.
    bounds: [Vec2; 2],
    /// The widths of its widest lines.
    metres: f32,
    pixels: f32,
}

impl ShapeRun {
    /// Whether any of it shows. The camera's centre is measured from the drawing's origin.
    pub fn shows(&self, camera: Camera) -> bool {
        if camera.slant.is_some() {
            return true;
        }
        let pixel = camera.metres_per_pixel as f32;
        let centre = DVec2::from(camera.centre).as_vec2();
        let reach =
            (DVec2::from(camera.size).as_vec2() / 2.0 + self.pixels + 1.0) * pixel + self.metres;
        let in_view = self.bounds[0].cmple(centre + reach).all()
            && self.bounds[1].cmpge(centre - reach).all();
        in_view && (self.stuff != ShapeKind::Details || self.metres >= FINEST * pixel)
    }
}

pub struct Drawing {
    origin: DVec2,
    tessellator: FillTessellator,
    pub fills: VertexBuffers<Corner, u32>,
    pub segments: Vec<Segment>,
    pub runs: Vec<ShapeRun>,
}

impl Drawing {
    pub fn new(origin: Point) -> Self {
        Self {
            origin: origin.into(),
            tessellator: FillTessellator::new(),
            fills: VertexBuffers::new(),
            segments: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// Fills wherever the rings wind round a point. The edge is hard until a line is drawn on it.
    pub fn fill<Ring: AsRef<[Point]>>(&mut self, rings: &[Ring], colour: Color32) {
        let mut path = lyon::path::Path::builder();
        for ring in rings {
            let points: Vec<_> = ring
                .as_ref()
                .iter()
                .filter_map(|point| self.local(*point))
                .map(Into::into)
                .collect();
            if points.len() >= 3 {
                path.add_polygon(lyon::path::Polygon {
                    points: &points,
                    closed: true,
                });
            }
        }
        let (start, first) = (self.fills.indices.len() as u32, self.fills.vertices.len());
        let corner = |vertex: FillVertex| Corner {
            position: vertex.position().to_array(),
            colour: colour.to_array(),
        };
        let options = FillOptions::non_zero().with_tolerance(TOLERANCE);
        let mut output = BuffersBuilder::new(&mut self.fills, corner);
        // A shape that lyon gives up on adds nothing, and still shows by its edge.
        if self
            .tessellator
            .tessellate_path(&path.build(), &options, &mut output)
            .is_ok()
        {
            let bounds = bounds(
                self.fills.vertices[first..]
                    .iter()
                    .map(|corner| corner.position),
            );
            let range = start..self.fills.indices.len() as u32;
            self.add(ShapeRun {
                stuff: ShapeKind::Fills,
                range,
                bounds,
                metres: 0.0,
                pixels: 0.0,
            });
        }
    }

    pub fn line(&mut self, points: &[Point], pen: Pen) {
        self.trace(points.iter().copied(), pen);
    }

    /// A line round each ring.
    pub fn rings<Ring: AsRef<[Point]>>(&mut self, rings: &[Ring], pen: Pen) {
        for ring in rings.iter().map(AsRef::as_ref) {
            self.trace(ring.iter().chain(ring.first()).copied(), pen);
        }
    }

    /// A disc as wide as the pen.
    pub fn dot(&mut self, at: Point, pen: Pen) {
        self.line(&[at, at], pen);
    }

    /// An arrowhead of two strokes that reach `size` metres back from its tip.
    pub fn chevron(&mut self, tip: DVec2, direction: DVec2, size: f64, pen: Pen) {
        let (back, side) = (tip - direction * size, direction.perp() * size * 0.85);
        self.line(&[back + side, tip, back - side].map(Into::into), pen);
    }

    fn trace(&mut self, points: impl Iterator<Item = Point>, pen: Pen) {
        let Pen {
            metres,
            pixels,
            dash,
            colour,
        } = pen;
        let start = self.segments.len() as u32;
        let (mut last, mut travelled) = (None, 0.0);
        for point in points {
            let Some(to) = self.local(point) else {
                continue;
            };
            if let Some(from) = last.replace(to) {
                let colour = colour.to_array();
                self.segments.push(Segment {
                    ends: [from, to],
                    metres,
                    pixels,
                    dash,
                    travelled,
                    colour,
                });
                travelled += (to[0] - from[0]).hypot(to[1] - from[1]);
            }
        }
        let bounds = bounds(
            self.segments[start as usize..]
                .iter()
                .flat_map(|segment| segment.ends),
        );
        let stuff = if pixels > 0.0 {
            ShapeKind::Lines
        } else {
            ShapeKind::Details
        };
        self.add(ShapeRun {
            stuff,
            range: start..self.segments.len() as u32,
            bounds,
            metres,
            pixels,
        });
    }

    fn add(&mut self, run: ShapeRun) {
        match self.runs.last_mut() {
            _ if run.range.is_empty() => {}
            Some(last) if last.stuff == run.stuff && last.range.len() < LONGEST_RUN => {
                last.range.end = run.range.end;
                last.bounds = [
                    last.bounds[0].min(run.bounds[0]),
                    last.bounds[1].max(run.bounds[1]),
                ];
                last.metres = last.metres.max(run.metres);
                last.pixels = last.pixels.max(run.pixels);
            }
            _ => self.runs.push(run),
        }
    }

    fn local(&self, point: Point) -> Option<[f32; 2]> {
        let [x, y] = [
            (point[0] - self.origin.x) as f32,
            (point[1] - self.origin.y) as f32,
        ];
        (x.abs() < REACH && y.abs() < REACH).then_some([x, y])
    }
}

fn bounds(points: impl Iterator<Item = [f32; 2]>) -> [Vec2; 2] {
    points
        .map(Vec2::from)
        .fold([Vec2::MAX, Vec2::MIN], |[low, high], point| {
            [low.min(point), high.max(point)]
        })
}

/// Points along a circle, clockwise from the top, for a share of a whole turn.
pub fn arc(centre: Point, radius: f64, turn: f64) -> Vec<Point> {
    const PIECES: usize = 96;
    let angle = |piece: usize| std::f64::consts::TAU * turn * piece as f64 / PIECES as f64;
    (0..=PIECES)
        .map(angle)
        .map(|angle| {
            [
                centre[0] + radius * angle.sin(),
                centre[1] + radius * angle.cos(),
            ]
        })
        .collect()
}
