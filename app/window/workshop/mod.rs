//! Makes pictures, animations, recordings and reports from the run on the desk, one at a time.

mod products;

#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use anyhow::{Result, anyhow};

use super::dialog::{self, Choice, Home};
use crate::desk::Live;
use crate::input::Command;
use crate::panels::{Product, Question, Request};
use crate::player::Waker;
use crate::view::Icon;
use products::{Progress, Setting};

struct Task {
    product: Product,
    progress: Arc<Progress>,
    /// The file that was written. `None` if its dialog was cancelled.
    outcome: Receiver<Result<Option<PathBuf>>>,
    /// The percentage on show.
    shown: Option<u64>,
}

pub struct Workshop {
    task: Option<Task>,
    wake: Waker,
}

impl Workshop {
    pub fn new(wake: Waker) -> Self {
        Self { task: None, wake }
    }

    /// Takes its own requests from the desk, and shows how its task is going. Says whether there is anything new to draw.
    pub fn serve(&mut self, home: impl Fn() -> Home, live: &mut Live) -> bool {
        let mut is_news = false;
        for request in std::mem::take(&mut live.desk.panels.requests) {
            let is_showing = self.task.as_ref().is_some_and(|task| task.shown.is_some());
            match request {
                Request::Make(product) => self.begin(product, home(), live),
                Request::Answer(_) if is_showing => self.cancel(live),
                other => {
                    // Whatever else is asked for may have a question of its own.
                    if is_showing {
                        self.cancel(live);
                    }
                    live.desk.panels.requests.push(other);
                }
            }
            is_news = true;
        }
        is_news | self.follow(live)
    }

    fn begin(&mut self, product: Product, home: Home, live: &mut Live) {
        self.cancel(live);
        live.command(Command::Pause);
        let (setting, progress) = (
            Setting::of(&live.desk.stage),
            Arc::new(Progress::new(self.wake.clone())),
        );
        let name = format!("{} {}", home.stem, products::word(product));
        let choice =
            dialog::where_to_save(home.folder.as_deref(), &name, products::formats(product));
        let (sender, outcome) = mpsc::channel();
        self.task = Some(Task {
            product,
            progress: progress.clone(),
            outcome,
            shown: None,
        });
        let wake = self.wake.clone();
        std::thread::spawn(move || {
            let path = match choice() {
                Choice::File(path) => Some(path),
                Choice::NoDialog => Some(home.free_path(&name, products::formats(product)[0].1)),
                Choice::Cancelled => None,
            };
            let made = path
                .map(|path| setting.make(product, &path, &progress).map(|()| path))
                .transpose();
            if sender.send(made).is_ok() {
                wake();
            }
        });
    }

    fn cancel(&mut self, live: &mut Live) {
        if let Some(task) = self.task.take() {
            task.progress.cancel();
            live.desk.panels.question.take_if(|_| task.shown.is_some());
        }
    }

    fn follow(&mut self, live: &mut Live) -> bool {
        let Some(task) = &mut self.task else {
            return false;
        };
        let outcome = match task.outcome.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Disconnected) => Err(anyhow!("it stopped on a fault of its own.")),
            Err(TryRecvError::Empty) => return task.show_progress(live),
        };
        let word = products::word(task.product);
        self.cancel(live);
        match outcome {
            Ok(Some(path)) => live.report(
                Icon::Check,
                format!("Saved the {word} as {}.", path.display()),
            ),
            Ok(None) => {}
            Err(error) => live.report(
                Icon::Warning,
                format!("The {word} was not saved. {error:#}"),
            ),
        }
        true
    }
}

impl Task {
    /// Says whether it has changed.
    fn show_progress(&mut self, live: &mut Live) -> bool {
        let is_free = self.shown.is_some() || live.desk.panels.question.is_none();
        let Some(percent) = self
            .progress
            .percent()
            .filter(|percent| is_free && self.shown != Some(*percent))
        else {
            return false;
        };
        let (title, text) = (
            format!("Making the {}…", products::word(self.product)),
            format!("{percent}% is done."),
        );
        let question = Question {
            title,
            text,
            answers: vec![(Icon::Close, "Cancel")],
        };
        match self.shown.replace(percent) {
            None => live.ask(question),
            Some(_) => live.desk.panels.question = Some(question),
        }
        true
    }
}
