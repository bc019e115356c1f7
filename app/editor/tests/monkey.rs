//! Random input from several pointers, all over the canvas and the panels.

use crowdsketch_navcore::scene::Scene;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::rig::{NORTH, Rig, SOUTH, arrow, circle, clock, hall};
use crate::editor::input::{Button, Command, Device, Input, Key, Phase, Stick, ToolName};

pub struct Monkey {
    pub rig: Rig,
    dice: TestRng,
}

impl Monkey {
    pub fn new(seed: u8) -> Self {
        Self {
            rig: Rig::new(hall()),
            dice: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.dice.next_u32() as usize % limit
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Mostly on a coarse grid, so that things meet often.
    fn place(&mut self) -> [f64; 2] {
        match self.below(8) {
            0 => [self.below(1600) as f64, self.below(1000) as f64],
            1 => self.pick(&[NORTH, SOUTH]),
            _ => [
                500.0 + 120.0 * self.below(5) as f64,
                330.0 + 120.0 * self.below(4) as f64,
            ],
        }
    }

    pub fn act(&mut self) {
        let (from, to) = (self.place(), self.place());
        let device = self.pick(&[
            Device::Pen,
            Device::Pen,
            Device::Finger,
            Device::Finger,
            Device::Mouse,
            Device::Eraser,
        ]);
        let contact = (device, self.below(3) as u64);
        let phase = self.pick(&[
            Phase::Hover,
            Phase::Down,
            Phase::Move,
            Phase::Move,
            Phase::Up,
            Phase::Up,
            Phase::Cancel,
        ]);
        let key = self.pick(&[
            "Delete", "Escape", "Z", "Y", "D", "Tab", "Enter", "Space", "PageUp", "PageDown", "0",
            "Home",
        ]);
        let key = Key {
            key: key.into(),
            ctrl: key.len() == 1,
            shift: false,
        };
        let (pause, tool, time) = (
            self.pick(&[0.0, 100.0, 800.0]),
            self.pick(&Vec::from_iter(ToolName::all())),
            self.below(300) as f64 / 10.0,
        );
        self.rig.device = device;
        match self.below(27) {
            0..=2 => self.rig.stroke(&[from, to]),
            3 | 4 => self.rig.stroke(&circle(from, 70.0)),
            5 => clock(from)
                .iter()
                .fold(&mut self.rig, |rig, stroke| rig.stroke(stroke)),
            6 => arrow(from)
                .iter()
                .fold(&mut self.rig, |rig, stroke| rig.stroke(stroke).wait(pause)),
            7 | 8 => self.rig.tap(from),
            9..=11 => self.rig.point(contact, phase, from),
            12 | 17 => self.rig.tool(tool).stroke(&[from, to]),
            13 => self
                .rig
                .tool(Vec::from_iter(ToolName::all())[0])
                .stroke(&circle(NORTH, 70.0)),
            14 => self.rig.command(Command::Key(key)),
            15 => self.rig.send(Input::Seek(time)),
            16 => self.rig.command(Command::Blur),
            18 => self.use_two_hands([from, to]),
            19 | 20 => self.undo_and_redo(),
            21 => self.look_about(),
            22 => self.steer(),
            23 => self.rig.command(Command::Play),
            _ => self.press_something(),
        }
        .wait(pause);
    }

    /// Two pointers move in turn: a pinch if they are fingers and close, and else two strokes.
    fn use_two_hands(&mut self, starts: [[f64; 2]; 2]) -> &mut Rig {
        let other = self.pick(&[Device::Finger, Device::Finger, Device::Pen]);
        let ways = [(); 2].map(|()| [(); 2].map(|()| self.below(13) as f64 - 6.0));
        let phases = [&[Phase::Down][..], &[Phase::Move; 15], &[Phase::Up]].concat();
        for (step, phase) in (0..).map(f64::from).zip(phases) {
            for (hand, device) in [Device::Finger, other].into_iter().enumerate() {
                let at = [0, 1].map(|axis| starts[hand][axis] + ways[hand][axis] * step);
                self.rig.point((device, hand as u64), phase, at);
            }
        }
        &mut self.rig
    }

    fn undo_and_redo(&mut self) -> &mut Rig {
        for (command, most) in [(Command::Undo, 5), (Command::Redo, 3)] {
            for _ in 0..self.below(most) {
                self.rig.command(command.clone()).wait(150.0);
            }
        }
        &mut self.rig
    }

    /// Takes back half of a scene that has grown large, so that it stays about one size.
    pub fn tidy(&mut self) {
        let size = |rig: &Rig| rig.scene().to_json().len();
        let (before, is_large) = (size(&self.rig), size(&self.rig) > 20_000);
        while is_large && size(&self.rig) > before / 2 {
            assert!(self.rig.editor.state.document().can_undo());
            self.rig.command(Command::Undo).wait(50.0);
        }
    }

    /// Half the time it goes back to the hall, so that it does not get lost.
    fn look_about(&mut self) -> &mut Rig {
        let [dx, dy] = [600.0, 120.0].map(|most| self.below(2 * most as usize) as f64 - most);
        let view = self.pick(&[Command::ViewPlan, Command::View3d]);
        self.rig.command(view).command(Command::Orbit { dx, dy });
        if self.below(2) == 0 {
            self.rig.look_at_the_hall([1600.0, 1000.0]);
        }
        &mut self.rig
    }

    /// Holds a key and a stick for a while, on a walk or from above, and presses a button.
    fn steer(&mut self) -> &mut Rig {
        use Button::*;
        let first = self.pick(&[Command::Walk, Command::Walk, Command::Tick]);
        let key = self.pick(&["W", "W", "A", "Down", "Left", "Shift"]);
        let stick = self.pick(&[Stick::Left, Stick::Right, Stick::Triggers]);
        let [x, y] = [(); 2].map(|()| self.below(11) as f64 / 10.0 - 0.5);
        let button = self.pick(&[North, East, East, South, West, Select, Left, Right, Up]);
        let time = self.below(1500) as f64;
        let hold = |down| Command::Hold {
            key: key.into(),
            down,
        };
        let tilt = |x, y| Command::Stick { stick, x, y };
        let rig = self.rig.command(first).command(hold(true));
        rig.command(tilt(x, y)).wait(time);
        rig.command(Command::Button { button });
        rig.command(tilt(0.0, 0.0)).command(hold(false))
    }

    /// Anything but a higher speed, which would only make the test slow.
    fn press_something(&mut self) -> &mut Rig {
        let mut controls = self.rig.controls();
        controls.retain(|(name, _)| !name.starts_with("Speed") && !name.starts_with("As fast"));
        let middle = self.pick(&controls).1.center();
        self.rig
            .tap([middle.x.into(), middle.y.into()])
            .command(Command::Pause)
    }

    /// Lets go of everything, and gives the scene's file once it has been seen to open.
    pub fn save(&mut self) -> String {
        let saved = self.rig.command(Command::Blur).rest().scene().to_json();
        let opened = Scene::from_bytes(saved.as_bytes()).unwrap();
        assert_eq!(opened.to_json(), saved);
        // A panic on the simulation's thread shows only here.
        assert!(self.rig.crowd().is_some());
        saved
    }
}

#[test]
fn random_input_ends_in_a_scene_that_saves_opens_and_replays() {
    for seed in 0..2 {
        let mut monkey = Monkey::new(seed);
        (0..150).for_each(|_| monkey.act());
        assert_eq!(monkey.save(), monkey.rig.replayed().to_json(), "{seed}");
    }
}
