//! Nothing is lost: files, questions and recovery, on a host with no window.

use std::fs;
use std::path::Path;

use crowdsketch_navcore::scene::{Element, Scene};
use tempfile::TempDir;

use super::Window;
use crate::editor::actions;
use crate::editor::request::{Answer, HostRequest, Next};
use crate::editor::tests::rig::hall;
use crate::platform::host::picking::Purpose;
use crate::platform::jobs::Choice;
use crate::platform::replay::Replay;
use crate::platform::session::Leaving;
use crate::platform::source::Source;

const SAVE: HostRequest = HostRequest::Answer(Answer::Save);
const DONT_SAVE: HostRequest = HostRequest::Answer(Answer::DontSave);
const REPLACE: HostRequest = HostRequest::Answer(Answer::Replace);
const CANCEL: HostRequest = HostRequest::Answer(Answer::Cancel);

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hall.json"), hall().to_json()).unwrap();
    fs::write(folder.path().join("empty.json"), Scene::default().to_json()).unwrap();
    folder
}

#[test]
fn a_broken_file_gives_a_notice_and_leaves_the_open_scene_alone() {
    let folder = folder();
    fs::write(folder.path().join("broken.json"), "{\"version\": 1, \"elem").unwrap();
    let mut window = Window::new(folder.path());
    window
        .edit()
        .drop_file("broken.json")
        .ask(DONT_SAVE)
        .finish();
    assert!(
        window.report().contains("broken.json"),
        "{}",
        window.report()
    );
    assert_eq!(
        (
            window.elements(),
            window.host.session.title(&window.host.live)
        ),
        (6, "• hall.json – Crowdsketch".into())
    );
}

#[test]
fn unsaved_work_is_asked_about_before_it_is_left() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    assert!(
        !window
            .edit()
            .ask(HostRequest::Leave(Next::Quit))
            .ask(CANCEL)
            .host
            .session
            .has_quit()
    );
    window.ask(HostRequest::Leave(Next::New)).ask(SAVE);
    assert_eq!((window.elements(), window.saved("hall.json")), (0, 6));
    assert!(
        window
            .ask(HostRequest::Leave(Next::Quit))
            .host
            .session
            .has_quit()
    );
}

#[test]
fn work_that_is_done_while_a_file_is_read_is_asked_about_too() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    window.host.session.ask_to_leave(
        Leaving::File(folder.path().join("empty.json")),
        &mut window.host.live,
    );
    window.edit().finish();
    assert_eq!(window.ask(CANCEL).elements(), 6);
}

#[test]
fn a_failed_save_keeps_the_window_open_and_says_why() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    window.host.session.file = Some((folder.path().join("gone/hall.json"), None));
    assert!(
        !window
            .edit()
            .ask(HostRequest::Leave(Next::Quit))
            .ask(SAVE)
            .host
            .session
            .has_quit()
    );
    assert!(
        window.report().starts_with("Not saved."),
        "{}",
        window.report()
    );
}

#[test]
fn a_file_that_another_program_has_changed_is_replaced_only_on_request() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    let path = folder.path().join("hall.json");
    let then = path.metadata().unwrap().modified().unwrap();
    fs::write(&path, hall().to_json().replace("east", "west")).unwrap();
    let file = fs::File::options().append(true).open(&path).unwrap();
    file.set_modified(then).unwrap();
    assert_eq!(
        window
            .edit()
            .ask(HostRequest::Save)
            .ask(CANCEL)
            .saved("hall.json"),
        5
    );
    assert_eq!(
        window
            .ask(HostRequest::Save)
            .ask(REPLACE)
            .saved("hall.json"),
        6
    );
}

#[test]
fn of_two_windows_on_one_file_neither_saves_over_the_other_unasked() {
    let folder = folder();
    let [mut first, mut second] = [(); 2].map(|()| Window::new(folder.path()));
    assert_eq!(first.edit().ask(HostRequest::Save).saved("hall.json"), 6);
    assert_eq!(
        second
            .edit()
            .edit()
            .ask(HostRequest::Save)
            .saved("hall.json"),
        6
    );
    assert_eq!(second.ask(REPLACE).saved("hall.json"), 7);
    assert_eq!(
        first.ask(HostRequest::Save).ask(CANCEL).saved("hall.json"),
        7
    );
    assert_eq!(second.edit().ask(HostRequest::Save).saved("hall.json"), 8);
}

#[test]
fn a_file_that_was_deleted_meanwhile_is_saved_anew() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    fs::remove_file(folder.path().join("hall.json")).unwrap();
    assert_eq!(window.edit().ask(HostRequest::Save).saved("hall.json"), 6);
}

#[test]
fn the_files_of_a_newer_version_are_neither_opened_nor_replaced() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    let newer = r#"{"version": 2, "dark": "at night"}"#;
    let names = ["hall.json", "settings/settings.json", "autosave/1.json"];
    fs::create_dir_all(folder.path().join("autosave")).unwrap();
    for name in names {
        fs::write(folder.path().join(name), newer).unwrap();
    }
    let says = |window: &mut Window, name: &str| {
        let report = window.report();
        assert!(
            report.contains(name) && report.contains("version 2"),
            "{report}"
        );
    };
    says(window.drop_file("hall.json").finish(), "hall.json");
    says(
        window.edit().ask(HostRequest::Save).ask(REPLACE),
        "hall.json",
    );
    says(window.ask(HostRequest::Magnify), "settings.json");
    drop(window);
    let left = crate::platform::autosave::left_behind(&folder.path().join("autosave"), None);
    assert_eq!(left.unwrap().0.scene.elements.len(), 6);
    for name in names {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), newer);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_full_disk_the_work_stays_open_and_unsaved() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    window.host.session.file = Some(("/dev/full".into(), None));
    assert!(
        !window
            .edit()
            .ask(HostRequest::Leave(Next::Quit))
            .ask(SAVE)
            .host
            .session
            .has_quit()
    );
    assert!(window.report().contains("Make room"), "{}", window.report());
    assert!(
        window
            .host
            .session
            .title(&window.host.live)
            .starts_with('•')
    );
}

#[test]
fn with_no_dialog_a_scene_is_saved_under_a_free_name() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    window.edit();
    window
        .host
        .picked(Purpose::Save(None), Choice::NoDialog)
        .unwrap();
    assert_eq!(
        (window.saved("hall.json"), window.saved("hall 2.json")),
        (5, 6)
    );
}

#[test]
fn work_is_offered_back_until_it_is_saved_or_given_up() {
    let folder = folder();
    Window::new(folder.path()).edit().edit();
    // Ignoring the offer, or crashing again after taking it, loses nothing.
    assert!(
        Window::new(folder.path())
            .ask(HostRequest::Leave(Next::Quit))
            .host
            .session
            .has_quit()
    );
    assert_eq!(
        Window::new(folder.path())
            .ask(HostRequest::Leave(Next::Recover))
            .elements(),
        7
    );
    assert_eq!(
        Window::new(folder.path())
            .ask(HostRequest::Leave(Next::Recover))
            .ask(HostRequest::Leave(Next::Quit))
            .ask(DONT_SAVE)
            .elements(),
        7
    );
    assert_eq!(Window::new(folder.path()).panels().files.recoverable, None);
    assert_eq!(
        fs::read_dir(folder.path().join("autosave"))
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn recent_files_are_remembered_and_damaged_settings_are_left_as_they_are() {
    let folder = folder();
    Window::new(folder.path()).drop_file("empty.json").finish();
    let recent = Window::new(folder.path()).panels().files.recent.clone();
    assert!(
        recent.len() == 2 && recent[0].ends_with("hall.json") && recent[1].ends_with("empty.json"),
        "{recent:?}"
    );

    let settings = folder.path().join("settings/settings.json");
    fs::write(&settings, "{\"dark\": ").unwrap();
    assert!(
        Window::new(folder.path())
            .ask(HostRequest::Magnify)
            .report()
            .contains("damaged")
    );
    assert_eq!(fs::read_to_string(settings).unwrap(), "{\"dark\": ");
}

#[test]
fn a_dropped_plan_is_previewed_and_leaves_the_open_scene_alone_meanwhile() {
    let folder = folder();
    fs::write(
        folder.path().join("yard.wkt"),
        "POLYGON ((0 0, 9 0, 9 9, 0 0))",
    )
    .unwrap();
    let mut window = Window::new(folder.path());
    window.drop_file("yard.wkt").finish();
    assert!(window.panels().import.is_some());
    assert_eq!(window.elements(), hall().elements.len());
}

#[test]
fn a_story_that_is_brought_in_is_unsaved_work_in_the_same_file() {
    let folder = folder();
    let mut window = Window::new(folder.path());
    let mut story = hall();
    story.elements.remove(1);
    window.bring_in(&story);
    assert_eq!(window.finish().elements(), 4);
    assert_eq!(
        window.host.session.title(&window.host.live),
        "• hall.json – Crowdsketch"
    );
}

#[test]
fn a_story_is_moved_beside_the_window_and_a_replay_moves_it_alike() {
    let folder = folder();
    let mut window = bringing_in_a_story(folder.path());
    let place = Scene::clone(window.host.live.editor.state.scene());
    let replayed = Replay::of(place, &window.finish().log());
    let state = &window.host.live.editor.state;
    assert!(state.notice().unwrap().text.starts_with("Brought in"));
    assert_eq!(replayed.editor.state.scene(), state.scene());
}

#[test]
fn what_is_drawn_while_a_story_is_moved_is_not_lost() {
    let folder = folder();
    let mut window = bringing_in_a_story(folder.path());
    let state = &mut window.host.live.editor.state;
    actions::add_element(state, Element::new(hall().elements[0].kind.clone()));
    let drawn = state.scene().clone();
    assert!(window.finish().report().contains("changed meanwhile"));
    assert_eq!(*window.host.live.editor.state.scene(), drawn);
}

impl Window {
    /// On `hall.json`.
    fn new(folder: &Path) -> Self {
        Self::on(Source::read(&folder.join("hall.json")).unwrap(), folder)
    }

    fn edit(&mut self) -> &mut Self {
        actions::add_element(
            &mut self.host.live.editor.state,
            Element::new(hall().elements[0].kind.clone()),
        );
        self.host.serve();
        self
    }

    fn ask(&mut self, request: HostRequest) -> &mut Self {
        if let HostRequest::Answer(_) = request {
            self.panels().question.take().expect("nothing was asked");
        }
        self.host.request(request);
        self.host.serve();
        self
    }

    fn bring_in(&mut self, story: &Scene) {
        let path = self.folder.join("story.json");
        fs::write(&path, story.to_json()).unwrap();
        self.host
            .picked(Purpose::Story, Choice::File(path))
            .unwrap();
    }

    fn elements(&self) -> usize {
        self.scene().elements.len()
    }

    fn saved(&self, name: &str) -> usize {
        Source::read(&self.folder.join(name))
            .unwrap()
            .scene
            .elements
            .len()
    }
}

/// On the arcade, with the fair's story on its way.
fn bringing_in_a_story(folder: &Path) -> Window {
    let [fair, arcade] = [
        include_str!("../../../../examples/fair.json"),
        include_str!("../../../../examples/arcade.json"),
    ]
    .map(|file| Scene::from_bytes(file.as_bytes()).unwrap());
    let mut window = Window::of(arcade.clone(), folder);
    window.bring_in(&fair);
    assert_eq!(*window.scene(), arcade);
    assert_eq!(window.report(), "Bringing in the story…");
    window
}
