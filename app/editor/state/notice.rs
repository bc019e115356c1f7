//! What the editor has to say about the last thing done, and the buttons that go with it.

use std::rc::Rc;

use super::EditorState;
use crate::graphics::Icon;

/// Milliseconds for which a notice stays.
const STAYS: f64 = 9000.0;

#[derive(Clone)]
pub struct Notice {
    pub icon: Icon,
    pub text: String,
    pub offers: Vec<Offer>,
    /// What else the last drawing may have been meant as.
    pub readings: Vec<Offer>,
}

/// A button. It goes at the next edit, so the scene is as it was when the offer was made.
#[derive(Clone)]
pub struct Offer {
    pub icon: Icon,
    pub label: String,
    pub act: Rc<dyn Fn(&mut EditorState)>,
}

impl Notice {
    pub fn new(icon: Icon, text: impl Into<String>) -> Self {
        Self {
            icon,
            text: text.into(),
            offers: Vec::new(),
            readings: Vec::new(),
        }
    }

    pub fn offering(
        mut self,
        icon: Icon,
        label: impl Into<String>,
        act: impl Fn(&mut EditorState) + 'static,
    ) -> Self {
        self.offers.push(Offer {
            icon,
            label: label.into(),
            act: Rc::new(act),
        });
        self
    }
}

impl EditorState {
    /// Takes the place of the notice before.
    pub fn tell(&mut self, notice: Notice) {
        self.notice = Some((notice, self.now));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.tell(Notice::new(Icon::WARNING, text));
    }

    pub fn clear_notice(&mut self) {
        self.notice = None;
    }

    pub fn notice(&self) -> Option<&Notice> {
        self.notice_ends()
            .and(self.notice.as_ref())
            .map(|(notice, _)| notice)
    }

    /// When the notice on show will go, in milliseconds.
    pub fn notice_ends(&self) -> Option<f64> {
        self.notice
            .as_ref()
            .map(|(_, since)| since + STAYS)
            .filter(|end| self.now < *end)
    }
}
