//! The import step, the picture to trace, and the level below.

use std::io::Cursor;

use crowdsketch_navcore::scene::{Kind, Scene};
use image::{ImageFormat, Rgb, RgbImage};
use serde_json::json;

use super::rig::{Rig, hall};
use crate::editor::actions;
use crate::editor::panels::import::{Choices, ImportStep};
use crate::editor::request::HostRequest;
use crate::platform::jobs::Progress;
use crate::platform::tasks::{Outcome, Task};
use crate::render::screenshot;

/// A room of 10 x 6 m with a door, and a pale table that is taken for no obstacle.
const ROOM: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 80">
    <path d="M30 10H10V70H110V10H40" fill="none" stroke="black" stroke-width="2"/>
    <rect x="60" y="30" width="20" height="20" fill="#ccc"/></svg>"##;

/// 200 x 100 pixels, red in its top left quarter and blue elsewhere.
fn picture() -> Vec<u8> {
    let colour = |x, y| {
        Rgb(if x < 100 && y < 50 {
            [255, 0, 0]
        } else {
            [0, 0, 255]
        })
    };
    let mut file = Cursor::new(Vec::new());
    RgbImage::from_fn(200, 100, colour)
        .write_to(&mut file, ImageFormat::Png)
        .unwrap();
    file.into_inner()
}

fn colours<const N: usize>(rig: &mut Rig, pixels: [[u32; 2]; N]) -> [[u8; 3]; N] {
    let frame = rig.editor.frame();
    let shot = screenshot(&frame.picture, frame.panels).unwrap();
    let shot = image::load_from_memory(&shot).unwrap().to_rgb8();
    pixels.map(|[x, y]| shot.get_pixel(x, y).0)
}

fn count(scene: &Scene, word: &str) -> usize {
    scene
        .elements
        .iter()
        .filter(|it| it.kind.word() == word)
        .count()
}

#[test]
fn a_plan_comes_in_with_people_and_a_tap_corrects_a_layers_role() {
    let guessed = Importing::of("room.svg", ROOM.as_bytes())
        .end_with("Import")
        .unwrap();
    assert_eq!(
        ["obstacle", "exit", "crowd"].map(|word| count(&guessed, word)),
        [1, 1, 1]
    );
    let mut importing = Importing::of("room.svg", ROOM.as_bytes());
    importing.rig.press("Layer pale and coloured fills");
    let controls = importing.rig.controls();
    // The toolbar behind the step has a button of this name too.
    let (_, key) = controls
        .iter()
        .find(|(name, at)| name == "Obstacle" && at.left() > 800.0)
        .unwrap();
    importing
        .rig
        .tap([key.center().x, key.center().y].map(f64::from));
    importing.drafted();
    assert_eq!(count(&importing.end_with("Import").unwrap(), "obstacle"), 2);
}

#[test]
fn a_tap_shuts_an_exit_and_opens_it_again() {
    for (taps, exits) in [(1, 0), (2, 1)] {
        let mut importing = Importing::of("room.svg", ROOM.as_bytes());
        let preview = importing.rig.control("Preview");
        // The room, 102 units across, fills the preview's width, less its margins.
        let unit = (preview.width() - 32.0) / 102.0;
        let door = preview.center() + egui::vec2(-25.0, -30.0) * unit;
        for _ in 0..taps {
            importing.rig.rest().tap([door.x, door.y].map(f64::from));
            importing.drafted();
        }
        assert_eq!(count(&importing.end_with("Import").unwrap(), "exit"), exits);
    }
}

#[test]
fn a_drag_crops_the_plan() {
    let mut importing = Importing::of("a.wkt", b"POLYGON((0 0,40 0,40 10,0 10,0 0))");
    let preview = importing.rig.press("Crop to the site").control("Preview");
    let corners = [
        preview.center_top() + egui::vec2(0.0, 5.0),
        preview.right_bottom() - egui::vec2(5.0, 5.0),
    ];
    importing
        .rig
        .stroke(&corners.map(|at| [at.x, at.y].map(f64::from)));
    importing.drafted();
    let [west, _, east, _] = importing.end_with("Import").unwrap().bounds().unwrap();
    assert!(
        (west - 20.0).abs() < 0.1 && east == 40.0,
        "{west} to {east}"
    );
}

#[test]
fn a_place_is_found_by_its_name_and_the_view_is_saved() {
    let mut scene = hall();
    let street = json!([{"kind": "street", "name": "Mannerheimintie", "points": [[500, 300], [540, 300]], "width": 8}]);
    scene.map = serde_json::from_value(street).unwrap();
    let mut rig = Rig::new(scene);
    rig.press("Scene").control("Find a place");
    let state = &mut rig.editor.state;
    assert!(
        !actions::find_place(state, "Unioninkatu") && actions::find_place(state, "manerheimintie")
    );
    assert_eq!(state.camera.centre, [520.0, 300.0]);
    let saved = Scene::from_bytes(actions::scene_with_view(state).to_json().as_bytes()).unwrap();
    let again = crate::editor::state::EditorState::new(saved, state.camera.size);
    assert_eq!(again.camera.centre, [520.0, 300.0]);
    assert!((again.camera.metres_per_pixel / state.camera.metres_per_pixel - 1.0).abs() < 1e-3);
}

#[test]
fn a_cancelled_or_refused_import_gives_nothing() {
    assert!(
        Importing::of("room.svg", ROOM.as_bytes())
            .end_with("Cancel")
            .is_none()
    );
    let mut refused = Importing::of("room.svg", &ROOM.as_bytes()[..150]);
    assert!(
        refused
            .rig
            .controls()
            .iter()
            .all(|(name, _)| name != "Import")
    );
    assert!(refused.end_with("Cancel").is_none());
}

#[test]
fn a_line_drawn_over_a_known_length_sets_the_scale() {
    let mut importing = Importing::of("plan.png", &picture());
    let preview = importing.rig.control("Preview");
    // The picture fills the preview's width, less its margins.
    let (middle, half) = (preview.center(), preview.width() / 2.0 - 16.0);
    let ends = [middle.x, middle.x + half].map(|x| [x, middle.y].map(f64::from));
    importing
        .rig
        .stroke(&ends)
        .press("The line's real length")
        .press("Set to 10 m");
    importing.drafted();
    let [_, _, width, height] = importing.end_with("Import").unwrap().pictures[0].bounds;
    assert!(
        (width - 20.0).abs() < 0.05 && (height - 10.0).abs() < 0.05,
        "{width} x {height}"
    );
}

#[test]
fn a_picture_is_saved_in_the_scene_and_drawn_upright_over_the_floor_at_its_opacity() {
    let traced = Importing::of("plan.png", &picture())
        .end_with("Import")
        .unwrap();
    let mut scene = hall();
    scene
        .elements
        .retain(|element| matches!(element.kind, Kind::Floor(_)));
    scene.pictures = Scene::from_bytes(traced.to_json().as_bytes())
        .unwrap()
        .pictures;
    assert_eq!(*scene.pictures[0].image, *picture());
    scene.pictures[0].bounds = [20.0, 15.0, 60.0, 35.0];
    let places = [[610, 410], [610, 610], [1010, 410]];
    let [[red, green, _], below, beside] = colours(&mut Rig::new(scene.clone()), places);
    assert!(red > 230 && (100..140).contains(&green), "{red} {green}");
    assert!(
        below == beside && below[2] > 230 && below[0] < 140,
        "{below:?} {beside:?}"
    );
    let mut rig = Rig::new(scene);
    rig.press("Scene").press("Opacity").press("Set to 100%");
    assert_eq!(
        colours(&mut Rig::new(rig.scene().clone()), places)[0],
        [255, 0, 0]
    );

    assert!(
        rig.press("Remove: The picture to trace")
            .scene()
            .pictures
            .is_empty()
    );
    assert_eq!(rig.press("Undo").scene().pictures.len(), 1);
}

#[test]
fn a_house_opens_on_its_ground_floor_with_the_cellar_faintly_below() {
    let house = json!({"version": 1,
        "levels": [{"name": "cellar", "elevation": -3}, {"name": "hall", "elevation": 0}],
        "elements": [
            {"kind": "floor", "level": "hall", "outline": [[10, 7], [70, 7], [70, 43], [10, 43]]},
            {"kind": "barrier", "level": "cellar", "line": [[40.525, 10], [40.525, 40]]}]});
    let mut rig = Rig::new(Scene::from_bytes(house.to_string().as_bytes()).unwrap());
    assert_eq!(rig.editor.state.level(), 1);
    let [line, floor] = colours(&mut rig, [[810, 510], [815, 510]]).map(|colour| colour[0]);
    assert!(
        (5..90).contains(&floor.saturating_sub(line)),
        "{line} on {floor}"
    );
}

/// The import step, with the host's part played here.
struct Importing {
    rig: Rig,
    path: std::path::PathBuf,
    _folder: tempfile::TempDir,
}

impl Importing {
    fn of(name: &str, file: &[u8]) -> Self {
        let mut rig = Rig::new(hall());
        rig.editor.panels.import = Some(ImportStep::new(name.into()));
        rig.ignored.push(HostRequest::Draft(Choices::default()));
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, file).unwrap();
        let mut importing = Self {
            rig,
            path,
            _folder: folder,
        };
        importing.drafted();
        importing
    }

    fn drafted(&mut self) -> &mut Rig {
        let Some(HostRequest::Draft(choices)) = self.rig.ignored.pop() else {
            panic!("no draft was asked for")
        };
        let task = Task::Draft {
            path: self.path.clone(),
            choices,
        };
        let draft = task.run(&Progress::default()).map(|outcome| match outcome {
            Outcome::Drafted(draft) => *draft,
            _ => unreachable!(),
        });
        self.rig.editor.panels.import.as_mut().unwrap().take(draft);
        &mut self.rig
    }

    fn end_with(mut self, button: &str) -> Option<Scene> {
        self.rig.press(button);
        assert_eq!(*self.rig.scene(), hall());
        match self.rig.ignored.pop()? {
            HostRequest::EndImport(scene) => scene.map(|it| *it),
            _ => None,
        }
    }
}
