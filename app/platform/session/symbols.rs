//! The symbols file in the user's settings folder, and the import and export of others.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver};

use anyhow::{Context, Result};

use crate::editor::LiveSession;
use crate::editor::input::Command;
use crate::editor::panels::Exchange;
use crate::editor::playback::Waker;
use crate::editor::symbols::Book;
use crate::graphics::Icon;
use crate::platform::files;
use crate::platform::native::dialog::{self, Choice};

const NAME: &str = "symbols.json";

pub struct SymbolsFile {
    /// `None` if the system has no settings folder.
    path: Option<PathBuf>,
    /// The editor's book when it was last served.
    seen: Rc<Book>,
    /// What the file held when it was last read or written here.
    stored: Book,
    /// The dialog that is open.
    picked: Option<(Exchange, Receiver<Choice>)>,
    wake: Waker,
}

impl SymbolsFile {
    pub fn new(folder: Option<&Path>, wake: Waker) -> Self {
        Self {
            path: folder.map(|folder| folder.join(NAME)),
            seen: Rc::default(),
            stored: Book::default(),
            picked: None,
            wake,
        }
    }

    /// Puts the stored symbols on the editor, and in its log.
    pub fn load(&mut self, live: &mut LiveSession) {
        match self.path.as_deref().map(read_if_any).transpose() {
            Ok(book) => self.stored = book.unwrap_or_default(),
            Err(error) => {
                let text = format!(
                    "Only the built-in symbols are known, and the file is left as it is. {error:#}"
                );
                live.report(Icon::Warning, text);
            }
        }
        put_on_desk(&self.stored, live);
        self.seen = live.editor.state.symbols.book().clone();
    }

    /// Saves what has changed, and does what the panel has asked for. Says whether there is anything new to draw.
    pub fn serve(&mut self, live: &mut LiveSession) -> bool {
        if let Some(exchange) = live.editor.panels.symbols.exchange.take() {
            self.pick(exchange);
        }
        // What is done during a question is not logged, so it waits.
        if live.editor.panels.is_asking() {
            return false;
        }
        let picked = self.take_pick();
        match &picked {
            Some((exchange, Choice::File(path))) => carry_out(*exchange, path, live),
            Some((_, Choice::NoDialog)) => {
                let text = "This system has no file dialog. Install xdg-desktop-portal or zenity.";
                live.report(Icon::Warning, text.into());
            }
            Some((_, Choice::Cancelled)) | None => {}
        }
        let is_changed = !Rc::ptr_eq(&self.seen, live.editor.state.symbols.book());
        if is_changed {
            if let Err(error) = self.save(live) {
                let text = format!(
                    "Your symbols are not saved, so export them before you quit. {error:#}"
                );
                live.report(Icon::Warning, text);
            }
            self.seen = live.editor.state.symbols.book().clone();
        }
        picked.is_some() || is_changed
    }

    /// Reads the file first: a damaged one must stay as it is, and another window may have added to it.
    fn save(&mut self, live: &mut LiveSession) -> Result<()> {
        let path = self
            .path
            .as_deref()
            .context("This system has no settings folder.")?;
        let mut book = Book::clone(live.editor.state.symbols.book());
        book.take_in(read_if_any(path)?, &self.stored);
        put_on_desk(&book, live);
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("{}: cannot be created", folder.display()))?;
        }
        files::write(path, book.to_json())?;
        self.stored = book;
        Ok(())
    }

    /// The dialog goes on beside the window, which keeps moving.
    fn pick(&mut self, exchange: Exchange) {
        let (sender, receiver) = mpsc::channel();
        let wake = self.wake.clone();
        let choice: Box<dyn FnOnce() -> Choice + Send> = match exchange {
            Exchange::Import => Box::new(dialog::what_to_open(None, "Symbols", &["json"])),
            Exchange::Export => Box::new(dialog::where_to_save(
                None,
                "symbols",
                &[("Symbols", "json")],
            )),
        };
        std::thread::spawn(move || {
            // Nobody listens if a newer dialog has been opened.
            if sender.send(choice()).is_ok() {
                wake();
            }
        });
        self.picked = Some((exchange, receiver));
    }

    fn take_pick(&mut self) -> Option<(Exchange, Choice)> {
        let choice = self.picked.as_ref()?.1.try_recv().ok()?;
        Some((self.picked.take()?.0, choice))
    }
}

fn carry_out(exchange: Exchange, path: &Path, live: &mut LiveSession) {
    let mut book = Book::clone(live.editor.state.symbols.book());
    let done = match exchange {
        Exchange::Export => {
            files::write(path, book.to_json()).map(|()| format!("Exported to {}.", path.display()))
        }
        Exchange::Import => read(path).map(|other| {
            let before = book.symbols.len();
            book.take_in(other, &Book::default());
            put_on_desk(&book, live);
            match book.symbols.len() - before {
                0 => "That file holds no new symbol.".into(),
                1 => "Imported 1 symbol.".into(),
                count => format!("Imported {count} symbols."),
            }
        }),
    };
    match done {
        Ok(text) => live.report(Icon::Check, text),
        Err(error) => live.report(Icon::Warning, format!("{error:#}")),
    }
}

/// As a command, so that a replay knows the same symbols without the file.
fn put_on_desk(book: &Book, live: &mut LiveSession) {
    if *book != **live.editor.state.symbols.book() {
        let symbols = serde_json::from_str(&book.to_json()).unwrap_or_default();
        live.command(Command::Symbols { symbols });
    }
}

fn read(path: &Path) -> Result<Book> {
    Book::from_json(&files::read_text(path)?)
        .with_context(|| format!("{} cannot be read as symbols", path.display()))
}

fn read_if_any(path: &Path) -> Result<Book> {
    if path.exists() {
        read(path)
    } else {
        Ok(Book::default())
    }
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::sync::Arc;

    use crowdsketch_navcore::scene::Scene;
    use tempfile::TempDir;

    use super::*;
    use crate::editor::Editor;
    use crate::editor::input::log;
    use crate::editor::tests::rig::{NORTH, Rig, clock, hall};
    use crate::editor::tests::teaching::{cross, star, teach};

    /// One run of the window, with its settings and its log in `folder`.
    struct Run {
        live: LiveSession,
        file: SymbolsFile,
    }

    impl Run {
        fn start(folder: &TempDir) -> Self {
            let log = File::create(folder.path().join("log")).unwrap();
            let mut live =
                LiveSession::new(Editor::new(hall(), Arc::new(|| {})), Some(Box::new(log)));
            live.resize(0.0, [1600.0, 1000.0], 1.0);
            let mut file = SymbolsFile::new(Some(&folder.path().join("settings")), Arc::new(|| {}));
            file.load(&mut live);
            Self { live, file }
        }

        /// Plays what a hand has recorded.
        fn play(&mut self, hand: &Rig) -> &mut Self {
            for event in log::read(&hand.log()).unwrap().events {
                self.live.feed(event.t, event.input);
                self.file.serve(&mut self.live);
            }
            self
        }

        fn names(&self) -> Vec<&str> {
            let symbols = &self.live.editor.state.symbols.book().symbols;
            symbols.iter().map(|symbol| &*symbol.name).collect()
        }

        fn report(&self) -> &str {
            self.live
                .editor
                .panels
                .report
                .as_ref()
                .map_or("", |report| &report.1)
        }
    }

    #[test]
    fn a_taught_symbol_outlasts_a_restart_and_a_group_obeys_it() {
        let folder = tempfile::tempdir().unwrap();
        Run::start(&folder).play(teach(&mut Rig::new(hall()), star, &["Evacuate", "east"]));

        let mut run = Run::start(&folder);
        run.play(Rig::new(hall()).lasso(NORTH).draw(&star(NORTH, 55.0)));
        let state = &mut run.live.editor.state;
        let orders = serde_json::to_value(&state.scene().groups[0].orders).unwrap();
        assert_eq!(orders[0]["seconds"], 60.0);
        assert_eq!(orders[1]["exit"], "east");
        let mut present_at = |seconds| {
            state.seek(seconds);
            state.player.crowd().unwrap().groups[0].present
        };
        assert_eq!([present_at(55.0), present_at(120.0)], [9, 0]);

        let events = log::read(&fs::read_to_string(folder.path().join("log")).unwrap())
            .unwrap()
            .events;
        assert_eq!(
            Scene::clone(Editor::replay(hall(), &events).state.scene()),
            **state.scene()
        );
    }

    #[test]
    fn a_damaged_or_newer_file_is_reported_and_left_and_the_built_in_symbols_work() {
        for (text, fault) in [
            ("{\"version\": 1, \"sym", "not JSON"),
            ("{\"version\": 2}", "newer Crowdsketch"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("settings").join(NAME);
            fs::create_dir(path.parent().unwrap()).unwrap();
            fs::write(&path, text).unwrap();
            let mut run = Run::start(&folder);
            assert!(
                run.report().contains(NAME) && run.report().contains(fault),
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
            assert_eq!(run.live.editor.state.scene().groups[0].orders.len(), 1);
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
    }

    #[test]
    fn two_windows_keep_each_others_symbols_and_an_export_can_be_imported() {
        let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let (mut first, mut second) = (Run::start(&folder), Run::start(&folder));
        first.play(teach(&mut Rig::new(hall()), star, &[]));
        second.play(teach(&mut Rig::new(hall()), cross, &["Walk there"]));
        let mut third = Run::start(&folder);
        assert_eq!(third.names(), ["Walk there", "Wait 60 s"]);

        let path = elsewhere.path().join("export.json");
        carry_out(Exchange::Export, &path, &mut third.live);
        let mut other = Run::start(&elsewhere);
        carry_out(Exchange::Import, &path, &mut other.live);
        assert_eq!(other.report(), "Imported 2 symbols.");
        other.file.serve(&mut other.live);
        assert_eq!(Run::start(&elsewhere).names(), third.names());
    }
}
