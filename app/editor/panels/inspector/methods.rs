//! The choice of navigator and of motion model, in the scene's settings.

use crowdsketch_navcore::scene::{Motion, Navigator};
use egui::Ui;

use crate::editor::state::EditorState;
use crate::widgets::controls;

const MOTIONS: [Option<Motion>; 3] = [None, Some(Motion::SocialForce), Some(Motion::Orca)];
const NAVIGATORS: [Navigator; 2] = [Navigator::Navmesh, Navigator::Grid];

pub fn show(ui: &mut Ui, state: &mut EditorState) {
    let (motion, navigator) = (state.scene().motion, state.scene().navigator);
    controls::heading(ui, "Motion model");
    let chosen = MOTIONS.iter().position(|other| *other == motion);
    let names = ["Our own", "Social force", "ORCA"];
    if let Some(chosen) = controls::choice(ui, &names, chosen.unwrap_or(0)) {
        state.rewrite(|scene| scene.motion = MOTIONS[chosen]);
    }
    if motion.is_some() {
        controls::note(ui, "For comparison only: its flows are not calibrated.");
    }
    controls::heading(ui, "They find their way by");
    let is_grid = navigator == Navigator::Grid;
    if let Some(chosen) = controls::choice(ui, &["Navmesh", "Grid"], usize::from(is_grid)) {
        state.rewrite(|scene| scene.navigator = NAVIGATORS[chosen]);
    }
    if is_grid {
        controls::note(ui, "The grid takes no notice of queues.");
        controls::toggle(ui, "Show the flow field", &mut state.options.flow_field);
    }
}
