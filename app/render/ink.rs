//! Strokes as smooth ribbons that widen under pressure.

use bytemuck::{Pod, Zeroable};
use kurbo::{ParamCurve, Point, QuadBez};
use lyon::tessellation::{
    BuffersBuilder, LineCap, LineJoin, StrokeOptions, StrokeTessellator, StrokeVertex,
    VertexBuffers,
};

use super::picture::{Ink, InkState, Picture};
use crate::graphics::Camera;

/// Logical pixels across ink under the lightest touch.
const THINNEST: f32 = 1.75;
/// Logical pixels across ink under the hardest touch.
const THICKEST: f32 = 7.5;
/// Logical pixels between the points that are kept. Nearer ones are a digitiser's jitter.
const SPACING: f64 = 3.0;
/// The cosine of the turn beyond which a bend is a corner, and is kept sharp.
const CORNER: f64 = 0.5;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct InkVertex {
    /// On the middle of the stroke, in logical pixels.
    position: [f32; 2],
    /// Out to the stroke's edge, for a radius of 1.
    normal: [f32; 2],
    radius: f32,
    colour: [u8; 4],
}

#[derive(Clone, Copy)]
struct Sample {
    at: Point,
    width: f32,
}

impl Sample {
    fn midway(self, other: Self) -> Self {
        Self {
            at: self.at.midpoint(other.at),
            width: self.width.midpoint(other.width),
        }
    }
}

pub fn ribbons(picture: &Picture) -> VertexBuffers<InkVertex, u32> {
    let palette = picture.theme.palette();
    let mut buffers = VertexBuffers::new();
    let mut tessellator = StrokeTessellator::new();
    // The shader pushes the edges out to the real width.
    let options = StrokeOptions::tolerance(0.02)
        .with_line_cap(LineCap::Round)
        .with_line_join(LineJoin::Round);
    for ink in &picture.ink {
        let colour = match ink.state {
            InkState::Pending => palette.ink,
            InkState::Accepted(colour) => colour,
            InkState::Rejected => palette.weak_text,
        };
        let colour = colour
            .gamma_multiply(ink.opacity.clamp(0.0, 1.0))
            .to_array();
        let vertex = |mut vertex: StrokeVertex| InkVertex {
            position: vertex.position_on_path().to_array(),
            normal: vertex.normal().to_array(),
            radius: vertex.interpolated_attributes()[0] / 2.0,
            colour,
        };
        let path = path(&thinned(ink, picture.camera));
        // The only errors are a point that is not a number, and more vertices than `u32` counts.
        let _ = tessellator.tessellate_path(
            &path,
            &options,
            &mut BuffersBuilder::new(&mut buffers, vertex),
        );
    }
    buffers
}

fn width(pressure: f32) -> f32 {
    let pressure = if pressure.is_nan() {
        0.5
    } else {
        pressure.clamp(0.0, 1.0)
    };
    egui::lerp(THINNEST..=THICKEST, pressure)
}

/// The stroke on the screen, without its jitter. It still ends exactly under the pen.
fn thinned(ink: &Ink, camera: Camera) -> Vec<Sample> {
    let mut kept: Vec<Sample> = Vec::new();
    for (index, point) in ink.points.iter().enumerate() {
        let [x, y] = camera.to_screen(point.at);
        let sample = Sample {
            at: Point::new(x, y),
            width: width(point.pressure),
        };
        let gap = if index + 1 == ink.points.len() {
            0.01
        } else {
            SPACING
        };
        if x.abs() < 1e7
            && y.abs() < 1e7
            && kept
                .last()
                .is_none_or(|last| last.at.distance(sample.at) >= gap)
        {
            kept.push(sample);
        }
    }
    kept
}

/// A quadratic spline with the samples as its control points, broken at corners.
fn path(samples: &[Sample]) -> lyon::path::Path {
    let mut path = lyon::path::Path::builder_with_attributes(1);
    let place = |at: Point| lyon::math::point(at.x as f32, at.y as f32);
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else {
        return path.build();
    };
    path.begin(place(first.at), &[first.width]);
    for &[before, here, after] in samples.array_windows() {
        if (here.at - before.at)
            .normalize()
            .dot((after.at - here.at).normalize())
            < CORNER
        {
            path.line_to(place(here.at), &[here.width]);
            path.end(false);
            path.begin(place(here.at), &[here.width]);
            continue;
        }
        let (start, end) = (before.midway(here), here.midway(after));
        let curve = QuadBez::new(start.at, here.at, end.at);
        let pieces = (start.at.distance(end.at) / SPACING)
            .ceil()
            .clamp(1.0, 16.0);
        for share in (0..=pieces as usize).map(|piece| piece as f64 / pieces) {
            path.line_to(
                place(curve.eval(share)),
                &[egui::lerp(start.width..=end.width, share as f32)],
            );
        }
    }
    path.line_to(place(last.at), &[last.width]);
    path.end(false);
    path.build()
}
