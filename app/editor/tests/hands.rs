//! Palms, stray touches, pinches, and several people at one table.

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Action, Point};

use super::rig::{NORTH, Rig, SOUTH, circle, clock, hall};
use crate::editor::input::{Command, Contact, Device, Phase};

const PEN: Contact = (Device::Pen, 0);
const FINGERS: [Contact; 3] = [
    (Device::Finger, 1),
    (Device::Finger, 2),
    (Device::Finger, 3),
];
const PATH: [Point; 3] = [[600.0, 400.0], [750.0, 380.0], [900.0, 420.0]];

/// Moves contacts along their lines together, point by point.
fn together(rig: &mut Rig, lines: &[(Contact, Vec<Point>)]) {
    for step in 0..=lines[0].1.len() {
        for (contact, line) in lines {
            let phase = if step == 0 {
                Phase::Down
            } else if step == line.len() {
                Phase::Up
            } else {
                Phase::Move
            };
            rig.point(*contact, phase, line[step.min(line.len() - 1)]);
        }
    }
}

#[test]
fn a_palm_neither_inks_nor_moves_the_camera_while_the_pen_draws() {
    for places in [&[[760.0, 520.0]][..], &[[760.0, 520.0], [830.0, 560.0]]] {
        for lands_first in [false, true] {
            let mut rig = Rig::new(hall());
            let camera = rig.lasso(NORTH).editor.state.camera;
            let land = |rig: &mut Rig| {
                places
                    .iter()
                    .zip(FINGERS)
                    .for_each(|(place, palm)| _ = rig.point(palm, Phase::Down, *place));
                places.iter().zip(FINGERS).for_each(|([x, y], palm)| {
                    _ = rig.go_on(palm, &[[*x, *y], [x + 15.0, y + 9.0]])
                });
            };
            if lands_first {
                land(&mut rig);
            }
            rig.begin(PEN, &PATH[..2]);
            if !lands_first {
                land(&mut rig);
            }
            rig.go_on(PEN, &PATH[1..])
                .point(PEN, Phase::Up, PATH[2])
                .wait(2000.0);
            for ([x, y], palm) in places.iter().zip(FINGERS) {
                rig.go_on(palm, &[[*x, *y], [x + 200.0, *y]]).point(
                    palm,
                    Phase::Up,
                    [x + 200.0, *y],
                );
            }
            assert_eq!(rig.rest().orders(), ["follow"], "{places:?}, {lands_first}");
            let now = rig.editor.state.camera;
            assert!(
                distance(now.centre, camera.centre) < 1e-9
                    && (now.metres_per_pixel - 0.05).abs() < 1e-12,
                "{now:?}"
            );
        }
    }
}

#[test]
fn a_touch_is_a_palm_only_near_the_pen_and_for_half_a_second() {
    for (pen, pause, orders) in [
        ([700.0, 300.0], 400.0, ""),
        ([700.0, 300.0], 600.0, "follow"),
        ([1250.0, 750.0], 0.0, "follow"),
    ] {
        let mut rig = Rig::new(hall());
        rig.lasso(NORTH)
            .point(PEN, Phase::Hover, pen)
            .wait(pause)
            .device = Device::Finger;
        assert_eq!(rig.draw(&[PATH.to_vec()]).orders(), [orders]);
    }
}

#[test]
fn a_resting_palm_does_not_block_the_panels() {
    let mut rig = Rig::new(hall());
    rig.point(FINGERS[0], Phase::Down, [900.0, 970.0])
        .wait(500.0)
        .press("Play");
    assert!(rig.editor.state.playback.player.playing);
}

#[test]
fn a_mouse_clicks_at_once_after_a_finger() {
    let mut rig = Rig::new(hall());
    rig.device = Device::Finger;
    rig.press("Play").device = Device::Mouse;
    assert!(!rig.press("Pause").editor.state.playback.player.playing);
}

#[test]
fn a_stray_touch_does_not_spoil_a_fingers_stroke() {
    for stray in [
        &[[780.0, 480.0]][..],
        &[[780.0, 480.0], [800.0, 495.0]],
        &[[1200.0, 700.0]],
    ] {
        let mut rig = Rig::new(hall());
        rig.device = Device::Finger;
        let camera = rig.lasso(NORTH).editor.state.camera;
        rig.begin(FINGERS[0], &PATH[..2])
            .begin(FINGERS[1], stray)
            .point(FINGERS[1], Phase::Up, stray[stray.len() - 1]);
        rig.go_on(FINGERS[0], &PATH[1..])
            .point(FINGERS[0], Phase::Up, PATH[2])
            .rest();
        let line = PATH.map(|pixel| rig.at(pixel)).to_vec();
        assert_eq!(rig.orders(), ["follow"]);
        assert_eq!(
            (
                &rig.scene().groups[0].orders[0].action,
                rig.editor.state.camera
            ),
            (&Action::Follow { line }, camera)
        );
    }
}

#[test]
fn two_fingers_that_land_together_keep_the_plan_under_them_and_draw_nothing() {
    let mut rig = Rig::new(hall());
    let held = [rig.lasso(NORTH).at([700.0, 500.0]), rig.at([800.0, 500.0])];
    together(
        &mut rig,
        &[
            (
                FINGERS[0],
                vec![[700.0, 500.0], [680.0, 520.0], [700.0, 600.0]],
            ),
            (
                FINGERS[1],
                vec![[800.0, 500.0], [850.0, 540.0], [900.0, 600.0]],
            ),
        ],
    );
    assert!(
        distance(rig.at([700.0, 600.0]), held[0]) < 1e-6
            && distance(rig.at([900.0, 600.0]), held[1]) < 1e-6
    );
    assert_eq!(rig.rest().orders(), [""]);
}

#[test]
fn the_wheel_zooms_about_the_cursor_but_not_while_ink_is_down() {
    let (mut rig, wheel) = (
        Rig::new(hall()),
        Command::Wheel {
            x: 600.0,
            y: 300.0,
            notches: 2.0,
        },
    );
    let held = rig.at([600.0, 300.0]);
    let camera = rig.command(wheel.clone()).editor.state.camera;
    assert!(camera.metres_per_pixel < 0.04 && distance(rig.at([600.0, 300.0]), held) < 1e-9);
    assert_eq!(
        rig.begin(PEN, &PATH).command(wheel).editor.state.camera,
        camera
    );
}

#[test]
fn two_people_lasso_at_once_and_each_order_goes_to_the_nearest_group() {
    let mut rig = Rig::new(hall());
    together(
        &mut rig,
        &[
            (FINGERS[0], circle(NORTH, 70.0)),
            (FINGERS[1], circle(SOUTH, 70.0)),
        ],
    );
    rig.rest().device = Device::Finger;
    assert_eq!(
        rig.draw(&clock([700.0, 720.0]))
            .draw(&[PATH.to_vec()])
            .orders(),
        ["follow", "wait"]
    );
}

#[test]
fn late_hands_amend_a_clock_although_someone_else_has_drawn_since() {
    let mut rig = Rig::new(hall());
    let [dial, long, short] = clock(SOUTH);
    rig.lasso(NORTH).stroke(&dial).wait(750.0).device = Device::Mouse;
    rig.stroke(&circle(NORTH, 50.0)).wait(750.0).device = Device::Pen;
    assert_eq!(rig.draw(&[long, short]).orders().concat(), "wait");
    assert_eq!(rig.orders()[1], "");
}
