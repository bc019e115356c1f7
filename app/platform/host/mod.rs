//! Serves the editor's requests. A window adds only input and drawing.

mod dropped;
mod picking;

#[cfg(test)]
pub mod tests;

use std::collections::VecDeque;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use crowdsketch_navcore::scene::Scene;

use super::background::{self, BackgroundRun};
use super::jobs::{Choice, Job, Waker, take_finished};
use super::session::symbols::SymbolsFile;
use super::session::{FileSession, Folders, Leaving, Need};
use super::source::{Source, name_of};
use super::tasks::{Outcome, Task, export};
use super::{dialog, fonts};
use crate::editor::input::Command;
use crate::editor::panels::Question;
use crate::editor::panels::import::Choices;
use crate::editor::playback::RunId;
use crate::editor::request::{Answer, ExportKind, HostRequest};
use crate::editor::{Editor, Frame, LiveSession};
use crate::graphics::Icon;
use dropped::Dropped;
use picking::Purpose;

/// Milliseconds between two looks at a job's progress.
const PROGRESS_EVERY: f64 = 100.0;

/// A task that the user has asked for.
struct Work {
    title: Option<String>,
    /// The scene as it was when the task began.
    scene: Arc<Scene>,
}

pub struct Host {
    pub live: LiveSession,
    pub session: FileSession,
    pub runs: [BackgroundRun; 2],
    symbols: SymbolsFile,
    log: Option<Box<dyn Write>>,
    /// The requests that wait until the editor has handled its input.
    requests: VecDeque<HostRequest>,
    dropped: Option<PathBuf>,
    choosing_format: Option<Purpose>,
    picking: Option<(Purpose, Job<Choice>)>,
    /// A new task takes the place of the last.
    work: Option<(Work, Job<Outcome>)>,
    /// The plan that is being imported.
    importing: Option<PathBuf>,
    /// The scene of the latest check for problems, which takes half a second in a city.
    checked: Option<Arc<Scene>>,
    check: Option<((), Job<Outcome>)>,
    show_page: fn(&Path) -> std::io::Result<()>,
    wake: Waker,
}

impl Host {
    pub fn new(
        source: &Source,
        folders: Folders,
        log: Option<Box<dyn Write>>,
        wake: Waker,
    ) -> Self {
        let mut live = LiveSession::new(Editor::new(source.scene.clone()), log.is_some());
        fonts::install();
        Self {
            symbols: SymbolsFile::new(folders.settings.as_deref()),
            session: FileSession::new(source, folders, &mut live),
            live,
            runs: [RunId::Sketch, RunId::Comparison]
                .map(|run| BackgroundRun::new(run, wake.clone())),
            log,
            requests: VecDeque::new(),
            dropped: None,
            choosing_format: None,
            picking: None,
            work: None,
            importing: None,
            checked: None,
            check: None,
            show_page: dialog::show_page,
            wake,
        }
    }

    /// Follows the first resize, so that a log has the symbols after its view.
    pub fn load_symbols(&mut self) {
        self.symbols.load(&mut self.live);
    }

    pub fn request(&mut self, request: HostRequest) {
        self.requests.push_back(request);
    }

    pub fn drop_file(&mut self, path: PathBuf) {
        self.dropped = Some(path);
    }

    /// Lets time pass up to `t` milliseconds, and gives the picture then.
    pub fn frame(&mut self, t: f64) -> Frame<'_> {
        self.take_updates();
        self.live.advance(t);
        self.take_requests();
        self.live.frame()
    }

    /// When the picture next changes by itself, in milliseconds.
    pub fn next_change(&self) -> Option<f64> {
        let progress = self
            .work
            .as_ref()
            .map(|_| self.live.editor.state.now + PROGRESS_EVERY);
        progress
            .into_iter()
            .chain(self.live.next_change())
            .reduce(f64::min)
    }

    fn take_updates(&mut self) {
        for run in [RunId::Sketch, RunId::Comparison] {
            while let Some(update) = self.runs[run as usize].next_update() {
                self.live.receive(run, update);
            }
        }
    }

    fn take_requests(&mut self) {
        for request in self.live.editor.take_requests() {
            match request {
                HostRequest::Run(run, command) => self.runs[run as usize].send(command),
                HostRequest::Log(line) => self.write_log(line + "\n"),
                request => self.request(request),
            }
        }
    }

    fn write_log(&mut self, line: String) {
        let Some(out) = &mut self.log else { return };
        if let Err(error) = out.write_all(line.as_bytes()).and_then(|()| out.flush()) {
            (self.log, self.live.is_logging) = (None, false);
            self.live.report(
                Icon::WARNING,
                format!("The recording has stopped, as it cannot be written: {error}"),
            );
        }
    }

    /// Does what has been asked for, and takes up what has ended. Says whether there is anything new to draw.
    pub fn serve(&mut self) -> bool {
        if !self.live.is_ready() {
            self.take_updates();
        }
        self.take_requests();
        let mut is_news = self.check_scene();
        while self.live.is_ready()
            && let Some(served) = self.serve_one()
        {
            if let Err(error) = served {
                self.live.report(Icon::WARNING, format!("{error:#}"));
            }
            is_news = true;
        }
        self.show_progress();
        is_news |= self.symbols.keep_up(&mut self.live) | self.session.keep_up(&mut self.live);
        self.take_requests();
        is_news
    }

    /// Gives nothing if there is nothing to do.
    fn serve_one(&mut self) -> Option<Result<()>> {
        if let Some(need) = self.session.need.take() {
            match need {
                Need::SavePlace(then) => self.pick(Purpose::Save(then)),
                Need::FileToOpen => self.pick(Purpose::Open),
                Need::Read(path) => self.start(Task::Open(path)),
            }
            return Some(Ok(()));
        }
        if let Some(request) = self.requests.pop_front() {
            return Some(self.carry_out(request));
        }
        if self.session.is_asking() {
            self.dropped = None;
            return None;
        }
        if let Some(path) = self.dropped.take() {
            self.dismiss_progress();
            return Some(match Dropped::of(&path) {
                Dropped::Counts => self.picked(Purpose::Counts, Choice::File(path)),
                Dropped::Recording => self.picked(Purpose::Recording, Choice::File(path)),
                Dropped::SceneOrPlan => {
                    self.session
                        .ask_to_leave(Leaving::File(path), &mut self.live);
                    Ok(())
                }
            });
        }
        if let Some((purpose, choice)) = take_finished(&mut self.picking) {
            return Some(choice.and_then(|choice| self.picked(purpose, choice)));
        }
        let (work, outcome) = take_finished(&mut self.work)?;
        if work.title.is_some() {
            self.live.withdraw_question();
        }
        Some(self.take_up(outcome, &work))
    }

    fn carry_out(&mut self, request: HostRequest) -> Result<()> {
        // Whatever is asked for may have a question of its own.
        self.dismiss_progress();
        let (live, session) = (&mut self.live, &mut self.session);
        match request {
            HostRequest::Answer(answer) => match (answer, self.choosing_format.take()) {
                (Answer::Format(format), Some(purpose)) => self.pick_as(purpose, format),
                _ => session.answer(answer, live),
            },
            _ if session.is_asking() => {}
            HostRequest::Run(..) | HostRequest::Log(_) => {}
            HostRequest::Leave(next) => session.ask_to_leave(Leaving::For(next), live),
            HostRequest::OpenRecent(index) => {
                if let Some(path) = session.preferences.recent().get(index) {
                    session.ask_to_leave(Leaving::File(path.clone()), live);
                }
            }
            HostRequest::Save => session.save(None, live),
            HostRequest::DiscardLeftBehind => session.discard_left_behind(),
            HostRequest::Magnify => session.preferences.magnify(live),
            HostRequest::SaveAs => self.pick(Purpose::Save(None)),
            HostRequest::ExportPlan => self.pick(Purpose::ExportPlan),
            HostRequest::SendPlayer => self.pick(Purpose::Player),
            HostRequest::BringStory => self.pick(Purpose::Story),
            HostRequest::OpenRecording => self.pick(Purpose::Recording),
            HostRequest::Fit => self.pick(Purpose::Counts),
            HostRequest::ImportSymbols => self.pick(Purpose::ImportSymbols),
            HostRequest::ExportSymbols => self.pick(Purpose::ExportSymbols),
            HostRequest::Make(kind) => {
                live.command(Command::Pause);
                match kind {
                    // A report is one tap: it goes beside the scene, and opens.
                    ExportKind::Report => self.picked(Purpose::Make(kind), Choice::NoDialog)?,
                    _ => self.pick(Purpose::Make(kind)),
                }
            }
            HostRequest::Draft(choices) => self.draft(choices),
            HostRequest::EndImport(scene) => {
                self.work = None;
                if let Some((scene, path)) = scene.zip(self.importing.take()) {
                    let is_picture = scene.elements.is_empty();
                    session.open(
                        Source {
                            scene: *scene,
                            path: Some(path),
                            is_imported: true,
                            ..Source::default()
                        },
                        live,
                    );
                    if !is_picture {
                        live.command(Command::Play);
                    }
                }
            }
        }
        Ok(())
    }

    fn start(&mut self, task: Task) {
        self.dismiss_progress();
        let work = Work {
            title: task.title(),
            scene: self.live.editor.state.scene().clone(),
        };
        self.work = Some((work, background::start(task, &self.wake)));
    }

    fn draft(&mut self, choices: Choices) {
        if let Some(path) = self.importing.clone() {
            self.start(Task::Draft { path, choices });
        }
    }

    /// Cancels the task whose progress is on show.
    fn dismiss_progress(&mut self) {
        if self
            .work
            .take_if(|(work, _)| work.title.is_some())
            .is_some()
        {
            self.live.withdraw_question();
        }
    }

    fn show_progress(&mut self) {
        let Some((work, job)) = &self.work else {
            return;
        };
        let share = job.progress.share();
        if let Some(title) = work.title.clone() {
            let text = format!("{}% is done.", (100.0 * share) as u32);
            self.live.ask(Question {
                title,
                text,
                answers: vec![Answer::Cancel],
            });
        } else if let Some(progress) = self.live.import_step().and_then(|it| it.progress.as_mut()) {
            *progress = share;
        }
    }

    fn take_up(&mut self, outcome: Result<Outcome>, work: &Work) -> Result<()> {
        let (live, session) = (&mut self.live, &mut self.session);
        let is_unchanged = |live: &LiveSession| work.scene == *live.editor.state.scene();
        match outcome {
            Ok(Outcome::Checked(_) | Outcome::Figures(_) | Outcome::Runs(_)) => {}
            Ok(Outcome::Opened(source)) => {
                if source
                    .path
                    .as_ref()
                    .is_none_or(|path| session.may_open(path, live))
                {
                    session.open(*source, live);
                }
            }
            Ok(Outcome::ToImport(path)) => {
                if session.may_open(&path, live) {
                    live.begin_import(name_of(&path));
                    self.importing = Some(path);
                    self.draft(Choices::default());
                }
            }
            Ok(Outcome::Drafted(draft)) => live
                .import_step()
                .into_iter()
                .zip([draft])
                .for_each(|(step, draft)| step.take(Ok(*draft))),
            Ok(Outcome::Moved(moved)) => {
                live.settle();
                ensure!(
                    is_unchanged(live),
                    "Not brought in: the scene was changed meanwhile. Try again."
                );
                live.bring_in(&moved.0, moved.1);
            }
            Ok(Outcome::Fitted(verdict)) => {
                ensure!(
                    is_unchanged(live),
                    "Not fitted: the scene was changed meanwhile. Try again."
                );
                live.revise(&verdict.fit.scene);
                live.show_verdict(*verdict);
            }
            Ok(Outcome::Recording(path, recording)) => {
                if !recording.notes.is_empty() {
                    live.report(Icon::HELP, recording.notes.join("\n"));
                }
                live.play_recording(&name_of(&path), recording);
            }
            Ok(Outcome::Exported(kind, path)) => {
                let is_unseen = kind == ExportKind::Report && (self.show_page)(&path).is_err();
                let advice = if is_unseen {
                    " Open it in a browser."
                } else {
                    ""
                };
                live.report(
                    Icon::CHECK,
                    format!(
                        "Saved the {} as {}.{advice}",
                        export::word(kind),
                        path.display()
                    ),
                );
            }
            Err(error) => match live.import_step().filter(|it| it.progress.is_some()) {
                Some(step) => step.take(Err(error)),
                None => bail!(error),
            },
        }
        Ok(())
    }

    /// Takes up a finished check, and starts another if the scene has changed. Says whether one has finished.
    fn check_scene(&mut self) -> bool {
        let finished = take_finished(&mut self.check);
        let (editor, has_finished) = (&mut self.live.editor, finished.is_some());
        if let Some((_, outcome)) = finished {
            editor.problems = match outcome {
                Ok(Outcome::Checked(problems)) => problems,
                _ => Vec::new(),
            };
        }
        let scene = editor.state.scene();
        let is_checked = self
            .checked
            .as_ref()
            .is_some_and(|it| Arc::ptr_eq(it, scene));
        // A walk changes the scene ten times a second, and none of its problems.
        if self.check.is_none() && !is_checked && !editor.state.is_walking() {
            self.checked = Some(scene.clone());
            self.check = Some((
                (),
                background::start(Task::Check(scene.clone()), &self.wake),
            ));
        }
        has_finished
    }
}
