//! The simulation as the editor sees it: a clock, and snapshots from a thread of its own.
//!
//! In a window the clock only asks, and the time on show is that of the newest snapshot. In a
//! replay the time on show is set, and whoever needs the snapshot waits for it.

mod backend;
mod problems;
mod shown;
mod survey;
mod worker;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Gpu, GpuSnapshot, STEP, Snapshot};

use crate::render::PackedCrowd;
use backend::Screen;
pub use backend::{ActiveBackend, Backend, Fallback};
pub use problems::Problems;
use shown::Shown;
pub use survey::{Metrics, MetricsRequest};
pub use worker::Waker;
use worker::{Frame, Job};

/// The speed that stands for "as fast as possible".
pub const FASTEST: f64 = 1000.0;
pub const SPEEDS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 24.0, FASTEST];
/// Seconds: a day.
pub const LATEST: f64 = 86_400.0;
/// Seconds of real time by which the clock may run ahead of a simulation that cannot keep up.
const MOST_LAG: f64 = 0.25;

pub struct Player {
    pub playing: bool,
    /// Simulated seconds to a real one.
    pub speed: f64,
    scene: Arc<Scene>,
    /// The time on show, in steps.
    step: u64,
    /// The time that is wanted, in seconds.
    clock: f64,
    /// Whether the clock has jumped, and waits for the simulation to get there.
    seeking: bool,
    shown: Option<Shown>,
    screen: Screen,
    active_backend: ActiveBackend,
    wish: MetricsRequest,
    metrics: Metrics,
    /// Whether `shown` is of this scene at this step.
    is_fresh: bool,
    is_over: bool,
    failure: Option<String>,
    /// Counts the jumps and edits. Frames from before the latest are dropped.
    epoch: u64,
    jobs: mpsc::Sender<Job>,
    frames: mpsc::Receiver<Frame>,
}

impl Player {
    /// Paused at the start.
    pub fn new(scene: Arc<Scene>, wake: Waker) -> Self {
        let (jobs, frames) = worker::spawn(wake);
        let mut player = Self {
            playing: false,
            speed: 1.0,
            scene,
            step: 0,
            clock: 0.0,
            seeking: false,
            shown: None,
            screen: Screen::default(),
            active_backend: ActiveBackend::Cpu,
            wish: MetricsRequest::default(),
            metrics: Metrics::default(),
            is_fresh: false,
            is_over: false,
            failure: None,
            epoch: 0,
            jobs,
            frames,
        };
        player.jump(0);
        player
    }

    /// The time on show, in seconds. It is always a whole number of steps.
    pub fn time(&self) -> f64 {
        seconds(self.step)
    }

    /// The time that the simulation is working its way to, after a jump.
    pub fn seeking(&self) -> Option<f64> {
        self.seeking.then_some(self.clock)
    }

    /// The newest snapshot, which may be from before the last edit. For drawing, not for deciding.
    /// In a run on the GPU, its people may be only those who stand out.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.shown.as_ref().map(Shown::at_hand)
    }

    /// That of the newest snapshot, if its people are many.
    pub fn packed_crowd(&self) -> Option<&Arc<PackedCrowd>> {
        self.shown.as_ref()?.packed_crowd.as_ref()
    }

    /// The newest snapshot, and those whom it leaves on the graphics device unless the picture `needs_everyone`.
    pub fn to_draw(&self, needs_everyone: bool) -> Option<(&Snapshot, Option<&GpuSnapshot>)> {
        self.screen.takes_portraits.store(!needs_everyone, Relaxed);
        let shown = self.shown.as_ref()?;
        let whole = needs_everyone.then(|| shown.whole()).flatten();
        Some(whole.map_or_else(|| shown.parts(), |whole| (&**whole, None)))
    }

    /// The device that the window draws on.
    pub fn screen(&self) -> Option<&Gpu> {
        self.screen.gpu.as_ref()
    }

    /// A run that moves to the GPU after this takes that device, and is drawn from there.
    pub fn draw_on(&mut self, gpu: Option<&Gpu>) {
        if self.screen() != gpu {
            self.screen.gpu = gpu.cloned();
            if self.wish.backend == Backend::Gpu {
                self.set_scene(self.scene.clone());
            }
        }
    }

    /// Where the run on show is stepped.
    pub fn active_backend(&self) -> &ActiveBackend {
        &self.active_backend
    }

    /// What is measured of the snapshot on show.
    pub fn metrics(&self) -> &Metrics {
        &self.metrics
    }

    /// Says what to measure from now on. The simulation goes back for whatever it has missed.
    pub fn wish(&mut self, wish: MetricsRequest) {
        if std::mem::replace(&mut self.wish, wish) != wish {
            self.metrics.itinerary = None;
            self.set_scene(self.scene.clone());
        }
    }

    /// The crowd of this very scene at the time on show, as a replay will see it too.
    /// Just after an edit or a jump, this waits for the simulation.
    pub fn crowd(&mut self) -> Option<Arc<Snapshot>> {
        self.wait();
        if self.shown.as_ref()?.whole().is_none() {
            // The device has failed, and only the run knows how to go on from that.
            self.screen.takes_portraits.store(false, Relaxed);
            self.set_scene(self.scene.clone());
            self.wait();
        }
        self.shown.as_ref()?.whole().cloned()
    }

    /// Until the snapshot on show is of this very scene at the time on show.
    pub fn wait(&mut self) {
        while !self.is_fresh {
            match self.frames.recv() {
                Ok(frame) if frame.step == self.step || frame.outcome.is_err() => {
                    self.accept(frame)
                }
                Ok(_) => {}
                Err(mpsc::RecvError) => self.lose_worker(),
            }
        }
    }

    /// Seconds by which the clock is past the snapshot, for smooth motion between steps.
    pub fn ahead(&self) -> f64 {
        if self.seeking {
            0.0
        } else {
            (self.clock - self.time()).clamp(0.0, 1.5 * STEP)
        }
    }

    /// Whether everyone has left, and nobody else will come.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Why the simulation has stopped, or has left the GPU. It is said once.
    pub fn take_failure(&mut self) -> Option<String> {
        self.failure.take()
    }

    /// Runs another version of the scene, and stays at the time on show.
    pub fn set_scene(&mut self, scene: Arc<Scene>) {
        self.scene = scene;
        self.jump(self.step);
        self.seeking = true;
        self.send(Job::RunUntil(steps(self.clock)));
    }

    /// Runs on, with no jump, in a scene that is the same up to the step after the one on show.
    pub fn amend(&mut self, scene: Arc<Scene>) {
        if !self.is_fresh || steps(self.clock) > self.step + 1 {
            return self.set_scene(scene);
        }
        self.scene = scene.clone();
        self.send(Job::Amend(scene));
    }

    /// Goes so many of the [`SPEEDS`] up or down.
    pub fn shift_speed(&mut self, by: isize) {
        let now = SPEEDS.partition_point(|speed| *speed < self.speed);
        self.speed = SPEEDS[now.saturating_add_signed(by).min(SPEEDS.len() - 1)];
    }

    pub fn seek(&mut self, time: f64) {
        let step = steps(time.clamp(0.0, LATEST));
        self.clock = seconds(step);
        self.seeking = true;
        self.jump(step);
    }

    /// In a window: puts the newest snapshot on show.
    pub fn take_newest(&mut self) {
        loop {
            match self.frames.try_recv() {
                Ok(frame) => self.accept(frame),
                Err(mpsc::TryRecvError::Empty) => break,
                Err(mpsc::TryRecvError::Disconnected) => return self.lose_worker(),
            }
        }
    }

    /// In a window: asks for `elapsed` real seconds more.
    pub fn run_on(&mut self, elapsed: f64, top_speed: f64) {
        self.seeking &= !self.is_fresh || self.step < steps(self.clock);
        if self.seeking || !self.is_fresh {
            return;
        }
        let speed = if self.playing {
            self.speed.min(top_speed)
        } else {
            0.0
        };
        let latest = self.time() + speed * (elapsed + MOST_LAG + STEP);
        self.clock = (self.clock + speed * elapsed)
            .clamp(self.time(), latest)
            .min(LATEST);
        self.send(Job::RunUntil(steps(self.clock)));
    }

    /// In a window: goes after another player's time, as fast as it can.
    pub fn follow(&mut self, time: f64) {
        self.take_newest();
        if steps(time) < steps(self.clock) {
            self.seek(time);
        }
        self.clock = time;
        self.send(Job::RunUntil(steps(time)));
    }

    /// In a replay: where the clock will be after `elapsed` real seconds.
    pub fn clock_after(&self, elapsed: f64, top_speed: f64) -> f64 {
        self.clock
            + if self.playing {
                elapsed * self.speed.min(top_speed)
            } else {
                0.0
            }
    }

    /// In a replay: puts this time on show.
    pub fn show(&mut self, time: f64) {
        self.clock = time.min(LATEST);
        self.seeking = false;
        if steps(self.clock) != self.step {
            self.jump(steps(self.clock));
        }
    }

    fn jump(&mut self, step: u64) {
        self.frames.try_iter().for_each(drop);
        self.epoch += 1;
        self.step = step;
        self.is_fresh = false;
        self.send(Job::Jump {
            epoch: self.epoch,
            scene: self.scene.clone(),
            step,
            wish: self.wish,
            screen: self.screen.clone(),
        });
    }

    fn send(&self, job: Job) {
        // A thread that has gone is noticed when its frames are read.
        let _ = self.jobs.send(job);
    }

    fn accept(&mut self, frame: Frame) {
        if frame.epoch != self.epoch {
            return;
        }
        self.is_fresh = true;
        match frame.outcome {
            Ok((shown, active_backend)) => {
                self.step = frame.step;
                self.is_over = frame.is_finished && shown.at_hand().summary.remaining == 0;
                self.shown = Some(shown);
                if let Some(fallback) = active_backend.news_since(&self.active_backend) {
                    self.failure = Some(fallback.sentence());
                }
                self.active_backend = active_backend;
                self.metrics = frame.metrics;
            }
            Err(error) => self.fail(error.to_string()),
        }
    }

    fn lose_worker(&mut self) {
        if !self.is_fresh || self.shown.is_some() {
            self.fail("The simulation has stopped on a fault of its own. Save the scene, and open it again.".into());
        }
        self.is_fresh = true;
    }

    fn fail(&mut self, message: String) {
        self.failure = Some(message);
        self.shown = None;
        self.playing = false;
    }
}

fn steps(seconds: f64) -> u64 {
    (seconds / STEP + 1e-6).floor() as u64
}

/// Dividing gives 0.3 where multiplying gives 0.30000000000000004, and these times are saved.
fn seconds(steps: u64) -> f64 {
    steps as f64 / STEP.recip().round()
}
