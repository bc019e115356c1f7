//! A name that is being typed, on the keyboard on the screen or on a real one.

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Id, Rect, Ui};

use super::keyboard::{self, Ending};

/// The id is that of the text field, and of the text while it is being typed.
#[derive(Clone, Copy)]
pub struct NameField(pub Id);

impl NameField {
    pub fn is_active(self, context: &Context) -> bool {
        context
            .data(|data| data.get_temp::<String>(self.0))
            .is_some()
    }

    /// The old name is selected, so that the first letter replaces it.
    pub fn start(self, context: &Context, name: String) {
        let mut state = egui::text_edit::TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::two(
            CCursor::new(0),
            CCursor::new(name.chars().count()),
        )));
        state.store(context, self.0);
        context.data_mut(|data| data.insert_temp(self.0, name));
        context.memory_mut(|memory| memory.request_focus(self.0));
    }

    pub fn stop(self, context: &Context) {
        context.data_mut(|data| data.remove::<String>(self.0));
        context.memory_mut(|memory| memory.surrender_focus(self.0));
    }

    /// Once the name is done, `give` says whether it could be given. If not, the typing goes on.
    pub fn show(self, ui: &mut Ui, rect: Rect, give: impl FnOnce(&str) -> bool) {
        let mut draft: String = ui.data(|data| data.get_temp(self.0)).unwrap_or_default();
        let ending = keyboard::edit(ui, self.0, rect, &mut draft);
        ui.data_mut(|data| data.insert_temp(self.0, draft.clone()));
        if ending == Some(Ending::Cancel) || ending == Some(Ending::Done) && give(draft.trim()) {
            self.stop(ui.ctx());
        }
    }
}
