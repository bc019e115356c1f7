//! What is held down, and what it does: sticks fly the camera or walk, and buttons play.
//!
//! Held controls act from one input to the next, so a replay moves exactly as the window did.

use glam::DVec2;

use super::input::{Button, Command, Contact, Phase, Pointer, Stick};
use super::{Editor, actions};

/// Milliseconds between two ticks while something is held, in a log that has none of its own.
const TICK: f64 = 100.0;
/// Milliseconds after which a control that has not stirred is taken for a lost release.
const LONGEST_HOLD: f64 = 600_000.0;
/// What a stick does in a second at full tilt: window heights, radians, and doublings.
const PANNING: f64 = 0.9;
const TURNING: DVec2 = DVec2::new(1.9, 1.0);
const ZOOMING: f64 = 1.6;
/// Radians to a pixel of a drag at eye height.
const LOOKING: f64 = 0.003;
/// Metres a second.
const WALKING: f64 = 1.4;
const RUNNING: f64 = 3.0;
/// Seconds that one press goes back or on.
const SKIP: f64 = 5.0;

/// Sticks go from -1 to 1, to the right and ahead.
#[derive(Default)]
pub struct Controls {
    left: DVec2,
    right: DVec2,
    triggers: DVec2,
    keys: Vec<String>,
    /// The contact that looks round, and where it is.
    dragging: Option<(Contact, DVec2)>,
    /// Milliseconds: until when they have acted, and when one last changed.
    acted: f64,
    stirred: f64,
}

impl Controls {
    /// 1 if one of the first keys is down, and -1 if one of the second is.
    fn axis(&self, more: &[&str], less: &[&str]) -> f64 {
        let is_down = |keys: &[&str]| self.keys.iter().any(|key| keys.contains(&key.as_str()));
        f64::from(is_down(more)) - f64::from(is_down(less))
    }
}

impl Editor {
    /// Whether something is held that moves the picture as time passes.
    pub(super) fn is_steered(&self) -> bool {
        let Controls {
            left,
            right,
            triggers,
            ..
        } = self.controls;
        let is_held = if self.state.is_walking() {
            self.gaze() != DVec2::ZERO || self.pace() != DVec2::ZERO
        } else {
            [left, right, triggers] != [DVec2::ZERO; 3]
        };
        is_held && self.controls.acted < self.controls.stirred + LONGEST_HOLD
    }

    /// When ink is due to be read, or held controls are due to act, in milliseconds.
    pub fn deadline(&self) -> Option<f64> {
        let held = self.is_steered().then_some(self.controls.acted + TICK);
        held.into_iter()
            .chain(self.tools.deadline())
            .reduce(f64::min)
    }

    /// Lets what is held act up to `t`.
    pub(super) fn act_until(&mut self, t: f64) {
        let is_steered = self.is_steered();
        let seconds = (t - std::mem::replace(&mut self.controls.acted, t)) / 1000.0;
        if is_steered && self.state.is_walking() {
            let turn = self.gaze() * TURNING * seconds;
            actions::turn_head(&mut self.state, [turn.x, -turn.y]);
        } else if is_steered && !self.router.is_inking() {
            self.fly(seconds);
        }
    }

    fn fly(&mut self, seconds: f64) {
        let (controls, camera) = (&self.controls, &mut self.state.camera);
        let way = controls.left * PANNING * camera.size[1] * seconds;
        camera.pan([-way.x, way.y]);
        if let Some(slant) = &mut camera.slant {
            let turn = controls.right * TURNING * seconds;
            slant.orbit([turn.x, -turn.y]);
        }
        let nearer = controls.triggers.y - controls.triggers.x;
        actions::zoom(&mut self.state, (nearer * ZOOMING * seconds).exp2());
    }

    /// Tells a walk how fast to go. It follows every input.
    pub(super) fn stride(&mut self) {
        let pace = self.pace();
        actions::stride(&mut self.state, pace);
    }

    fn thumb(&self) -> DVec2 {
        let visit = self.state.visit.as_ref();
        visit.map_or(DVec2::ZERO, |visit| visit.thumb.into())
    }

    /// How fast a walker's eyes turn. The stick on the screen steers, so that one hand will do.
    fn gaze(&self) -> DVec2 {
        let across = self.controls.axis(&["Right"], &["Left"]) + self.thumb().x;
        (self.controls.right + DVec2::X * across).clamp_length_max(1.0)
    }

    /// A walker's metres a second.
    fn pace(&self) -> DVec2 {
        let controls = &self.controls;
        let keys = DVec2::new(
            controls.axis(&["D"], &["A"]),
            controls.axis(&["W", "Up"], &["S", "Down"]),
        );
        let haste = controls.axis(&["Shift"], &[]).max(controls.triggers.y);
        (controls.left + keys + DVec2::Y * self.thumb().y).clamp_length_max(1.0)
            * (WALKING + (RUNNING - WALKING) * haste)
    }

    /// Any input but a tick shows that somebody is there.
    pub(super) fn stir(&mut self) {
        self.controls.stirred = self.state.now;
    }

    pub(super) fn release_all(&mut self) {
        self.controls = Controls {
            acted: self.controls.acted,
            ..Controls::default()
        };
    }

    pub(super) fn tilt(&mut self, stick: Stick, x: f64, y: f64) {
        let tilt = DVec2::new(x, y);
        match stick {
            Stick::Left => self.controls.left = tilt.clamp_length_max(1.0),
            Stick::Right => self.controls.right = tilt.clamp_length_max(1.0),
            Stick::Triggers => self.controls.triggers = tilt.clamp(DVec2::ZERO, DVec2::ONE),
        }
    }

    pub(super) fn hold(&mut self, key: &str, down: bool) {
        self.controls.keys.retain(|held| held != key);
        if down && !self.egui_host.context.text_edit_focused() {
            self.controls.keys.push(key.into());
        }
    }

    /// At eye height, a drag turns the head so that the scene follows the hand.
    pub(super) fn look_round(&mut self, pointer: Pointer) {
        let now = (pointer.contact(), DVec2::from(pointer.pixel()));
        match (pointer.phase, self.controls.dragging) {
            (Phase::Down, _) => self.controls.dragging = Some(now),
            (Phase::Move, Some((contact, before))) if contact == now.0 => {
                self.controls.dragging = Some(now);
                self.drag_eyes((now.1 - before).into());
            }
            _ => {}
        }
    }

    pub(super) fn drag_eyes(&mut self, pixels: [f64; 2]) {
        actions::turn_head(&mut self.state, pixels.map(|pixels| -pixels * LOOKING));
    }

    pub(super) fn push(&mut self, button: Button) {
        let is_walking = self.state.is_walking();
        match button {
            Button::South | Button::Start => self.state.playback.player.playing ^= true,
            Button::Select => self.command(&Command::Restart),
            Button::East => actions::end_walk(&mut self.state),
            Button::West if is_walking => actions::end_walk(&mut self.state),
            Button::West => self.command(&Command::Walk),
            Button::North => self.change_view(),
            Button::LeftBumper => self.state.playback.player.shift_speed(-1),
            Button::RightBumper => self.state.playback.player.shift_speed(1),
            Button::Left => self.seek(self.state.time() - SKIP),
            Button::Right => self.seek(self.state.time() + SKIP),
            _ if is_walking || self.router.is_inking() => {}
            Button::Up => self.change_level(1),
            Button::Down => self.change_level(-1),
            Button::LeftStick | Button::RightStick => actions::show_all(&mut self.state),
        }
    }

    /// From the plan to 3D, or back.
    pub(super) fn change_view(&mut self) {
        let is_raised = self.state.camera.slant.is_some();
        self.view(!is_raised || self.state.is_walking());
    }

    pub(super) fn view(&mut self, in_3d: bool) {
        self.tools.finish(&mut self.state);
        actions::show_from_above(&mut self.state, in_3d);
    }

    pub(super) fn change_level(&mut self, storeys: isize) {
        self.tools.finish(&mut self.state);
        let level = self.state.present().level_beside(storeys);
        self.state.show_level(level.unwrap_or(self.state.level()));
    }
}
