//! A run that can be edited while it goes on, and scrubbed back and forth.

use std::sync::Arc;

use crate::clock::steps;
use crate::scene::{Scene, SceneError};
use crate::simulation::Simulation;

/// Steps between two checkpoints, before old ones are thinned out.
const CHECKPOINT_EVERY: u32 = 10;
/// Checkpoints are thinned out to so many, and to so many bytes.
const MOST_CHECKPOINTS: usize = 200;
const MOST_BYTES: usize = 384 << 20;

/// A simulation with checkpoints. Whatever it has been through, it shows at each time exactly what
/// a fresh run of its present scene would.
#[derive(Debug)]
pub struct Playback {
    scene: Arc<Scene>,
    simulation: Simulation,
    /// In order of time, each taken before the events of its step. The first is the start.
    checkpoints: Vec<Simulation>,
}

impl Playback {
    /// The scene at its start.
    pub fn new(scene: Arc<Scene>) -> Result<Self, SceneError> {
        scene.validate()?;
        let start = Simulation::before_start(scene.clone());
        let mut simulation = start.clone();
        simulation.apply_due_events();
        Ok(Self {
            scene,
            simulation,
            checkpoints: vec![start],
        })
    }

    /// The run as it now stands.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// Takes up an edited scene, and goes back as far as it must for that. A malformed one changes nothing.
    pub fn set_scene(&mut self, scene: Arc<Scene>) -> Result<(), SceneError> {
        let differs = steps(self.scene.first_difference(&scene));
        if differs == 0 {
            *self = Self::new(scene)?;
            return Ok(());
        }
        scene.validate()?;
        self.scene = scene;
        self.checkpoints
            .retain(|checkpoint| checkpoint.steps() <= differs);
        let now = self.simulation.steps();
        let had_events = self.simulation.has_due_events();
        self.simulation.continue_in(self.scene.clone());
        if differs == now && !had_events {
            // A checkpoint would take as long as the edit. A further edit at this time goes back a few steps, and then leaves one.
            self.simulation.apply_due_events();
        } else if differs <= now {
            self.restore(differs);
        }
        Ok(())
    }

    /// Takes one step, or one jump to a checkpoint, towards a time. Says whether it was there already.
    pub fn step_towards(&mut self, time: f64) -> bool {
        let (now, goal) = (
            self.simulation.steps(),
            ((time + 1e-6) / crate::STEP) as u32,
        );
        let is_shortcut = |checkpoint: &Simulation| (now + 2..=goal).contains(&checkpoint.steps());
        if goal < now || self.checkpoints.iter().any(is_shortcut) {
            self.restore(goal);
        } else if goal > now {
            self.simulation.advance();
            self.apply_due_events();
        }
        goal == now
    }

    /// Goes to the last step that is not after a time.
    pub fn seek(&mut self, time: f64) {
        while !self.step_towards(time) {}
    }

    /// Goes to the last checkpoint that is not after a step.
    fn restore(&mut self, step: u32) {
        let later = self
            .checkpoints
            .partition_point(|checkpoint| checkpoint.steps() <= step);
        self.simulation = self.checkpoints[later - 1].clone();
        self.simulation.continue_in(self.scene.clone());
        self.simulation.apply_due_events();
    }

    /// A step with events gets a checkpoint, because a further edit at that time must start before them.
    fn apply_due_events(&mut self) {
        let step = self.simulation.steps();
        if (step.is_multiple_of(CHECKPOINT_EVERY) || self.simulation.has_due_events())
            && let Err(at) = self
                .checkpoints
                .binary_search_by_key(&step, Simulation::steps)
        {
            self.checkpoints.insert(at, self.simulation.clone());
            self.thin_out(step);
        }
        self.simulation.apply_due_events();
    }

    /// Drops the checkpoints that are missed least: those in short gaps, far from the present.
    fn thin_out(&mut self, now: u32) {
        while self.checkpoints.len() > 3
            && (self.checkpoints.len() > MOST_CHECKPOINTS
                || self
                    .checkpoints
                    .iter()
                    .map(Simulation::bytes)
                    .sum::<usize>()
                    > MOST_BYTES)
        {
            let loss = |index: usize| {
                let [before, this, after] =
                    [index - 1, index, index + 1].map(|index| self.checkpoints[index].steps());
                f64::from(after - before) / f64::from(this.abs_diff(now)).sqrt()
            };
            let least =
                (1..self.checkpoints.len() - 1).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
            self.checkpoints.remove(least.unwrap_or(1));
        }
    }
}
