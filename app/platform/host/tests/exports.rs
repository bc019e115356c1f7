//! The files that are made from a run.

use std::io::Cursor;

use crowdsketch_navcore::Person;
use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Kind, Scene};
use serde_json::json;

use super::Window;
use crate::editor::input::{Device, Input};
use crate::editor::request::ExportKind;
use crate::editor::tests::rig::{NORTH, Rig, arrow, floor_with, hall};
use crate::editor::{actions, picture};
use crate::platform::jobs::Progress;
use crate::platform::replay::Replay;
use crate::platform::tasks::export::Setting;

/// The file, for a group that has been running for two seconds.
fn made(kind: ExportKind, name: &str, progress: &Progress) -> anyhow::Result<Vec<u8>> {
    let mut rig = Rig::new(hall());
    rig.lasso(NORTH)
        .draw(&arrow([700.0, 400.0]))
        .send(Input::Seek(2.0));
    rig.editor.state.camera = actions::fitted_camera(&rig.editor.state, [480.0, 300.0]);
    let folder = tempfile::tempdir()?;
    let made = Setting::of(&rig.editor.state).make(kind, &folder.path().join(name), progress);
    assert_eq!(
        std::fs::read_dir(folder.path())?.count(),
        usize::from(made.is_ok())
    );
    made.and_then(|()| Ok(std::fs::read(folder.path().join(name))?))
}

#[test]
fn an_animation_shows_the_run_so_far_and_each_frame_holds_only_what_has_moved() {
    let file = made(ExportKind::Animation, "run.png", &Progress::default()).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 21);
    let mut pixels = vec![0; 4 * 480 * 300];
    let mut drawn = || {
        reader.next_frame(&mut pixels).unwrap();
        pixels.chunks(4).filter(|pixel| pixel[3] > 0).count()
    };
    assert_eq!(drawn(), 480 * 300);
    assert!((0..20).all(|_| (1..480 * 30).contains(&drawn())));
}

#[test]
fn a_picture_is_twice_as_large_as_the_window() {
    let file = made(ExportKind::Picture, "run.png", &Progress::default()).unwrap();
    assert_eq!(
        png::Decoder::new(Cursor::new(file))
            .read_info()
            .unwrap()
            .info()
            .size(),
        (960, 600)
    );
}

#[test]
fn what_is_cancelled_leaves_no_file() {
    let progress = Progress::default();
    progress.cancel();
    assert!(made(ExportKind::Picture, "run.png", &progress).is_err());
}

#[test]
fn a_saved_run_plays_back_at_any_time_over_a_scene_that_has_changed() {
    let mut rig = Rig::new(hall());
    rig.lasso(NORTH)
        .draw(&arrow([700.0, 400.0]))
        .send(Input::Seek(1.5));
    let then = rig.crowd().unwrap();
    for name in ["run.csv", "run.txt", "run.sqlite"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        Setting::of(&rig.send(Input::Seek(3.0)).editor.state)
            .make(ExportKind::Recording, &path, &Progress::default())
            .unwrap();
        let mut window = Window::of(hall(), folder.path());
        let live = &mut window.drop_file(name).finish().host.live;
        live.feed(0.0, Input::Seek(1.5));
        let shown = picture::of_state(&live.editor.state).compared;
        let is_shown = |person: &Person| {
            shown
                .iter()
                .any(|other| distance(other.position, person.position) < 0.01)
        };
        assert!(
            shown.len() == 18 && then.people.iter().all(is_shown),
            "{name}"
        );
        assert!((live.editor.state.options.furthest - 3.0).abs() < 1e-6);
    }
}

/// Keeps the bare corridor, draws a funnel and taps Report, all with a finger. Gives the page that opens.
fn report_on_a_funnel(people: u64) -> String {
    let mut scene =
        Scene::from_bytes(include_bytes!("../../../../examples/corridor.json")).unwrap();
    let Kind::Crowd(audience) = &mut scene.elements[2].kind else {
        unreachable!()
    };
    audience.count = Some(people);
    let mut hand = Rig::new(scene.clone());
    hand.device = Device::Finger;
    hand.press("Show all")
        .press("Compare")
        .press("Keep as a variant")
        .press("Barrier");
    for fence in [
        [[26.0, 24.0], [26.0, 17.0], [36.0, 13.0]],
        [[26.0, 0.0], [26.0, 7.0], [36.0, 11.0]],
    ] {
        let camera = hand.editor.state.camera;
        hand.stroke(
            &fence
                .map(|corner| camera.to_screen(corner))
                .into_iter()
                .rev()
                .collect::<Vec<_>>(),
        );
    }
    hand.press("Compare").press("Report");

    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::of(scene, folder.path());
    assert_eq!(window.play(&hand).scene().elements.len(), 7);
    assert!(
        folder.path().join("New scene report.html").exists() && window.panels().question.is_none()
    );
    std::fs::read_to_string(folder.path().join("browsed")).unwrap()
}

#[test]
fn two_sketches_become_a_report_by_touch_alone() {
    let page = report_on_a_funnel(6);
    assert!(page.contains("variant 1") && page.contains("present sketch") && page.contains("<svg"));
}

#[test]
#[ignore = "slow"]
fn the_bundled_corridor_goes_from_two_sketches_to_a_report_by_touch_alone() {
    let page = report_on_a_funnel(900);
    assert!(page.contains("variant 1") && page.contains("present sketch") && page.contains("900"));
}

#[test]
fn the_charts_numbers_are_saved_as_a_table() {
    let mut rig = Rig::new(hall());
    rig.press("Measures").send(Input::Seek(2.0)).catch_up();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("numbers.csv");
    Setting::of(&rig.editor.state)
        .make(ExportKind::Numbers, &path, &Progress::default())
        .unwrap();
    let table = std::fs::read_to_string(path).unwrap();
    assert!(table.contains("\nThis sketch,inside,,2,18\n"), "{table}");
}

#[test]
fn a_dropped_table_fits_the_scene_shows_what_is_unexplained_and_can_be_undone_and_replayed() {
    let scene = floor_with(json!([
        {"kind": "entrance", "line": [[60, 23], [60, 27]], "count": 1},
        {"kind": "exit", "line": [[70, 23], [70, 27]]},
        {"kind": "counter", "name": "door", "line": [[70, 23], [70, 27]]},
        {"kind": "counter", "name": "corner", "line": [[12, 10], [12, 12]]},
    ]));
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("counts.csv");
    std::fs::write(&table, "counter;0-20;20-40\ndoor;2;5\ncorner;3;\n").unwrap();
    let mut window = Window::of(scene.clone(), folder.path());
    let fitted = window.drop_file("counts.csv").finish().scene().clone();

    let mut rig = Rig::new(scene.clone());
    rig.editor.panels().verdict = window.panels().verdict.take();
    let said = rig.said();
    for words in [
        "door: off by 0 of 7",
        "corner, 0-20 s: no way from an entrance",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert!(rig.press("Done").editor.panels().verdict.is_none());

    let mut replayed = Replay::of(scene.clone(), &window.log()).editor;
    assert_eq!(**replayed.state.scene(), fitted);
    replayed.state.undo();
    assert_eq!(**replayed.state.scene(), scene);

    let mut rig = Rig::new(fitted);
    rig.press("Measures").send(Input::Seek(25.0));
    assert!(rig.said().contains("door: off by 0 of 2"), "{}", rig.said());
}
