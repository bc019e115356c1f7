//! Gamepads, through gilrs. Any number of them may come and go while the window is open.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver};

use gilrs::{Axis, EventType, GilrsBuilder};

use crate::editor::input::{Button, Command, Stick};

/// The tilt below which a stick is at rest. Worn sticks never quite come back to the middle.
const DEAD_ZONE: f64 = 0.15;
const STICKS: [Stick; 3] = [Stick::Left, Stick::Right, Stick::Triggers];

/// Listens on a thread that sleeps until a gamepad stirs, and then calls `wake`.
/// Where the system has no gamepads to offer, nothing ever comes.
pub fn listen(wake: impl Fn() + Send + 'static) -> Receiver<Command> {
    let (sender, commands) = mpsc::channel();
    std::thread::spawn(move || {
        // Force feedback would keep a thread of gilrs's ticking.
        let Ok(mut gilrs) = GilrsBuilder::new().with_force_feedback(false).build() else {
            return;
        };
        let mut gamepads = Gamepads::default();
        loop {
            let Some(event) = gilrs.next_event_blocking(None) else {
                // Nothing follows each burst of events, and would come at once for ever if the wait failed.
                std::thread::sleep(std::time::Duration::from_millis(10));
                continue;
            };
            for command in gamepads.hear(event.id.into(), event.event) {
                if sender.send(command).is_err() {
                    return;
                }
                wake();
            }
        }
    });
    commands
}

/// All gamepads as one.
#[derive(Default)]
pub struct Gamepads {
    /// The tilts of each gamepad, in the order of `STICKS`.
    tilts: BTreeMap<usize, [[f64; 2]; 3]>,
    told: [[f64; 2]; 3],
}

impl Gamepads {
    /// The commands that one of gilrs's events comes to.
    pub fn hear(&mut self, gamepad: usize, event: EventType) -> Vec<Command> {
        let tilts = self.tilts.entry(gamepad).or_default();
        let (axis, value) = match event {
            EventType::ButtonPressed(pressed, _) => {
                return Vec::from_iter(button(pressed).map(|button| Command::Button { button }));
            }
            EventType::AxisChanged(Axis::LeftStickX, value, _) => (&mut tilts[0][0], value),
            EventType::AxisChanged(Axis::LeftStickY, value, _) => (&mut tilts[0][1], value),
            EventType::AxisChanged(Axis::RightStickX, value, _) => (&mut tilts[1][0], value),
            EventType::AxisChanged(Axis::RightStickY, value, _) => (&mut tilts[1][1], value),
            EventType::ButtonChanged(gilrs::Button::LeftTrigger2, value, _) => {
                (&mut tilts[2][0], value)
            }
            EventType::ButtonChanged(gilrs::Button::RightTrigger2, value, _) => {
                (&mut tilts[2][1], value)
            }
            EventType::Disconnected => {
                self.tilts.remove(&gamepad);
                return self.changes();
            }
            _ => return Vec::new(),
        };
        *axis = if value.is_finite() { value.into() } else { 0.0 };
        self.changes()
    }

    /// Gives the sticks that have changed. Among gamepads, the one that is tilted most counts.
    fn changes(&mut self) -> Vec<Command> {
        let mut commands = Vec::new();
        for (index, stick) in STICKS.into_iter().enumerate() {
            let tilts = self.tilts.values().map(|tilts| tilts[index]);
            let most = tilts.max_by(|a, b| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])));
            let [x, y] = most.map_or([0.0; 2], beyond_dead_zone);
            if std::mem::replace(&mut self.told[index], [x, y]) != [x, y] {
                commands.push(Command::Stick { stick, x, y });
            }
        }
        commands
    }
}

/// To a hundredth, which keeps the log short.
fn beyond_dead_zone(tilt: [f64; 2]) -> [f64; 2] {
    let length = tilt[0].hypot(tilt[1]).max(DEAD_ZONE);
    let share = ((length - DEAD_ZONE) / (1.0 - DEAD_ZONE)).min(1.0) / length;
    tilt.map(|axis| (axis * share * 100.0).round() / 100.0)
}

fn button(button: gilrs::Button) -> Option<Button> {
    use gilrs::Button as Theirs;
    Some(match button {
        Theirs::South => Button::South,
        Theirs::East => Button::East,
        Theirs::North => Button::North,
        Theirs::West => Button::West,
        Theirs::Start => Button::Start,
        Theirs::Select => Button::Select,
        Theirs::LeftTrigger => Button::LeftBumper,
        Theirs::RightTrigger => Button::RightBumper,
        Theirs::LeftThumb => Button::LeftStick,
        Theirs::RightThumb => Button::RightStick,
        Theirs::DPadUp => Button::Up,
        Theirs::DPadDown => Button::Down,
        Theirs::DPadLeft => Button::Left,
        Theirs::DPadRight => Button::Right,
        _ => return None,
    })
}
