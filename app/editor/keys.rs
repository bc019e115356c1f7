//! Keyboard shortcuts. Nothing needs them: each is also a button.

use super::document::Selection;
use super::input::{Command, Key, ToolName};
use super::request::{HostRequest, Next};
use super::{Editor, actions, egui_host};

/// Pixels that an arrow key moves the plan.
const PAN_STEP: f64 = 80.0;
/// Pixels of a drag that it orbits as far as, with Shift.
const ORBIT_STEP: f64 = 30.0;
const ZOOM_STEP: f64 = 1.25;

impl Key {
    /// The name of the key that types `text` and lies at `place`, which is a W3C code such as `KeyZ`.
    ///
    /// A layout in another script has no Latin letters, so its keys go by their places.
    pub fn name_of(text: &str, place: &str) -> Option<&'static str> {
        let is_latin = |letter| matches!(letter, 'A'..='\u{2AF}' | '\u{1E00}'..='\u{1EFF}');
        let name = match text.chars().any(|it| it.is_alphabetic() && !is_latin(it)) {
            true => place.strip_prefix("Key").unwrap_or(place),
            false => text,
        };
        egui::Key::from_name(name).map(egui::Key::name)
    }
}

impl Editor {
    pub(super) fn press(&mut self, key: &Key) {
        self.lay_out_panels();
        let context = &self.egui_host.context;
        let moves_focus = key.key == "Tab" || !key.ctrl && context.egui_wants_keyboard_input();
        if moves_focus || context.text_edit_focused() || self.panels.is_modal() {
            self.run_panels(egui_host::keystroke(key));
        } else if key.ctrl {
            self.press_with_control(key);
        } else {
            self.press_alone(key);
        }
    }

    fn press_with_control(&mut self, key: &Key) {
        let request = match (key.key.as_str(), key.shift) {
            ("Z", false) => return self.command(&Command::Undo),
            ("Z", true) | ("Y", _) => return self.command(&Command::Redo),
            ("D", _) => return actions::duplicate_selected(&mut self.state),
            ("Plus" | "Equals" | "Minus" | "0", _) => return self.press_alone(key),
            ("N", _) => HostRequest::Leave(Next::New),
            ("O", _) => HostRequest::Leave(Next::Open),
            ("S", false) => HostRequest::Save,
            ("S", true) => HostRequest::SaveAs,
            ("Q" | "W", _) => HostRequest::Leave(Next::Quit),
            _ => return,
        };
        self.tools.finish(&mut self.state);
        self.panels.requests.push(request);
    }

    fn press_alone(&mut self, key: &Key) {
        let pan = |dx, dy| Command::Pan {
            dx: dx * PAN_STEP,
            dy: dy * PAN_STEP,
        };
        match key.key.as_str() {
            "Space" => self.state.playback.player.playing ^= true,
            "Home" => self.command(&Command::Restart),
            "3" => self.change_view(),
            "Escape" if self.state.is_walking() => actions::end_walk(&mut self.state),
            // The letters and the arrows are walking.
            _ if self.state.is_walking() => {}
            "F" => self.command(&Command::Walk),
            "Left" | "Right" | "Up" | "Down" if key.shift => {
                let way = |more, less| f64::from(key.key == more) - f64::from(key.key == less);
                self.command(&Command::Orbit {
                    dx: way("Right", "Left") * ORBIT_STEP,
                    dy: way("Up", "Down") * ORBIT_STEP,
                });
            }
            "Delete" | "Backspace" => {
                self.tools.finish(&mut self.state);
                actions::erase_selected(&mut self.state);
            }
            "Escape" => self.escape(),
            "Left" => self.command(&pan(1.0, 0.0)),
            "Right" => self.command(&pan(-1.0, 0.0)),
            "Up" => self.command(&pan(0.0, 1.0)),
            "Down" => self.command(&pan(0.0, -1.0)),
            "PageUp" => self.change_level(1),
            "PageDown" => self.change_level(-1),
            "F1" => self.panels.shows_hint ^= true,
            "D" => self.tools.choose(ToolName::Direct, &mut self.state),
            "V" => self.tools.choose(ToolName::Select, &mut self.state),
            "B" => self
                .tools
                .choose(ToolName::Element("barrier"), &mut self.state),
            "E" => self.tools.choose(ToolName::Erase, &mut self.state),
            _ if self.router.is_inking() => {}
            "Plus" | "Equals" => actions::zoom(&mut self.state, ZOOM_STEP),
            "Minus" => actions::zoom(&mut self.state, ZOOM_STEP.recip()),
            "0" => actions::show_all(&mut self.state),
            _ => {}
        }
    }

    /// Drops what is being drawn, or else the selection.
    fn escape(&mut self) {
        if !self.tools.abandon() {
            self.state.selection = Selection::default();
        }
        self.state.clear_notice();
    }
}
