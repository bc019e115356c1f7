//! The timeline, by finger.

use crowdsketch_navcore::Simulation;
use crowdsketch_navcore::scene::{Scene, TimelineEntry};
use serde_json::json;

use super::inspector::{by_finger, one_of_each};
use super::rig::{Rig, floor_with};
use crate::editor::document::Selected;
use crate::editor::input::{Command, Device, Input, Phase, ToolName};

/// Its axis spans two minutes.
fn timed() -> Scene {
    let mut scene = one_of_each();
    let entries = json!([{"element": "fence", "from": 30, "until": 60}, {"element": "west", "from": 20, "set": {"rate": 4}}]);
    scene.timeline = serde_json::from_value(entries).unwrap();
    scene
}

/// Pixels to so many seconds of a two minutes' axis. The scrubber reaches half a finger beyond each end.
fn pixels(rig: &mut Rig, seconds: f64) -> f64 {
    f64::from(rig.control("Time").width() - 44.0) * seconds / 120.0
}

fn times(rig: &Rig, index: usize) -> (Option<f64>, Option<f64>) {
    (
        rig.scene().timeline[index].from,
        rig.scene().timeline[index].until,
    )
}

#[test]
fn a_bar_is_dragged_and_stretched_and_each_drag_is_one_step_to_undo() {
    let mut rig = by_finger(timed());
    let ten = pixels(&mut rig, 10.0);
    assert_eq!(
        times(rig.drag("Time of fence", [ten, 3.0]), 0),
        (Some(40.0), Some(70.0))
    );
    assert_eq!(
        times(rig.drag("Start of fence", [-3.0 * ten, 0.0]), 0),
        (Some(10.0), Some(70.0))
    );
    assert_eq!(
        times(rig.drag("End of fence", [2.0 * ten, 0.0]), 0),
        (Some(10.0), Some(90.0))
    );
    assert_eq!(
        times(rig.drag("End of fence", [4.0 * ten, 0.0]), 0),
        (Some(10.0), None)
    );
    assert_eq!(rig.replayed(), *rig.scene());
    for _ in 0..4 {
        rig.command(Command::Undo);
    }
    assert_eq!(*rig.scene(), timed());
}

#[test]
fn a_change_of_rate_is_moved_by_a_drag_and_altered_after_a_tap() {
    let mut rig = by_finger(timed());
    let ten = pixels(&mut rig, 10.0);
    rig.drag("Change of west", [-ten, 0.0])
        .press("Change of west")
        .press("Raise Rate");
    let expected = json!({"element": "west", "from": 10.0, "set": {"rate": 5.0}});
    assert_eq!(
        serde_json::to_value(&rig.scene().timeline[1..]).unwrap(),
        json!([expected])
    );
}

#[test]
fn scrubbing_back_and_forth_shows_the_crowd_that_a_run_has_then() {
    let mut rig = by_finger(timed());
    let (scrubber, ten) = (rig.control("Time"), pixels(&mut rig, 10.0));
    let at = |tens: f64| {
        [
            f64::from(scrubber.left()) + 22.0 + tens * ten,
            f64::from(scrubber.center().y),
        ]
    };
    rig.stroke(&[at(1.0), at(5.0), at(3.5)]);
    assert_eq!(rig.editor.state.time(), 35.0);

    let mut run = Simulation::new(&timed()).unwrap();
    (0..350).for_each(|_| run.step());
    let places = |snapshot: &crowdsketch_navcore::Snapshot| {
        snapshot
            .people
            .iter()
            .map(|person| (person.id, person.position))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    let shown = places(&rig.crowd().unwrap());
    assert!(shown.len() > 20);
    assert_eq!(shown, places(&run.snapshot()));
}

#[test]
fn a_cancelled_drag_does_not_fling_the_bar() {
    let mut rig = by_finger(timed());
    let middle = rig.control("Time of fence").center();
    let at = [middle.x, middle.y].map(f64::from);
    rig.point((Device::Finger, 0), Phase::Down, at)
        .point((Device::Finger, 0), Phase::Cancel, at);
    assert_eq!(*rig.scene(), timed());
}

#[test]
fn forty_closures_can_all_be_reached_and_a_live_one_comes_into_sight() {
    let line = |n: u32| json!([[12 + n, 8], [12 + n, 9]]);
    let fences: Vec<_> = (0..40)
        .map(|n| json!({"kind": "barrier", "name": format!("fence {n}"), "line": line(n)}))
        .collect();
    let mut scene = floor_with(json!(fences));
    scene.timeline = (0..40)
        .map(|n| TimelineEntry::new(format!("fence {n}"), Some(f64::from(n)), None))
        .collect();
    let mut rig = by_finger(scene);
    for (name, rect) in rig.controls() {
        assert!(
            !name.contains("fence") || rect.top() >= 640.0,
            "{name} is at {rect:?}"
        );
    }
    let before = rig.scene().clone();
    rig.press("Later lanes")
        .drag("Time of fence 3", [0.0, -88.0])
        .press("fence 5");
    assert_eq!(
        (rig.editor.state.selection.focus, rig.scene()),
        (Some(Selected::Element(6)), &before)
    );

    rig.send(Input::Seek(5.0))
        .tool(ToolName::Element("barrier"))
        .stroke(&[[600.0, 300.0], [700.0, 300.0]]);
    rig.control("Time of barrier 1");
    rig.press("Show the timed elements");
    assert!(
        rig.controls()
            .iter()
            .all(|(name, _)| !name.starts_with("Time of"))
    );
}
