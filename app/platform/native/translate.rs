//! From winit's events and the pen's to the editor's.

use std::time::{Duration, Instant};

use winit::event::{
    ElementState, Ime, KeyEvent, MouseButton, MouseScrollDelta, TouchPhase, WindowEvent,
};
use winit::keyboard::{Key as WinitKey, KeyCode, ModifiersState, PhysicalKey};

use super::pen::{PenEvent, PenPhase, Sorted};
use crate::editor::input::{Command, Device, Input, Key, Phase, Pointer};

/// Logical pixels of a touchpad's scrolling that count as one notch of a wheel.
const NOTCH: f64 = 40.0;

pub struct Translator {
    /// Physical pixels to a logical one.
    pub scale: f64,
    /// How long the last frame took, during which no event was read.
    pub last_frame: Duration,
    start: Instant,
    /// In logical pixels.
    cursor: [f64; 2],
    is_drawing: bool,
    /// The other button that is down, which moves the camera.
    dragging: Option<MouseButton>,
    modifiers: ModifiersState,
}

impl Translator {
    pub fn new() -> Self {
        Self {
            scale: 1.0,
            last_frame: Duration::ZERO,
            start: Instant::now(),
            cursor: [0.0; 2],
            is_drawing: false,
            dragging: None,
            modifiers: ModifiersState::empty(),
        }
    }

    /// Milliseconds since the window was opened.
    pub fn now(&self) -> f64 {
        self.start.elapsed().as_secs_f64() * 1000.0
    }

    /// The first instant at which `now`, in whole milliseconds, has reached `t`.
    pub fn instant(&self, t: f64) -> Instant {
        self.start + Duration::from_millis(t.ceil() as u64)
    }

    /// When an event with no stamp may have happened, if it waited out the last frame.
    pub fn earliest(&self) -> f64 {
        self.now() - self.last_frame.as_secs_f64() * 1000.0
    }

    /// The inputs that an event makes, each with its time.
    pub fn translate(&mut self, event: Sorted) -> Vec<(f64, Input)> {
        let since_start =
            |time: Instant| time.saturating_duration_since(self.start).as_secs_f64() * 1000.0;
        let t = match &event {
            Sorted::Pen(pen) => since_start(pen.time),
            Sorted::Stamped(_, time) => since_start(*time),
            // A stroke with no stamps ends as late as it may have, and begins as early, so that a
            // slow frame is never a pause between two.
            Sorted::Window(WindowEvent::MouseInput {
                state: ElementState::Released,
                ..
            }) => self.now(),
            Sorted::Window(_) => self.earliest(),
        };
        match event {
            Sorted::Pen(pen) => vec![(t, self.pen(pen))],
            Sorted::Window(WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            }) => self
                .key(&event)
                .map(|command| (t, Input::Command(command)))
                .collect(),
            Sorted::Window(event) | Sorted::Stamped(event, _) => {
                Vec::from_iter(self.window(event).map(|input| (t, input)))
            }
        }
    }

    fn pen(&self, pen: PenEvent) -> Input {
        let phase = match pen.phase {
            PenPhase::Hover => Phase::Hover,
            PenPhase::Down => Phase::Down,
            PenPhase::Move => Phase::Move,
            PenPhase::Up => Phase::Up,
            PenPhase::Cancel => Phase::Cancel,
        };
        let [x, y] = self.logical(pen.position);
        let device = if pen.eraser {
            Device::Eraser
        } else {
            Device::Pen
        };
        let pressure = Some((f64::from(pen.pressure) * 1000.0).round() / 1000.0);
        Input::Pointer(Pointer {
            device,
            id: 0,
            phase,
            x,
            y,
            pressure,
        })
    }

    fn window(&mut self, event: WindowEvent) -> Option<Input> {
        let [x, y] = self.cursor;
        let command = match event {
            WindowEvent::Touch(touch) => {
                let phase = match touch.phase {
                    TouchPhase::Started => Phase::Down,
                    TouchPhase::Moved => Phase::Move,
                    TouchPhase::Ended => Phase::Up,
                    TouchPhase::Cancelled => Phase::Cancel,
                };
                let [x, y] = self.logical(touch.location.into());
                return Some(Input::Pointer(Pointer {
                    device: Device::Finger,
                    id: touch.id,
                    phase,
                    x,
                    y,
                    pressure: None,
                }));
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor = self.logical(position.into());
                if self.dragging.is_none() || self.is_drawing {
                    return Some(self.mouse(if self.is_drawing {
                        Phase::Move
                    } else {
                        Phase::Hover
                    }));
                }
                let (dx, dy) = (self.cursor[0] - x, self.cursor[1] - y);
                if self.dragging == Some(MouseButton::Right) && !self.modifiers.shift_key() {
                    Command::Orbit { dx, dy }
                } else {
                    Command::Pan { dx, dy }
                }
            }
            WindowEvent::MouseInput {
                state,
                button: MouseButton::Left,
                ..
            } => {
                self.is_drawing = state.is_pressed();
                return Some(self.mouse(if self.is_drawing {
                    Phase::Down
                } else {
                    Phase::Up
                }));
            }
            WindowEvent::MouseInput {
                state,
                button: button @ (MouseButton::Middle | MouseButton::Right),
                ..
            } => {
                self.dragging = state.is_pressed().then_some(button);
                return None;
            }
            WindowEvent::MouseWheel {
                delta: MouseScrollDelta::LineDelta(_, lines),
                ..
            } => Command::Wheel {
                x,
                y,
                notches: lines.into(),
            },
            WindowEvent::MouseWheel {
                delta: MouseScrollDelta::PixelDelta(pixels),
                ..
            } => Command::Wheel {
                x,
                y,
                notches: pixels.y / self.scale / NOTCH,
            },
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => Command::Wheel {
                x,
                y,
                notches: 5.0 * delta,
            },
            // While a field has the focus, dead keys go to the input method too. The keys that it
            // takes bring no text of their own.
            WindowEvent::Ime(Ime::Commit(text)) if !text.is_empty() => Command::Text { text },
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                return None;
            }
            WindowEvent::Focused(false) => {
                (self.is_drawing, self.dragging) = (false, None);
                Command::Blur
            }
            _ => return None,
        };
        Some(Input::Command(command))
    }

    fn mouse(&self, phase: Phase) -> Input {
        let [x, y] = self.cursor;
        Input::Pointer(Pointer {
            device: Device::Mouse,
            id: 0,
            phase,
            x,
            y,
            pressure: None,
        })
    }

    /// The key itself, and the text that it types.
    fn key(&self, event: &KeyEvent) -> impl Iterator<Item = Command> {
        let ctrl = if cfg!(target_os = "macos") {
            self.modifiers.super_key()
        } else {
            self.modifiers.control_key()
        };
        let place = match event.physical_key {
            PhysicalKey::Code(code) => format!("{code:?}"),
            PhysicalKey::Unidentified(_) => String::new(),
        };
        let key = match &event.logical_key {
            WinitKey::Named(named) => Key::name_of(&format!("{named:?}"), &place),
            WinitKey::Character(text) => Key::name_of(text, &place),
            _ => None,
        };
        let key = key.map(|key| {
            Command::Key(Key {
                key: key.into(),
                ctrl,
                shift: self.modifiers.shift_key(),
            })
        });
        let text = event
            .text
            .as_ref()
            .filter(|text| !ctrl && !text.chars().any(char::is_control));
        let commands = [
            key,
            text.map(|text| Command::Text {
                text: text.to_string(),
            }),
        ];
        commands
            .into_iter()
            .flatten()
            .filter(|_| event.state == ElementState::Pressed)
            .chain(hold(event).filter(|_| !ctrl || !event.state.is_pressed()))
    }

    /// To a hundredth of a pixel, which keeps the log short.
    fn logical(&self, physical: [f64; 2]) -> [f64; 2] {
        physical.map(|pixels| (pixels / self.scale * 100.0).round() / 100.0)
    }
}

/// The keys that walk are known by their places, so that they lie together in every layout.
fn hold(event: &KeyEvent) -> Option<Command> {
    let key = match event.physical_key {
        _ if event.repeat => return None,
        PhysicalKey::Code(KeyCode::KeyW) => "W",
        PhysicalKey::Code(KeyCode::KeyA) => "A",
        PhysicalKey::Code(KeyCode::KeyS) => "S",
        PhysicalKey::Code(KeyCode::KeyD) => "D",
        PhysicalKey::Code(KeyCode::ArrowUp) => "Up",
        PhysicalKey::Code(KeyCode::ArrowDown) => "Down",
        PhysicalKey::Code(KeyCode::ArrowLeft) => "Left",
        PhysicalKey::Code(KeyCode::ArrowRight) => "Right",
        PhysicalKey::Code(KeyCode::ShiftLeft | KeyCode::ShiftRight) => "Shift",
        _ => return None,
    };
    Some(Command::Hold {
        key: key.into(),
        down: event.state.is_pressed(),
    })
}

#[cfg(test)]
mod tests {
    use winit::event::DeviceId;

    use super::*;

    #[test]
    fn a_slow_frame_is_no_pause_between_the_strokes_of_a_mouse() {
        let mut translator = Translator::new();
        translator.last_frame = Duration::from_secs(60);
        let read_at = translator.now();
        let [pressed, released] = [ElementState::Pressed, ElementState::Released].map(|state| {
            let event = WindowEvent::MouseInput {
                device_id: DeviceId::dummy(),
                state,
                button: MouseButton::Left,
            };
            translator.translate(Sorted::Window(event))[0].0
        });
        assert!(pressed < read_at && read_at <= released);
    }
}
