//! The symbols file in the user's settings folder, and the import and export of others.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};

use crate::editor::LiveSession;
use crate::editor::input::Command;
use crate::editor::symbols::Book;
use crate::graphics::Icon;
use crate::platform::files;

const NAME: &str = "symbols.json";

pub struct SymbolsFile {
    /// `None` if the system has no settings folder.
    path: Option<PathBuf>,
    /// The editor's book when it was last served.
    seen: Rc<Book>,
    /// What the file held when it was last read or written here.
    stored: Book,
}

impl SymbolsFile {
    pub fn new(folder: Option<&Path>) -> Self {
        Self {
            path: folder.map(|folder| folder.join(NAME)),
            seen: Rc::default(),
            stored: Book::default(),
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
                live.report(Icon::WARNING, text);
            }
        }
        teach_editor(&self.stored, live);
        self.seen = live.editor.state.symbols.book().clone();
    }

    /// Saves the symbols if they have changed, and says whether they had.
    pub fn keep_up(&mut self, live: &mut LiveSession) -> bool {
        // What is done during a question is not logged, so it waits.
        let is_changed =
            !live.is_asking() && !Rc::ptr_eq(&self.seen, live.editor.state.symbols.book());
        if is_changed {
            if let Err(error) = self.save(live) {
                live.report(
                    Icon::WARNING,
                    format!(
                        "Your symbols are not saved, so export them before you quit. {error:#}"
                    ),
                );
            }
            self.seen = live.editor.state.symbols.book().clone();
        }
        is_changed
    }

    /// Reads the file first: a damaged one must stay as it is, and another window may have added to it.
    fn save(&mut self, live: &mut LiveSession) -> Result<()> {
        let path = self
            .path
            .as_deref()
            .context("This system has no settings folder.")?;
        let mut book = Book::clone(live.editor.state.symbols.book());
        book.take_in(read_if_any(path)?, &self.stored);
        teach_editor(&book, live);
        files::write_own(path, book.to_json())?;
        self.stored = book;
        Ok(())
    }
}

/// Adds another file's symbols, and gives what to say of it.
pub fn import(path: &Path, live: &mut LiveSession) -> Result<String> {
    let mut book = Book::clone(live.editor.state.symbols.book());
    let before = book.symbols.len();
    book.take_in(read(path)?, &Book::default());
    teach_editor(&book, live);
    Ok(match book.symbols.len() - before {
        0 => "That file holds no new symbol.".into(),
        1 => "Imported 1 symbol.".into(),
        count => format!("Imported {count} symbols."),
    })
}

pub fn export(path: &Path, live: &LiveSession) -> Result<String> {
    files::write(path, live.editor.state.symbols.book().to_json())?;
    Ok(format!("Exported to {}.", path.display()))
}

/// As a command, so that a replay knows the same symbols without the file.
fn teach_editor(book: &Book, live: &mut LiveSession) {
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
    if files::exists(path) {
        read(path)
    } else {
        Ok(Book::default())
    }
}
