//! The thread that steps the simulation.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use crowdsketch_navcore::scene::{Scene, SceneError};
use crowdsketch_navcore::{Playback, STEP};

use super::backend::{ActiveBackend, Engine, Screen};
use super::shown::Shown;
use super::survey::{Metrics, MetricsRequest, Survey};

/// Asks for a frame to be drawn, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Between frames while the simulation runs on.
const FRAME: Duration = Duration::from_millis(30);
/// A jump that takes longer than this shows its way there. A quicker one would only flicker.
const QUIET_JUMP: Duration = Duration::from_millis(400);

pub enum Job {
    /// Go to exactly this step of this scene, backwards if need be.
    Jump {
        epoch: u64,
        scene: Arc<Scene>,
        step: u64,
        wish: MetricsRequest,
        screen: Screen,
    },
    /// Then go on up to this step, or stay if that is past.
    RunUntil(u64),
    /// Go on in this scene, which differs only after the steps that have been asked for.
    Amend(Arc<Scene>),
}

pub struct Frame {
    pub epoch: u64,
    pub step: u64,
    pub is_finished: bool,
    pub metrics: Metrics,
    pub outcome: Result<(Shown, ActiveBackend), SceneError>,
}

/// The thread ends when either channel is dropped.
pub fn spawn(wake: Waker) -> (mpsc::Sender<Job>, mpsc::Receiver<Frame>) {
    let (jobs, inbox) = mpsc::channel();
    let (outbox, frames) = mpsc::channel();
    std::thread::spawn(move || {
        let mut worker = Worker {
            playback: None,
            wanted: None,
            survey: Survey::default(),
            engine: Engine::default(),
            epoch: 0,
            jump: None,
            until: 0,
            due: Instant::now(),
        };
        while worker.take_jobs(&inbox).is_some() {
            if let Some(frame) = worker.work() {
                if outbox.send(frame).is_err() {
                    return;
                }
                wake();
            }
        }
    });
    (jobs, frames)
}

struct Worker {
    playback: Option<(Playback, Arc<Scene>)>,
    /// A scene that is yet to be loaded.
    wanted: Option<Arc<Scene>>,
    survey: Survey,
    engine: Engine,
    epoch: u64,
    /// The step of a jump that is under way.
    jump: Option<u64>,
    until: u64,
    /// When a frame is due, even if the goal is not reached.
    due: Instant,
}

impl Worker {
    /// Waits for a job if there is nothing to do. `None` once no more can come.
    fn take_jobs(&mut self, inbox: &mpsc::Receiver<Job>) -> Option<()> {
        loop {
            let is_busy = self.jump.is_some() || self.step().is_some_and(|step| step < self.until);
            match inbox.try_recv() {
                Ok(job) => self.take(job),
                Err(mpsc::TryRecvError::Empty) if is_busy => return Some(()),
                Err(_) => self.take(inbox.recv().ok()?),
            }
        }
    }

    fn take(&mut self, job: Job) {
        match job {
            Job::Jump {
                epoch,
                scene,
                step,
                wish,
                screen,
            } => {
                (self.survey.wish, self.engine.screen) = (wish, screen);
                (self.epoch, self.wanted, self.jump, self.until) =
                    (epoch, Some(scene), Some(step), step);
                self.due = Instant::now() + QUIET_JUMP;
            }
            Job::RunUntil(step) => self.until = step,
            Job::Amend(scene) => self.wanted = Some(scene),
        }
    }

    fn step(&self) -> Option<u64> {
        let (playback, _) = self.playback.as_ref()?;
        Some((playback.simulation().time() / STEP).round() as u64)
    }

    /// Does one piece of work, and gives a frame if one is due.
    fn work(&mut self) -> Option<Frame> {
        if let Err(error) = self.load() {
            (self.playback, self.jump) = (None, None);
            return Some(Frame {
                epoch: self.epoch,
                step: 0,
                is_finished: false,
                metrics: Metrics::default(),
                outcome: Err(error),
            });
        }
        let (goal, is_jump) = (self.jump.unwrap_or(self.until), self.jump.is_some());
        if self.step_towards(goal)? {
            self.jump = None;
        } else if Instant::now() < self.due {
            return None;
        }
        self.due = Instant::now() + FRAME;
        let (step, (playback, scene)) = (self.step()?, self.playback.as_ref()?);
        let (simulation, has_landed) = (playback.simulation(), is_jump && self.jump.is_none());
        // A frame at the goal is taken for the last of a jump, so one that only passes it sends none.
        if step == goal && self.jump.is_some() {
            return None;
        }
        let shown = (self.engine).look(simulation, self.survey.wish.needs_everyone());
        Some(Frame {
            epoch: self.epoch,
            step,
            is_finished: simulation.is_finished(),
            metrics: self
                .survey
                .metrics(scene, simulation, shown.at_hand(), step, has_landed),
            outcome: Ok((shown, self.engine.active_backend(simulation))),
        })
    }

    /// Goes by way of the steps that are to be measured. Says whether it is there, with all of them done.
    fn step_towards(&mut self, goal: u64) -> Option<bool> {
        // Only a jump may go back.
        let earliest = if self.jump.is_some() { 0 } else { self.step()? };
        let stop = self.survey.next_stop(earliest, goal);
        self.playback
            .as_mut()?
            .0
            .step_towards(stop.unwrap_or(goal) as f64 * STEP);
        let (step, (playback, scene)) = (self.step()?, self.playback.as_ref()?);
        if stop == Some(step) {
            self.survey.observe(scene, playback.simulation(), step);
        }
        Some(step == goal && self.survey.next_stop(earliest, goal).is_none())
    }

    fn load(&mut self) -> Result<(), SceneError> {
        let Some(wanted) = self.wanted.take() else {
            return Ok(());
        };
        match &mut self.playback {
            Some((_, scene)) if Arc::ptr_eq(scene, &wanted) => {}
            Some((playback, scene)) => {
                playback.set_scene(wanted.clone())?;
                *scene = wanted;
                // It now stands at or before the first moment that can differ.
                self.survey
                    .forget_from((playback.simulation().time() / STEP).round() as u64);
            }
            None => {
                self.survey.forget_from(0);
                self.engine.forget_run();
                self.playback = Some((Playback::new(wanted.clone())?, wanted));
            }
        }
        if let Some((playback, _)) = &mut self.playback
            && self.engine.put_on(self.survey.wish.backend, playback)
        {
            self.survey.forget_from(0);
        }
        Ok(())
    }
}
