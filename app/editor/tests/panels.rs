//! What every panel promises.

use egui::{Rect, pos2};

use super::rig::{NORTH, Rig, arrow, hall};
use crate::editor::document::{Selected, Selection};
use crate::editor::input::{Command, Key, ToolName};
use crate::editor::request::HostRequest;

fn key(key: &str, ctrl: bool) -> Command {
    Command::Key(Key {
        key: key.into(),
        ctrl,
        shift: false,
    })
}

#[test]
fn the_panels_leave_the_middle_three_fifths_free_at_every_size() {
    for size @ [width, height] in [
        [640.0, 480.0],
        [800.0, 600.0],
        [1280.0, 800.0],
        [1600.0, 1000.0],
        [3840.0, 2160.0],
    ] {
        let centred = |[x, y]: [f64; 2]| [x + (width - 1600.0) / 2.0, y + (height - 1000.0) / 2.0];
        let middle = Rect::from_min_max(
            pos2(0.2 * width as f32, 0.2 * height as f32),
            pos2(0.8 * width as f32, 0.8 * height as f32),
        );
        let assert_free = |rig: &mut Rig| {
            rig.controls();
            rig.editor.egui_host.context.memory(|memory| {
                for layer in memory
                    .areas()
                    .visible_layer_ids()
                    .iter()
                    .filter(|layer| layer.order != egui::Order::Background)
                {
                    let panel = memory.area_rect(layer.id).unwrap() * rig.editor.egui_host.zoom;
                    assert!(
                        !panel.intersects(middle.shrink(0.5)),
                        "{panel:?} in a window of {size:?}"
                    );
                }
            });
        };
        let mut rig = Rig::sized(hall(), size);
        assert_free(rig.command(Command::Hint));
        rig.command(Command::Pan {
            dx: 200.0,
            dy: 150.0,
        })
        .lasso(centred([NORTH[0] + 200.0, NORTH[1] + 150.0]));
        rig.draw(&[vec![centred([700.0, 480.0]), centred([700.0, 620.0])]])
            .draw(&arrow([800.0, 420.0]).map(|stroke| stroke.into_iter().map(centred).collect()));
        assert_eq!(rig.orders(), ["follow evacuate!"]);
        assert_free(&mut rig);
        rig.tool(ToolName::Element("paint")).editor.state.selection =
            Selection::only(Selected::Element(1));
        assert_free(&mut rig);
    }
}

#[test]
fn every_control_has_a_name_and_is_large_enough_for_a_finger() {
    let mut rig = Rig::sized(hall(), [1280.0, 800.0]);
    let controls = rig.command(Command::Hint).press("Menu").controls();
    assert!(controls.len() > 30);
    for (name, rect) in controls.iter().filter(|(_, rect)| rect.height() < 100.0) {
        assert!(
            !name.is_empty() && rect.size().min_elem() >= 44.0,
            "{name:?} at {rect:?}"
        );
    }
}

#[test]
fn shortcuts_do_what_the_buttons_do() {
    let mut rig = Rig::new(hall());
    rig.command(key("B", false))
        .stroke(&[[800.0, 300.0], [800.0, 600.0]])
        .command(key("D", true));
    assert_eq!(rig.scene().elements.len(), hall().elements.len() + 2);
    assert_eq!(
        *rig.command(key("Delete", false))
            .command(key("Z", true))
            .command(key("Z", true))
            .command(key("Z", true))
            .scene(),
        hall()
    );
    assert!(
        rig.command(key("Space", false))
            .editor
            .state
            .playback
            .player
            .playing
    );
    rig.command(key("S", true));
    assert_eq!(rig.ignored, [HostRequest::Save]);
}

#[test]
fn a_screen_reader_presses_a_button_by_its_name_and_that_replays() {
    let mut rig = Rig::new(hall());
    rig.controls();
    let nodes = rig.editor.frame().platform.accesskit_update.unwrap().nodes;
    let (id, _) = nodes
        .iter()
        .find(|(_, node)| node.label() == Some("Barrier"))
        .unwrap();
    rig.command(Command::Reach {
        control: id.0,
        press: true,
    })
    .stroke(&[[800.0, 300.0], [800.0, 600.0]]);
    assert!(rig.replayed().element("barrier 1").is_some());
}

#[test]
fn a_stroke_beside_the_menu_closes_it_and_draws_nothing() {
    let mut rig = Rig::new(hall());
    rig.tool(ToolName::Element("barrier")).press("Menu");
    let line = [[800.0, 400.0], [850.0, 450.0], [900.0, 500.0]];
    assert_eq!(*rig.stroke(&line).wait(100.0).scene(), hall());
    assert_ne!(*rig.stroke(&line).scene(), hall());
}
