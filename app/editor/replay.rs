//! The editor driven by a log: the simulation follows the log's time exactly, however fast the machine is.

use std::sync::Arc;

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;

use super::input::{Command, Event, Input};
use super::{Editor, Frame};

/// Milliseconds after the last ink is read at which the last frame is taken. The ink has faded by then.
const FADED: f64 = 1000.0;

impl Editor {
    /// Plays the events, and then lets time run on until all pending ink is read.
    pub fn replay(scene: Scene, events: &[Event]) -> Self {
        let mut editor = Self::new(scene, Arc::new(|| {}));
        events.iter().for_each(|event| editor.play(event));
        editor.play_until_settled();
        editor
    }

    /// Replays as `replay` does, and hands over the window's frames, `interval` milliseconds apart.
    pub fn film(
        scene: Scene,
        events: &[Event],
        interval: f64,
        mut take: impl FnMut(Frame) -> Result<()>,
    ) -> Result<()> {
        let mut editor = Self::new(scene, Arc::new(|| {}));
        let mut next = events.first().map_or(0.0, |first| first.t);
        for event in events {
            while next < event.t {
                // With the simulation time of a recording, time moves only as the log says.
                let sim = event
                    .sim
                    .map(|sim| editor.clock_at(next).min(sim.max(editor.state.time())));
                editor.play(&Event {
                    t: next,
                    sim,
                    input: Input::Command(Command::Tick),
                });
                take(editor.complete_frame())?;
                next += interval;
            }
            editor.play(event);
        }
        editor.play_until_settled();
        take(editor.last_frame())
    }

    pub(super) fn play(&mut self, event: &Event) {
        // A log from the window has a tick at each deadline. Any other needs them made.
        while let Some(t) = self.deadline().filter(|deadline| *deadline < event.t) {
            let sim = self.clock_at(t).min(event.sim.unwrap_or(f64::INFINITY));
            self.play_at(t, sim, &Input::Command(Command::Tick));
        }
        self.play_at(
            event.t,
            event.sim.unwrap_or_else(|| self.clock_at(event.t)),
            &event.input,
        );
    }

    pub(super) fn play_until_settled(&mut self) {
        // A stroke that never lifts is cut off, as it is when a window closes.
        if self.tools.deadline().is_none() && self.tools.has_pending_ink() {
            self.handle(self.state.now, &Input::Command(Command::Blur));
        }
        while let Some(t) = self.tools.deadline() {
            self.play_at(t, self.clock_at(t), &Input::Command(Command::Tick));
        }
    }

    fn clock_at(&self, t: f64) -> f64 {
        self.state
            .player
            .clock_after((t - self.state.now) / 1000.0, self.top_speed())
    }

    fn play_at(&mut self, t: f64, sim: f64, input: &Input) {
        self.state.player.show(sim);
        self.handle(t, input);
        self.panels.requests.clear();
    }

    /// The picture at the end of a replay, with nothing left to work out.
    pub fn last_frame(&mut self) -> Frame<'_> {
        if self.tools.is_animating(self.state.now) {
            self.state.now += FADED;
        }
        self.complete_frame()
    }

    fn complete_frame(&mut self) -> Frame<'_> {
        self.state.catch_up();
        self.problems.complete(self.state.scene());
        self.lay_out_panels();
        self.frame()
    }
}
