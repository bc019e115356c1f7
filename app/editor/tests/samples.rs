//! What devices really send: stray samples, events that are read late, and keys in other scripts.

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Point, Scene};

use super::rig::{NORTH, Rig, clock, hall};
use crate::editor::input::{
    Command, Contact, Device, Input, Key, Phase, Pointer, SpikeFilter, ToolName, log,
};
use crate::platform::host::tests::Window;
use crate::platform::replay::Replay;

const PEN: Contact = (Device::Pen, 0);
const FINGERS: [Contact; 2] = [(Device::Finger, 1), (Device::Finger, 2)];

/// A stroke's events, one for each point. It lifts where it last was.
fn events(points: &[Point]) -> impl Iterator<Item = (Phase, Point)> {
    let moves = points[1..].iter().map(|point| (Phase::Move, *point));
    let lift = (Phase::Up, points[points.len() - 1]);
    [(Phase::Down, points[0])]
        .into_iter()
        .chain(moves)
        .chain([lift])
}

fn downwards(step: f64) -> Vec<Point> {
    (0..14)
        .map(|n| [1000.0, 300.0 + step * f64::from(n)])
        .collect()
}

#[test]
fn a_stray_sample_anywhere_in_a_stroke_is_as_if_it_had_not_come() {
    let barrier = ToolName::Element("barrier");
    for (tool, contact, step, stray) in [
        (barrier, PEN, 8.0, [700.0, 480.0]),
        (barrier, FINGERS[0], 35.0, [600.0, 300.0]),
        // On the menu's button, and over the exit.
        (barrier, PEN, 8.0, [42.0, 44.0]),
        (ToolName::Erase, PEN, 8.0, [1200.0, 720.0]),
        (ToolName::Select, PEN, 8.0, [700.0, 480.0]),
    ] {
        let outcome = |points: &[Point]| {
            let mut rig = Rig::new(hall());
            rig.tool(tool);
            events(points).for_each(|(phase, at)| _ = rig.point(contact, phase, at));
            (rig.rest().scene().clone(), rig.editor.state.camera)
        };
        let meant = outcome(&downwards(step));
        for index in [0, 1, 2, 7, 13, 14] {
            let mut points = downwards(step);
            points.insert(index, stray);
            assert!(outcome(&points) == meant, "{tool:?}, {stray:?} at {index}");
        }
    }
}

/// The places that get through the filter, from samples `interval` milliseconds apart.
fn filtered(device: Device, points: &[Point], interval: f64) -> Vec<(Phase, Point)> {
    let mut filter = SpikeFilter::default();
    let passed = events(points).zip(0..).flat_map(|((phase, [x, y]), n)| {
        let pointer = Pointer {
            device,
            id: 0,
            phase,
            x,
            y,
            pressure: None,
        };
        filter.filter(pointer, interval * f64::from(n))
    });
    passed.map(|it| (it.phase, it.pixel())).collect()
}

#[test]
fn corners_and_quick_strokes_keep_every_sample() {
    let along = |xs: &[f64]| xs.iter().map(|x| [*x, 0.0]).collect::<Vec<_>>();
    let tip = [400.0, 0.0];
    let arrow = vec![[0.0, 0.0], tip, [375.0, -20.0], tip, [375.0, 20.0]];
    for points in [
        along(&[0.0, 500.0]),
        along(&[0.0, 500.0, 0.0]),
        along(&[0.0, 0.0, 0.0, 0.0, 500.0, 500.0, 500.0, 500.0]),
        vec![[0.0, 0.0], [20.0, 300.0], [40.0, 0.0]],
        arrow.iter().rev().copied().collect(),
        arrow,
        // A flick, a scribble, and a stroke that has lost some samples.
        along(&[0.0, 2.0, 8.0, 25.0, 70.0, 160.0, 300.0]),
        along(&[0.0, 90.0, 5.0, 95.0, 10.0, 100.0, 15.0]),
        along(&[0.0, 5.0, 10.0, 15.0, 200.0, 205.0, 210.0, 215.0]),
    ] {
        assert_eq!(
            filtered(Device::Pen, &points, 8.0),
            Vec::from_iter(events(&points))
        );
    }
    let tail = along(&[0.0, 5.0, 10.0, 15.0, 300.0]);
    for (device, interval, is_kept) in [
        (Device::Pen, 8.0, false),
        (Device::Pen, 80.0, true),
        (Device::Mouse, 8.0, true),
    ] {
        let is_whole = filtered(device, &tail, interval)
            .into_iter()
            .eq(events(&tail));
        assert_eq!(is_whole, is_kept, "{device:?}, {interval}");
    }
}

#[test]
fn a_stray_sample_does_not_jolt_a_pinch_and_a_pinch_of_one_step_counts() {
    let mut rig = Rig::new(hall());
    rig.point(FINGERS[0], Phase::Down, [700.0, 500.0])
        .begin(FINGERS[1], &[[800.0, 500.0], [840.0, 500.0]]);
    let camera = rig.editor.state.camera;
    for place in [[1300.0, 200.0], [840.0, 500.0]] {
        rig.point(FINGERS[1], Phase::Move, place);
        assert_eq!(rig.editor.state.camera, camera);
    }
    let held = rig.at([840.0, 500.0]);
    rig.point(FINGERS[1], Phase::Move, [1100.0, 500.0]).point(
        FINGERS[0],
        Phase::Up,
        [700.0, 500.0],
    );
    assert!(distance(rig.at([1100.0, 500.0]), held) < 1e-6);
}

/// Plays what a hand did into a window that draws one frame, five seconds late, before the last contact lands.
/// The scene and the camera must come out as the hand meant, and so must a replay of the window's log.
fn survives_a_slow_frame(scene: Scene, hand: &Rig) {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::of(scene.clone(), folder.path());
    let mut events = log::read(&hand.log()).unwrap().events;
    events.retain(|event| event.input != Input::Command(Command::Tick));
    let lands = |input: &Input| matches!(input, Input::Pointer(it) if it.phase == Phase::Down);
    let last = events.iter().rposition(|it| lands(&it.input)).unwrap();
    for (index, event) in events.iter().enumerate() {
        if index == last {
            window.finish().host.frame(event.t + 5000.0);
        }
        window.host.live.feed(event.t, event.input.clone());
    }
    for t in [20_000.0, 20_016.0] {
        window.finish().host.frame(t);
    }
    window.finish();
    let replay = Replay::of(scene, &window.log());
    for editor in [&window.host.live.editor, &replay.editor] {
        assert_eq!(editor.state.scene().to_json(), hand.scene().to_json());
        assert_eq!(editor.state.camera, hand.editor.state.camera);
    }
}

#[test]
fn a_slow_frame_between_two_fingers_does_not_turn_a_pinch_into_ink() {
    let mut hand = Rig::new(hall());
    hand.tool(ToolName::Element("barrier"))
        .point(FINGERS[0], Phase::Down, [700.0, 500.0])
        .wait(60.0)
        .begin(FINGERS[1], &[[800.0, 500.0], [900.0, 500.0]])
        .point(FINGERS[1], Phase::Up, [900.0, 500.0])
        .point(FINGERS[0], Phase::Up, [700.0, 500.0]);
    assert!(hand.editor.state.camera.metres_per_pixel < 0.03);
    survives_a_slow_frame(hall(), &hand);
}

#[test]
fn a_slow_frame_between_two_strokes_does_not_split_a_drawing() {
    let mut hand = Rig::new(hall());
    hand.lasso(NORTH).draw(&clock([800.0, 300.0]));
    assert_eq!(hand.orders(), ["wait"]);
    survives_a_slow_frame(hall(), &hand);
}

#[test]
fn only_letters_of_other_scripts_go_by_their_place() {
    for (text, place, name) in [
        ("я", "KeyZ", Some("Z")),
        ("Ы", "KeyS", Some("S")),
        ("ζ", "KeyZ", Some("Z")),
        ("z", "KeyY", Some("Z")),
        ("+", "BracketRight", Some("Plus")),
        ("é", "KeyE", None),
        ("€", "KeyE", None),
    ] {
        assert_eq!(Key::name_of(text, place), name, "{text}");
    }
}
