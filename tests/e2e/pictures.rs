//! A photograph of a plan, under the canvas.

use crowdsketch_navcore::scene::{Scene, Underlay};

use crate::ordinary::VIEW;
use crate::sandbox::Sandbox;

/// Red on the left and blue on the right, with a note that it must be turned clockwise.
const PHOTO: &[u8] = include_bytes!("../fixtures/plans/photo.jpg");

#[test]
fn a_jpeg_is_shown_as_its_camera_was_held_and_is_saved_unchanged() {
    let mut picture = Underlay::new(PHOTO.into(), [18.0, 6.0, 22.0, 14.0]);
    picture.opacity = 1.0;
    let mut scene = Scene::default();
    scene.pictures.push(picture);
    let sandbox = Sandbox::new();
    sandbox.write("a.json", scene.to_json());
    sandbox.write("view.jsonl", VIEW);
    let command = "replay a.json view.jsonl --save b.json --screenshot b.png";
    sandbox.run(&Vec::from_iter(command.split(' '))).succeeds();

    let shown = image::open(sandbox.path("b.png")).unwrap().into_rgb8();
    for x in [300, 340] {
        let [north, south] = [200, 280].map(|y| shown[(x, y)].0.map(|it| it > 127));
        assert_eq!([north, south], [[true, false, false], [false, false, true]]);
    }
    let saved = Scene::from_bytes(sandbox.read("b.json").as_bytes()).unwrap();
    assert_eq!(*saved.pictures[0].image, *PHOTO);
}
