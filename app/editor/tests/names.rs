//! Names in any script show in the window.

use serde_json::json;

use super::rig::{Rig, floor_with};
use crate::render::Offscreen;

#[test]
#[ignore = "needs the fonts that scripts/setup.sh installs"]
fn names_in_other_scripts_show_as_letters_and_not_as_boxes() {
    let mut screen = Offscreen::new().unwrap();
    let mut pixels = |name: &str| {
        let exit = json!([{"kind": "exit", "name": name, "line": [[40, 23], [40, 27]]}]);
        let mut rig = Rig::sized(floor_with(exit), [640.0, 480.0]);
        let frame = rig.last_frame();
        screen.draw(&frame.picture, frame.panels).unwrap().pixels
    };
    // One box looks like another.
    for [one, other] in [
        ["東口", "西門"],
        ["きた", "にし"],
        ["Юг", "Вя"],
        ["باب", "شرق"],
        ["שער", "ימי"],
    ] {
        assert!(pixels(one) != pixels(other), "{one}");
    }
}
