//! Makes pictures, animations, recordings, reports and fits from the run on the editor, one at a time.

mod fitting;
mod products;

#[cfg(test)]
mod tests;

use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use anyhow::{Context, Result, anyhow};
use crowdsketch_analysis::counts::Verdict;
use crowdsketch_analysis::trajectories::{self, Recording};
use crowdsketch_navcore::scene::Scene;

use crate::editor::LiveSession;
use crate::editor::input::Command;
use crate::editor::panels::{ExportKind, Question, Request};
use crate::editor::playback::Waker;
use crate::graphics::Icon;
use crate::platform::files::{self, read_trajectories};
use crate::platform::native::dialog::{self, Choice, Home};
use products::{Progress, Setting};

/// What a task comes back with.
enum Done {
    Saved(ExportKind, PathBuf),
    Read(PathBuf, Recording),
    /// With the scene that it began from.
    Fitted(Arc<Scene>, Box<Verdict>),
    Cancelled,
}

struct Task {
    title: String,
    progress: Arc<Progress>,
    outcome: Receiver<Result<Done>>,
    /// The percentage on show.
    shown: Option<u64>,
}

pub struct ExportJobs {
    task: Option<Task>,
    /// Shows a page to the user.
    browse: fn(&Path) -> io::Result<()>,
    wake: Waker,
}

impl ExportJobs {
    pub fn new(wake: Waker) -> Self {
        Self {
            task: None,
            browse,
            wake,
        }
    }

    /// Takes its own requests from the editor, and shows how its task is going. Says whether there is anything new to draw.
    pub fn serve(&mut self, home: impl Fn() -> Home, live: &mut LiveSession) -> bool {
        let mut is_news = false;
        for request in std::mem::take(&mut live.editor.panels.requests) {
            let is_showing = self.task.as_ref().is_some_and(|task| task.shown.is_some());
            match request {
                Request::Make(kind) => self.make(kind, home(), live),
                Request::OpenRecording => self.read(
                    dialog::what_to_open(
                        home().folder.as_deref(),
                        "Trajectories",
                        &trajectories::EXTENSIONS,
                    ),
                    live,
                ),
                Request::Fit => {
                    let folder = home().folder;
                    let choice =
                        dialog::what_to_open(folder.as_deref(), "Counts", &fitting::EXTENSIONS);
                    self.fit(choice, live)
                }
                Request::OpenFile(path) if fitting::is_a_table(&path) => {
                    self.fit(|| Choice::File(path), live)
                }
                Request::OpenFile(path) if is_a_recording(&path) => {
                    self.read(|| Choice::File(path), live)
                }
                Request::Answer(_) if is_showing => self.cancel(live),
                other => {
                    // Whatever else is asked for may have a question of its own.
                    if is_showing {
                        self.cancel(live);
                    }
                    live.editor.panels.requests.push(other);
                }
            }
            is_news = true;
        }
        is_news | self.follow(live)
    }

    fn make(&mut self, kind: ExportKind, home: Home, live: &mut LiveSession) {
        live.command(Command::Pause);
        let (setting, word, formats) = (
            Setting::of(&live.editor.state),
            products::word(kind),
            products::formats(kind),
        );
        let name = format!("{} {word}", home.stem);
        // A report is one tap: it goes beside the scene, and opens.
        let choice = (kind != ExportKind::Report)
            .then(|| dialog::where_to_save(home.folder.as_deref(), &name, formats));
        self.start(format!("Making the {word}…"), live, move |progress| {
            let path = match choice.map_or(Choice::NoDialog, |choice| choice()) {
                Choice::File(path) => path,
                Choice::NoDialog => home.free_path(&name, formats[0].1),
                Choice::Cancelled => return Ok(Done::Cancelled),
            };
            setting
                .make(kind, &path, progress)
                .with_context(|| format!("The {word} was not saved"))?;
            Ok(Done::Saved(kind, path))
        });
    }

    fn read(&mut self, choice: impl FnOnce() -> Choice + Send + 'static, live: &mut LiveSession) {
        self.start(String::new(), live, move |_| match choice() {
            Choice::File(path) => {
                read_trajectories(&path).map(|recording| Done::Read(path, recording))
            }
            Choice::NoDialog => Err(anyhow!(dialog::MISSING)),
            Choice::Cancelled => Ok(Done::Cancelled),
        });
    }

    fn fit(&mut self, choice: impl FnOnce() -> Choice + Send + 'static, live: &mut LiveSession) {
        live.settle();
        live.command(Command::Pause);
        let scene = live.editor.state.scene().clone();
        self.start(
            "Fitting the scene to the counts…".into(),
            live,
            move |progress| match choice() {
                Choice::File(path) => {
                    let verdict = fitting::fit_to(&path, &scene, progress)?;
                    Ok(Done::Fitted(scene, verdict.into()))
                }
                Choice::NoDialog => Err(anyhow!(dialog::MISSING)),
                Choice::Cancelled => Ok(Done::Cancelled),
            },
        );
    }

    fn start(
        &mut self,
        title: String,
        live: &mut LiveSession,
        job: impl FnOnce(&Progress) -> Result<Done> + Send + 'static,
    ) {
        self.cancel(live);
        let (wake, progress) = (
            self.wake.clone(),
            Arc::new(Progress::new(self.wake.clone())),
        );
        let (sender, outcome) = mpsc::channel();
        self.task = Some(Task {
            title,
            progress: progress.clone(),
            outcome,
            shown: None,
        });
        std::thread::spawn(move || {
            if sender.send(job(&progress)).is_ok() {
                wake();
            }
        });
    }

    fn cancel(&mut self, live: &mut LiveSession) {
        if let Some(task) = self.task.take() {
            task.progress.cancel();
            live.editor
                .panels
                .question
                .take_if(|_| task.shown.is_some());
        }
    }

    fn follow(&mut self, live: &mut LiveSession) -> bool {
        let Some(task) = &mut self.task else {
            return false;
        };
        let outcome = match task.outcome.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Disconnected) => {
                Err(anyhow!("That has stopped on a fault of its own."))
            }
            Err(TryRecvError::Empty) => return task.show_progress(live),
        };
        self.cancel(live);
        match outcome {
            Ok(Done::Saved(ExportKind::Report, path)) if (self.browse)(&path).is_err() => {
                live.report(
                    Icon::Check,
                    format!(
                        "Saved the report as {}. Open it in a browser.",
                        path.display()
                    ),
                );
            }
            Ok(Done::Saved(kind, path)) => live.report(
                Icon::Check,
                format!("Saved the {} as {}.", products::word(kind), path.display()),
            ),
            Ok(Done::Read(path, recording)) => {
                if !recording.notes.is_empty() {
                    live.report(Icon::Help, recording.notes.join("\n"));
                }
                live.play_recording(
                    &path.file_name().unwrap_or_default().to_string_lossy(),
                    recording,
                );
            }
            Ok(Done::Fitted(before, _)) if before != *live.editor.state.scene() => live.report(
                Icon::Warning,
                "Not fitted: the scene was changed meanwhile. Try again.".into(),
            ),
            Ok(Done::Fitted(_, verdict)) => {
                live.revise(&verdict.fit.scene);
                live.editor.panels.verdict = Some(*verdict);
            }
            Ok(Done::Cancelled) => {}
            Err(error) => live.report(Icon::Warning, format!("{error:#}")),
        }
        true
    }
}

impl Task {
    /// Says whether it has changed.
    fn show_progress(&mut self, live: &mut LiveSession) -> bool {
        let is_free = self.shown.is_some() || live.editor.panels.question.is_none();
        let Some(percent) = self
            .progress
            .percent()
            .filter(|percent| is_free && self.shown != Some(*percent))
        else {
            return false;
        };
        let (title, text) = (self.title.clone(), format!("{percent}% is done."));
        let question = Question {
            title,
            text,
            answers: vec![(Icon::Close, "Cancel")],
        };
        match self.shown.replace(percent) {
            None => live.ask(question),
            Some(_) => live.editor.panels.question = Some(question),
        }
        true
    }
}

/// A `.txt` may also be a plan in WKT, whose first word tells it from rows of numbers and their comments.
fn is_a_recording(path: &Path) -> bool {
    let is_worded = || {
        let head = std::fs::File::open(path)
            .map(|file| BufReader::new(file).take(256).bytes().map_while(Result::ok));
        head.is_ok_and(|mut bytes| {
            bytes
                .find(u8::is_ascii_graphic)
                .is_some_and(|first| first.is_ascii_alphabetic())
        })
    };
    match files::extension(path).as_str() {
        "txt" => !is_worded(),
        extension => trajectories::EXTENSIONS.contains(&extension),
    }
}

/// Hands a page to the system's browser.
fn browse(page: &Path) -> io::Result<()> {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    // An absolute path cannot be taken for a flag.
    let mut child = std::process::Command::new(opener)
        .arg(std::path::absolute(page)?)
        .spawn()?;
    std::thread::spawn(move || child.wait());
    Ok(())
}
