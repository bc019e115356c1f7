//! The whole app without a window: events and their times in, a picture and a scene out.
//!
//! The window and `replay` are thin shells round a [`Editor`], so both go through the very same code.

mod controls;
pub mod document;
mod egui_host;
pub mod input;
mod keys;
mod live;
pub mod panels;
pub mod playback;
mod replay;
pub mod state;
pub mod symbols;
pub mod tools;

#[cfg(test)]
pub mod tests;

use crowdsketch_navcore::retarget;
use crowdsketch_navcore::scene::Scene;

use crate::graphics::{Camera, Icon};
use crate::render::{self, Picture};
use controls::Controls;
use egui_host::EguiHost;
use input::{Command, Input, Phase, Pointer, Routed, Router, View};
pub use live::LiveSession;
use panels::Panels;
use playback::{Problems, Waker};
use state::{EditorState, Notice, panel_zoom};
use symbols::{Book, Symbols};
use tools::Toolbox;

/// How much one notch of the wheel enlarges the plan.
const WHEEL_ZOOM: f64 = 1.2;

pub struct Editor {
    pub state: EditorState,
    pub panels: Panels,
    tools: Toolbox,
    router: Router,
    controls: Controls,
    egui_host: EguiHost,
    problems: Problems,
    wake: Waker,
}

/// All that one frame shows.
pub struct Frame<'a> {
    pub picture: Picture<'a>,
    pub panels: render::Panels,
    /// The cursor's shape, and what a screen reader is told.
    pub platform: egui::PlatformOutput,
}

impl Editor {
    /// Paused at the start, with the `direct` tool. `wake` is called when a background job has something to show.
    pub fn new(scene: Scene, wake: Waker) -> Self {
        Self {
            state: EditorState::new(scene, [1600.0, 1000.0], wake.clone()),
            panels: Panels::default(),
            tools: Toolbox::new(),
            router: Router::default(),
            controls: Controls::default(),
            egui_host: EguiHost::new(),
            problems: Problems::default(),
            wake,
        }
    }

    /// Takes an input at `t` milliseconds, and at the simulation time on show.
    fn handle(&mut self, t: f64, input: &Input) {
        self.state.now = t;
        self.act_until(t);
        if *input != Input::Command(Command::Tick) {
            self.stir();
        }
        match input {
            Input::View(view) => self.set_view(*view),
            Input::Pointer(pointer) => self.point(*pointer),
            Input::Tool(name) => {
                self.state.end_walk();
                self.tools.choose(*name, &mut self.state);
            }
            Input::Command(command) => self.command(command),
            Input::Seek(time) => self.seek(*time),
        }
        self.tools.settle(&mut self.state);
        self.stride();
    }

    fn set_view(
        &mut self,
        View {
            centre,
            metres_per_pixel,
            size,
            scale,
        }: View,
    ) {
        self.state.camera = Camera {
            centre,
            metres_per_pixel,
            size,
            ..self.state.camera
        };
        (self.egui_host.scale, self.egui_host.zoom) = (scale as f32, panel_zoom(size) as f32);
    }

    fn seek(&mut self, time: f64) {
        self.tools.finish(&mut self.state);
        self.state.seek(time);
    }

    fn command(&mut self, command: &Command) {
        match command {
            Command::Play => self.state.player.playing = true,
            Command::Pause => self.state.player.playing = false,
            Command::Restart => self.seek(0.0),
            Command::Undo => self.undo(),
            Command::Redo => {
                self.tools.finish(&mut self.state);
                self.state.redo();
            }
            Command::ViewPlan => self.view(false),
            Command::View3d => self.view(true),
            Command::Walk => {
                self.tools.finish(&mut self.state);
                self.state.begin_walk();
            }
            Command::Backend { backend } => {
                self.state.options.backend = *backend;
                self.state.follow_looks();
            }
            Command::Tick => {}
            Command::Blur => {
                self.release_all();
                for routed in self.router.cancel_all() {
                    self.dispatch(routed);
                }
            }
            // The window logs nothing while it asks a question.
            Command::Stick { .. } | Command::Button { .. } | Command::Hold { .. }
                if self.panels.is_asking() => {}
            Command::Stick { stick, x, y } => self.tilt(*stick, *x, *y),
            Command::Button { button } => self.push(*button),
            Command::Hold { key, down } => self.hold(key, *down),
            Command::Span { seconds } => {
                self.state.options.furthest = self.state.options.furthest.max(*seconds)
            }
            Command::Hint => self.panels.shows_hint = true,
            Command::Wheel { x, y, notches } if self.is_on_a_panel([*x, *y]) => self.run_panels(
                egui_host::wheel(self.egui_host.position([*x, *y]), *notches),
            ),
            Command::Orbit { dx, dy } if self.state.is_walking() => self.drag_eyes([*dx, *dy]),
            Command::Wheel { .. } | Command::Pan { .. } | Command::Orbit { .. }
                if self.router.is_inking() || self.state.is_walking() => {}
            Command::Orbit { dx, dy } if self.state.camera.slant.is_some() => {
                self.state.camera.orbit([*dx, *dy])
            }
            Command::Wheel { x, y, notches } => {
                self.state.camera.zoom(WHEEL_ZOOM.powf(*notches), [*x, *y])
            }
            Command::Pan { dx, dy } | Command::Orbit { dx, dy } => {
                self.state.camera.pan([*dx, *dy])
            }
            Command::Reach { control, press } => {
                self.tools.finish(&mut self.state);
                self.lay_out_panels();
                self.run_panels(vec![egui_host::reach(*control, *press)]);
            }
            Command::Key(key) => self.press(key),
            Command::Text { text } => self.run_panels(vec![egui::Event::Text(text.clone())]),
            Command::Symbols { symbols } => self.know(symbols),
            Command::Retarget { scene } => {
                let story = Scene::from_bytes(scene.to_string().as_bytes());
                let moved = story.and_then(|story| retarget(&story, self.state.scene()));
                self.state.bring_in(moved);
            }
            Command::Revise { scene } => match Scene::from_bytes(scene.to_string().as_bytes()) {
                Ok(revised) => {
                    self.state.seek(0.0);
                    self.state.rewrite(|scene| *scene = revised);
                }
                Err(error) => self
                    .state
                    .tell(Notice::new(Icon::Warning, format!("Not changed: {error}"))),
            },
            Command::Open { scene } => match Scene::from_bytes(scene.to_string().as_bytes()) {
                Ok(scene) => self.open(scene),
                Err(error) => self
                    .state
                    .tell(Notice::new(Icon::Warning, format!("Not opened: {error}"))),
            },
        }
    }

    /// Ink that is still pending is the last drawing, whether or not it comes to anything.
    fn undo(&mut self) {
        self.state.end_walk();
        let (was_busy, before) = (self.tools.is_busy(), self.state.document().revision());
        self.tools.finish(&mut self.state);
        let had_draft = self.tools.abandon();
        if self.state.document().revision() != before || !(was_busy || had_draft) {
            self.state.undo();
        }
    }

    fn know(&mut self, symbols: &serde_json::Value) {
        match Book::from_json(&symbols.to_string()).and_then(Symbols::of) {
            Ok(symbols) => self.state.symbols = symbols,
            Err(error) => self.state.tell(Notice::new(
                Icon::Warning,
                format!("These are no symbols: {error:#}"),
            )),
        }
    }

    fn open(&mut self, scene: Scene) {
        let symbols = self.state.symbols.clone();
        let (theme, now) = (self.state.options.theme, self.state.now);
        let state = EditorState::new(scene, self.state.camera.size, self.wake.clone());
        let before = std::mem::replace(&mut self.state, state);
        self.state.options.backend = before.options.backend;
        self.state.player.draw_on(before.player.screen());
        self.state.follow_looks();
        (self.state.options.theme, self.state.now) = (theme, now);
        self.state.symbols = symbols;
        self.tools = Toolbox::new();
        self.problems = Problems::default();
        self.panels.shows_hint = false;
    }

    fn point(&mut self, pointer: Pointer) {
        let on_panel = pointer.phase == Phase::Down && self.is_on_a_panel(pointer.pixel());
        for routed in self.router.route(pointer, self.state.now, on_panel) {
            self.dispatch(routed);
        }
    }

    fn dispatch(&mut self, routed: Routed) {
        match routed {
            Routed::Ink(pointer) if self.state.is_walking() => {
                self.egui_host.leave();
                self.tools.abandon();
                self.look_round(pointer);
            }
            Routed::Ink(pointer) => {
                self.egui_host.leave();
                self.tools.ink(pointer, &mut self.state);
            }
            Routed::Panels(pointer) => self.touch_panels(pointer),
            Routed::Camera {
                from,
                to,
                zoom,
                twist,
                has_third,
            } => {
                let by = [to[0] - from[0], to[1] - from[1]];
                if self.state.is_walking() {
                    self.drag_eyes(by);
                } else if has_third && self.state.camera.slant.is_some() {
                    self.state.camera.orbit(by);
                } else {
                    self.state.camera.drag(from, to);
                    self.state.camera.zoom(zoom, to);
                    self.state.camera.turn(twist, to);
                }
            }
        }
    }

    fn touch_panels(&mut self, pointer: Pointer) {
        if pointer.phase == Phase::Hover {
            return self.egui_host.hover(pointer.pixel());
        }
        if pointer.phase == Phase::Down {
            self.tools.finish(&mut self.state);
            self.state.begin_gesture();
        }
        if pointer.phase == Phase::Cancel {
            self.egui_host.context.stop_dragging();
        }
        for events in egui_host::passes_for(pointer, self.egui_host.position(pointer.pixel())) {
            self.run_panels(events);
        }
        match pointer.phase {
            Phase::Up => self.state.end_gesture(),
            Phase::Cancel => self.state.cancel_gesture(),
            _ => {}
        }
    }

    fn is_on_a_panel(&mut self, pixel: [f64; 2]) -> bool {
        let is_central =
            |axis: usize| (0.2..=0.8).contains(&(pixel[axis] / self.state.camera.size[axis]));
        if !self.panels.is_modal() && is_central(0) && is_central(1) {
            return false;
        }
        self.lay_out_panels();
        self.panels.is_modal() || self.egui_host.covers(pixel)
    }

    /// Brings the panels to where they come to rest, however many frames have been drawn.
    fn lay_out_panels(&mut self) {
        // A new panel is measured in one pass, placed in the next, and its neighbours follow in a third.
        for _ in 0..3 {
            self.run_panels(Vec::new());
        }
    }

    /// Each input gets a pass of its own, so that what it does cannot depend on the frame rate.
    fn run_panels(&mut self, events: Vec<egui::Event>) {
        let (size, now, theme) = (
            self.state.camera.size,
            self.state.now,
            self.state.options.theme,
        );
        self.egui_host.run(size, now, theme, events, |context| {
            self.panels.show(context, &mut self.state, &mut self.tools)
        });
    }

    /// The most simulated seconds to a real one: real time while there is ink or a walk, and none during an adjustment.
    fn top_speed(&self) -> f64 {
        let is_by_hand = self.tools.is_busy() || self.state.is_walking();
        match (self.state.is_adjusting(), is_by_hand) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => f64::INFINITY,
        }
    }

    fn frame(&mut self) -> Frame<'_> {
        self.run_panels(Vec::new());
        let (panels, platform) = self.egui_host.take_output();
        let mut picture = self.state.picture();
        picture.problems = self.problems.found();
        picture.scale_bar = Some(
            self.panels
                .corner
                .map(|points| points * f64::from(self.egui_host.zoom)),
        );
        picture.covered = self.egui_host.places();
        self.tools.show(&self.state, &mut picture);
        let people = self.state.player.to_draw(picture.needs_everyone());
        if let Some((snapshot, gpu_snapshot)) = people.filter(|_| picture.snapshot.is_some()) {
            (picture.snapshot, picture.gpu_snapshot) = (Some(snapshot), gpu_snapshot);
        }
        Frame {
            picture,
            panels,
            platform,
        }
    }
}
