//! Variants, and the second crowd that plays over the scene.

use crowdsketch_navcore::Simulation;
use crowdsketch_navcore::scene::Scene;
use serde_json::json;

use super::rig::{Rig, floor_with};
use crate::editor::input::{Command, Input, Key, ToolName};

fn street() -> Scene {
    floor_with(json!([
        {"kind": "crowd", "positions": [[35, 25]]},
        {"kind": "exit", "line": [[70, 23], [70, 27]]},
    ]))
}

/// The bare street is kept, and a fence is drawn across the way.
fn fenced() -> Rig {
    let mut rig = Rig::new(street());
    rig.send(Input::Seek(4.0))
        .press("Compare")
        .press("Keep as a variant");
    rig.tool(ToolName::Element("barrier"))
        .stroke(&[[800.0, 300.0], [800.0, 650.0]]);
    rig
}

#[test]
fn a_variant_is_kept_rewinds_and_plays_over_the_next_sketch() {
    let mut rig = fenced();
    assert!(rig.scene().timeline.is_empty());
    let picture = rig.send(Input::Seek(6.0)).last_frame().picture;
    let mut alone = Simulation::new(&street()).unwrap();
    (0..60).for_each(|_| alone.step());
    assert_eq!(
        picture.compared[0].position,
        alone.snapshot().people[0].position
    );
    assert!(
        picture.snapshot.unwrap().people[0].position[0] < picture.compared[0].position[0] - 1.0
    );
    assert!(
        rig.press("Compare")
            .press("variant 1")
            .last_frame()
            .picture
            .compared
            .is_empty()
    );
}

#[test]
fn variants_are_saved_with_the_scene_under_their_names() {
    let mut rig = fenced();
    rig.press("Compare")
        .press("Rename variant 1")
        .press("o")
        .press("k");
    rig.command(Command::Key(Key {
        key: "Enter".into(),
        ctrl: false,
        shift: false,
    }));
    let saved = Scene::from_bytes(rig.scene().to_json().as_bytes()).unwrap();
    assert_eq!(
        (saved.variants[0].name.as_str(), &*saved.variants[0].scene),
        ("ok", &street())
    );
    assert_eq!(
        (
            rig.editor
                .state
                .playback
                .comparison
                .as_ref()
                .unwrap()
                .name
                .as_str(),
            rig.replayed()
        ),
        ("ok", saved)
    );
    assert!(
        rig.press("Remove ok")
            .editor
            .state
            .playback
            .comparison
            .as_ref()
            .is_none()
    );
}

#[test]
fn going_back_to_a_variant_keeps_the_sketch_that_is_left() {
    let mut rig = fenced();
    let sketch = rig.scene().without_variants();
    assert_eq!(
        rig.press("Compare")
            .press("Go back to variant 1")
            .scene()
            .without_variants(),
        street()
    );
    assert_eq!(
        rig.press("Compare")
            .press("Go back to variant 2")
            .scene()
            .without_variants(),
        sketch
    );
    assert_eq!(rig.scene().variants.len(), 2);
}
