//! The open scene's file: opening, saving, autosave, and the questions that keep work from being lost.

mod exchange;
pub mod exports;
mod job;
mod preferences;
pub mod settings;
mod source;
pub mod symbols;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;

use super::files::{self, Stamp};
use super::native::autosave::{self, Autosave, Slot, Work};
use super::native::dialog::Home;
use crate::editor::LiveSession;
use crate::editor::document::Revision;
use crate::editor::input::Command;
use crate::editor::panels::{Question, Request};
use crate::editor::playback::Waker;
use crate::graphics::Icon;
use job::{Jobs, Outcome};
use preferences::Preferences;
pub use source::Source;
use source::name_of;

/// The user's folders, where the system has them.
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub autosave: Option<PathBuf>,
    /// Where a new scene is saved if no dialog can be shown.
    pub documents: Option<PathBuf>,
}

impl Folders {
    pub fn of_the_user() -> Self {
        Self {
            settings: settings::folder(),
            autosave: autosave::folder(),
            documents: dirs::document_dir().or_else(dirs::home_dir),
        }
    }
}

/// What the question on show is about.
enum Asked {
    /// Whether to save before this is done.
    Unsaved(Request),
    /// Whether to write over what another program has saved, and then do this.
    Overwrite(Option<Request>),
}

pub struct FileSession {
    /// The scene file, and what it holds as far as this window knows.
    file: Option<(PathBuf, Option<Stamp>)>,
    name: String,
    /// The revision that needs no saving.
    saved: Option<Revision>,
    /// The revision that the autosave holds.
    kept: Option<Revision>,
    /// The revision that its owner has agreed to leave for a file that is being read.
    given_up: Option<Revision>,
    autosave: Option<Autosave>,
    /// Work that a window left unsaved when it crashed.
    left_behind: Option<(Work, Slot)>,
    documents: Option<PathBuf>,
    preferences: Preferences,
    asked: Option<Asked>,
    jobs: Jobs,
    has_quit: bool,
}

impl FileSession {
    /// `source` is what is on the editor already.
    pub fn new(source: &Source, folders: Folders, wake: Waker, live: &mut LiveSession) -> Self {
        let left_behind = folders
            .autosave
            .as_deref()
            .and_then(|folder| autosave::left_behind(folder, source.path.as_deref()));
        live.editor.panels.recoverable = left_behind.as_ref().map(|(work, _)| name_of_work(work));
        let mut session = Self {
            file: None,
            name: String::new(),
            saved: None,
            kept: None,
            given_up: None,
            autosave: folders.autosave.map(Autosave::new),
            left_behind,
            documents: folders.documents,
            preferences: Preferences::new(folders.settings.as_deref(), live),
            asked: None,
            jobs: Jobs::new(wake),
            has_quit: false,
        };
        session.adopt(source, live);
        if let Some(picture) = &source.to_trace {
            session.jobs.read(picture.clone());
        }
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

    /// Does what the editor has asked for, and keeps the autosave up to date. Says whether there is anything new to draw.
    pub fn serve(&mut self, live: &mut LiveSession) -> bool {
        let requests = std::mem::take(&mut live.editor.panels.requests);
        let mut is_news = self.finish_import(live) | !requests.is_empty();
        requests
            .into_iter()
            .for_each(|request| self.request(request, live));
        if self.asked.is_none()
            && let Some(outcome) = self.jobs.take_outcome()
        {
            self.take_up(outcome, live);
            is_news = true;
        }
        if let Some(error) = self.autosave.as_ref().and_then(Autosave::failure) {
            live.report(
                Icon::Warning,
                format!("Autosave has failed, so save often. {error:#}"),
            );
            is_news = true;
        }
        self.preferences.note_theme(live);
        self.keep_unsaved_work(live);
        is_news
    }

    pub fn keep_unsaved_work(&mut self, live: &LiveSession) {
        let wanted = (self.is_modified(live) && !self.has_quit).then(|| revision(live));
        let Some(autosave) = self.autosave.as_ref().filter(|_| wanted != self.kept) else {
            return;
        };
        self.kept = wanted;
        let path = self
            .file
            .as_ref()
            .and_then(|(path, _)| std::path::absolute(path).ok());
        match wanted {
            Some(_) => autosave.keep(Work {
                scene: live.editor.state.scene().clone(),
                path,
            }),
            None => autosave.discard(),
        }
    }

    fn is_modified(&self, live: &LiveSession) -> bool {
        self.saved != Some(revision(live))
    }

    /// Whatever was drawn while a file was being chosen or read has not been asked about.
    fn has_new_work(&self, live: &LiveSession) -> bool {
        self.is_modified(live) && self.given_up != Some(revision(live))
    }

    fn request(&mut self, request: Request, live: &mut LiveSession) {
        match request {
            Request::Answer(index) => self.answer(index, live),
            _ if self.asked.is_some() => {}
            // The workshop has taken these.
            Request::Make(_) | Request::OpenRecording | Request::Fit => {}
            Request::Save => self.save(None, live),
            Request::SaveAs => self.save_as(None),
            Request::Export => self.choose_export(live),
            Request::BringStory => self.jobs.pick_story(self.preferences.last_folder()),
            Request::Magnify => self.preferences.magnify(live),
            Request::DiscardLeftBehind => self
                .take_left_behind(live)
                .into_iter()
                .for_each(|(_, slot)| slot.discard()),
            Request::New
            | Request::Open
            | Request::OpenFile(_)
            | Request::OpenDemo
            | Request::OpenExample
            | Request::Recover
            | Request::Quit => {
                live.settle();
                if !self.is_modified(live) {
                    return self.leave(request, live);
                }
                let answers = vec![
                    (Icon::Save, "Save"),
                    (Icon::Trash, "Don't save"),
                    (Icon::Close, "Cancel"),
                ];
                let (title, text) = (
                    format!("Save “{}”?", self.name),
                    "If you don't, your changes will be lost.".into(),
                );
                self.asked = Some(Asked::Unsaved(request));
                live.ask(Question {
                    title,
                    text,
                    answers,
                });
            }
        }
    }

    fn answer(&mut self, index: usize, live: &mut LiveSession) {
        match (self.asked.take(), index) {
            (Some(Asked::Unsaved(then)), 0) => self.save(Some(then), live),
            (Some(Asked::Unsaved(then)), 1) => self.leave(then, live),
            (Some(Asked::Overwrite(then)), 0) => self.save_as(then),
            (Some(Asked::Overwrite(then)), 1) => {
                if let Some((path, _)) = self.file.clone() {
                    self.write(path, then, live);
                }
            }
            _ => {}
        }
    }

    /// Leaves the open scene for another, or for none.
    fn leave(&mut self, request: Request, live: &mut LiveSession) {
        self.given_up = Some(revision(live));
        match request {
            Request::Quit => self.has_quit = true,
            Request::New => self.open(Ok(Source::default()), live),
            Request::OpenDemo => self.open(Source::demo(), live),
            Request::OpenExample => self.open(Source::example(), live),
            Request::Recover => self.recover(live),
            Request::OpenFile(path) => {
                live.report(Icon::Open, format!("Opening “{}”…", name_of(&path)));
                self.jobs.read(path);
            }
            _ => self.jobs.pick_and_read(self.preferences.last_folder()),
        }
    }

    fn take_up(&mut self, outcome: Outcome, live: &mut LiveSession) {
        match outcome {
            Outcome::Opened(source) => {
                live.settle();
                match source
                    .as_ref()
                    .ok()
                    .and_then(|source| source.path.clone())
                    .filter(|_| self.has_new_work(live))
                {
                    Some(path) => self.request(Request::OpenFile(path), live),
                    None => self.open(source.map(|source| *source), live),
                }
            }
            Outcome::ToImport(path, file) => self.begin_import(path, file, live),
            Outcome::Story(story) => self.move_story(story, live),
            Outcome::Moved(moved) => exchange::bring_in(*moved, live),
            Outcome::ExportTo(path) => self.export(path, live),
            Outcome::SaveTo(path, then) => self.write(path, then, live),
            Outcome::NowhereToSave => self.save_among_documents(live),
            Outcome::Cancelled => {}
        }
    }

    fn open(&mut self, source: Result<Source>, live: &mut LiveSession) {
        let source = match source {
            Ok(source) => source,
            Err(error) => return live.report(Icon::Warning, format!("{error:#}")),
        };
        (live.editor.panels.report, live.editor.panels.import) = (None, None);
        live.open(source.scene.clone());
        self.adopt(&source, live);
        if source.is_demo {
            live.command(Command::Hint);
            live.command(Command::Play);
        }
    }

    /// Takes the scene on the editor to be this one, as it is on disk.
    fn adopt(&mut self, source: &Source, live: &mut LiveSession) {
        self.name = source.name();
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
            live.report(Icon::Help, source.notes.join("\n"));
        }
    }

    fn take_left_behind(&mut self, live: &mut LiveSession) -> Option<(Work, Slot)> {
        live.editor.panels.recoverable = None;
        self.left_behind.take()
    }

    fn recover(&mut self, live: &mut LiveSession) {
        let Some((work, slot)) = self.take_left_behind(live) else {
            return;
        };
        live.open(Scene::clone(&work.scene));
        self.name = name_of_work(&work);
        // The file may have changed since the crash, so saving over it asks first.
        self.file = work.path.map(|path| (path, None));
        (self.saved, self.kept) = (None, Some(revision(live)));
        if let Some(autosave) = &self.autosave {
            autosave.adopt(slot);
        }
    }

    fn save(&mut self, then: Option<Request>, live: &mut LiveSession) {
        match self.file.clone() {
            None => self.save_as(then),
            Some((path, known)) if Stamp::of_file(&path).is_some_and(|now| Some(now) != known) => {
                let title = format!("Replace “{}”?", self.name);
                let text = "The file may have been changed by another program or window since it was opened here.".into();
                let answers = vec![
                    (Icon::Duplicate, "Save as…"),
                    (Icon::Save, "Replace"),
                    (Icon::Close, "Cancel"),
                ];
                self.asked = Some(Asked::Overwrite(then));
                live.ask(Question {
                    title,
                    text,
                    answers,
                });
            }
            Some((path, _)) => self.write(path, then, live),
        }
    }

    fn save_as(&mut self, then: Option<Request>) {
        let stem = self.stem().to_owned();
        self.jobs
            .pick_where_to_save(self.preferences.last_folder(), &stem, then);
    }

    /// The name without `.json` or `.osm.pbf`.
    fn stem(&self) -> &str {
        self.name
            .strip_suffix(".json")
            .or_else(|| self.name.split('.').next())
            .unwrap_or_default()
    }

    /// Saves under a name that no file has, and says where.
    fn save_among_documents(&mut self, live: &mut LiveSession) {
        let path = self.home().free_path(self.stem(), "json");
        self.write(path.clone(), None, live);
        if self.file.as_ref().is_some_and(|(file, _)| *file == path) {
            let text = format!(
                "Saved as {}. To choose a place, install xdg-desktop-portal or zenity.",
                path.display()
            );
            live.report(Icon::Check, text);
        }
    }

    fn write(&mut self, path: PathBuf, then: Option<Request>, live: &mut LiveSession) {
        let text = live.editor.state.scene_with_view().to_json();
        if let Err(error) = files::write(&path, &text) {
            return live.report(Icon::Warning, format!("Not saved. {error:#}"));
        }
        self.name = name_of(&path);
        self.saved = Some(revision(live));
        live.report(Icon::Check, format!("Saved “{}”.", self.name));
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
