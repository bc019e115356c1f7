//! Runs and tasks in web workers. This holds both ends: the page's, and then the worker's.

mod wire;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::JsFuture;
use web_time::{Duration, Instant};

use super::bridge;
use super::jobs::{Job, Progress, Waker};
use super::runs::{FAULT, Runner};
use super::tasks::{Outcome, Task, export};
use crate::editor::document::Patch;
use crate::editor::playback::{RunCommand, RunId, RunUpdate};
use crate::editor::request::ExportKind;
use wire::{SceneStream, UpdateStream, decode, encode};

/// How long a worker steps before it looks for commands.
const SPELL: Duration = Duration::from_millis(8);
/// The most workers that a report takes. Each holds a run of its own in memory.
const MOST_WORKERS: usize = 4;

thread_local! {
    /// What each run's worker has sent. Nothing stands for a fault that has ended it.
    static UPDATES: RefCell<[VecDeque<Option<Vec<u8>>>; 2]> = RefCell::default();
    /// The progress of each task under way, and the part of it that this task is.
    static TASKS: RefCell<HashMap<u32, (Arc<Progress>, f32)>> = RefCell::default();
    static LAST_TASK: Cell<u32> = Cell::default();
    /// The scenes for the worker that checks them, or those that this worker is sent.
    static SCENES: RefCell<SceneStream> = RefCell::default();
    static RUN: RefCell<(Runner, UpdateStream)> = RefCell::default();
}

pub struct BackgroundRun {
    run: RunId,
    scenes: SceneStream,
    updates: UpdateStream,
    epoch: u64,
    is_started: bool,
}

impl BackgroundRun {
    pub fn new(run: RunId, _: Waker) -> Self {
        Self {
            run,
            scenes: SceneStream::default(),
            updates: UpdateStream::default(),
            epoch: 0,
            is_started: false,
        }
    }

    pub fn send(&mut self, mut command: RunCommand) {
        if let RunCommand::Jump { epoch, .. } = command {
            (self.epoch, self.is_started) = (epoch, true);
        }
        if self.is_started {
            let patch = command
                .scene_mut()
                .and_then(|scene| self.scenes.send(scene));
            bridge::command_run(self.run as usize, &encode(&(patch, command)));
        }
    }

    pub fn next_update(&mut self) -> Option<RunUpdate> {
        let sent = UPDATES.with_borrow_mut(|updates| updates[self.run as usize].pop_front())?;
        Some(
            sent.map(|bytes| self.updates.receive(&bytes))
                .unwrap_or_else(|| {
                    // The next jump starts a new worker.
                    (self.scenes, self.is_started) = Default::default();
                    bridge::end_run(self.run as usize);
                    RunUpdate::failure(self.epoch, FAULT.into())
                }),
        )
    }
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn receive_update(run: usize, update: Option<Vec<u8>>) {
    UPDATES.with_borrow_mut(|updates| updates[run].push_back(update));
}

pub fn start(task: Task, wake: &Waker) -> Job<Outcome> {
    Job::spawn(wake, async |progress| match task {
        Task::Export {
            kind: ExportKind::Report,
            path,
            setting,
        } => report(&setting, path, progress)
            .await
            .context("The report was not saved"),
        task => perform(task, progress).await,
    })
}

/// Shares the seeds out among several workers.
async fn report(
    setting: &export::Setting,
    path: PathBuf,
    progress: &Arc<Progress>,
) -> Result<Outcome> {
    let (mut batches, workers) = (
        setting.batches_to_run()?,
        bridge::cores().clamp(2, MOST_WORKERS),
    );
    let shares = (0..workers).map(|first| {
        let seeds = (first as u64..export::RUNS).step_by(workers).collect();
        perform(
            Task::Seeds {
                batches: batches.clone(),
                seeds,
            },
            progress,
        )
    });
    for share in Vec::from_iter(shares) {
        let Outcome::Runs(done) = share.await? else {
            bail!("a worker has done another task")
        };
        batches
            .iter_mut()
            .zip(done)
            .for_each(|(batch, done)| batch.runs.extend(done.runs));
    }
    batches
        .iter_mut()
        .for_each(|batch| batch.runs.sort_by_key(|run| run.seed));
    perform(Task::Report { batches, path }, progress).await
}

/// The worker begins at once, whenever the outcome is awaited.
pub fn perform(
    mut task: Task,
    progress: &Arc<Progress>,
) -> impl Future<Output = Result<Outcome>> + use<> {
    let id = LAST_TASK.replace(LAST_TASK.get() + 1);
    let file = task.input().map(|it| it.display().to_string());
    let kind = match task {
        Task::Check(_) => "check",
        Task::Draft { .. } | Task::Read(_) => "import",
        _ => "other",
    };
    let patch = match &mut task {
        Task::Check(scene) => SCENES.with_borrow_mut(|scenes| scenes.send(scene)),
        _ => None,
    };
    let promise = bridge::perform(id, &encode(&(patch, task)), file.as_deref(), kind);
    TASKS.with_borrow_mut(|tasks| tasks.insert(id, (progress.clone(), 0.0)));
    if let Ok(mut stops) = progress.on_cancel.lock() {
        stops.push(Box::new(move || {
            TASKS.with_borrow_mut(|tasks| tasks.remove(&id));
            bridge::cancel(id);
        }));
    }
    async move {
        let sent = JsFuture::from(promise)
            .await
            .map_err(|it| anyhow!(it.as_string().unwrap_or_default()))?;
        if sent.is_undefined() {
            if kind == "check" {
                SCENES.take();
            }
            match file {
                Some(file) => bail!(
                    "{file}: it could not be read. The file may be damaged, or too large for a browser."
                ),
                None => bail!("That has stopped on a fault of its own, or has run out of memory."),
            }
        }
        decode::<Result<Outcome, String>>(&js_sys::Uint8Array::new(&sent).to_vec())
            .map_err(|message| anyhow!(message))
    }
}

/// A job with several workers is as far as they are on average.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn note_progress(id: u32, share: f32) {
    TASKS.with_borrow_mut(|tasks| {
        let Some(task) = tasks.get_mut(&id) else {
            return;
        };
        task.1 = share;
        let progress = task.0.clone();
        let shares = Vec::from_iter(
            tasks
                .values()
                .filter(|it| Arc::ptr_eq(&it.0, &progress))
                .map(|it| f64::from(it.1)),
        );
        _ = progress.reach(shares.iter().sum::<f64>() / shares.len() as f64);
    });
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn command_run(sent: &[u8]) {
    let (patch, mut command): (Option<Patch>, RunCommand) = decode(sent);
    if let Some(scene) = command.scene_mut() {
        *scene = SCENES.with_borrow_mut(|scenes| scenes.receive(patch));
    }
    RUN.with_borrow_mut(|(runner, _)| runner.take(command));
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn is_run_busy() -> bool {
    RUN.with_borrow(|(runner, _)| runner.is_busy())
}

/// Works for a spell, or until an update is due, and gives that.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn step_run() -> Option<Vec<u8>> {
    let end = Instant::now() + SPELL;
    RUN.with_borrow_mut(|(runner, updates)| {
        while runner.is_busy() && Instant::now() < end {
            if let Some(update) = runner.work() {
                return Some(updates.send(update));
            }
        }
        None
    })
}

#[wasm_bindgen]
pub fn do_task(sent: &[u8]) -> Vec<u8> {
    let (patch, mut task): (Option<Patch>, Task) = decode(sent);
    if let Task::Check(scene) = &mut task {
        *scene = SCENES.with_borrow_mut(|scenes| scenes.receive(patch));
    }
    let progress = Progress::default();
    _ = progress.on_share.set(bridge::progress);
    let outcome = match cfg!(feature = "importers") {
        true => task.import(&progress),
        false => task.run(&progress),
    };
    encode(&outcome.map_err(|error| format!("{error:#}")))
}
