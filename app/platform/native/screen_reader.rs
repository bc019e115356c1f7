//! Tells a screen reader what the panels hold, and passes on what it asks for.

use std::sync::mpsc::{self, Receiver, Sender};

use accesskit_winit::Adapter;
use egui::accesskit::{
    Action, ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate,
};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::editor::LiveSession;
use crate::editor::input::{Command, Input};
use crate::platform::jobs::Waker;

enum Message {
    Listening(bool),
    Action(ActionRequest),
}

/// The system calls this on a thread of its own.
#[derive(Clone)]
struct Relay(Sender<Message>, Waker);

impl Relay {
    fn send(&self, message: Message) {
        if self.0.send(message).is_ok() {
            (self.1)();
        }
    }
}

impl ActivationHandler for Relay {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.send(Message::Listening(true));
        None
    }
}

impl DeactivationHandler for Relay {
    fn deactivate_accessibility(&mut self) {
        self.send(Message::Listening(false));
    }
}

impl ActionHandler for Relay {
    fn do_action(&mut self, request: ActionRequest) {
        self.send(Message::Action(request));
    }
}

pub struct ScreenReader {
    adapter: Adapter,
    messages: Receiver<Message>,
}

impl ScreenReader {
    /// The window must not have been shown yet.
    pub fn new(event_loop: &ActiveEventLoop, window: &Window, wake: Waker) -> Self {
        let (sender, messages) = mpsc::channel();
        let relay = Relay(sender, wake);
        Self {
            adapter: Adapter::with_direct_handlers(
                event_loop,
                window,
                relay.clone(),
                relay.clone(),
                relay,
            ),
            messages,
        }
    }

    pub fn note(&mut self, window: &Window, event: &WindowEvent) {
        self.adapter.process_event(window, event);
    }

    /// Comes before each frame. The panels are described only while someone listens.
    pub fn serve(&mut self, t: f64, live: &mut LiveSession) {
        for message in self.messages.try_iter() {
            match message {
                Message::Listening(is_listening) => live.editor.describe_panels(is_listening),
                Message::Action(ActionRequest {
                    action: action @ (Action::Click | Action::Focus),
                    target_node,
                    ..
                }) => {
                    let command = Command::Reach {
                        control: target_node.0,
                        press: action == Action::Click,
                    };
                    live.feed(t, Input::Command(command));
                }
                Message::Action(_) => {}
            }
        }
    }

    pub fn describe(&mut self, panels: Option<TreeUpdate>) {
        if let Some(panels) = panels {
            self.adapter.update_if_active(|| panels);
        }
    }
}
