//! One contact's way over the plan, from down to up.

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::Point;

use crate::editor::input::{Contact, Device, Phase, Pointer};
use crate::editor::state::EditorState;
use crate::render::{Ink, InkPoint, InkState, Picture};

/// Pixels that a tap may slide.
const TAP_TRAVEL: f64 = 8.0;
/// Milliseconds. A finger that stays longer was resting, not tapping.
const LONGEST_TAP: f64 = 1000.0;
/// Pixels after which a stroke is surely meant.
const AT_WORK: f64 = 40.0;
/// Pixels from a stroke within which a brief touch is a knuckle or a sleeve.
const BRUSHING: f64 = 300.0;

#[derive(Clone, Debug)]
pub struct Stroke {
    pub contact: Contact,
    /// In scene coordinates, and never empty.
    pub line: Vec<Point>,
    /// Milliseconds.
    pub began: f64,
    pub ended: f64,
    /// Where the pointer is on the screen.
    pub pixel: [f64; 2],
    /// The farthest that it has been from where it landed, in pixels.
    pub travel: f64,
    pressures: Vec<f32>,
    landed: [f64; 2],
    /// Pixels to the nearest other hand that has been at work meanwhile.
    neighbour: Option<f64>,
}

impl Stroke {
    pub fn begin(pointer: Pointer, state: &EditorState) -> Self {
        Self {
            contact: pointer.contact(),
            line: vec![state.camera.to_scene(pointer.pixel())],
            began: state.now,
            ended: state.now,
            pixel: pointer.pixel(),
            travel: 0.0,
            pressures: vec![pressure(pointer).unwrap_or(0.5)],
            landed: pointer.pixel(),
            neighbour: None,
        }
    }

    pub fn extend(&mut self, pointer: Pointer, state: &EditorState) {
        self.ended = state.now;
        if pointer.pixel() != self.pixel {
            self.pixel = pointer.pixel();
            self.travel = self.travel.max(distance(self.landed, self.pixel));
            self.line.push(state.camera.to_scene(self.pixel));
            self.pressures
                .push(pressure(pointer).unwrap_or(self.pressures[self.pressures.len() - 1]));
        }
    }

    pub fn device(&self) -> Device {
        self.contact.0
    }

    pub fn start(&self) -> Point {
        self.line[0]
    }

    pub fn end(&self) -> Point {
        self.line[self.line.len() - 1]
    }

    pub fn is_tap(&self) -> bool {
        self.travel < TAP_TRAVEL
    }

    /// Whether another hand was at work while this was drawn.
    pub fn has_company(&self) -> bool {
        self.neighbour.is_some()
    }

    /// Whether it is a touch that nobody meant.
    pub fn is_stray(&self) -> bool {
        let is_idle_tap =
            self.is_tap() && (self.has_company() || self.ended - self.began > LONGEST_TAP);
        let is_brush =
            self.travel < AT_WORK && self.neighbour.is_some_and(|pixels| pixels < BRUSHING);
        self.device() == Device::Finger && (is_idle_tap || is_brush)
    }

    pub fn ink(&self, state: InkState, opacity: f32) -> Ink {
        let points = self
            .line
            .iter()
            .zip(&self.pressures)
            .map(|(&at, &pressure)| InkPoint { at, pressure });
        Ink {
            points: points.collect(),
            state,
            opacity,
        }
    }

    /// Shows it as pending ink. A finger that has not moved may be a palm, and leaves none.
    pub fn show(&self, picture: &mut Picture) {
        if self.device() != Device::Finger || !self.is_tap() {
            picture.ink.push(self.ink(InkState::Pending, 1.0));
        }
    }
}

/// Tells each stroke that is down of the others.
pub fn note_neighbours(strokes: &mut [Stroke]) {
    let at_work = strokes.iter().filter(|stroke| stroke.travel >= AT_WORK);
    let at_work: Vec<_> = at_work
        .map(|stroke| (stroke.contact, stroke.pixel))
        .collect();
    for stroke in strokes {
        let others = at_work
            .iter()
            .filter(|(contact, _)| *contact != stroke.contact);
        let distances = others.map(|(_, pixel)| distance(*pixel, stroke.pixel));
        stroke.neighbour = distances.chain(stroke.neighbour).reduce(f64::min);
    }
}

/// Only a pen's pressure is meant, and it has none as it lifts.
fn pressure(pointer: Pointer) -> Option<f32> {
    let is_meant = pointer.device == Device::Pen && pointer.phase != Phase::Up;
    pointer
        .pressure
        .filter(|_| is_meant)
        .map(|pressure| pressure.clamp(0.0, 1.0) as f32)
}
