//! The editor driven by hands: the simulation follows as fast as it can, and each input is logged
//! with the simulation time that was on show.
//!
//! Nothing here blocks. An input that decides by the crowd waits in a queue until the crowd is there,
//! with all that comes after it, and its ink shows meanwhile. It is logged when it is handled.

use std::collections::VecDeque;

use crowdsketch_analysis::counts::Verdict;
use crowdsketch_analysis::trajectories::{self, Recording};
use crowdsketch_navcore::Retargeted;
use crowdsketch_navcore::geometry::polyline::corners;
use crowdsketch_navcore::scene::{Scene, SceneError};

use super::input::{Command, Contact, Event, Input, Phase, View, log};
use super::panels::import::ImportStep;
use super::panels::{FileStatus, Question};
use super::playback::{ComparisonSource, LATEST, RunId, RunUpdate};
use super::request::HostRequest;
use super::{Editor, Frame, actions};
use crate::graphics::{Camera, Icon};
use crate::render::{Ink, InkPoint, InkState};

/// Milliseconds for which a report stays.
const REPORT_STAYS: f64 = 2500.0;
/// Milliseconds more for each of its characters.
const STAY_PER_LETTER: f64 = 70.0;

pub struct LiveSession {
    pub editor: Editor,
    pub is_logging: bool,
    /// The inputs that wait for the crowd, each with its time.
    queue: VecDeque<(f64, Input)>,
    /// When the last frame was drawn, in milliseconds.
    drawn: f64,
    was_over: bool,
    /// The contacts that are down on a panel which a replay does not have.
    unlogged: Vec<Contact>,
}

impl LiveSession {
    /// The first input must be a resize, for a log begins with the view.
    pub fn new(editor: Editor, is_logging: bool) -> Self {
        Self {
            editor,
            is_logging,
            queue: VecDeque::new(),
            drawn: 0.0,
            was_over: false,
            unlogged: Vec::new(),
        }
    }

    /// Takes an input that happened at `t` milliseconds.
    pub fn feed(&mut self, t: f64, input: Input) {
        self.queue.push_back((t.floor(), input));
        self.work_off(f64::NEG_INFINITY);
    }

    pub fn receive(&mut self, run: RunId, update: RunUpdate) {
        // An input that has been logged must be finished at the time that the log gives.
        let holds_time = run == RunId::Sketch && !self.editor.state.follow_ups.is_empty();
        self.editor.receive(run, update, holds_time);
        self.editor.follow_up();
    }

    /// Whether all input is handled, and the next one would not have to wait.
    pub fn is_ready(&mut self) -> bool {
        self.work_off(f64::NEG_INFINITY) && self.can_handle(&Input::Command(Command::Tick))
    }

    /// Handles the queue, and the deadlines on the way and up to `t`. Says whether it has got through.
    fn work_off(&mut self, t: f64) -> bool {
        while self.editor.follow_up() {
            let next = self
                .queue
                .front()
                .map_or(t, |(t, _)| *t)
                .max(self.editor.state.now);
            let deadline = self.editor.deadline().filter(|deadline| *deadline <= next);
            let tick = deadline.map(|_| Input::Command(Command::Tick));
            let Some(input) = tick.or_else(|| Some(self.queue.front()?.1.clone())) else {
                return true;
            };
            if !self.can_handle(&input) {
                break;
            }
            self.queue.pop_front_if(|_| deadline.is_none());
            if deadline.is_none() && self.is_for_the_host(&input) {
                self.editor.handle(next, &input);
            } else {
                self.log_and_handle(deadline.unwrap_or(next), input);
            }
        }
        false
    }

    /// Ink that is drawn during a seek is meant for the crowd at its end. But a press or a key does not wait so long.
    fn can_handle(&mut self, input: &Input) -> bool {
        let is_ink = |(_, input): &(f64, Input)| match input {
            Input::Pointer(it) => {
                it.phase != Phase::Down || !self.editor.egui_host.covers(it.pixel())
            }
            _ => false,
        };
        let player = &self.editor.state.playback.player;
        let waits_for_seek =
            player.seeking().is_some() && !self.queue.is_empty() && self.queue.iter().all(is_ink);
        !self.editor.needs_crowd(input)
            || !waits_for_seek && self.editor.state.playback.player.fetch_crowd()
    }

    /// Lets time pass up to `t`.
    pub fn advance(&mut self, t: f64) {
        let t = t.floor().max(self.editor.state.now);
        let before = std::mem::replace(&mut self.drawn, t);
        let elapsed = (t - before) / 1000.0;
        // What a hand did since the frame before may still be unread. So in the middle of a gesture the
        // clock stays a frame behind, and a slow frame is not taken for a pause of the hand.
        let now = self.editor.state.now;
        let is_mid_gesture = !self.queue.is_empty()
            || self.editor.tools.is_busy()
            || self.editor.router.awaits_finger(now);
        let t = if is_mid_gesture { before.max(now) } else { t };
        if let Some(failure) = self.editor.state.playback.player.take_failure() {
            self.report(Icon::WARNING, failure);
        }
        if !self.work_off(t) {
            return;
        }
        self.editor.state.now = t;
        self.editor.keep_up();
        if self.editor.is_steered() || actions::is_walk_due(&self.editor.state) {
            self.command(Command::Tick);
        }
        let playback = &self.editor.state.playback;
        let is_over = playback.is_over() && !self.editor.state.is_walking();
        if !std::mem::replace(&mut self.was_over, is_over) && is_over && playback.player.playing {
            self.command(Command::Pause);
        }
        let (top_speed, playback) = (self.editor.top_speed(), &mut self.editor.state.playback);
        playback.player.run_on(elapsed, top_speed);
        let time = playback.player.time();
        playback
            .compared_player()
            .into_iter()
            .for_each(|it| it.follow(time));
    }

    pub fn frame(&mut self) -> Frame<'_> {
        let ink = self.queued_ink();
        let mut frame = self.editor.frame();
        frame.picture.ink.extend(ink);
        frame
    }

    /// The strokes that have begun in the queue.
    fn queued_ink(&self) -> Vec<Ink> {
        let mut strokes: Vec<(Contact, Vec<InkPoint>)> = Vec::new();
        for (_, input) in &self.queue {
            let Input::Pointer(pointer) = input else {
                continue;
            };
            if pointer.phase == Phase::Down && !self.editor.egui_host.covers(pointer.pixel()) {
                strokes.push((pointer.contact(), Vec::new()));
            }
            let stroke = strokes.iter_mut().rfind(|it| it.0 == pointer.contact());
            if let (Some((_, points)), Phase::Down | Phase::Move) = (stroke, pointer.phase) {
                let at = self.editor.state.camera.to_scene(pointer.pixel());
                points.push(InkPoint {
                    at,
                    pressure: pointer.pressure.unwrap_or(0.5) as f32,
                });
            }
        }
        let ink = |(_, points)| Ink {
            points,
            state: InkState::Pending,
            opacity: 1.0,
        };
        strokes.into_iter().map(ink).collect()
    }

    pub fn show_files(&mut self, files: FileStatus) {
        self.editor.panels.files = files;
    }

    /// Shows how a fit has turned out.
    pub fn show_verdict(&mut self, verdict: Verdict) {
        self.editor.panels.verdict = Some(verdict);
    }

    pub fn begin_import(&mut self, name: String) {
        self.editor.panels.report = None;
        self.editor.panels.import = Some(ImportStep::new(name));
    }

    pub fn import_step(&mut self) -> Option<&mut ImportStep> {
        self.editor.panels.import.as_mut()
    }

    /// Whether something is being asked, during which nothing is logged.
    pub fn is_asking(&self) -> bool {
        self.editor.panels.is_asking()
    }

    pub fn withdraw_question(&mut self) {
        self.editor.panels.question = None;
    }

    fn write(&mut self, t: f64, input: Input) {
        if self.is_logging {
            self.editor.state.now = t;
            let on = self.editor.control_under(&input);
            let line = log::line(&Event {
                t,
                sim: Some(self.editor.state.time()),
                input,
                on,
            });
            self.editor.panels.requests.push(HostRequest::Log(line));
        }
    }

    /// A replay is asked no questions and offered no recovery, so it must not see them answered.
    fn is_for_the_host(&mut self, input: &Input) -> bool {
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
        let fitted = if camera == actions::fitted_camera(state, camera.size) {
            actions::fitted_camera(state, size)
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
        if self.is_logging {
            let scene = for_the_log(&scene);
            self.write(
                self.editor.state.now,
                Input::Command(Command::Open { scene }),
            );
        }
        self.editor.open(scene);
        (self.editor.panels.report, self.editor.panels.import) = (None, None);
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
        if self.is_logging {
            let scene = for_the_log(story);
            self.write(
                self.editor.state.now,
                Input::Command(Command::Retarget { scene }),
            );
        }
        self.editor.panels.report = None;
        actions::bring_in(&mut self.editor.state, moved);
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
            .playback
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
        if !self.is_asking() {
            self.settle();
        }
        self.editor.panels.question = Some(question);
    }

    /// Says something about a file, for long enough to read it.
    pub fn report(&mut self, icon: Icon, text: String) {
        let until = self.editor.state.now + REPORT_STAYS + STAY_PER_LETTER * text.len() as f64;
        self.editor.panels.report = Some((icon, text, until));
    }

    /// What was last reported, while that is on show.
    #[cfg(target_family = "wasm")]
    pub fn message(&self) -> Option<&str> {
        Some(&self.editor.panels.report.as_ref()?.1)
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
        let is_moving = state.playback.player.playing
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

    fn log_and_handle(&mut self, t: f64, input: Input) {
        let was_playing = self.editor.state.playback.player.playing;
        self.write(t, input.clone());
        self.editor.handle(t, &input);
        // No frames are drawn during a pause, and its length is no simulated time.
        if self.editor.state.playback.player.playing && !was_playing {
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
}

fn for_the_log(scene: &Scene) -> serde_json::Value {
    serde_json::from_str(&scene.to_json()).unwrap_or_default()
}
