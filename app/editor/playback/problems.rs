//! What is wrong with the scene, found on a thread of its own: checking a city takes half a second.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Problem, check};

use super::worker::Waker;

#[derive(Default)]
pub struct Problems {
    found: Vec<Problem>,
    /// The scene of the latest check, finished or not.
    checked: Option<Arc<Scene>>,
    running: Option<Receiver<Vec<Problem>>>,
}

impl Problems {
    /// Those of the latest scene whose check is finished.
    pub fn found(&self) -> &[Problem] {
        &self.found
    }

    /// Takes up a finished check, and starts another if the plan has changed. One runs at a time.
    pub fn update(&mut self, scene: &Arc<Scene>, wake: &Waker) {
        if let Some(answer) = &self.running {
            match answer.try_recv() {
                Ok(found) => self.found = found,
                Err(TryRecvError::Disconnected) => self.found.clear(),
                Err(TryRecvError::Empty) => return,
            }
            self.running = None;
        }
        if self
            .checked
            .replace(scene.clone())
            .is_some_and(|checked| Arc::ptr_eq(&checked, scene))
        {
            return;
        }
        let (sender, answer) = mpsc::channel();
        let (scene, wake) = (scene.clone(), wake.clone());
        std::thread::spawn(move || {
            if sender.send(check(&scene).problems).is_ok() {
                wake();
            }
        });
        self.running = Some(answer);
    }

    /// Checks here and now, for a picture that must be complete.
    pub fn complete(&mut self, scene: &Arc<Scene>) {
        if self.running.is_none()
            && self
                .checked
                .as_ref()
                .is_some_and(|checked| Arc::ptr_eq(checked, scene))
        {
            return;
        }
        *self = Self {
            found: check(scene).problems,
            checked: Some(scene.clone()),
            running: None,
        };
    }
}
