//! An editor whose simulation runs freely, as in the window, records what replays.

use serde_json::json;

use super::rig::{NORTH, Rig, SOUTH, arrow, circle, clock, floor_with};
use crate::editor::input::{Command, Input, log};
use crate::platform::host::tests::Window;
use crate::platform::replay::Replay;

#[test]
fn a_recording_replays_to_the_same_scene_however_the_simulation_lagged() {
    let scene = floor_with(json!([
        {"kind": "crowd", "outline": [[11, 8], [40, 8], [40, 42], [11, 42]], "count": 250, "speed": 0.3},
        {"kind": "exit", "line": [[70, 23], [70, 27]]},
    ]));
    let mut hand = Rig::new(scene.clone());
    let [shaft, head] = arrow([700.0, 700.0]);
    hand.press("Play")
        .wait(500.0)
        .draw(&[circle(NORTH, 90.0), vec![NORTH, [800.0, 300.0]]])
        .draw(&clock([800.0, 300.0]));
    hand.stroke(&circle(SOUTH, 90.0))
        .wait(900.0)
        .stroke(&shaft)
        .wait(1300.0)
        .stroke(&head)
        .rest();
    hand.press("Barrier")
        .stroke(&[[1000.0, 150.0], [1000.0, 600.0]])
        .press("Undo")
        .wait(300.0)
        .stroke(&[[900.0, 400.0], [1000.0, 800.0]]);
    let events = log::read(&hand.log()).unwrap().events;

    for events_to_a_frame in [1, 23] {
        let folder = tempfile::tempdir().unwrap();
        let mut window = Window::of(scene.clone(), folder.path());
        for (index, event) in events.iter().enumerate() {
            if event.input != Input::Command(Command::Tick) {
                window.host.live.feed(event.t, event.input.clone());
            }
            if index % events_to_a_frame == 0 {
                window.wait_for_crowd().host.frame(event.t);
            }
        }
        let drawn = window.finish().scene().clone();
        assert_eq!(
            drawn
                .groups
                .iter()
                .map(|group| group.orders.len())
                .collect::<Vec<_>>(),
            [2, 1]
        );
        assert_eq!(drawn.elements.len(), 4);
        assert_eq!(
            Replay::of(scene.clone(), &window.log())
                .editor
                .state
                .scene()
                .to_json(),
            drawn.to_json()
        );
    }
}

#[test]
fn ink_after_a_long_seek_shows_at_once_and_is_read_when_the_crowd_is_there() {
    let scene = floor_with(json!([
        {"kind": "entrance", "line": [[24, 33], [26, 33]], "arrivals": [{"at": 590, "count": 5}], "speed": 0.1},
        {"kind": "exit", "line": [[70, 23], [70, 27]]},
    ]));
    let mut hand = Rig::new(scene.clone());
    hand.send(Input::Seek(600.0))
        .lasso(NORTH)
        .stroke(&[NORTH, [900.0, 330.0]])
        .rest();
    // No host is serving, so whatever waited for the simulation would wait for ever.
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::of(scene.clone(), folder.path());
    let live = &mut window.host.live;
    for event in log::read(&hand.log()).unwrap().events {
        live.feed(event.t, event.input);
    }
    assert_eq!(live.frame().picture.ink.len(), 2);
    assert!(live.editor.state.scene().groups.is_empty());

    let drawn = window.finish().scene().clone();
    assert_eq!(
        (drawn.groups[0].at, drawn.groups[0].orders.len()),
        (600.0, 1)
    );
    assert_eq!(
        **Replay::of(scene, &window.log()).editor.state.scene(),
        drawn
    );
}
