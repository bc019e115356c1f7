//! Walking in the crowd, and the gamepad.

use std::sync::Arc;

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Point, Scene};
use crowdsketch_navcore::{Simulation, Snapshot};
use gilrs::{Axis, Button, EventType};
use serde_json::json;

use super::rig::{Rig, floor_with, hall};
use crate::editor::input::{Command, Device, Input, Key, Phase};
use crate::editor::picture;
use crate::platform::host::tests::Window;
use crate::platform::replay::Replay;
use crate::platform::shell::gamepad::Gamepads;

/// A stream of people from north to south, through the middle of the window.
fn street() -> Scene {
    floor_with(json!([
        {"kind": "entrance", "line": [[38, 34], [42, 34]], "rate": 3, "count": 60},
        {"kind": "exit", "line": [[38, 7], [42, 7]]},
    ]))
}

fn hold<'a>(rig: &'a mut Rig, key: &str, milliseconds: f64) -> &'a mut Rig {
    let key = |down| Command::Hold {
        key: key.into(),
        down,
    };
    rig.command(key(true))
        .wait(milliseconds)
        .command(key(false))
}

fn crowd(rig: &mut Rig) -> Arc<Snapshot> {
    rig.crowd().unwrap()
}

/// Where the picture is seen from, and the degrees from north that it looks.
fn eye(rig: &mut Rig) -> (Point, f64) {
    crowd(rig);
    let camera = picture::of_state(&rig.editor.state).camera;
    let slant = camera.slant.filter(|slant| slant.eye.is_some()).unwrap();
    (camera.centre, slant.bearing.to_degrees().rem_euclid(360.0))
}

#[test]
fn the_keys_walk_and_turn_and_a_wall_stops_the_walker() {
    let mut rig = Rig::new(hall());
    assert_eq!(eye(rig.press("Walk")), ([40.0, 25.0], 0.0));
    let ([x, y], _) = eye(hold(&mut rig, "W", 20_000.0));
    assert!(
        (x - 40.0).abs() < 0.5 && (42.5..42.9).contains(&y),
        "{x} {y}"
    );
    hold(&mut rig, "Right", 830.0);
    let ([x, _], bearing) = eye(hold(&mut rig, "Up", 5000.0));
    assert!(
        (bearing - 90.0).abs() < 1.0 && (44.0..47.0).contains(&x),
        "{x}"
    );
}

#[test]
fn one_finger_holds_the_stick_while_another_looks_round() {
    let mut rig = Rig::new(hall());
    let stick = rig.command(Command::Walk).control("Stick").center();
    let [x, y] = [stick.x, stick.y].map(f64::from);
    rig.begin((Device::Finger, 1), &[[x, y], [x, y - 70.0]])
        .wait(300.0);
    rig.device = Device::Finger;
    rig.stroke(&[[1100.0, 500.0], [576.0, 500.0]]).wait(4000.0);
    rig.point((Device::Finger, 1), Phase::Up, [x, y - 70.0])
        .wait(500.0);
    let (there, bearing) = eye(&mut rig);
    assert!((bearing - 90.0).abs() < 1.0 && there[0] > 44.0, "{there:?}");
    assert_eq!(eye(rig.wait(2000.0)).0, there);
    assert_eq!(rig.scene().elements, hall().elements);
}

#[test]
fn a_walk_is_what_a_run_a_replay_and_a_ride_show_and_one_undo_takes_it_back() {
    let mut rig = Rig::new(street());
    rig.send(Input::Seek(5.0)).command(Command::Walk);
    hold(hold(&mut rig, "W", 3000.0), "Left", 400.0);
    let (seen, from) = (crowd(hold(&mut rig, "W", 2000.0)), eye(&mut rig));
    rig.wait(1000.0).press("Walk");
    assert!(rig.notice().contains("in every run") && rig.replayed() == *rig.scene());

    let run = |scene: &Scene| {
        let mut simulation = Simulation::new(scene).unwrap();
        while simulation.time() < seen.time {
            simulation.step();
        }
        simulation.snapshot()
    };
    assert!(run(rig.scene()).people == seen.people && run(&street()).people != seen.people);

    let walked = rig.scene().clone();
    let again = eye(rig.send(Input::Seek(seen.time)).command(Command::Walk));
    assert!(distance(again.0, from.0) < 0.15 && (again.1 - from.1).abs() < 1.0);
    assert!(!rig.wait(3000.0).editor.state.is_walking() && *rig.scene() == walked);
    assert_eq!(*rig.command(Command::Undo).scene(), street());
}

#[test]
fn a_step_taken_after_going_back_replaces_the_rest_of_the_walk() {
    let mut rig = Rig::new(hall());
    hold(rig.command(Command::Walk), "W", 8000.0).send(Input::Seek(3.0));
    let first = rig.scene().clone();
    let ([x, y], _) = eye(hold(&mut rig, "D", 3000.0));
    assert!(x > 42.0 && y < 30.0, "{x} {y}");
    let walks = &rig.command(Command::ViewPlan).scene().walks;
    assert_eq!((walks.len(), walks[0].until), (1, Some(6.0)));
    assert_eq!(*rig.command(Command::Undo).scene(), first);
    assert_eq!(*rig.press("Erase all walks").scene(), hall());
}

#[test]
fn a_walk_that_takes_no_time_or_has_no_floor_leaves_no_trace() {
    let mut rig = Rig::new(hall());
    rig.command(Command::Walk).command(Command::Key(Key {
        key: "Escape".into(),
        ctrl: false,
        shift: false,
    }));
    assert!(*rig.scene() == hall() && !rig.editor.state.document().can_undo());
    let mut rig = Rig::new(Scene::default());
    assert!(rig.press("Walk").notice().contains("no floor"));
    assert!(!rig.editor.state.is_walking() && rig.scene().walks.is_empty());
}

fn tilt(axis: Axis, value: f32) -> EventType {
    EventType::AxisChanged(axis, value, Button::South.to_nec().unwrap())
}

fn push(button: Button) -> EventType {
    EventType::ButtonPressed(button, button.to_nec().unwrap())
}

fn pull(trigger: Button, value: f32) -> EventType {
    EventType::ButtonChanged(trigger, value, trigger.to_nec().unwrap())
}

/// A rig with gamepads, which it hears as gilrs hands their events over.
struct Couch(Rig, Gamepads);

impl Couch {
    fn hear(&mut self, gamepad: usize, events: &[EventType]) -> &mut Rig {
        for command in events.iter().flat_map(|it| self.1.hear(gamepad, *it)) {
            self.0.command(command);
        }
        &mut self.0
    }
}

#[test]
fn a_gamepad_flies_the_camera_until_it_is_pulled_out() {
    let mut couch = Couch(Rig::new(hall()), Gamepads::default());
    let raised = couch
        .hear(3, &[EventType::Connected, push(Button::North)])
        .editor
        .state
        .camera;
    assert_eq!(
        couch
            .hear(3, &[tilt(Axis::LeftStickX, 0.1)])
            .wait(500.0)
            .editor
            .state
            .camera,
        raised
    );
    let east = couch
        .hear(3, &[tilt(Axis::LeftStickX, 1.0)])
        .wait(500.0)
        .editor
        .state
        .camera;
    assert!(east.centre[0] > 60.0 && (east.centre[1] - 25.0).abs() < 1e-9);

    // A second one, whose own stick is at rest, does not hold the first one back.
    let second = [
        tilt(Axis::LeftStickX, 0.0),
        tilt(Axis::RightStickX, 1.0),
        pull(Button::RightTrigger2, 1.0),
    ];
    let flown = couch.hear(0, &second).wait(500.0).editor.state.camera;
    assert!(flown.slant.unwrap().bearing > 0.9 && flown.metres_per_pixel < 0.04);
    assert!(flown.centre[0] > east.centre[0] + 5.0);
    couch.hear(3, &[EventType::Disconnected]);
    assert_eq!(
        couch
            .hear(0, &[EventType::Disconnected])
            .wait(500.0)
            .editor
            .state
            .camera,
        flown
    );
}

#[test]
fn a_gamepad_plays_skips_changes_speed_and_walks() {
    let mut couch = Couch(Rig::new(hall()), Gamepads::default());
    let buttons = [Button::South, Button::RightTrigger, Button::DPadRight].map(push);
    assert_eq!(
        couch.hear(0, &buttons).wait(1000.0).editor.state.time(),
        7.0
    );
    let buttons = [Button::Start, Button::Select].map(push);
    assert_eq!(
        couch.hear(0, &buttons).wait(1000.0).editor.state.time(),
        0.0
    );

    let run = [
        push(Button::West),
        tilt(Axis::LeftStickY, 1.0),
        pull(Button::RightTrigger2, 1.0),
    ];
    let ([_, y], _) = eye(couch.hear(0, &run).wait(4000.0));
    assert!(y > 25.0 + 2.0 * 4.0, "{y}");
    let rig = couch.hear(0, &[push(Button::East)]);
    assert!(!rig.editor.state.is_walking() && rig.replayed() == *rig.scene());
}

#[test]
fn a_live_walk_replays_at_any_frame_rate_and_a_stick_at_rest_asks_for_no_frames() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::of(street(), folder.path());
    window.host.live.resize(0.0, [1280.0, 800.0], 1.0);
    let (mut gamepads, mut t) = (Gamepads::default(), 0.0);
    let events = [
        push(Button::West),
        tilt(Axis::LeftStickY, 0.9),
        tilt(Axis::RightStickX, 0.4),
        EventType::Disconnected,
        push(Button::East),
        push(Button::South),
    ];
    for event in events {
        for command in gamepads.hear(0, event) {
            window.host.live.feed(t, Input::Command(command));
        }
        for frame in 0..20 {
            t += [16.0, 33.0, 120.0][frame % 3];
            window.host.frame(t).panels.textures.clear();
            // The simulation's thread gets its turn.
            window.wait_for_crowd();
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }
    let frames = std::iter::from_fn(|| {
        window
            .host
            .live
            .next_change()
            .map(|t| window.host.frame(t + 16.0).panels.textures.clear())
    });
    assert!(frames.take(200).count() < 20);
    let log = window.log();
    assert_eq!(
        Replay::of(street(), &log).editor.state.scene(),
        window.host.live.editor.state.scene()
    );
    assert_eq!(window.host.live.editor.state.scene().walks.len(), 1);
}
