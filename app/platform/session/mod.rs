//! The open scene's file: opening, saving, autosave, and the questions that keep work from being lost.

mod preferences;
pub mod settings;
pub mod symbols;

use std::path::{Path, PathBuf};

use crowdsketch_navcore::scene::Scene;

use super::autosave::{self, Autosave, Slot};
use super::dialog;
use super::files::{self, Stamp};
use super::source::{Source, name_of};
use super::work::Work;
use crate::editor::document::Revision;
use crate::editor::input::Command;
use crate::editor::panels::{FileStatus, Question};
use crate::editor::request::{Answer, Next};
use crate::editor::{LiveSession, actions};
use crate::graphics::Icon;
use preferences::Preferences;

/// The user's folders, where the system has them.
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub autosave: Option<PathBuf>,
    /// Where a new scene is saved if no dialog can be shown.
    pub documents: Option<PathBuf>,
}

/// What the open scene is left for.
#[derive(Clone)]
pub enum Leaving {
    For(Next),
    File(PathBuf),
}

/// What the session needs its host to go on with.
pub enum Need {
    /// Ask where to save, and then leave.
    SavePlace(Option<Leaving>),
    /// Ask which file to open.
    FileToOpen,
    Read(PathBuf),
}

/// Where the files that belong to the open scene go.
pub struct Home {
    pub folder: Option<PathBuf>,
    /// The scene's name, without an extension.
    pub stem: String,
}

pub struct FileSession {
    /// The scene file, and what it holds as far as this window knows.
    pub(super) file: Option<(PathBuf, Option<Stamp>)>,
    name: String,
    /// The revision that needs no saving.
    saved: Option<Revision>,
    /// The revision that the autosave holds.
    kept: Option<(Revision, u64)>,
    /// Counts the scenes that have been opened, since each has revisions of its own.
    opened: u64,
    /// Whether the scene came from a file.
    is_users: bool,
    /// The revision that its owner has agreed to leave for a file that is being read.
    given_up: Option<Revision>,
    autosave: Option<Autosave>,
    /// Work that a window left unsaved when it crashed.
    pub left_behind: Option<(Work, Slot)>,
    documents: Option<PathBuf>,
    pub preferences: Preferences,
    /// Set while a question is open: what is to be done once the work is safe, if anything.
    asked: Option<Option<Leaving>>,
    pub need: Option<Need>,
    has_quit: bool,
}

impl FileSession {
    /// `source` is what is on the editor already.
    pub fn new(source: &Source, folders: Folders, live: &mut LiveSession) -> Self {
        let left_behind = folders
            .autosave
            .as_deref()
            .and_then(|folder| autosave::left_behind(folder, source.path.as_deref()));

        let mut session = Self {
            file: None,
            name: String::new(),
            saved: None,
            kept: None,
            opened: 0,
            is_users: false,
            given_up: None,
            autosave: folders.autosave.map(Autosave::new),
            left_behind,
            documents: folders.documents,
            preferences: Preferences::new(folders.settings.as_deref(), live),
            asked: None,
            need: source.to_trace.clone().map(Need::Read),
            has_quit: false,
        };
        session.adopt(source, live);

        session
    }

    pub fn title(&self, live: &LiveSession) -> String {
        format!(
            "{}{} – Crowdsketch",
            if self.is_modified(live) { "• " } else { "" },
            self.name
        )
    }

    pub fn magnification(&self) -> f64 {
        self.preferences.magnification()
    }

    /// Beside the scene file, or else among the user's documents.
    pub fn home(&self) -> Home {
        let beside = self
            .file
            .as_ref()
            .and_then(|(path, _)| Some(std::path::absolute(path).ok()?.parent()?.to_owned()));
        Home {
            folder: beside.or_else(|| self.documents.clone()),
            stem: self.stem().into(),
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Keeps the autosave, the settings and the menu up to date. Says whether there is anything new to draw.
    pub fn keep_up(&mut self, live: &mut LiveSession) -> bool {
        self.preferences.note_theme(live);
        self.keep_unsaved_work(live);
        live.show_files(FileStatus {
            recent: self
                .preferences
                .recent()
                .iter()
                .map(|it| name_of(it))
                .collect(),
            magnification: Some(self.magnification()),
            has_player: dialog::WRITE_PLAYER.is_some(),
            recoverable: self
                .left_behind
                .as_ref()
                .map(|(work, _)| name_of_work(work)),
        });
        let failure = self.autosave.as_ref().and_then(Autosave::failure);
        let say = |error| {
            live.report(
                Icon::WARNING,
                format!("Autosave has failed, so save often. {error:#}"),
            )
        };
        failure.map(say).is_some()
    }

    pub fn is_asking(&self) -> bool {
        self.asked.is_some()
    }

    /// Leaves the open scene, once any unsaved work has been asked about.
    pub fn ask_to_leave(&mut self, leaving: Leaving, live: &mut LiveSession) {
        live.settle();
        if !self.is_modified(live) {
            return self.leave(leaving, live);
        }
        self.asked = Some(Some(leaving));
        live.ask(Question {
            title: format!("Save “{}”?", self.name),
            text: "If you don't, your changes will be lost.".into(),
            answers: vec![Answer::Save, Answer::DontSave, Answer::Cancel],
        });
    }

    pub fn answer(&mut self, answer: Answer, live: &mut LiveSession) {
        match (answer, self.asked.take(), self.file.clone()) {
            (Answer::Save, Some(then), _) => self.save(then, live),
            (Answer::DontSave, Some(Some(then)), _) => self.leave(then, live),
            (Answer::SaveAs, Some(then), _) => self.need = Some(Need::SavePlace(then)),
            (Answer::Replace, Some(then), Some((path, _))) => self.write(path, then, live),
            _ => {}
        }
    }

    fn leave(&mut self, leaving: Leaving, live: &mut LiveSession) {
        self.given_up = Some(revision(live));
        match leaving {
            Leaving::For(Next::Quit) => self.has_quit = true,
            Leaving::For(Next::New) => self.open(Source::default(), live),
            Leaving::For(Next::Demo) => self.open(Source::demo(), live),
            Leaving::For(Next::Example) => self.open(Source::example(), live),
            Leaving::For(Next::Recover) => self.recover(live),
            Leaving::For(Next::Open) => self.need = Some(Need::FileToOpen),
            Leaving::File(path) => {
                live.report(Icon::OPEN, format!("Opening “{}”…", name_of(&path)));
                self.need = Some(Need::Read(path));
            }
        }
    }

    /// Says whether a file that has been read may take the scene's place. If not, it asks first.
    pub fn may_open(&mut self, path: &Path, live: &mut LiveSession) -> bool {
        live.settle();
        let has_new_work = self.has_new_work(live);
        if has_new_work {
            self.ask_to_leave(Leaving::File(path.into()), live);
        }
        !has_new_work
    }

    pub fn open(&mut self, source: Source, live: &mut LiveSession) {
        live.open(source.scene.clone());
        self.adopt(&source, live);
        if source.is_demo {
            live.command(Command::Hint);
            live.command(Command::Play);
        }
    }

    pub fn discard_left_behind(&mut self) {
        self.left_behind
            .take()
            .into_iter()
            .for_each(|(_, slot)| slot.discard());
    }

    pub fn keep_unsaved_work(&mut self, live: &LiveSession) {
        let is_kept = self.is_modified(live) || self.is_users && autosave::KEEPS_SAVED_WORK;
        let wanted = (is_kept && !self.has_quit).then(|| (revision(live), self.opened));
        let Some(autosave) = self.autosave.as_ref().filter(|_| wanted != self.kept) else {
            return;
        };
        self.kept = wanted;
        let path = self
            .file
            .as_ref()
            .map(|(path, _)| std::path::absolute(path).unwrap_or(path.clone()));
        match wanted {
            Some(_) => autosave.keep(Work {
                scene: live.editor.state.scene().clone(),
                path,
            }),
            None => autosave.discard(),
        }
    }

    pub fn is_modified(&self, live: &LiveSession) -> bool {
        self.saved != Some(revision(live))
    }

    /// Whatever was drawn while a file was being chosen or read has not been asked about.
    fn has_new_work(&self, live: &LiveSession) -> bool {
        self.is_modified(live) && self.given_up != Some(revision(live))
    }

    /// Takes the scene on the editor to be this one, as it is on disk.
    fn adopt(&mut self, source: &Source, live: &mut LiveSession) {
        self.name = source.name();
        self.opened += 1;
        self.is_users = source.path.is_some();
        self.file = source
            .path
            .clone()
            .filter(|_| !source.is_imported)
            .map(|path| (path, source.stamp));
        self.saved = Some(revision(live));
        if let Some(path) = &source.path {
            self.preferences.note_recent(path, live);
        }
        if !source.notes.is_empty() {
            live.report(Icon::HELP, source.notes.join("\n"));
        }
    }

    pub fn recover(&mut self, live: &mut LiveSession) {
        let Some((work, slot)) = self.left_behind.take() else {
            return;
        };
        live.open(Scene::clone(&work.scene));
        self.name = name_of_work(&work);
        // The file may have changed since the crash, so saving over it asks first.
        self.file = work.path.map(|path| (path, None));
        self.saved = None;
        self.opened += 1;
        if let Some(autosave) = &self.autosave {
            autosave.adopt(slot);
        }
    }

    pub fn save(&mut self, then: Option<Leaving>, live: &mut LiveSession) {
        match self.file.clone() {
            None => self.need = Some(Need::SavePlace(then)),
            Some((path, known)) if Stamp::of_file(&path).is_some_and(|now| Some(now) != known) => {
                let title = format!("Replace “{}”?", self.name);
                let text = "The file may have been changed by another program or window since it was opened here.".into();
                let answers = vec![Answer::SaveAs, Answer::Replace, Answer::Cancel];
                self.asked = Some(then);
                live.ask(Question {
                    title,
                    text,
                    answers,
                });
            }
            Some((path, _)) => self.write(path, then, live),
        }
    }

    /// The name without `.json` or `.osm.pbf`.
    fn stem(&self) -> &str {
        self.name
            .strip_suffix(".json")
            .or_else(|| self.name.split('.').next())
            .unwrap_or_default()
    }

    /// Saves under a name that no file has, and says where.
    pub fn save_among_documents(&mut self, live: &mut LiveSession) {
        let path = files::free_path(self.home().folder.as_deref(), self.stem(), "json");
        self.write(path.clone(), None, live);
        if self.file.as_ref().is_some_and(|(file, _)| *file == path) {
            let text = format!(
                "Saved as {}. To choose a place, install xdg-desktop-portal or zenity.",
                path.display()
            );
            live.report(Icon::CHECK, text);
        }
    }

    pub fn write(&mut self, path: PathBuf, then: Option<Leaving>, live: &mut LiveSession) {
        let text = actions::scene_with_view(&live.editor.state).to_json();
        if let Err(error) = files::write(&path, &text) {
            return live.report(Icon::WARNING, format!("Not saved. {error:#}"));
        }
        self.name = name_of(&path);
        self.is_users = true;
        self.saved = Some(revision(live));
        live.report(Icon::CHECK, format!("Saved “{}”.", self.name));
        self.preferences.note_recent(&path, live);
        self.file = Some((path, Some(Stamp::of(text.as_bytes()))));
        then.into_iter().for_each(|then| self.leave(then, live));
    }
}

fn revision(live: &LiveSession) -> Revision {
    live.editor.state.document().revision()
}

fn name_of_work(work: &Work) -> String {
    work.path.as_deref().map_or("New scene".into(), name_of)
}
