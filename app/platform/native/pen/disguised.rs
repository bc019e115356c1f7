//! A pen that winit reports as something else: as a finger on Windows, and as the mouse on macOS.
//!
//! winit hands each event over while the system is still dispatching it, so the system can be asked
//! whether a pen made it.

use std::time::{Duration, Instant};

use winit::event::{MouseButton, TouchPhase, WindowEvent};
use winit::window::Window;

use super::event::{PenEvent, PenPhase, Sorted};

/// What winit takes a pen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guise {
    Finger(u64),
    Mouse,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Nib {
    pub eraser: bool,
    /// From 0 to 1.
    pub pressure: f32,
}

/// A platform's answer to whether the event at hand is a pen's.
pub trait System: Default {
    fn nib(&self, guise: Guise) -> Option<Nib>;

    /// How long ago the device made the event at hand.
    fn age(&self, guise: Guise) -> Duration;
}

#[derive(Default)]
pub struct Source<S> {
    system: S,
    cursor: [f64; 2],
    /// While the tip is down. The system may have forgotten the pen by the time that it lifts.
    stroke: Option<(Guise, Nib)>,
}

impl<S: System> Source<S> {
    #[cfg_attr(test, allow(dead_code))]
    pub fn new(_: &Window) -> Self {
        Self::default()
    }

    /// Takes every event of the window, and gives the events to act on.
    pub fn sort(&mut self, event: WindowEvent) -> Vec<Sorted> {
        vec![match (self.unmask(&event), &event) {
            (Some(pen), _) => Sorted::Pen(pen),
            (None, &WindowEvent::Touch(touch)) => {
                Sorted::Stamped(event, self.time(Guise::Finger(touch.id)))
            }
            (None, _) => Sorted::Window(event),
        }]
    }

    fn time(&self, guise: Guise) -> Instant {
        let now = Instant::now();
        now.checked_sub(self.system.age(guise)).unwrap_or(now)
    }

    /// Nothing is ever held back.
    pub fn flush(&mut self) -> Vec<Sorted> {
        Vec::new()
    }

    fn unmask(&mut self, event: &WindowEvent) -> Option<PenEvent> {
        let (guise, phase, position, force) = match *event {
            WindowEvent::Touch(it) => {
                (Guise::Finger(it.id), it.phase, it.location.into(), it.force)
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor = position.into();
                (Guise::Mouse, TouchPhase::Moved, self.cursor, None)
            }
            WindowEvent::MouseInput {
                state,
                button: MouseButton::Left,
                ..
            } => match state.is_pressed() {
                true => (Guise::Mouse, TouchPhase::Started, self.cursor, None),
                false => (Guise::Mouse, TouchPhase::Ended, self.cursor, None),
            },
            // The editor cancels every stroke then, and the lift may go to another window.
            WindowEvent::Focused(false) => {
                self.stroke = None;
                return None;
            }
            _ => return None,
        };
        let held = self
            .stroke
            .filter(|stroke| stroke.0 == guise && phase != TouchPhase::Started);
        let held = held.map(|stroke| stroke.1);
        let nib = self.system.nib(guise).or(held)?;
        // A stroke keeps the end that it began with.
        let eraser = held.unwrap_or(nib).eraser;
        let phase = match (phase, held) {
            (TouchPhase::Started, _) => PenPhase::Down,
            (_, None) => PenPhase::Hover,
            (TouchPhase::Moved, _) => PenPhase::Move,
            (TouchPhase::Ended, _) => PenPhase::Up,
            (TouchPhase::Cancelled, _) => PenPhase::Cancel,
        };
        match phase {
            PenPhase::Down | PenPhase::Move => self.stroke = Some((guise, Nib { eraser, ..nib })),
            PenPhase::Up | PenPhase::Cancel => self.stroke = None,
            PenPhase::Hover => {}
        }
        Some(PenEvent {
            eraser,
            phase,
            position,
            pressure: force.map_or(nib.pressure, |force| force.normalized() as f32),
            time: self.time(guise),
        })
    }
}

#[cfg(test)]
mod tests {
    use winit::event::{DeviceId, ElementState, Force, Touch};

    use super::PenPhase::{Down, Hover, Move, Up};
    use super::*;

    impl System for Option<(Guise, Nib)> {
        fn nib(&self, guise: Guise) -> Option<Nib> {
            self.filter(|pen| pen.0 == guise).map(|pen| pen.1)
        }

        fn age(&self, _: Guise) -> Duration {
            AGE
        }
    }

    const AGE: Duration = Duration::from_secs(2);

    type Editor = Source<Option<(Guise, Nib)>>;

    fn holding(guise: Guise, eraser: bool) -> Editor {
        Source {
            system: Some((
                guise,
                Nib {
                    eraser,
                    pressure: 0.25,
                },
            )),
            ..Source::default()
        }
    }

    /// Whether it is the eraser, the phase, x and the pressure; none for what is no pen.
    fn seen(source: &mut Editor, event: WindowEvent) -> Option<(bool, PenPhase, f64, f32)> {
        let sorted = source.sort(event.clone());
        assert_eq!(source.flush(), []);
        if let [Sorted::Pen(pen)] = sorted[..] {
            return Some((pen.eraser, pen.phase, pen.position[0], pen.pressure));
        }
        assert!(
            matches!(&sorted[..], [Sorted::Window(it) | Sorted::Stamped(it, _)] if *it == event)
        );
        None
    }

    #[test]
    fn a_pen_and_a_finger_are_timed_by_the_device_and_not_by_when_they_are_read() {
        let source = &mut holding(Guise::Finger(7), false);
        let sorted = [7, 8].map(|id| source.sort(touch(id, TouchPhase::Started, 1.0, None)));
        let ([Sorted::Pen(pen)], [Sorted::Stamped(_, finger)]) = (&sorted[0][..], &sorted[1][..])
        else {
            panic!("{sorted:?}");
        };
        assert!(pen.time.elapsed() >= AGE && finger.elapsed() >= AGE);
    }

    fn touch(id: u64, phase: TouchPhase, x: f64, force: Option<f64>) -> WindowEvent {
        WindowEvent::Touch(Touch {
            device_id: DeviceId::dummy(),
            phase,
            location: (x, 0.0).into(),
            force: force.map(Force::Normalized),
            id,
        })
    }

    fn moved(x: f64) -> WindowEvent {
        WindowEvent::CursorMoved {
            device_id: DeviceId::dummy(),
            position: (x, 0.0).into(),
        }
    }

    fn click(button: MouseButton, state: ElementState) -> WindowEvent {
        WindowEvent::MouseInput {
            device_id: DeviceId::dummy(),
            state,
            button,
        }
    }

    #[test]
    fn a_pen_that_comes_as_a_finger_hovers_and_draws_beside_a_palm() {
        use TouchPhase::{Ended, Moved, Started};
        let source = &mut holding(Guise::Finger(7), false);
        assert_eq!(
            seen(source, touch(7, Moved, 1.0, None)),
            Some((false, Hover, 1.0, 0.25))
        );
        assert_eq!(
            seen(source, touch(7, Started, 2.0, Some(0.5))),
            Some((false, Down, 2.0, 0.5))
        );
        assert_eq!(seen(source, touch(8, Started, 90.0, Some(0.5))), None);
        assert_eq!(seen(source, moved(5.0)), None);
        assert_eq!(
            seen(source, touch(7, Moved, 3.0, Some(1.0))),
            Some((false, Move, 3.0, 1.0))
        );
        source.system = None;
        assert_eq!(
            seen(source, touch(7, Ended, 4.0, None)),
            Some((false, Up, 4.0, 0.25))
        );
        assert_eq!(seen(source, touch(7, Started, 4.0, None)), None);
    }

    #[test]
    fn an_eraser_that_comes_as_the_mouse_keeps_its_end_and_leaves_the_other_buttons() {
        use ElementState::{Pressed, Released};
        let source = &mut holding(Guise::Mouse, true);
        assert_eq!(seen(source, moved(1.0)), Some((true, Hover, 1.0, 0.25)));
        assert_eq!(seen(source, click(MouseButton::Right, Pressed)), None);
        assert_eq!(
            seen(source, click(MouseButton::Left, Pressed)),
            Some((true, Down, 1.0, 0.25))
        );
        source.system = Some((Guise::Mouse, Nib::default()));
        assert_eq!(seen(source, moved(2.0)), Some((true, Move, 2.0, 0.0)));
        assert_eq!(
            seen(source, click(MouseButton::Left, Released)),
            Some((true, Up, 2.0, 0.0))
        );
        source.system = None;
        assert_eq!(seen(source, moved(3.0)), None);
    }

    #[test]
    fn a_stroke_ends_when_the_window_loses_the_focus() {
        let source = &mut holding(Guise::Mouse, false);
        seen(source, click(MouseButton::Left, ElementState::Pressed));
        assert_eq!(seen(source, WindowEvent::Focused(false)), None);
        assert_eq!(seen(source, moved(2.0)), Some((false, Hover, 2.0, 0.25)));
    }
}
