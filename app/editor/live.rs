//! The editor driven by hands: the simulation follows as fast as it can, and each input is logged
//! with the simulation time that was on show.

use std::io::Write;

use crowdsketch_analysis::polyline::corners;
use crowdsketch_analysis::trajectories::{self, Recording};
use crowdsketch_navcore::Retargeted;
use crowdsketch_navcore::scene::{Scene, SceneError};

use super::input::{Command, Contact, Event, Input, Phase, View, log};
use super::panels::Question;
use super::playback::LATEST;
use super::state::ComparisonSource;
use super::{Editor, Frame};
use crate::graphics::{Camera, Icon};

/// Milliseconds for which a report stays, and more for each of its characters.
const REPORT_STAYS: (f64, f64) = (2500.0, 70.0);

pub struct LiveSession {
    pub editor: Editor,
    log: Option<Box<dyn Write>>,
    /// When the last frame was drawn, in milliseconds.
    drawn: f64,
    was_over: bool,
    /// Those that are down on a panel which a replay does not have.
    unlogged: Vec<Contact>,
}

impl LiveSession {
    /// The first input must be a resize, for a log begins with the view.
    pub fn new(editor: Editor, log: Option<Box<dyn Write>>) -> Self {
        Self {
            editor,
            log,
            drawn: 0.0,
            was_over: false,
            unlogged: Vec::new(),
        }
    }

    /// Takes an input that happened at `t` milliseconds.
    pub fn feed(&mut self, t: f64, input: Input) {
        let t = t.floor().max(self.editor.state.now);
        self.tick(t);
        if self.is_for_the_window(&input) {
            self.editor.handle(t, &input);
        } else {
            self.log_and_handle(t, input);
        }
    }

    /// A replay is asked no questions and offered no recovery, so it must not see them answered.
    fn is_for_the_window(&mut self, input: &Input) -> bool {
        let is_asking = self.editor.panels.is_asking();
        let Input::Pointer(pointer) = input else {
            return is_asking && !matches!(input, Input::View(_));
        };
        let at = self.editor.egui_host.position(pointer.pixel());
        let is_on_offer = self
            .editor
            .panels
            .recovery_offer
            .is_some_and(|offer| offer.contains(at));
        if pointer.phase == Phase::Down && is_on_offer {
            self.read_pending_ink();
            self.unlogged.push(pointer.contact());
        }
        let is_unlogged = self.unlogged.contains(&pointer.contact());
        if matches!(pointer.phase, Phase::Up | Phase::Cancel) {
            self.unlogged
                .retain(|contact| *contact != pointer.contact());
        }
        is_asking || is_unlogged
    }

    /// The whole scene stays in view, unless the camera has been moved.
    pub fn resize(&mut self, t: f64, size: [f64; 2], scale: f64) {
        let (state, camera) = (&self.editor.state, self.editor.state.camera);
        let fitted = if camera == state.fitted(camera.size) {
            state.fitted(size)
        } else {
            camera
        };
        self.look_through(t, Camera { size, ..fitted }, scale);
    }

    fn look_through(
        &mut self,
        t: f64,
        Camera {
            centre,
            metres_per_pixel,
            size,
            ..
        }: Camera,
        scale: f64,
    ) {
        self.feed(
            t,
            Input::View(View {
                centre,
                metres_per_pixel,
                size,
                scale,
            }),
        );
    }

    /// Puts another scene on the editor. The log holds all of it, so a replay needs no other file.
    pub fn open(&mut self, scene: Scene) {
        if self.log.is_some() {
            let scene = for_the_log(&scene);
            self.write(
                self.editor.state.now,
                Input::Command(Command::Open { scene }),
            );
        }
        self.editor.open(scene);
        self.was_over = false;
        self.log_view();
    }

    /// Changes the whole scene in one step that can be undone, and rewinds.
    pub fn revise(&mut self, scene: &Scene) {
        let scene = for_the_log(scene);
        self.settle();
        self.log_and_handle(
            self.editor.state.now,
            Input::Command(Command::Revise { scene }),
        );
    }

    /// Takes up a `story` that has been `moved` into the open scene. A replay moves it again.
    pub fn bring_in(&mut self, story: &Scene, moved: Result<Retargeted, SceneError>) {
        if self.log.is_some() {
            let scene = for_the_log(story);
            self.write(
                self.editor.state.now,
                Input::Command(Command::Retarget { scene }),
            );
        }
        self.editor.state.bring_in(moved);
        // For all that follows every input.
        self.command(Command::Tick);
    }

    /// Plays a recording over the scene from its start, and looks at it if it lies out of view.
    pub fn play_recording(&mut self, name: &str, recording: Recording) {
        let (now, camera) = (self.editor.state.now, self.editor.state.camera);
        let time = |frame: Option<&trajectories::Frame>| {
            frame.map_or(0.0, |frame| frame.time.clamp(0.0, LATEST))
        };
        let places = recording
            .frames
            .iter()
            .flat_map(|frame| &frame.people)
            .map(|person| person.at);
        let [low, high] = corners(places);
        let middle = camera.to_screen(low.midpoint(high).into());
        let is_lost = !(0..2).all(|axis| (0.0..=camera.size[axis]).contains(&middle[axis]));
        if is_lost || self.editor.state.scene().elements.is_empty() {
            let margins = [0, 1, 0, 1].map(|axis| camera.size[axis] / 5.0);
            self.look_through(
                now,
                Camera::fitting(Some([low.x, low.y, high.x, high.y]), camera.size, margins),
                self.editor.egui_host.scale.into(),
            );
        }
        self.command(Command::Span {
            seconds: time(recording.frames.last()),
        });
        self.feed(now, Input::Seek(time(recording.frames.first())));
        self.editor
            .state
            .play_over(name, ComparisonSource::Recording(recording.into()));
        self.command(Command::Play);
    }

    pub fn command(&mut self, command: Command) {
        self.feed(self.editor.state.now, Input::Command(command));
    }

    /// Cancels the strokes that are down and reads all pending ink, so that the scene is complete.
    pub fn settle(&mut self) {
        self.command(Command::Blur);
        self.read_pending_ink();
    }

    fn read_pending_ink(&mut self) {
        // Taking up a tool, even the same one, reads it.
        if self.editor.tools.has_pending_ink() {
            self.feed(
                self.editor.state.now,
                Input::Tool(self.editor.tools.current()),
            );
        }
    }

    pub fn ask(&mut self, question: Question) {
        self.settle();
        self.editor.panels.question = Some(question);
    }

    /// Says something about a file, for long enough to read it.
    pub fn report(&mut self, icon: Icon, text: String) {
        let until = self.editor.state.now + REPORT_STAYS.0 + REPORT_STAYS.1 * text.len() as f64;
        self.editor.panels.report = Some((icon, text, until));
    }

    pub fn context(&self) -> &egui::Context {
        &self.editor.egui_host.context
    }

    /// Lets time pass up to `t`, and gives the picture then.
    pub fn frame(&mut self, t: f64) -> Frame<'_> {
        let t = t.floor().max(self.editor.state.now);
        self.tick(t);
        self.editor.state.now = t;
        self.editor.state.player.take_newest();
        self.editor.state.lead_rival();
        if self.editor.is_steered() || self.editor.state.is_walk_due() {
            self.log_and_handle(t, Input::Command(Command::Tick));
        }
        if let Some(failure) = self.editor.state.player.take_failure() {
            self.report(Icon::Warning, failure);
        }
        let is_over = self.editor.state.is_over() && !self.editor.state.is_walking();
        if !std::mem::replace(&mut self.was_over, is_over)
            && is_over
            && self.editor.state.player.playing
        {
            self.command(Command::Pause);
        }
        let elapsed = (t - std::mem::replace(&mut self.drawn, t)) / 1000.0;
        let top_speed = self.editor.top_speed();
        self.editor.state.player.run_on(elapsed, top_speed);
        // A walk changes the scene ten times a second, and none of its problems.
        if !self.editor.state.is_walking() {
            self.editor
                .problems
                .update(self.editor.state.scene(), &self.editor.wake);
        }
        self.editor.frame()
    }

    /// When the picture next changes by itself, in milliseconds. Until then nothing need be drawn.
    pub fn next_change(&self) -> Option<f64> {
        let Editor {
            state,
            tools,
            panels,
            egui_host,
            ..
        } = &self.editor;
        let is_moving = state.player.playing
            || self.editor.is_steered()
            || tools.is_animating(state.now)
            || egui_host.context.has_requested_repaint();
        let report = panels
            .report
            .as_ref()
            .map(|(.., until)| *until)
            .filter(|until| *until > state.now);
        let times = [
            is_moving.then_some(state.now),
            tools.deadline(),
            state.notice_ends(),
            report,
        ];
        times.into_iter().flatten().reduce(f64::min)
    }

    /// Reads the ink that has come due by `t`, and lets held controls act.
    fn tick(&mut self, t: f64) {
        while let Some(deadline) = self.editor.deadline().filter(|deadline| *deadline <= t) {
            self.log_and_handle(deadline, Input::Command(Command::Tick));
        }
    }

    fn log_and_handle(&mut self, t: f64, input: Input) {
        let was_playing = self.editor.state.player.playing;
        self.write(t, input.clone());
        self.editor.handle(t, &input);
        // No frames are drawn during a pause, and its length is no simulated time.
        if self.editor.state.player.playing && !was_playing {
            self.drawn = t;
        }
    }

    fn log_view(&mut self) {
        self.resize(
            self.editor.state.now,
            self.editor.state.camera.size,
            self.editor.egui_host.scale.into(),
        );
    }

    fn write(&mut self, t: f64, input: Input) {
        let Some(out) = &mut self.log else { return };
        let line = log::line(&Event {
            t,
            sim: Some(self.editor.state.time()),
            input,
        }) + "\n";
        if let Err(error) = out.write_all(line.as_bytes()).and_then(|()| out.flush()) {
            self.log = None;
            self.report(
                Icon::Warning,
                format!("The recording has stopped, as it cannot be written: {error}"),
            );
        }
    }
}

fn for_the_log(scene: &Scene) -> serde_json::Value {
    serde_json::from_str(&scene.to_json()).unwrap_or_default()
}
