//! The whole app without a window: events and their times in, a picture and a scene out.
//!
//! The window and `replay` are thin shells round a [`Desk`], so both go through the very same code.

mod controls;
mod glass;
mod keys;
mod live;
mod replay;

#[cfg(test)]
pub mod tests;

use crowdsketch_navcore::retarget;
use crowdsketch_navcore::scene::Scene;

use crate::input::{Command, Input, Phase, Pointer, Routed, Router, View};
use crate::panels::Panels;
use crate::player::{Problems, Waker};
use crate::stage::{Notice, Stage, panel_zoom};
use crate::symbols::{Book, Symbols};
use crate::tools::Toolbox;
use crate::view::{self, Camera, Icon, Picture};
use controls::Controls;
use glass::Glass;
pub use live::Live;

/// How much one notch of the wheel enlarges the plan.
const WHEEL_ZOOM: f64 = 1.2;

pub struct Desk {
    pub stage: Stage,
    pub panels: Panels,
    tools: Toolbox,
    router: Router,
    controls: Controls,
    glass: Glass,
    problems: Problems,
    wake: Waker,
}

/// All that one frame shows.
pub struct Frame<'a> {
    pub picture: Picture<'a>,
    pub panels: view::Panels,
    /// The cursor's shape, and what a screen reader is told.
    pub platform: egui::PlatformOutput,
}

impl Desk {
    /// Paused at the start, with the `direct` tool. `wake` is called when a background job has something to show.
    pub fn new(scene: Scene, wake: Waker) -> Self {
        Self {
            stage: Stage::new(scene, [1600.0, 1000.0], wake.clone()),
            panels: Panels::default(),
            tools: Toolbox::new(),
            router: Router::default(),
            controls: Controls::default(),
            glass: Glass::new(),
            problems: Problems::default(),
            wake,
        }
    }

    /// Takes an input at `t` milliseconds, and at the simulation time on show.
    fn handle(&mut self, t: f64, input: &Input) {
        self.stage.now = t;
        self.act_until(t);
        if *input != Input::Command(Command::Tick) {
            self.stir();
        }
        match input {
            Input::View(view) => self.set_view(*view),
            Input::Pointer(pointer) => self.point(*pointer),
            Input::Tool(name) => {
                self.stage.end_walk();
                self.tools.choose(*name, &mut self.stage);
            }
            Input::Command(command) => self.command(command),
            Input::Seek(time) => self.seek(*time),
        }
        self.tools.settle(&mut self.stage);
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
        self.stage.camera = Camera {
            centre,
            metres_per_pixel,
            size,
            ..self.stage.camera
        };
        (self.glass.scale, self.glass.zoom) = (scale as f32, panel_zoom(size) as f32);
    }

    fn seek(&mut self, time: f64) {
        self.tools.finish(&mut self.stage);
        self.stage.seek(time);
    }

    fn command(&mut self, command: &Command) {
        match command {
            Command::Play => self.stage.player.playing = true,
            Command::Pause => self.stage.player.playing = false,
            Command::Restart => self.seek(0.0),
            Command::Undo => self.undo(),
            Command::Redo => {
                self.tools.finish(&mut self.stage);
                self.stage.redo();
            }
            Command::ViewPlan => self.view(false),
            Command::View3d => self.view(true),
            Command::Walk => {
                self.tools.finish(&mut self.stage);
                self.stage.begin_walk();
            }
            Command::Backend { backend } => {
                self.stage.looks.backend = *backend;
                self.stage.follow_looks();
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
                self.stage.looks.furthest = self.stage.looks.furthest.max(*seconds)
            }
            Command::Hint => self.panels.shows_hint = true,
            Command::Wheel { x, y, notches } if self.is_on_a_panel([*x, *y]) => {
                self.run_panels(glass::wheel(self.glass.position([*x, *y]), *notches))
            }
            Command::Orbit { dx, dy } if self.stage.is_walking() => self.drag_eyes([*dx, *dy]),
            Command::Wheel { .. } | Command::Pan { .. } | Command::Orbit { .. }
                if self.router.is_inking() || self.stage.is_walking() => {}
            Command::Orbit { dx, dy } if self.stage.camera.slant.is_some() => {
                self.stage.camera.orbit([*dx, *dy])
            }
            Command::Wheel { x, y, notches } => {
                self.stage.camera.zoom(WHEEL_ZOOM.powf(*notches), [*x, *y])
            }
            Command::Pan { dx, dy } | Command::Orbit { dx, dy } => {
                self.stage.camera.pan([*dx, *dy])
            }
            Command::Reach { control, press } => {
                self.tools.finish(&mut self.stage);
                self.lay_out_panels();
                self.run_panels(vec![glass::reach(*control, *press)]);
            }
            Command::Key(key) => self.press(key),
            Command::Text { text } => self.run_panels(vec![egui::Event::Text(text.clone())]),
            Command::Symbols { symbols } => self.know(symbols),
            Command::Retarget { scene } => {
                let story = Scene::from_bytes(scene.to_string().as_bytes());
                let moved = story.and_then(|story| retarget(&story, self.stage.scene()));
                self.stage.bring_in(moved);
            }
            Command::Revise { scene } => match Scene::from_bytes(scene.to_string().as_bytes()) {
                Ok(revised) => {
                    self.stage.seek(0.0);
                    self.stage.rewrite(|scene| *scene = revised);
                }
                Err(error) => self
                    .stage
                    .tell(Notice::new(Icon::Warning, format!("Not changed: {error}"))),
            },
            Command::Open { scene } => match Scene::from_bytes(scene.to_string().as_bytes()) {
                Ok(scene) => self.open(scene),
                Err(error) => self
                    .stage
                    .tell(Notice::new(Icon::Warning, format!("Not opened: {error}"))),
            },
        }
    }

    /// Ink that is still pending is the last drawing, whether or not it comes to anything.
    fn undo(&mut self) {
        self.stage.end_walk();
        let (was_busy, before) = (self.tools.is_busy(), self.stage.document().revision());
        self.tools.finish(&mut self.stage);
        let had_draft = self.tools.abandon();
        if self.stage.document().revision() != before || !(was_busy || had_draft) {
            self.stage.undo();
        }
    }

    fn know(&mut self, symbols: &serde_json::Value) {
        match Book::from_json(&symbols.to_string()).and_then(Symbols::of) {
            Ok(symbols) => self.stage.symbols = symbols,
            Err(error) => self.stage.tell(Notice::new(
                Icon::Warning,
                format!("These are no symbols: {error:#}"),
            )),
        }
    }

    fn open(&mut self, scene: Scene) {
        let symbols = self.stage.symbols.clone();
        let (theme, now) = (self.stage.looks.theme, self.stage.now);
        let stage = Stage::new(scene, self.stage.camera.size, self.wake.clone());
        let before = std::mem::replace(&mut self.stage, stage);
        self.stage.looks.backend = before.looks.backend;
        self.stage.player.draw_on(before.player.screen());
        self.stage.follow_looks();
        (self.stage.looks.theme, self.stage.now) = (theme, now);
        self.stage.symbols = symbols;
        self.tools = Toolbox::new();
        self.problems = Problems::default();
        self.panels.shows_hint = false;
    }

    fn point(&mut self, pointer: Pointer) {
        let on_panel = pointer.phase == Phase::Down && self.is_on_a_panel(pointer.pixel());
        for routed in self.router.route(pointer, self.stage.now, on_panel) {
            self.dispatch(routed);
        }
    }

    fn dispatch(&mut self, routed: Routed) {
        match routed {
            Routed::Ink(pointer) if self.stage.is_walking() => {
                self.glass.leave();
                self.tools.abandon();
                self.look_round(pointer);
            }
            Routed::Ink(pointer) => {
                self.glass.leave();
                self.tools.ink(pointer, &mut self.stage);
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
                if self.stage.is_walking() {
                    self.drag_eyes(by);
                } else if has_third && self.stage.camera.slant.is_some() {
                    self.stage.camera.orbit(by);
                } else {
                    self.stage.camera.drag(from, to);
                    self.stage.camera.zoom(zoom, to);
                    self.stage.camera.turn(twist, to);
                }
            }
        }
    }

    fn touch_panels(&mut self, pointer: Pointer) {
        if pointer.phase == Phase::Hover {
            return self.glass.hover(pointer.pixel());
        }
        if pointer.phase == Phase::Down {
            self.tools.finish(&mut self.stage);
            self.stage.begin_gesture();
        }
        if pointer.phase == Phase::Cancel {
            self.glass.context.stop_dragging();
        }
        for events in glass::passes_for(pointer, self.glass.position(pointer.pixel())) {
            self.run_panels(events);
        }
        match pointer.phase {
            Phase::Up => self.stage.end_gesture(),
            Phase::Cancel => self.stage.cancel_gesture(),
            _ => {}
        }
    }

    fn is_on_a_panel(&mut self, pixel: [f64; 2]) -> bool {
        let is_central =
            |axis: usize| (0.2..=0.8).contains(&(pixel[axis] / self.stage.camera.size[axis]));
        if !self.panels.is_modal() && is_central(0) && is_central(1) {
            return false;
        }
        self.lay_out_panels();
        self.panels.is_modal() || self.glass.covers(pixel)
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
            self.stage.camera.size,
            self.stage.now,
            self.stage.looks.theme,
        );
        self.glass.run(size, now, theme, events, |context| {
            self.panels.show(context, &mut self.stage, &mut self.tools)
        });
    }

    /// The most simulated seconds to a real one: real time while there is ink or a walk, and none during an adjustment.
    fn top_speed(&self) -> f64 {
        let is_by_hand = self.tools.is_busy() || self.stage.is_walking();
        match (self.stage.is_adjusting(), is_by_hand) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => f64::INFINITY,
        }
    }

    fn frame(&mut self) -> Frame<'_> {
        self.run_panels(Vec::new());
        let (panels, platform) = self.glass.take_output();
        let mut picture = self.stage.picture();
        picture.problems = self.problems.found();
        picture.scale_bar = Some(
            self.panels
                .corner
                .map(|points| points * f64::from(self.glass.zoom)),
        );
        picture.covered = self.glass.places();
        self.tools.show(&self.stage, &mut picture);
        let people = self.stage.player.to_draw(picture.needs_everyone());
        if let Some((snapshot, portrait)) = people.filter(|_| picture.snapshot.is_some()) {
            (picture.snapshot, picture.portrait) = (Some(snapshot), portrait);
        }
        Frame {
            picture,
            panels,
            platform,
        }
    }
}
