//! The open scene's file: opening, saving, autosave, and the questions that keep work from being lost.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::SystemTime;

use anyhow::{Result, anyhow};
use crowdsketch_navcore::scene::Scene;

use crate::desk::Live;
use crate::document::Revision;
use crate::document::autosave::{self, Autosave, Slot, Work};
use crate::document::settings::{self, Settings};
use crate::input::Command;
use crate::panels::{Question, Request};
use crate::player::Waker;
use crate::view::{Icon, Theme};
use crate::{files, plans};

const DEMO: &str = include_str!("../../assets/demo.json");

/// A scene, and where it came from.
pub struct Source {
    pub scene: Scene,
    pub is_demo: bool,
    /// The scene file or the plan that it was read from.
    path: Option<PathBuf>,
    /// A plan is never written over.
    is_imported: bool,
    /// What its import skipped or guessed.
    notes: Vec<String>,
}

impl Source {
    /// Every file that the window opens comes through here.
    pub fn read(path: &Path) -> Result<Self> {
        let opened = plans::open(path)?;
        Ok(Self {
            path: Some(path.into()),
            is_imported: opened.imported,
            notes: opened.notes,
            ..Self::of(opened.scene)
        })
    }

    pub fn demo() -> Result<Self> {
        Ok(Self {
            is_demo: true,
            ..Self::of(Scene::from_bytes(DEMO.as_bytes())?)
        })
    }

    fn of(scene: Scene) -> Self {
        Self {
            scene,
            is_demo: false,
            path: None,
            is_imported: false,
            notes: Vec::new(),
        }
    }
}

/// Where settings and autosaves are kept, if the system has such places.
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub autosave: Option<PathBuf>,
}

impl Folders {
    pub fn of_the_user() -> Self {
        Self {
            settings: settings::folder(),
            autosave: autosave::folder(),
        }
    }
}

/// What the question on show is about.
enum Asked {
    /// Whether to save before this is done.
    Unsaved(Request),
    /// Whether to write over what another program has saved, and then do this.
    Overwrite(Option<Request>),
    Recover(Work, Slot),
}

/// What a dialog or a slow read comes back with.
enum Answer {
    Opened(Result<Box<Source>>),
    /// Where to save, and what to do then.
    SaveTo(PathBuf, Option<Request>),
    Cancelled,
}

pub struct Filing {
    /// The scene file, and when it was last written as far as this window knows.
    file: Option<(PathBuf, Option<SystemTime>)>,
    name: String,
    /// The revision that needs no saving.
    saved: Option<Revision>,
    /// The revision that the autosave holds.
    kept: Option<Revision>,
    autosave: Option<Autosave>,
    folders: Folders,
    settings: Settings,
    asked: Option<Asked>,
    job: Option<Receiver<Answer>>,
    has_quit: bool,
    wake: Waker,
}

impl Filing {
    /// `source` is what is on the desk already.
    pub fn new(source: &Source, mut folders: Folders, wake: Waker, live: &mut Live) -> Self {
        let settings = folders
            .settings
            .as_ref()
            .map(|folder| Settings::read(&folder.join("settings.json")));
        let settings = settings.transpose().unwrap_or_else(|error| {
            live.report(Icon::Warning, format!("{error:#}"));
            folders.settings = None;
            None
        });
        let settings = settings.unwrap_or_default();
        live.desk.stage.looks.theme = if settings.dark {
            Theme::Dark
        } else {
            Theme::Light
        };
        live.desk.panels.recent.clone_from(&settings.recent);
        let autosave = folders.autosave.clone().map(Autosave::new);
        let mut filing = Self {
            file: None,
            name: String::new(),
            saved: None,
            kept: None,
            autosave,
            folders,
            settings,
            asked: None,
            job: None,
            has_quit: false,
            wake,
        };
        filing.adopt(source, live);
        filing
    }

    pub fn title(&self, live: &Live) -> String {
        format!(
            "{}{} – Crowdsketch",
            if self.is_modified(live) { "• " } else { "" },
            self.name
        )
    }

    pub fn magnification(&self) -> f64 {
        self.settings.magnification
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Asks about work that a window left unsaved when it crashed.
    pub fn offer_recovery(&mut self, live: &mut Live) {
        let Some((work, slot)) = self
            .folders
            .autosave
            .as_deref()
            .and_then(autosave::left_behind)
        else {
            return;
        };
        let name = work
            .path
            .as_deref()
            .map_or("a new scene".into(), |path| format!("“{}”", name_of(path)));
        let text = format!("Crowdsketch ended before your changes to {name} were saved.");
        let answers = vec![
            (Icon::Undo, "Recover"),
            (Icon::Trash, "Discard"),
            (Icon::Clock, "Later"),
        ];
        self.ask(
            Asked::Recover(work, slot),
            Question {
                title: "Recover your work?".into(),
                text,
                answers,
            },
            live,
        );
    }

    /// Does what the desk has asked for, and keeps the autosave up to date. Says whether there is anything new to draw.
    pub fn serve(&mut self, live: &mut Live) -> bool {
        let requests = std::mem::take(&mut live.desk.panels.requests);
        let answer = self.take_answer();
        let failure = self.autosave.as_ref().and_then(Autosave::failure);
        let is_news = !requests.is_empty() || answer.is_some() || failure.is_some();
        requests
            .into_iter()
            .for_each(|request| self.request(request, live));
        answer
            .into_iter()
            .for_each(|answer| self.take_up(answer, live));
        if let Some(error) = failure {
            live.report(
                Icon::Warning,
                format!("Autosave has failed, so save often. {error:#}"),
            );
        }
        let dark = live.desk.stage.looks.theme == Theme::Dark;
        if dark != self.settings.dark {
            self.change_settings(live, |settings| settings.dark = dark);
        }
        self.keep_unsaved_work(live);
        is_news
    }

    pub fn keep_unsaved_work(&mut self, live: &Live) {
        let wanted = (self.is_modified(live) && !self.has_quit)
            .then(|| live.desk.stage.document().revision());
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
                scene: live.desk.stage.scene().clone(),
                path,
            }),
            None => autosave.discard(),
        }
    }

    fn is_modified(&self, live: &Live) -> bool {
        self.saved != Some(live.desk.stage.document().revision())
    }

    fn request(&mut self, request: Request, live: &mut Live) {
        match request {
            Request::Answer(index) => self.answer(index, live),
            _ if self.asked.is_some() => {}
            Request::Save => self.save(None, live),
            Request::SaveAs => self.save_as(None),
            Request::Magnify => self.change_settings(live, |settings| {
                settings.magnification = if settings.magnification < 2.0 {
                    settings.magnification + 0.5
                } else {
                    1.0
                };
            }),
            Request::New
            | Request::Open
            | Request::OpenFile(_)
            | Request::OpenDemo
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
                self.ask(
                    Asked::Unsaved(request),
                    Question {
                        title,
                        text,
                        answers,
                    },
                    live,
                );
            }
        }
    }

    fn ask(&mut self, asked: Asked, question: Question, live: &mut Live) {
        self.asked = Some(asked);
        live.ask(question);
    }

    fn answer(&mut self, index: usize, live: &mut Live) {
        match (self.asked.take(), index) {
            (Some(Asked::Unsaved(then)), 0) => self.save(Some(then), live),
            (Some(Asked::Unsaved(then)), 1) => self.leave(then, live),
            (Some(Asked::Overwrite(then)), 0) => self.save_as(then),
            (Some(Asked::Overwrite(then)), 1) => {
                if let Some((path, _)) = self.file.clone() {
                    self.write(path, then, live);
                }
            }
            (Some(Asked::Recover(work, slot)), 0) => {
                live.open(Scene::clone(&work.scene));
                self.name = work
                    .path
                    .as_deref()
                    .map_or("Recovered scene".into(), name_of);
                // The file may have changed since the crash, so saving over it asks first.
                self.file = work.path.map(|path| (path, None));
                self.saved = None;
                self.autosave
                    .iter()
                    .zip([slot])
                    .for_each(|(autosave, slot)| autosave.adopt(slot));
            }
            (Some(Asked::Recover(_, slot)), 1) => slot.discard(),
            _ => {}
        }
    }

    /// Leaves the open scene for another, or for none.
    fn leave(&mut self, request: Request, live: &mut Live) {
        let opened = |source: Result<Source>| Answer::Opened(source.map(Box::new));
        match request {
            Request::Quit => self.has_quit = true,
            Request::New => self.take_up(opened(Ok(Source::of(Scene::default()))), live),
            Request::OpenDemo => self.take_up(opened(Source::demo()), live),
            Request::OpenFile(path) => {
                live.report(Icon::Open, format!("Opening “{}”…", name_of(&path)));
                self.start(move || opened(Source::read(&path)));
            }
            _ => {
                let extensions: Vec<&str> =
                    ["json"].into_iter().chain(plans::extensions()).collect();
                let picked = self
                    .dialog()
                    .add_filter("Scenes and plans", &extensions)
                    .add_filter("All files", &["*"])
                    .pick_file();
                self.start(move || {
                    pollster::block_on(picked)
                        .map_or(Answer::Cancelled, |file| opened(Source::read(file.path())))
                });
            }
        }
    }

    fn save(&mut self, then: Option<Request>, live: &mut Live) {
        match self.file.clone() {
            None => self.save_as(then),
            Some((path, known)) if modified(&path).is_some_and(|now| Some(now) != known) => {
                let title = format!("Replace “{}”?", self.name);
                let text = "The file may have been changed by another program or window since it was opened here.".into();
                let answers = vec![
                    (Icon::Duplicate, "Save as…"),
                    (Icon::Save, "Replace"),
                    (Icon::Close, "Cancel"),
                ];
                self.ask(
                    Asked::Overwrite(then),
                    Question {
                        title,
                        text,
                        answers,
                    },
                    live,
                );
            }
            Some((path, _)) => self.write(path, then, live),
        }
    }

    fn save_as(&mut self, then: Option<Request>) {
        let stem = self.name.split('.').next().unwrap_or_default();
        let picked = self
            .dialog()
            .add_filter("Scenes", &["json"])
            .set_file_name(format!("{stem}.json"))
            .save_file();
        self.start(move || {
            pollster::block_on(picked).map_or(Answer::Cancelled, |file| {
                Answer::SaveTo(file.path().into(), then)
            })
        });
    }

    fn write(&mut self, path: PathBuf, then: Option<Request>, live: &mut Live) {
        if let Err(error) = files::write(&path, live.desk.stage.scene().to_json()) {
            return live.report(Icon::Warning, format!("Not saved. {error:#}"));
        }
        self.name = name_of(&path);
        self.saved = Some(live.desk.stage.document().revision());
        live.report(Icon::Check, format!("Saved “{}”.", self.name));
        self.change_settings(live, |settings| settings.note_recent(&path));
        self.file = Some((path.clone(), modified(&path)));
        then.into_iter().for_each(|then| self.leave(then, live));
    }

    fn dialog(&self) -> rfd::AsyncFileDialog {
        let dialog = rfd::AsyncFileDialog::new();
        match self.settings.recent.first().and_then(|path| path.parent()) {
            Some(folder) => dialog.set_directory(folder),
            None => dialog,
        }
    }

    /// Dialogs and reading go on beside the window, which keeps moving. The newest job is the one that counts.
    fn start(&mut self, job: impl FnOnce() -> Answer + Send + 'static) {
        let (sender, receiver) = mpsc::channel();
        let wake = self.wake.clone();
        self.job = Some(receiver);
        std::thread::spawn(move || sender.send(job()).map(|()| wake()).is_ok());
    }

    fn take_answer(&mut self) -> Option<Answer> {
        let answer = match self
            .job
            .as_ref()
            .filter(|_| self.asked.is_none())?
            .try_recv()
        {
            Ok(answer) => answer,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                Answer::Opened(Err(anyhow!("The file cannot be read.")))
            }
        };
        self.job = None;
        Some(answer)
    }

    fn take_up(&mut self, answer: Answer, live: &mut Live) {
        match answer {
            Answer::Opened(Ok(source)) => {
                live.desk.panels.report = None;
                live.open(source.scene.clone());
                self.adopt(&source, live);
                if source.is_demo {
                    live.command(Command::Hint);
                    live.command(Command::Play);
                }
            }
            Answer::Opened(Err(error)) => live.report(Icon::Warning, format!("{error:#}")),
            Answer::SaveTo(path, then) => self.write(path, then, live),
            Answer::Cancelled => {}
        }
    }

    /// Takes the scene on the desk to be this one, as it is on disk.
    fn adopt(&mut self, source: &Source, live: &mut Live) {
        let unnamed = if source.is_demo {
            "Market square"
        } else {
            "New scene"
        };
        self.name = source.path.as_deref().map_or(unnamed.into(), name_of);
        self.file = source
            .path
            .clone()
            .filter(|_| !source.is_imported)
            .map(|path| (path.clone(), modified(&path)));
        self.saved = Some(live.desk.stage.document().revision());
        if let Some(path) = &source.path {
            self.change_settings(live, |settings| settings.note_recent(path));
        }
        if !source.notes.is_empty() {
            live.report(Icon::Help, source.notes.join("\n"));
        }
    }

    fn change_settings(&mut self, live: &mut Live, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        live.desk.panels.recent.clone_from(&self.settings.recent);
        if let Some(Err(error)) = self
            .folders
            .settings
            .as_ref()
            .map(|folder| self.settings.write(&folder.join("settings.json")))
        {
            self.folders.settings = None;
            live.report(Icon::Warning, format!("Settings are not kept. {error:#}"));
        }
    }
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into()
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}
