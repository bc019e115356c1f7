//! The view in 3D: moving it, and sketching in it.

use crowdsketch_navcore::Simulation;
use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Action, Point};

use super::rig::{Rig, arrow, circle, clock, hall};
use crate::editor::input::{Command, Device, Input, Phase, ToolName, View, log};
use crate::elements::{self, DrawnAs};

const MIDDLE: Point = [800.0, 500.0];
/// The drags that orbit from the first view to others: round, steep, and as low as a balcony.
const ORBITS: [[f64; 2]; 4] = [[0.0, 0.0], [450.0, 0.0], [-250.0, 100.0], [120.0, -95.0]];

fn in_3d([dx, dy]: [f64; 2]) -> Rig {
    let mut rig = Rig::new(hall());
    rig.command(Command::View3d)
        .command(Command::Orbit { dx, dy });
    rig
}

fn pixel(rig: &Rig, place: Point) -> Point {
    rig.editor.state.camera.to_screen(place)
}

#[test]
fn a_lasso_and_an_arrow_drawn_in_3d_evacuate_the_right_people() {
    for orbit in ORBITS {
        let mut rig = in_3d(orbit);
        let knot = pixel(&rig, [25.0, 33.5]);
        rig.draw(&[circle(knot, 60.0)]).draw(&arrow(MIDDLE));
        let mut simulation = Simulation::new(&rig.replayed()).unwrap();
        (0..400).for_each(|_| simulation.step());
        let end = simulation.snapshot();
        assert_eq!(end.summary.left, 9, "{orbit:?}");
        assert!(end.people.iter().all(|person| person.position[1] < 17.0));
    }
}

#[test]
fn a_clock_that_is_round_on_the_screen_is_read_from_every_side() {
    for orbit in ORBITS {
        let mut rig = in_3d(orbit);
        let (knot, dial) = (pixel(&rig, [25.0, 33.5]), [900.0, 620.0]);
        rig.draw(&[circle(knot, 60.0)]).draw(&clock(dial));
        let Action::Wait { centre, radius, .. } = rig.scene().groups[0].orders[0].action else {
            panic!("{:?} from {orbit:?}", rig.orders());
        };
        let drawn: Vec<Point> = circle(dial, 60.0).iter().map(|it| rig.at(*it)).collect();
        let share = std::f64::consts::PI * radius * radius
            / crowdsketch_navcore::geometry::polyline::area(&drawn);
        assert!(distance(centre, rig.at(dial)) < 0.3 && (0.85..1.15).contains(&share));
    }
}

#[test]
fn every_tool_that_makes_an_element_makes_it_on_the_ground_under_the_pen() {
    let square = [
        [36.0, 21.0],
        [44.0, 21.0],
        [44.0, 29.0],
        [36.0, 29.0],
        [36.0, 21.0],
    ];
    for kind in elements::blanks() {
        let (tool, drawn_as) = (
            ToolName::Element(kind.word()),
            elements::traits(&kind).drawn_as,
        );
        let is_line = !matches!(drawn_as, DrawnAs::Loop | DrawnAs::Ground | DrawnAs::Brushed);
        let places = &square[..if is_line { 2 } else { 5 }];
        let made = [Rig::new(hall()), in_3d(ORBITS[1])].map(|mut rig| {
            let stroke: Vec<Point> = places.iter().map(|it| pixel(&rig, *it)).collect();
            let elements = &rig.tool(tool).stroke(&stroke).rest().scene().elements;
            elements[hall().elements.len()]
                .kind
                .points()
                .collect::<Vec<_>>()
        });
        let is_matched = |point: &Point| made[0].iter().any(|it| distance(*it, *point) < 0.3);
        assert!(made[1].iter().all(is_matched), "{tool:?}: {made:?}");
    }
}

#[test]
fn in_3d_a_tap_on_a_head_selects_the_person_and_the_eraser_takes_what_is_under_it() {
    let mut rig = in_3d([0.0, -60.0]);
    let head = rig.editor.state.camera.behind([25.0, 34.5])[1];
    assert!(distance(head, [25.0, 34.5]) > 1.5);
    assert_eq!(
        rig.tap(pixel(&rig, head)).editor.state.selection.person,
        Some(7)
    );
    let exit = pixel(&rig, [60.0, 14.0]);
    rig.tool(ToolName::Erase).tap(exit);
    assert_eq!(rig.scene().elements.len(), hall().elements.len() - 1);
}

/// Lands fingers together, and moves each from one pixel to another.
fn swipe(rig: &mut Rig, fingers: &[[Point; 2]]) {
    let phases = [Phase::Down]
        .into_iter()
        .chain([Phase::Move; 20])
        .chain([Phase::Up]);
    for (step, phase) in phases.enumerate() {
        for (id, [from, to]) in (0..).zip(fingers) {
            let at = glam::DVec2::from(*from).lerp((*to).into(), step.min(20) as f64 / 20.0);
            rig.point((Device::Finger, id), phase, at.into());
        }
    }
}

#[test]
fn two_fingers_pan_zoom_and_twist_and_three_orbit() {
    let mut rig = in_3d(ORBITS[0]);
    let slant = |rig: &Rig| rig.editor.state.camera.slant.unwrap();
    let (held, first) = (rig.at(MIDDLE), slant(&rig));
    swipe(
        &mut rig,
        &[
            [[750.0, 500.0], [900.0, 500.0]],
            [[850.0, 500.0], [900.0, 700.0]],
        ],
    );
    assert!(distance(rig.at([900.0, 600.0]), held) < 1e-6);
    assert!((slant(&rig).bearing.to_degrees() - 270.0).abs() < 0.01);
    assert!((rig.editor.state.camera.metres_per_pixel / 0.059 - 0.5).abs() < 1e-6);

    let centre = rig.editor.state.camera.centre;
    swipe(
        &mut rig,
        &[700.0, 760.0, 820.0].map(|x| [[x, 500.0], [x + 100.0, 440.0]]),
    );
    assert!(slant(&rig).bearing.to_degrees() > 290.0 && slant(&rig).pitch < first.pitch - 0.2);
    assert_eq!(
        (rig.editor.state.camera.centre, rig.scene()),
        (centre, &hall())
    );
}

#[test]
fn the_button_the_compass_and_the_log_go_between_the_views() {
    let mut rig = Rig::new(hall());
    let compass = rig.press("3D").control("Orbit").center();
    let [x, y] = [compass.x, compass.y].map(f64::from);
    rig.stroke(&[[x, y], [x - 80.0, y]]);
    rig.send(Input::View(View {
        centre: [40.0, 25.0],
        metres_per_pixel: 0.05,
        size: [1280.0, 800.0],
        scale: 1.0,
    }));
    assert!(rig.editor.state.camera.slant.unwrap().bearing > 5.0);
    assert_eq!(
        rig.press("Orbit")
            .editor
            .state
            .camera
            .slant
            .unwrap()
            .bearing,
        0.0
    );

    let lines = rig.log()
        + "{\"t\": 9000, \"command\": \"view-plan\"}\n{\"t\": 9000, \"command\": \"view-3d\"}\n";
    let events = log::read(&lines).unwrap().events;
    for (event, is_raised) in events[events.len() - 2..].iter().zip([false, true]) {
        rig.send(event.input.clone());
        assert_eq!(rig.editor.state.camera.slant.is_some(), is_raised);
        assert!(distance(rig.at([640.0, 400.0]), [40.0, 25.0]) < 1e-9);
    }
}
