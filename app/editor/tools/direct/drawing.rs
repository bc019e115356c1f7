//! Strokes that belong together: by one kind of device, near each other, and soon after each other.

use std::sync::Arc;

use crowdsketch_navcore::geometry::polyline::{
    area, corners, distance_outside, distance_to, resampled, rounded, simplified,
};
use crowdsketch_navcore::scene::Point;
use crowdsketch_recognizer::StrokeKind;
use glam::DVec2;

use crate::editor::input::Device;
use crate::editor::state::EditorState;
use crate::editor::tools::stroke::Stroke;
use crate::graphics::Camera;

/// Milliseconds of pause that end a drawing.
const PAUSE: f64 = 700.0;
/// Pixels between strokes that may be one drawing.
const NEAR: f64 = 90.0;
/// Pixels from a drawing within which a stroke that begins may yet come near it.
const IN_REACH: f64 = 400.0;
/// Pixels from a drawing within which a tap is one of its dots.
const DOT_REACH: f64 = 12.0;
/// Pixels. A shorter stroke has no direction, and tells the recognizer nothing unless a symbol has dots.
const SHORTEST_MARK: f64 = 3.0;
/// Pixels by which a saved line may stray from its ink.
pub const TOLERANCE: f64 = 1.0;

/// A finished stroke, and what can be told of it alone.
#[derive(Clone, Debug)]
pub struct InkMark {
    pub stroke: Stroke,
    pub kind: StrokeKind,
    /// If it is a loop, whom it held as the pen lifted.
    pub catch: Option<Enclosure>,
}

#[derive(Clone, Debug)]
pub struct Enclosure {
    pub outline: Vec<Point>,
    /// The simulation time.
    pub at: f64,
    pub people: Arc<[u32]>,
}

impl InkMark {
    pub fn new(stroke: Stroke, state: &mut EditorState) -> Self {
        let pixels: Vec<Point> = stroke
            .line
            .iter()
            .map(|point| state.camera.to_screen(*point))
            .collect();
        let kind = if stroke.is_tap() {
            StrokeKind::Neither
        } else {
            StrokeKind::of(&pixels)
        };
        let outline: Vec<Point> = simplified(&stroke.line, state.pixels(TOLERANCE))
            .into_iter()
            .map(rounded)
            .collect();
        let catch = (kind == StrokeKind::Loop && outline.len() >= 3).then(|| {
            let people = state
                .crowd()
                .map(|crowd| crowd.inside(&outline, state.level()));
            Enclosure {
                outline,
                at: state.time(),
                people: people.unwrap_or_default().into(),
            }
        });
        Self {
            stroke,
            kind,
            catch,
        }
    }

    /// The catch, if there is anybody in it.
    pub fn lasso(&self) -> Option<&Enclosure> {
        self.catch.as_ref().filter(|catch| !catch.people.is_empty())
    }
}

impl Enclosure {
    /// The radius of a circle as large.
    pub fn radius(&self) -> f64 {
        (area(&self.outline) / std::f64::consts::PI).sqrt()
    }

    /// How far beyond the loop some ink goes, in metres.
    pub fn overshoot(&self, marks: &[InkMark]) -> f64 {
        points(marks)
            .map(|point| distance_outside(&self.outline, point))
            .fold(0.0, f64::max)
    }
}

pub fn points(marks: &[InkMark]) -> impl Iterator<Item = Point> {
    marks
        .iter()
        .flat_map(|mark| mark.stroke.line.iter().copied())
}

/// The least distance from a stroke to some ink, to within `step`.
pub fn gap(marks: &[InkMark], stroke: &Stroke, step: f64) -> f64 {
    let lines: Vec<Vec<Point>> = marks
        .iter()
        .map(|mark| simplified(&mark.stroke.line, step))
        .collect();
    let to_ink = |point: Point| lines.iter().map(move |line| distance_to(line, point));
    resampled(&stroke.line, step)
        .into_iter()
        .flat_map(to_ink)
        .fold(f64::INFINITY, f64::min)
}

/// How far a point is from the box round some ink.
fn distance_to_box(ink: impl Iterator<Item = Point>, point: Point) -> f64 {
    let [low, high] = corners(ink);
    DVec2::from(point).clamp(low, high).distance(point.into())
}

/// Whether a stroke lies near some ink, within it or round it.
pub fn is_near(marks: &[InkMark], stroke: &Stroke, pixel: f64) -> bool {
    let is_round = |mark: &InkMark| distance_outside(&stroke.line, mark.stroke.start()) == 0.0;
    let is_within = |mark: &InkMark| {
        mark.catch
            .as_ref()
            .is_some_and(|catch| distance_outside(&catch.outline, stroke.start()) == 0.0)
    };
    marks.iter().any(|mark| is_round(mark) || is_within(mark))
        || gap(marks, stroke, 8.0 * pixel) <= NEAR * pixel
}

#[derive(Debug)]
pub struct PendingDrawing {
    /// In the order of drawing, and never empty.
    pub marks: Vec<InkMark>,
    pub camera: Camera,
    /// When its last stroke or dot ended.
    ended: f64,
}

impl PendingDrawing {
    pub fn new(mark: InkMark, camera: Camera) -> Self {
        Self {
            ended: mark.stroke.ended,
            marks: vec![mark],
            camera,
        }
    }

    pub fn device(&self) -> Device {
        self.marks[0].stroke.device()
    }

    /// When it is due to be read. `None` while a stroke is down that may be a part of it.
    pub fn deadline(&self, wet: &[Stroke]) -> Option<f64> {
        let may_join = |stroke: &Stroke| {
            self.is_followed_by(stroke) && self.pixels_to(stroke.start()) <= IN_REACH
        };
        (!wet.iter().any(may_join)).then_some(self.ended + PAUSE)
    }

    pub fn takes(&self, stroke: &Stroke) -> bool {
        self.is_followed_by(stroke) && is_near(&self.marks, stroke, self.camera.metres_per_pixel)
    }

    pub fn join(&mut self, other: Self) {
        self.marks.extend(other.marks);
        self.marks
            .sort_by(|a, b| a.stroke.began.total_cmp(&b.stroke.began));
    }

    pub fn has_dot(&self, tap: &Stroke) -> bool {
        self.is_followed_by(tap) && self.pixels_to(tap.start()) <= DOT_REACH
    }

    pub fn add_dot(&mut self, tap: Stroke, state: &mut EditorState) {
        self.ended = tap.ended;
        if tap.travel >= SHORTEST_MARK || state.symbols.have_dots() {
            self.marks.push(InkMark::new(tap, state));
        }
    }

    /// The people who light up before the drawing is read. Marks inside the loop put them out: it is a clock.
    pub fn opening_lasso(&self) -> Option<&Enclosure> {
        let (first, rest) = self.marks.split_first()?;
        first
            .lasso()
            .filter(|catch| rest.is_empty() || catch.overshoot(rest) > catch.radius() / 2.0)
    }

    /// One hand draws one stroke at a time, so a stroke that overlaps in time is another's.
    fn is_followed_by(&self, stroke: &Stroke) -> bool {
        stroke.device() == self.device() && (self.ended..self.ended + PAUSE).contains(&stroke.began)
    }

    fn pixels_to(&self, point: Point) -> f64 {
        distance_to_box(points(&self.marks), point) / self.camera.metres_per_pixel
    }
}
