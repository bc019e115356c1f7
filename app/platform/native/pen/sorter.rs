//! Tells the real mouse from the echoes of a pen or a finger, by where they happen.

use std::collections::VecDeque;

use winit::dpi::PhysicalPosition;
use winit::event::{DeviceId, WindowEvent};

use super::event::{PenEvent, Sorted};

/// Physical pixels by which an echo may miss the pen: the cursor is rounded, and the pen is not.
const ECHO_DISTANCE: f64 = 1.5;
/// Times that the window may run out of events before an echo that has not come is given up.
const ECHO_PATIENCE: u8 = 3;

/// Something that the pen did, whose echo is awaited.
struct Awaited {
    position: [f64; 2],
    /// Whether a button went down or up. `None` for a move.
    pressed: Option<bool>,
    /// Passed on in its echo's place, which keeps it in order with fingers and keys.
    event: Option<PenEvent>,
    flushes: u8,
}

#[derive(Default)]
pub(super) struct Sorter {
    awaited: VecDeque<Awaited>,
    /// Where the cursor is, whoever moved it.
    cursor: Option<PhysicalPosition<f64>>,
    /// Whether a pen or a finger moved it last.
    borrowed: bool,
    /// A cursor move that is a finger's if a touch at the same place comes next.
    held: Option<(DeviceId, PhysicalPosition<f64>)>,
}

impl Sorter {
    /// Notes what the pen did. A button on its barrel has an echo, but no event.
    pub(super) fn expect(
        &mut self,
        position: [f64; 2],
        pressed: Option<bool>,
        event: Option<PenEvent>,
    ) {
        self.awaited.push_back(Awaited {
            position,
            pressed,
            event,
            flushes: 0,
        });
    }

    pub(super) fn sort(&mut self, event: WindowEvent) -> Vec<Sorted> {
        if let WindowEvent::Touch(touch) = &event
            && self
                .held
                .take_if(|(_, position)| *position == touch.location)
                .is_some()
        {
            self.borrowed = true;
        }
        // A finger that lands moves the cursor there twice: once by the server, and once by winit.
        if let (WindowEvent::CursorMoved { position, .. }, Some((_, held))) = (&event, self.held)
            && *position == held
        {
            return Vec::new();
        }
        let mut sorted = Vec::from_iter(self.release_held());
        match event {
            WindowEvent::CursorMoved {
                device_id,
                position,
            } => {
                // Entering the window or gaining focus repeats the cursor's place.
                let repeated = self.cursor.replace(position) == Some(position) && self.borrowed;
                if !self.take_echo(None, &mut sorted) && !repeated {
                    self.held = Some((device_id, position));
                }
            }
            WindowEvent::MouseInput {
                device_id, state, ..
            } => {
                if !self.take_echo(Some(state.is_pressed()), &mut sorted) {
                    // The mouse clicks where the pen or the finger left the cursor.
                    if let Some(position) = self.cursor.filter(|_| self.borrowed) {
                        self.held = Some((device_id, position));
                        sorted.extend(self.release_held());
                    }
                    sorted.push(Sorted::Window(event));
                }
            }
            _ => sorted.push(Sorted::Window(event)),
        }
        sorted
    }

    pub(super) fn flush(&mut self) -> Vec<Sorted> {
        let mut sorted = Vec::from_iter(self.release_held());
        self.awaited.retain_mut(|awaited| {
            sorted.extend(awaited.event.take().map(Sorted::Pen));
            awaited.flushes += 1;
            awaited.flushes < ECHO_PATIENCE
        });
        sorted
    }

    fn release_held(&mut self) -> Option<Sorted> {
        let (device_id, position) = self.held.take()?;
        self.borrowed = false;
        Some(Sorted::Window(WindowEvent::CursorMoved {
            device_id,
            position,
        }))
    }

    /// If the pen did this at the cursor, passes on its events up to that one.
    fn take_echo(&mut self, pressed: Option<bool>, sorted: &mut Vec<Sorted>) -> bool {
        let Some(cursor) = self.cursor else {
            return false;
        };
        let is_echoed = |awaited: &Awaited| {
            let [x, y] = awaited.position;
            awaited.pressed == pressed
                && (x - cursor.x).abs().max((y - cursor.y).abs()) <= ECHO_DISTANCE
        };
        let Some(index) = self.awaited.iter().position(is_echoed) else {
            return false;
        };
        sorted.extend(
            self.awaited
                .drain(..=index)
                .filter_map(|awaited| awaited.event)
                .map(Sorted::Pen),
        );
        self.borrowed = true;
        true
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use winit::event::{ElementState, MouseButton, Touch, TouchPhase};

    use super::*;
    use crate::platform::shell::pen::PenPhase;

    fn moved(x: f64, y: f64) -> WindowEvent {
        WindowEvent::CursorMoved {
            device_id: DeviceId::dummy(),
            position: (x, y).into(),
        }
    }

    fn pressed() -> WindowEvent {
        let (state, button) = (ElementState::Pressed, MouseButton::Left);
        WindowEvent::MouseInput {
            device_id: DeviceId::dummy(),
            state,
            button,
        }
    }

    fn touched(x: f64, y: f64) -> WindowEvent {
        let (device_id, phase) = (DeviceId::dummy(), TouchPhase::Started);
        WindowEvent::Touch(Touch {
            device_id,
            phase,
            location: (x, y).into(),
            force: None,
            id: 1,
        })
    }

    fn pen(sorter: &mut Sorter, phase: PenPhase, position: [f64; 2]) -> Sorted {
        let event = PenEvent {
            eraser: false,
            phase,
            position,
            pressure: 0.5,
            time: Instant::now(),
        };
        sorter.expect(
            position,
            (phase == PenPhase::Down).then_some(true),
            Some(event),
        );
        Sorted::Pen(event)
    }

    fn sort_all(sorter: &mut Sorter, events: Vec<WindowEvent>) -> Vec<Sorted> {
        let mut sorted: Vec<_> = events
            .into_iter()
            .flat_map(|event| sorter.sort(event))
            .collect();
        sorted.extend(sorter.flush());
        sorted
    }

    #[test]
    fn a_pen_is_not_also_a_mouse_and_keeps_its_turn() {
        let mut sorter = Sorter::default();
        let hover = pen(&mut sorter, PenPhase::Hover, [10.4, 20.0]);
        let down = pen(&mut sorter, PenPhase::Down, [10.4, 20.0]);
        let events = vec![
            moved(300.0, 5.0),
            moved(10.0, 20.0),
            pressed(),
            touched(7.0, 7.0),
        ];
        let expected = [
            Sorted::Window(moved(300.0, 5.0)),
            hover,
            down,
            Sorted::Window(touched(7.0, 7.0)),
        ];
        assert_eq!(sort_all(&mut sorter, events), expected);
    }

    #[test]
    fn a_palm_does_not_move_the_mouse() {
        let sorted = sort_all(
            &mut Sorter::default(),
            vec![moved(50.0, 60.0), moved(50.0, 60.0), touched(50.0, 60.0)],
        );
        assert_eq!(sorted, [Sorted::Window(touched(50.0, 60.0))]);
    }

    #[test]
    fn a_mouse_clicks_where_the_pen_left_the_cursor() {
        let mut sorter = Sorter::default();
        let hover = pen(&mut sorter, PenPhase::Hover, [10.0, 20.0]);
        let expected = [
            hover,
            Sorted::Window(moved(10.0, 20.0)),
            Sorted::Window(pressed()),
        ];
        assert_eq!(
            sort_all(&mut sorter, vec![moved(10.0, 20.0), pressed()]),
            expected
        );
    }

    #[test]
    fn a_late_echo_neither_delays_the_pen_nor_becomes_a_mouse() {
        let mut sorter = Sorter::default();
        let hover = pen(&mut sorter, PenPhase::Hover, [10.0, 20.0]);
        assert_eq!(sorter.flush(), [hover]);
        assert_eq!(sort_all(&mut sorter, vec![moved(10.0, 20.0)]), []);
    }
}
