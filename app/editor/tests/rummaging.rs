//! A finger that tries the inspector and the timeline at random.

use egui::Rect;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::inspector::{by_finger, one_of_each};
use super::rig::Rig;
use crate::editor::document::{Selected, Selection};
use crate::editor::input::Command;

/// The controls of the inspector and of the bottom card, but for those that would start a long run.
fn within_reach(rig: &mut Rig) -> Vec<(String, Rect)> {
    let mut controls = rig.controls();
    controls.retain(|(name, rect)| {
        let is_ours = rect.left() > 1024.0 || rect.top() > 640.0;
        is_ours
            && rect.bottom() < 800.0
            && !["Time", "Play"].contains(&name.as_str())
            && !name.starts_with("Change of")
    });
    controls.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.top().total_cmp(&b.1.top())));
    // Most of the taps go to the inspector.
    let inspector = controls
        .iter()
        .filter(|(name, rect)| rect.top() < 640.0 && !name.starts_with("Close"));
    let inspector: Vec<_> = inspector.cloned().collect();
    [controls, inspector.clone(), inspector.clone(), inspector].concat()
}

proptest! {
    #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 50, ..Config::default() })]

    #[test]
    fn no_control_asks_for_a_malformed_scene_and_undo_takes_back_all(
        thing in 0..13usize,
        time in prop_oneof![Just(0.0), Just(2.0)],
        touches in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![3 => Just(0.0), 1 => -120.0..100.0]), 25),
    ) {
        let mut rig = by_finger(one_of_each());
        rig.editor.state.seek(time);
        let thing = if thing < one_of_each().elements.len() { Selected::Element(thing) } else { Selected::Storyboard(0) };
        rig.editor.state.selection = Selection::only(thing);
        for (index, slide) in touches {
            let controls = within_reach(&mut rig);
            let (name, rect) = index.get(&controls);
            let [x, y] = [rect.center().x, rect.center().y].map(f64::from);
            rig.stroke(&[[x, y], [x + slide, y]]).wait(100.0);
            prop_assert!(!rig.notice().starts_with("Not changed"), "{name}: {}", rig.notice());
        }
        while rig.editor.state.document().can_undo() {
            rig.command(Command::Undo);
        }
        prop_assert_eq!(rig.scene(), &one_of_each());
    }
}
