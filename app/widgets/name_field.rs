//! A name that is being typed, on the keyboard on the screen or on a real one.

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Id, Rect, Ui};

use super::controls;
use super::keyboard::{self, Ending};
use super::place::Screen;

/// A text field, by its id.
#[derive(Clone, Copy)]
pub struct NameField(pub Id);

/// The one field that is being typed into, and its text so far.
fn typing(context: &Context) -> Option<(Id, String)> {
    context
        .data(|data| data.get_temp(Id::unique("typing")))
        .flatten()
}

fn set_typing(context: &Context, typing: Option<(Id, String)>) {
    context.data_mut(|data| data.insert_temp(Id::unique("typing"), typing));
}

impl NameField {
    pub fn is_active(self, context: &Context) -> bool {
        typing(context).is_some_and(|(id, _)| id == self.0)
    }

    pub fn is_any_active(context: &Context) -> bool {
        typing(context).is_some()
    }

    /// How far down a panel may show a field. A phone's own keyboard covers the lower half.
    pub fn floor(context: &Context) -> f32 {
        match Screen::of(context).is_small() && Self::is_any_active(context) {
            true => context.content_rect().center().y,
            false => f32::INFINITY,
        }
    }

    pub fn stop(self, context: &Context) {
        if self.is_active(context) {
            Self::stop_any(context);
        }
    }

    pub fn stop_any(context: &Context) {
        if let Some((id, _)) = typing(context) {
            set_typing(context, None);
            context.memory_mut(|memory| memory.surrender_focus(id));
        }
    }

    /// The old name is selected, so that the first letter replaces it.
    pub fn start(self, context: &Context, name: String) {
        let mut state = egui::text_edit::TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::two(
            CCursor::new(0),
            CCursor::new(name.chars().count()),
        )));
        state.store(context, self.0);
        set_typing(context, Some((self.0, name)));
        context.memory_mut(|memory| memory.request_focus(self.0));
    }

    /// Once the name is done, `give` says whether it could be given. If not, the typing goes on.
    pub fn show(self, ui: &mut Ui, rect: Rect, give: impl FnOnce(&str) -> bool) {
        if rect.bottom() > Self::floor(ui) {
            controls::reveal(ui, rect);
        }
        let mut draft = typing(ui).map(|(_, text)| text).unwrap_or_default();
        let ending = keyboard::edit(ui, self.0, rect, &mut draft);
        set_typing(ui, Some((self.0, draft.clone())));
        if ending == Some(Ending::Cancel) || ending == Some(Ending::Done) && give(draft.trim()) {
            self.stop(ui.ctx());
        }
    }
}
