//! A editor whose simulation runs freely, as in the window, records what replays.

use std::io::Write;
use std::sync::Arc;

use serde_json::json;

use super::rig::{NORTH, Rig, SOUTH, arrow, circle, clock, floor_with};
use crate::editor::input::{Command, Input, log};
use crate::editor::{Editor, LiveSession};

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
        let file = tempfile::NamedTempFile::new().unwrap();
        let out: Box<dyn Write> = Box::new(file.reopen().unwrap());
        let mut live = LiveSession::new(Editor::new(scene.clone(), Arc::new(|| {})), Some(out));
        for (index, event) in events.iter().enumerate() {
            if event.input != Input::Command(Command::Tick) {
                live.feed(event.t, event.input.clone());
            }
            if index % events_to_a_frame == 0 {
                live.editor.state.player.crowd();
                live.frame(event.t);
            }
        }
        let drawn = live.editor.state.scene();
        assert_eq!(
            drawn
                .groups
                .iter()
                .map(|group| group.orders.len())
                .collect::<Vec<_>>(),
            [2, 1]
        );
        assert_eq!(drawn.elements.len(), 4);
        let recorded = log::read(&std::fs::read_to_string(file.path()).unwrap())
            .unwrap()
            .events;
        assert_eq!(
            Editor::replay(scene.clone(), &recorded)
                .state
                .scene()
                .to_json(),
            drawn.to_json()
        );
    }
}
