//! Drawing and directing on more than one level.

use serde_json::json;

use super::rig::{NORTH, Rig, clock, floor_with, hall};
use crate::editor::input::{Command, ToolName};

/// Stairs that rise eastwards from the hall to a new level with a floor of its own. That level is on show.
fn upstairs(rig: &mut Rig) -> &mut Rig {
    rig.tool(ToolName::Element("stairs"))
        .stroke(&[[700.0, 500.0], [820.0, 500.0]])
        .press("Go to their other end");
    rig.tool(ToolName::Element("floor"))
        .stroke(&[[800.0, 400.0], [1200.0, 700.0]])
}

#[test]
fn one_stroke_joins_two_levels_and_one_undo_parts_them() {
    let mut rig = Rig::new(hall());
    upstairs(&mut rig);
    let levels: Vec<_> = rig.scene().elements[5..]
        .iter()
        .map(|element| element.level.as_deref())
        .collect();
    assert_eq!(
        (rig.scene().level_count(), levels),
        (2, vec![None, Some("level 1")])
    );
    assert_eq!(
        *rig.command(Command::Undo).command(Command::Undo).scene(),
        hall()
    );
    assert_eq!(rig.editor.frame().picture.level, 0);
}

#[test]
fn a_group_that_is_circled_below_is_sent_to_a_clock_that_is_drawn_above() {
    let mut rig = Rig::new(hall());
    upstairs(&mut rig)
        .tool(ToolName::Direct)
        .press("Level down")
        .lasso(NORTH);
    rig.press("Level up").draw(&clock([1000.0, 550.0]));
    let group = &rig.scene().groups[0];
    assert_eq!(
        (group.level.as_deref(), group.orders[0].level.as_deref()),
        (None, Some("level 1"))
    );
    assert_eq!(rig.editor.frame().picture.orders.len(), 1);
    assert_eq!(
        rig.press("Level down").editor.frame().picture.orders.len(),
        0
    );
}

#[test]
fn the_eraser_reaches_only_the_level_on_show() {
    let mut rig = Rig::new(floor_with(
        json!([{"kind": "barrier", "line": [[50, 20], [50, 28]]}]),
    ));
    let before = upstairs(&mut rig).scene().clone();
    assert_eq!(
        *rig.tool(ToolName::Erase).tap([1000.0, 550.0]).scene(),
        before
    );
}

#[test]
fn the_level_switcher_is_in_view_on_a_small_screen() {
    let mut rig = Rig::sized(hall(), [1280.0, 800.0]);
    rig.tool(ToolName::Element("stairs"))
        .stroke(&[[600.0, 400.0], [700.0, 400.0]]);
    let switch = rig.control("Level up").union(rig.control("Level down"));
    assert!(
        switch.right() <= 256.0 && switch.bottom() < 200.0,
        "{switch}"
    );
    assert_eq!(rig.press("Level up").editor.frame().picture.level, 1);
}
