//! The `direct` tool: circle people, then draw what they are to do. It has no modes.
//!
//! Strokes gather into a [`Drawing`] until the hand pauses. The drawing is then read as one or more
//! parts, and each part is carried out as one edit. For a while afterwards, more ink may amend it.

mod amend;
mod correct;
mod drawing;
mod meaning;
mod obey;
mod reader;

use super::icons;
use super::stroke::Stroke;
use super::tool::Tool;
use crate::stage::Stage;
use crate::view::{Ink, InkState, Lit, Picture};
use amend::{Settled, Trail};
use drawing::{Drawing, Mark};
use meaning::Meaning;
use reader::Reader;

/// Milliseconds for which ink fades once it is read.
const FADE: f64 = 700.0;

pub struct Direct {
    /// Whether a loop makes a trigger, and selects nobody.
    pub draws_triggers: bool,
    /// In the order in which they were last added to.
    pending: Vec<Drawing>,
    trail: Trail,
    /// With the time when it was read.
    fading: Vec<(Ink, f64)>,
}

impl Direct {
    pub fn new() -> Self {
        Self {
            draws_triggers: false,
            pending: Vec::new(),
            trail: Trail::default(),
            fading: Vec::new(),
        }
    }

    pub fn deadline(&self, wet: &[Stroke]) -> Option<f64> {
        self.pending
            .iter()
            .filter_map(|drawing| drawing.deadline(wet))
            .reduce(f64::min)
    }

    pub fn settle(&mut self, wet: &[Stroke], stage: &mut Stage) {
        let now = stage.now;
        self.read_where(stage, |drawing| {
            drawing
                .deadline(wet)
                .is_some_and(|deadline| deadline <= now)
        });
    }

    /// Reads all pending ink. Nothing that comes later amends it.
    pub fn finish(&mut self, stage: &mut Stage) {
        self.read_where(stage, |_| true);
        self.trail = Trail::default();
    }

    pub fn abandon(&mut self) -> bool {
        self.trail = Trail::default();
        !std::mem::take(&mut self.pending).is_empty()
    }

    pub fn is_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn is_fading(&self, now: f64) -> bool {
        self.fading.iter().any(|(_, since)| now - since < FADE)
    }

    fn read_where(&mut self, stage: &mut Stage, is_due: impl Fn(&Drawing) -> bool) {
        let due: Vec<Drawing> = self
            .pending
            .extract_if(.., |drawing| is_due(drawing))
            .collect();
        for drawing in due {
            self.read(drawing, stage);
        }
    }

    fn read(&mut self, drawing: Drawing, stage: &mut Stage) {
        let recognizer = stage.symbols.recognizer().clone();
        let reader = Reader {
            recognizer: &recognizer,
            camera: drawing.camera,
        };
        self.fading.retain(|(_, since)| stage.now - since < FADE);
        for part in self.trail.amend(&drawing, &reader, stage) {
            let before = stage.selection.clone();
            let outcome = match part.meaning {
                Meaning::Lasso(_) | Meaning::EmptyLoop(_) if self.draws_triggers => {
                    obey::make_trigger(&part.marks[0].stroke, stage)
                }
                _ => correct::carry_out(&part, &reader, stage),
            };
            let state = outcome.map_or(InkState::Rejected, |outcome| {
                InkState::Accepted(stage.colour_of(outcome.whom))
            });
            self.fading.extend(
                part.marks
                    .iter()
                    .map(|mark| (mark.stroke.ink(state, 1.0), stage.now)),
            );
            self.trail.push(Settled {
                part,
                outcome,
                before,
            });
        }
    }

    fn add(&mut self, stroke: Stroke, stage: &mut Stage) {
        let mut drawing = Drawing::new(Mark::new(stroke, stage), stage.camera);
        let joined: Vec<Drawing> = self
            .pending
            .extract_if(.., |other| other.takes(&drawing.marks[0].stroke))
            .collect();
        joined.into_iter().for_each(|other| drawing.join(other));
        self.pending.push(drawing);
        stage.hush();
    }

    fn tap(&mut self, stroke: Stroke, stage: &mut Stage) {
        if let Some(drawing) = self
            .pending
            .iter_mut()
            .find(|drawing| drawing.has_dot(&stroke) || completes(drawing, &stroke, stage))
        {
            return drawing.add_dot(stroke, stage);
        }
        self.read_where(stage, |drawing| drawing.device() == stroke.device());
        if !self.trail.has_dot(&stroke) {
            icons::tap(stroke.start(), stage);
        }
    }
}

/// Whether a tap beside a drawing makes a taught symbol of it, as the dot of an exclamation mark does.
fn completes(drawing: &Drawing, tap: &Stroke, stage: &Stage) -> bool {
    if !stage.symbols.have_dots() || !drawing.takes(tap) {
        return false;
    }
    let reader = Reader {
        recognizer: stage.symbols.recognizer(),
        camera: drawing.camera,
    };
    let mut strokes = reader.pixels(&drawing.marks);
    strokes.push(vec![drawing.camera.to_screen(tap.start())]);
    // A quick hand may have drawn a lasso first.
    let mut readings = (0..drawing.marks.len().min(2))
        .filter_map(|first| reader.recognizer.read(&strokes[first..]));
    readings.any(|reading| stage.symbols.book().symbol(&reading.label).is_some())
}

impl Tool for Direct {
    fn lift(&mut self, stroke: Stroke, stage: &mut Stage) {
        if stroke.is_tap() {
            self.tap(stroke, stage);
        } else if !icons::drag(&stroke, stage) {
            self.add(stroke, stage);
        }
    }

    fn show(&self, stage: &Stage, picture: &mut Picture) {
        for (ink, since) in self
            .fading
            .iter()
            .filter(|(_, since)| stage.now - since < FADE)
        {
            picture.ink.push(Ink {
                opacity: (1.0 - (stage.now - since) / FADE) as f32,
                ..ink.clone()
            });
        }
        let mut next_group = stage.scene().groups.len();
        for drawing in &self.pending {
            drawing
                .marks
                .iter()
                .for_each(|mark| mark.stroke.show(picture));
            if let Some(catch) = drawing.opening_lasso().filter(|_| !self.draws_triggers) {
                picture.lit.push(Lit {
                    people: catch.people.clone(),
                    group: next_group,
                });
                next_group += 1;
            }
        }
    }

    fn show_stroke(&self, stroke: &Stroke, stage: &Stage, picture: &mut Picture) {
        if !icons::show_drag(stroke, stage, picture) {
            stroke.show(picture);
        }
    }
}
