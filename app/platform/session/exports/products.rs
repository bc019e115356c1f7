//! What is made from a run to take away. Each takes a while, on a thread of its own.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use crowdsketch_analysis::batch::{self, Batch};
use crowdsketch_analysis::measure::{self, Curve};
use crowdsketch_analysis::{headless, report, trajectories};
use crowdsketch_navcore::scene::{Scene, Variant};
use crowdsketch_navcore::{STEP, Simulation};

use crate::editor::panels::ExportKind;
use crate::editor::playback::{LATEST, Waker};
use crate::editor::state::{ComparisonSource, EditorState, ViewOptions};
use crate::graphics::Camera;
use crate::platform::files::{self, write_trajectories};
use crate::render::animation::{Animation, RATE};
use crate::render::{self, Panels};

/// Seconds that are shown of a run which has not begun.
const OPENING: f64 = 60.0;
/// Seconds that an animation lasts at most. A longer run is sped up.
const LONGEST_ANIMATION: f64 = 15.0;
/// Runs of each variant in a report.
const RUNS: u64 = 20;
/// Seconds that a report looks at, at least, of a scene whose people never stop coming.
const ENDLESS_RUN: f64 = 300.0;
/// Pixels.
const ANIMATION_WIDTH: f64 = 1100.0;

pub fn word(kind: ExportKind) -> &'static str {
    match kind {
        ExportKind::Picture => "picture",
        ExportKind::Animation => "animation",
        ExportKind::Recording => "recording",
        ExportKind::Report => "report",
        ExportKind::Numbers => "numbers",
    }
}

/// Their names and extensions, the usual one first.
pub fn formats(kind: ExportKind) -> &'static [(&'static str, &'static str)] {
    match kind {
        ExportKind::Report => &[("Page", "html")],
        ExportKind::Picture => &[("PNG picture", "png")],
        ExportKind::Animation => &[("Animated PNG", "png")],
        ExportKind::Numbers => &[("Table", "csv")],
        ExportKind::Recording => &[("Table", "csv"), ("PedPy", "txt"), ("JuPedSim", "sqlite")],
    }
}

/// How far the making has got, and whether it is to go on.
pub struct Progress {
    /// 0 before it has begun, and then one more than the percentage.
    reached: AtomicU64,
    is_cancelled: AtomicBool,
    wake: Waker,
}

impl Progress {
    pub fn new(wake: Waker) -> Self {
        Self {
            reached: AtomicU64::new(0),
            is_cancelled: AtomicBool::new(false),
            wake,
        }
    }

    pub fn percent(&self) -> Option<u64> {
        self.reached.load(Relaxed).checked_sub(1)
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    pub fn reach(&self, share: f64) -> Result<()> {
        let reached = 1 + (100.0 * share) as u64;
        if self.reached.swap(reached, Relaxed) != reached {
            (self.wake)();
        }
        ensure!(!self.is_cancelled.load(Relaxed), "It was cancelled.");
        Ok(())
    }
}

/// What is on the stage, for another thread to set up again.
pub struct Setting {
    scene: Arc<Scene>,
    time: f64,
    camera: Camera,
    level: usize,
    options: ViewOptions,
    comparison: Option<(String, ComparisonSource)>,
    /// The charts of the scene, and of a variant that plays over it.
    curves: Vec<(String, Arc<[Curve]>)>,
}

impl Setting {
    pub fn of(state: &EditorState) -> Self {
        Self {
            scene: state.scene().clone(),
            time: state.time(),
            camera: state.camera,
            level: state.level(),
            options: state.options.clone(),
            curves: state
                .curves()
                .map(|(name, curves)| (name.into(), curves.clone()))
                .collect(),
            comparison: state
                .comparison()
                .map(|comparison| (comparison.name.clone(), comparison.other.clone())),
        }
    }

    fn state(&self) -> EditorState {
        let mut state =
            EditorState::new(Scene::clone(&self.scene), self.camera.size, Arc::new(|| {}));
        (state.camera, state.options) = (self.camera, self.options.clone());
        state.show_level(self.level);
        if let Some((name, other)) = &self.comparison {
            state.play_over(name, other.clone());
        }
        state
    }

    pub fn make(&self, kind: ExportKind, path: &Path, progress: &Progress) -> Result<()> {
        match kind {
            ExportKind::Picture => files::write(path, self.picture(progress)?),
            ExportKind::Numbers => self.numbers(path),
            ExportKind::Animation => files::write(path, self.animation(progress)?),
            ExportKind::Recording => self.record(path, progress),
            ExportKind::Report => files::write_report(path, &self.batches(progress)?),
        }
    }

    /// The variants, and then the present sketch unless it is one of them.
    fn sketches(&self) -> Vec<Variant> {
        let mut sketches = self.scene.variants.clone();
        let present = Variant::new("present sketch", &self.scene);
        if sketches
            .iter()
            .all(|variant| variant.scene != present.scene)
        {
            sketches.push(present);
        }
        sketches
    }

    fn batches(&self, progress: &Progress) -> Result<Vec<Batch>> {
        let (sketches, runs) = (self.sketches(), batch::Progress::default());
        let run = |Variant { name, scene, .. }: &Variant| {
            let until = headless::is_endless(scene).then_some(self.time.max(ENDLESS_RUN));
            batch::run_in_memory(name, scene, 0..RUNS, until, &runs).with_context(|| name.clone())
        };
        progress.reach(0.0)?;
        let (sender, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let (runs, total) = (&runs, (sketches.len() as u64 * RUNS) as f64);
            scope.spawn(move || {
                while ended.recv_timeout(Duration::from_millis(100))
                    == Err(mpsc::RecvTimeoutError::Timeout)
                {
                    if progress.reach(runs.done() as f64 / total).is_err() {
                        runs.cancel();
                    }
                }
            });
            let batches = sketches.iter().map(run).collect();
            drop(sender);
            batches
        })
    }

    /// Up to the time on show. A run that has not begun is recorded to its end, if it has one.
    fn record(&self, path: &Path, progress: &Progress) -> Result<()> {
        let mut simulation = Simulation::new(&self.scene)?;
        let end = Some(self.time)
            .filter(|time| *time > 0.0)
            .or(headless::is_endless(&self.scene).then_some(OPENING));
        write_trajectories(path, &self.scene, STEP, |recorder| {
            loop {
                recorder.record(&simulation)?;
                let time = simulation.time();
                if simulation.is_finished() || time + STEP / 2.0 >= end.unwrap_or(LATEST) {
                    return Ok(());
                }
                progress
                    .reach(time / end.unwrap_or(time + OPENING))
                    .map_err(std::io::Error::other)?;
                simulation.step();
            }
        })
    }

    fn numbers(&self, path: &Path) -> Result<()> {
        let runs: Vec<_> = self
            .curves
            .iter()
            .map(|(name, curves)| (name.as_str(), &curves[..]))
            .collect();
        let mut table = Vec::new();
        measure::write_csv(&mut table, &runs)?;
        files::write(path, table)
    }

    /// At twice the window's size, for print.
    fn picture(&self, progress: &Progress) -> Result<Vec<u8>> {
        let mut state = self.state();
        for step in 0..=20 {
            progress.reach(f64::from(step) / 21.0)?;
            state.player.show(self.time * f64::from(step) / 20.0);
            state.catch_up();
        }
        render::screenshot(
            &state.picture(),
            Panels {
                pixels_per_point: 2.0,
                ..Panels::default()
            },
        )
    }

    fn animation(&self, progress: &Progress) -> Result<Vec<u8>> {
        let end = if self.time > 0.0 { self.time } else { OPENING };
        let frames = (end.min(LONGEST_ANIMATION) * f64::from(RATE)).round();
        let (mut state, mut animation) = (self.state(), Animation::new()?);
        let pixels_per_point = (ANIMATION_WIDTH / self.camera.size[0]).min(1.0) as f32;
        for frame in 0..=frames as u32 {
            let share = f64::from(frame) / frames;
            progress.reach(share)?;
            state.player.show(end * share);
            state.catch_up();
            animation.add(
                &state.picture(),
                Panels {
                    pixels_per_point,
                    ..Panels::default()
                },
            )?;
        }
        animation.finish()
    }
}
