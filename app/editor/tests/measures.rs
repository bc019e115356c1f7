//! The live measures, and the plans of one person.

use crowdsketch_analysis::measure::{self, Curve, SERVICE_LEVELS, Sampler};
use crowdsketch_navcore::Simulation;
use crowdsketch_navcore::scene::Scene;
use glam::DVec2;
use serde_json::json;

use super::inspector::{by_finger, one_of_each};
use super::rig::{Rig, floor_with};
use crate::editor::input::{Command, Input, ToolName};
use crate::editor::playback::Metrics;
use crate::editor::request::{ExportKind, HostRequest};
use crate::editor::{actions, picture};
use crate::render::{Offscreen, PanelShapes};

fn metrics(rig: &mut Rig) -> Metrics {
    rig.catch_up();
    rig.editor.state.playback.player.metrics().clone()
}

/// The curves of a fresh run with no window.
fn curves_of_a_run(scene: &Scene, seconds: u32) -> Vec<Curve> {
    let (mut simulation, mut sampler) = (Simulation::new(scene).unwrap(), Sampler::default());
    for _ in 0..=seconds * 10 {
        sampler.observe(scene, &simulation, false);
        simulation.step();
    }
    measure::curves(&sampler.samples)
}

/// A block of 36 people who stand 0.5 m apart, round (40, 25), for ten seconds.
fn knot() -> Scene {
    let positions: Vec<_> = (0..36)
        .map(|n| {
            [
                38.75 + f64::from(n % 6) / 2.0,
                23.75 + f64::from(n / 6) / 2.0,
            ]
        })
        .collect();
    floor_with(json!([
        {"kind": "crowd", "positions": positions, "delay": 10},
        {"kind": "exit", "name": "east", "line": [[70, 15], [70, 35]]},
    ]))
}

#[test]
fn charts_that_are_opened_late_have_the_numbers_of_a_run_with_no_window() {
    let mut rig = by_finger(one_of_each());
    assert!(metrics(rig.send(Input::Seek(12.0))).curves.is_empty());
    rig.press("Measures")
        .command(Command::Play)
        .wait(3000.0)
        .command(Command::Pause);
    assert_eq!(*metrics(&mut rig).curves, curves_of_a_run(rig.scene(), 15));
}

#[test]
fn an_edit_in_the_past_drops_the_future_that_was_measured() {
    let mut rig = by_finger(one_of_each());
    let before = metrics(rig.press("Measures").send(Input::Seek(20.0))).curves;
    rig.send(Input::Seek(4.0))
        .tool(ToolName::Element("barrier"))
        .stroke(&[[90.0, 300.0], [90.0, 500.0]].map(|[x, y]| [x + 330.0, y]));
    let after = metrics(rig.send(Input::Seek(20.0))).curves;
    assert_ne!(before, after);
    assert_eq!(*after, curves_of_a_run(rig.scene(), 20));
}

#[test]
fn a_variant_that_plays_over_the_scene_has_curves_of_its_own() {
    let mut rig = by_finger(one_of_each());
    actions::keep_variant(&mut rig.editor.state);
    rig.editor.state.rewrite(|scene| scene.seed = 5);
    metrics(rig.press("Measures").send(Input::Seek(6.0)));
    let curves: Vec<_> = picture::curves(&rig.editor.state)
        .map(|(_, curves)| curves.to_vec())
        .collect();
    assert_eq!(
        curves,
        [
            curves_of_a_run(rig.scene(), 6),
            curves_of_a_run(&one_of_each(), 6)
        ]
    );
}

#[test]
fn the_density_map_has_the_colour_of_each_places_level_of_service() {
    let mut rig = by_finger(knot());
    metrics(rig.press("Measures").press("Density map"));
    let mut picture = picture::of_state(&rig.editor.state);
    (picture.snapshot, picture.overlays) = (None, Vec::new());
    let image = Offscreen::new()
        .unwrap()
        .draw(&picture, PanelShapes::default())
        .unwrap();
    let level_at = |x: usize| {
        let pixel = image.pixels[410 * 1280 + x];
        // The map lets a fifth of the floor show through.
        let gap = |level: &usize| {
            (0..3)
                .map(|part| {
                    (0.78 * f32::from(SERVICE_LEVELS[*level].colour[part]) + 55.0
                        - f32::from(pixel[part]))
                    .abs() as u32
                })
                .sum::<u32>()
        };
        (0..6).min_by_key(gap).unwrap()
    };
    let outwards: Vec<_> = (645..745).step_by(10).map(level_at).collect();
    assert!(outwards.is_sorted_by(|a, b| a >= b), "{outwards:?}");
    assert_eq!((outwards[0], outwards[9]), (5, 0));
}

#[test]
fn a_tap_goes_to_the_place_and_time_of_the_worst_density() {
    let mut rig = by_finger(knot());
    rig.command(Command::Pan {
        dx: 100.0,
        dy: 50.0,
    })
    .send(Input::Seek(25.0))
    .press("Measures");
    let worst = metrics(&mut rig).worst.unwrap();
    assert!(
        (3.5..5.0).contains(&worst.per_m2) && worst.t < 15.0,
        "{worst:?}"
    );
    rig.press("Go to the worst density");
    assert_eq!(
        (rig.editor.state.time(), rig.editor.state.camera.centre),
        (worst.t, worst.at)
    );
}

#[test]
fn trails_after_a_jump_lead_back_through_where_people_were() {
    let mut rig = by_finger(knot());
    let then = rig.send(Input::Seek(12.0)).crowd().unwrap();
    let trails = metrics(
        rig.send(Input::Seek(20.0))
            .press("Measures")
            .press("Trails"),
    )
    .trails;
    assert_eq!(trails.len(), 36);
    for (_, trail) in trails.iter() {
        assert!(
            trail.len() == 9 && then.people.iter().any(|person| person.position == trail[8]),
            "{trail:?}"
        );
    }
}

#[test]
fn a_tap_on_a_person_shows_their_route_and_their_plan() {
    let mut scene = one_of_each();
    scene.storyboards[0].share = 100.0;
    let mut rig = by_finger(scene);
    let crowd = rig.send(Input::Seek(8.0)).crowd().unwrap();
    let person = crowd.people.iter().find(|person| person.id == 20).unwrap();
    rig.command(Command::Pan { dx: 300.0, dy: 0.0 });
    let pixel = rig.editor.state.camera.to_screen(person.position);
    let plan = metrics(rig.tap(pixel).rest()).itinerary.unwrap();
    assert_eq!(
        (plan.storyboard, &plan.stops[..], plan.exit),
        (Some(0), &[4][..], Some(2))
    );
    assert_eq!(plan.route[0], person.position);
    let end = DVec2::from(*plan.route.last().unwrap());
    assert!(
        end.distance(end.clamp(DVec2::new(25.0, 30.0), DVec2::new(31.0, 34.0))) < 0.5,
        "{end}"
    );

    assert!(
        metrics(rig.press("Close the inspector"))
            .itinerary
            .is_none()
    );
    assert_eq!(rig.scene().groups, []);
}

#[test]
fn the_numbers_and_a_fit_can_be_asked_for_by_finger() {
    for (key, request) in [
        ("Save the numbers…", HostRequest::Make(ExportKind::Numbers)),
        ("Fit to real counts…", HostRequest::Fit),
    ] {
        let mut rig = by_finger(knot());
        rig.press("Measures").press(key);
        assert_eq!(rig.ignored, [request]);
    }
}
