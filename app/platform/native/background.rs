//! Runs and tasks, each on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};

use crowdsketch_navcore::Gpu;

use super::jobs::{Job, Waker};
use super::runs::Runner;
use super::tasks::{Outcome, Task};
use crate::editor::playback::{RunCommand, RunId, RunUpdate};

type Message = Box<dyn FnOnce(&mut Runner) + Send>;

/// The thread ends when this is dropped.
pub struct BackgroundRun {
    messages: Sender<Message>,
    updates: Receiver<RunUpdate>,
}

impl BackgroundRun {
    pub fn new(_: RunId, wake: Waker) -> Self {
        let (messages, inbox) = mpsc::channel::<Message>();
        let (outbox, updates) = mpsc::channel();
        std::thread::spawn(move || -> Option<()> {
            let mut runner = Runner::default();
            loop {
                let message = match inbox.try_recv() {
                    Err(mpsc::TryRecvError::Empty) if runner.is_busy() => {
                        let update = catch_unwind(AssertUnwindSafe(|| runner.work()));
                        if let Some(update) = update.unwrap_or_else(|_| Some(runner.give_up())) {
                            outbox.send(update).ok()?;
                            wake();
                        }
                        continue;
                    }
                    message => message.or_else(|_| inbox.recv()).ok()?,
                };
                message(&mut runner);
            }
        });
        Self { messages, updates }
    }

    pub fn send(&mut self, command: RunCommand) {
        _ = self.messages.send(Box::new(|runner| runner.take(command)));
    }

    pub fn draw_on(&self, gpu: Option<Gpu>) {
        _ = self.messages.send(Box::new(|runner| runner.draw_on(gpu)));
    }

    pub fn next_update(&mut self) -> Option<RunUpdate> {
        self.updates.try_recv().ok()
    }
}

pub fn start(task: Task, wake: &Waker) -> Job<Outcome> {
    Job::spawn(wake, move |progress| task.run(progress))
}
