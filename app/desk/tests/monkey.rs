//! Random input from several pointers, all over the canvas and the panels.

use std::ops::Range;

use crowdsketch_navcore::scene::Scene;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::rig::{NORTH, Rig, SOUTH, TOOLS, arrow, circle, clock, hall};
use crate::input::{Command, Device, Input, Key, Phase};

struct Monkey {
    rig: Rig,
    dice: TestRng,
}

impl Monkey {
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

    fn act(&mut self) {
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
            self.pick(&TOOLS),
            self.below(40) as f64 / 10.0,
        );
        self.rig.device = device;
        match self.below(20) {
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
            12 => self.rig.tool(tool),
            13 => self.rig.tool(TOOLS[0]).stroke(&circle(NORTH, 70.0)),
            14 => self.rig.command(Command::Key(key)),
            15 => self.rig.send(Input::Seek(time)),
            16 => self.rig.command(Command::Blur),
            _ => self.press_something(),
        }
        .wait(pause);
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
}

fn play(seeds: Range<u8>, actions: usize) {
    for seed in seeds {
        let mut monkey = Monkey {
            rig: Rig::new(hall()),
            dice: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
        };
        (0..actions).for_each(|_| monkey.act());
        let mut rig = monkey.rig;
        let saved = rig.command(Command::Blur).rest().scene().to_json();
        assert_eq!(
            Scene::from_bytes(saved.as_bytes()).unwrap().to_json(),
            saved,
            "seed {seed}"
        );
        assert_eq!(rig.replayed().to_json(), saved, "seed {seed}");
    }
}

#[test]
fn random_input_ends_in_a_scene_that_saves_opens_and_replays() {
    play(0..2, 150);
}

#[test]
#[ignore = "slow"]
fn an_hour_of_random_input_ends_in_scenes_that_save_open_and_replay() {
    play(2..14, 500);
}
