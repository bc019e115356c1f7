//! Taught symbols are kept, shared between windows, imported and exported.

use std::fs;

use tempfile::TempDir;

use super::Window;
use crate::editor::tests::rig::{NORTH, Rig, clock, hall};
use crate::editor::tests::teaching::{cross, star, teach};
use crate::platform::host::picking::Purpose;
use crate::platform::jobs::Choice;
use crate::platform::replay::Replay;

fn start(folder: &TempDir) -> Window {
    Window::of(hall(), folder.path())
}

impl Window {
    fn names(&self) -> Vec<&str> {
        let symbols = &self.host.live.editor.state.symbols.book().symbols;
        symbols.iter().map(|symbol| &*symbol.name).collect()
    }
}

#[test]
fn a_taught_symbol_outlasts_a_restart_and_a_group_obeys_it() {
    let folder = tempfile::tempdir().unwrap();
    start(&folder).play(teach(&mut Rig::new(hall()), star, &["Evacuate", "east"]));

    let mut run = start(&folder);
    run.play(Rig::new(hall()).lasso(NORTH).draw(&star(NORTH, 55.0)));
    let orders = serde_json::to_value(&run.scene().groups[0].orders).unwrap();
    assert_eq!(orders[0]["seconds"], 60.0);
    assert_eq!(orders[1]["exit"], "east");
    let mut replay = Replay::of(hall(), &run.log());
    assert_eq!(**replay.editor.state.scene(), *run.scene());
    let present = [55.0, 120.0].map(|seconds| {
        replay.editor.state.seek(seconds);
        replay.crowd().unwrap().groups[0].present
    });
    assert_eq!(present, [9, 0]);
}

#[test]
fn a_damaged_or_newer_file_is_reported_and_left_and_the_built_in_symbols_work() {
    for (text, fault) in [
        ("{\"version\": 1, \"sym", "not JSON"),
        ("{\"version\": 2}", "newer Crowdsketch"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings").join("symbols.json");
        fs::create_dir(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        let mut run = start(&folder);
        assert!(
            run.report().contains("symbols.json") && run.report().contains(fault),
            "{}",
            run.report()
        );
        let mut hand = Rig::new(hall());
        run.play(
            teach(&mut hand, star, &[])
                .lasso(NORTH)
                .draw(&clock([800.0, 400.0])),
        );
        assert!(
            run.report().starts_with("Your symbols are not saved"),
            "{}",
            run.report()
        );
        assert_eq!(run.host.live.editor.state.scene().groups[0].orders.len(), 1);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn two_windows_keep_each_others_symbols_and_an_export_can_be_imported() {
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (mut first, mut second) = (start(&folder), start(&folder));
    first.play(teach(&mut Rig::new(hall()), star, &[]));
    second.play(teach(&mut Rig::new(hall()), cross, &["Walk there"]));
    let mut third = start(&folder);
    assert_eq!(third.names(), ["Walk there", "Wait 60 s"]);

    let path = elsewhere.path().join("export.json");
    third
        .host
        .picked(Purpose::ExportSymbols, Choice::File(path.clone()))
        .unwrap();
    let mut other = start(&elsewhere);
    other
        .host
        .picked(Purpose::ImportSymbols, Choice::File(path.clone()))
        .unwrap();
    assert_eq!(other.report(), "Imported 2 symbols.");
    other.host.serve();
    assert_eq!(start(&elsewhere).names(), third.names());
}
