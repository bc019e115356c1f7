//! Undo, redo, and edits made while the crowd moves.

use crowdsketch_navcore::scene::{Kind, TimelineEntry};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::rig::{NORTH, Rig, arrow, circle, clock, hall};
use crate::editor::input::{Command, Input, Key, ToolName};

const FENCE: [[f64; 2]; 2] = [[800.0, 300.0], [800.0, 600.0]];

#[test]
fn a_live_edit_lands_on_the_timeline_and_one_tap_makes_it_hold_from_the_start() {
    let mut rig = Rig::new(hall());
    rig.send(Input::Seek(12.3))
        .tool(ToolName::Element("barrier"))
        .stroke(&FENCE);
    assert_eq!(
        rig.scene().timeline,
        [TimelineEntry::new("barrier 1", Some(12.3), None)]
    );
    assert!(rig.press("From the start").scene().timeline.is_empty());
    assert!(rig.scene().element("barrier 1").is_some());
}

#[test]
fn a_change_that_holds_from_the_start_is_not_undone_by_an_earlier_live_one() {
    let mut rig = Rig::new(hall());
    rig.tool(ToolName::Element("barrier"))
        .stroke(&FENCE)
        .tool(ToolName::Select);
    rig.send(Input::Seek(1.0))
        .stroke(&[[800.0, 450.0], [900.0, 450.0]]);
    rig.send(Input::Seek(2.0))
        .stroke(&[[900.0, 450.0], [1000.0, 450.0]])
        .press("From the start");
    let Kind::Barrier(fence) = &rig.scene().element("barrier 1").unwrap().kind else {
        unreachable!()
    };
    assert_eq!((fence.line[0][0], rig.scene().timeline.len()), (50.0, 0));
}

#[test]
fn undo_rewinds_to_the_edit() {
    let mut rig = Rig::new(hall());
    rig.send(Input::Seek(5.0))
        .tool(ToolName::Element("barrier"))
        .stroke(&FENCE)
        .command(Command::Play)
        .wait(4000.0);
    assert_eq!(*rig.command(Command::Undo).scene(), hall());
    assert_eq!(rig.editor.state.time(), 5.0);
}

/// Does one of all the things that a hand can do. Places lie on a coarse grid, so that they meet often.
fn act(rig: &mut Rig, (what, tool, from, to): (u8, usize, (u8, u8), (u8, u8))) {
    let [from, to] = [from, to].map(|(x, y)| {
        [
            NORTH[0] + 140.0 * f64::from(x),
            NORTH[1] + 120.0 * f64::from(y),
        ]
    });
    let key = |key: &str, ctrl| {
        Command::Key(Key {
            key: key.into(),
            ctrl,
            shift: false,
        })
    };
    match what {
        0..=3 => rig
            .tool(Vec::from_iter(ToolName::all())[tool])
            .stroke(&[from, to]),
        4 | 5 => rig
            .tool(Vec::from_iter(ToolName::all())[tool])
            .stroke(&circle(from, 45.0)),
        6 => rig
            .tool(Vec::from_iter(ToolName::all())[1 + tool % 3])
            .stroke(&[from, to]),
        7 => rig
            .tool(Vec::from_iter(ToolName::all())[tool % 4])
            .tap(from),
        8 => rig.tool(ToolName::Direct).lasso(NORTH).draw(&clock(from)),
        9 => rig.tool(ToolName::Direct).draw(&arrow(from)),
        10 => rig.send(Input::Seek(tool as f64 / 5.0)),
        11 => rig.command(key("D", true)),
        12 => rig.command(key("Delete", false)),
        _ => rig.command(Command::Undo),
    };
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_edits_undone_give_the_scene_back_byte_for_byte_and_redone_give_the_edited_one(
        actions in prop::collection::vec((0..14_u8, 0..Vec::from_iter(ToolName::all()).len(), (0..4_u8, 0..3_u8), (0..4_u8, 0..3_u8)), 1..25)
    ) {
        let mut rig = Rig::new(hall());
        for action in actions {
            act(&mut rig, action);
            prop_assert!(!rig.notice().starts_with("Not changed"), "{}", rig.notice());
        }
        let edited = rig.rest().command(Command::Key(Key { key: "Escape".into(), ctrl: false, shift: false })).scene().to_json();
        let mut steps = 0;
        while rig.editor.state.document().can_undo() {
            rig.command(Command::Undo);
            steps += 1;
        }
        prop_assert_eq!(rig.scene().to_json(), hall().to_json());
        (0..steps).for_each(|_| _ = rig.command(Command::Redo));
        prop_assert_eq!(rig.scene().to_json(), edited);
    }
}
