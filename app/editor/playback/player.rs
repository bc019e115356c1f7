//! One run as the editor sees it: a clock, and the snapshots that the host sends.
//!
//! In a window the clock only asks, and the time on show is that of the newest snapshot. In a
//! replay the time on show is set, and the snapshot is made only if something needs it.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{GpuSnapshot, STEP, Snapshot};

use super::{ActiveBackend, Metrics, MetricsRequest, RunCommand, RunUpdate, ShownCrowd};
use crate::render::PackedCrowd;

/// The speed that stands for "as fast as possible".
pub const FASTEST: f64 = 1000.0;
pub const SPEEDS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 24.0, FASTEST];
/// Seconds: a day.
pub const LATEST: f64 = 86_400.0;
/// Seconds of real time by which the clock may run ahead of a simulation that cannot keep up.
const MOST_LAG: f64 = 0.25;

#[derive(Default)]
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
    shown: Option<ShownCrowd>,
    active_backend: ActiveBackend,
    request: MetricsRequest,
    metrics: Metrics,
    /// Whether `shown` is of this scene at this step.
    is_fresh: bool,
    is_over: bool,
    failure: Option<String>,
    /// Stands for the latest jump or edit. Updates from before it are dropped.
    epoch: u64,
    /// Whether the graphics device has failed to give the crowd back.
    has_lost_crowd: bool,
    /// What the host has yet to be told.
    pub(super) commands: Vec<RunCommand>,
}

/// No two jumps share an epoch, even those of different players.
static EPOCHS: AtomicU64 = AtomicU64::new(0);

impl Player {
    /// Starts paused.
    pub fn new(scene: Arc<Scene>) -> Self {
        let mut player = Self {
            speed: 1.0,
            scene,
            ..Self::default()
        };
        player.jump(0);
        player
    }

    /// The newest snapshot, and those whom it leaves on the graphics device unless the picture `needs_everyone`.
    pub fn to_draw(&self, needs_everyone: bool) -> Option<(&Snapshot, Option<&GpuSnapshot>)> {
        let shown = self.shown.as_ref()?;
        let whole = needs_everyone.then(|| shown.whole()).flatten();
        Some(whole.map_or_else(|| shown.parts(), |whole| (&**whole, None)))
    }

    /// The newest snapshot with everyone in it.
    pub fn everyone(&self) -> Option<&Arc<Snapshot>> {
        self.shown.as_ref()?.whole()
    }

    /// Whether the newest snapshot is of this very scene at the time on show.
    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    /// Says whether that snapshot is there with everyone in it. If the graphics device has failed
    /// to give them back, it asks the run, which knows how to go on.
    pub fn fetch_crowd(&mut self) -> bool {
        if self.is_fresh && self.shown.is_some() && self.everyone().is_none() {
            self.has_lost_crowd = true;
            self.set_scene(self.scene.clone());
        }
        self.is_fresh
    }

    /// Says what to measure from now on. The simulation goes back for whatever it has missed.
    pub fn request(&mut self, request: MetricsRequest) {
        if std::mem::replace(&mut self.request, request) != request {
            self.metrics.itinerary = None;
            self.set_scene(self.scene.clone());
        }
    }

    /// Puts an update on show. With `holds_time`, only one of the step on show will do.
    pub fn receive(&mut self, update: RunUpdate, holds_time: bool) {
        let is_elsewhere = holds_time && update.step != self.step && update.outcome.is_ok();
        if update.epoch != self.epoch || is_elsewhere {
            return;
        }
        self.is_fresh = true;
        match update.outcome {
            Ok((shown, backend)) => {
                self.step = update.step;
                self.is_over = update.is_finished && shown.at_hand().summary.remaining == 0;
                self.shown = Some(shown);
                if let Some(fallback) = backend.news_since(&self.active_backend) {
                    self.failure = Some(fallback.sentence());
                }
                self.active_backend = backend;
                self.metrics = update.metrics;
            }
            Err(message) => {
                self.failure = Some(message);
                self.shown = None;
                self.clock = self.time();
                self.playing = false;
            }
        }
    }

    fn jump(&mut self, step: u64) {
        self.epoch = EPOCHS.fetch_add(1, Relaxed) + 1;
        self.step = step;
        self.is_fresh = false;
        let everyone = self.request.everyone || self.has_lost_crowd;
        self.commands = vec![RunCommand::Jump {
            epoch: self.epoch,
            scene: self.scene.clone(),
            step,
            request: MetricsRequest {
                everyone,
                ..self.request
            },
        }];
    }

    /// The time on show, in seconds. It is always a whole number of steps.
    pub fn time(&self) -> f64 {
        seconds(self.step)
    }

    /// The time that the simulation is working its way to, after a jump.
    pub fn seeking(&self) -> Option<f64> {
        (self.seeking && self.step < steps(self.clock)).then_some(self.clock)
    }

    /// The newest snapshot, which may be from before the last edit. For drawing, not for deciding.
    /// In a run on the GPU, its people may be only those who stand out.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.shown.as_ref().map(ShownCrowd::at_hand)
    }

    /// The newest snapshot as it is packed for drawing, if its people are many.
    pub fn packed_crowd(&self) -> Option<&Arc<PackedCrowd>> {
        self.shown.as_ref()?.packed_crowd.as_ref()
    }

    /// Where the run on show is stepped.
    pub fn active_backend(&self) -> &ActiveBackend {
        &self.active_backend
    }

    /// What is measured of the snapshot on show.
    pub fn metrics(&self) -> &Metrics {
        &self.metrics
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
        self.commands.push(RunCommand::RunUntil(steps(self.clock)));
    }

    /// Runs on, with no jump, in a scene that is the same up to the step after the one on show.
    pub fn amend(&mut self, scene: Arc<Scene>) {
        if !self.is_fresh || steps(self.clock) > self.step + 1 {
            return self.set_scene(scene);
        }
        self.scene = scene.clone();
        self.commands.push(RunCommand::Amend(scene));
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
        self.commands.push(RunCommand::RunUntil(steps(self.clock)));
    }

    /// In a window: goes after another player's time, as fast as it can.
    pub fn follow(&mut self, time: f64) {
        if steps(time) < steps(self.clock) {
            self.seek(time);
        }
        self.clock = time;
        self.commands.push(RunCommand::RunUntil(steps(time)));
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
}

fn steps(seconds: f64) -> u64 {
    (seconds / STEP + 1e-6).floor() as u64
}

/// Dividing gives 0.3 where multiplying gives 0.30000000000000004, and these times are saved.
fn seconds(steps: u64) -> f64 {
    steps as f64 / STEP.recip().round()
}
