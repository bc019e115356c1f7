//! The files that are made from a run.

use std::io::Cursor;
use std::path::Path;
use std::sync::{Arc, mpsc};

use crowdsketch_navcore::Person;

use super::products::{Progress, Setting};
use super::{Home, Workshop};
use crate::desk::tests::rig::{NORTH, Rig, arrow, hall};
use crate::desk::{Desk, Live};
use crate::input::Input;
use crate::panels::{Product, Request};
use crate::polyline::distance;

/// The file, for a group that has been running for two seconds.
fn made(product: Product, name: &str, progress: &Progress) -> anyhow::Result<Vec<u8>> {
    let mut rig = Rig::new(hall());
    rig.lasso(NORTH)
        .draw(&arrow([700.0, 400.0]))
        .send(Input::Seek(2.0));
    rig.desk.stage.camera = rig.desk.stage.fitted([480.0, 300.0]);
    let folder = tempfile::tempdir()?;
    let made = Setting::of(&rig.desk.stage).make(product, &folder.path().join(name), progress);
    assert_eq!(
        std::fs::read_dir(folder.path())?.count(),
        usize::from(made.is_ok())
    );
    made.and_then(|()| Ok(std::fs::read(folder.path().join(name))?))
}

fn progress() -> Progress {
    Progress::new(Arc::new(|| {}))
}

#[test]
fn an_animation_shows_the_run_so_far_and_each_frame_holds_only_what_has_moved() {
    let file = made(Product::Animation, "run.png", &progress()).unwrap();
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
    let file = made(Product::Picture, "run.png", &progress()).unwrap();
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
    let progress = progress();
    progress.cancel();
    assert!(made(Product::Picture, "run.png", &progress).is_err());
}

/// Serves the workshop until its task is done.
fn serve(request: Request, folder: &Path, live: &mut Live) {
    let (wake, woken) = mpsc::channel();
    let mut workshop = Workshop::new(Arc::new(move || _ = wake.send(())));
    let home = || Home {
        folder: Some(folder.into()),
        stem: "hall".into(),
    };
    live.desk.panels.requests.push(request);
    workshop.serve(home, live);
    while workshop.task.is_some() {
        woken.recv().unwrap();
        workshop.serve(home, live);
    }
}

#[test]
fn a_saved_run_plays_back_at_any_time_over_a_scene_that_has_changed() {
    let mut rig = Rig::new(hall());
    rig.lasso(NORTH)
        .draw(&arrow([700.0, 400.0]))
        .send(Input::Seek(1.5));
    let then = rig.desk.stage.player.crowd().unwrap();
    for name in ["run.csv", "run.txt", "run.sqlite"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        Setting::of(&rig.send(Input::Seek(3.0)).desk.stage)
            .make(Product::Recording, &path, &progress())
            .unwrap();
        let mut live = Live::new(Desk::new(hall(), Arc::new(|| {})), None);
        serve(Request::OpenFile(path), folder.path(), &mut live);
        live.feed(0.0, Input::Seek(1.5));
        let shown = live.desk.stage.picture().rivals;
        let is_shown = |person: &Person| {
            shown
                .iter()
                .any(|other| distance(other.position, person.position) < 0.01)
        };
        assert!(
            shown.len() == 18 && then.people.iter().all(is_shown),
            "{name}"
        );
        assert!((live.desk.stage.looks.furthest - 3.0).abs() < 1e-6);
    }
}
