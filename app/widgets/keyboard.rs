//! A keyboard on the screen, along the bottom of the window, for a line of text.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Context, Id, LayerId, Rect, TextBuffer, TextEdit, Ui, vec2};

use super::controls::{self, GAP, Key, Tone};
use super::place::MARGIN;
use crate::graphics::{Icon, Theme};

/// The most characters in the line.
pub const LONGEST: usize = 80;
/// Pixels that it takes from the bottom of the window.
pub const HEIGHT: f32 = 160.0;
const COLUMNS: usize = 13;
const KEY_WIDTH: f32 = 62.0;
const LETTERS: [&str; 3] = ["qwertyuiop", "asdfghjkl-", "zxcvbnm"];
const SIGNS: [&str; 3] = ["1234567890", "äöüåéèñçøß", ".,'&/()"];

#[derive(Clone, Copy, Default)]
struct Face {
    capitals: bool,
    signs: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Done,
    Cancel,
}

/// A field for a name, which has the focus, and the keyboard that types into it.
pub fn edit(ui: &mut Ui, field: Id, rect: Rect, text: &mut String) -> Option<Ending> {
    let pressed = |key| ui.input(|input| input.key_pressed(key));
    let by_key = pressed(egui::Key::Enter)
        .then_some(Ending::Done)
        .or(pressed(egui::Key::Escape).then_some(Ending::Cancel));
    // A browser brings up the system's keyboard, which has every script.
    let is_own = cfg!(not(target_family = "wasm"));
    let ending = is_own
        .then(|| show(ui.ctx(), field, text))
        .flatten()
        .or(by_key);
    let edit = TextEdit::singleline(text)
        .id(field)
        .char_limit(LONGEST)
        .font(egui::FontId::proportional(16.0));
    let edit = edit
        .align(Align2::LEFT_CENTER)
        .min_size(rect.size())
        .margin(vec2(8.0, 4.0));
    // A tap on the keyboard would take the focus away, and the cursor with it.
    let options = |ui: &Ui, on| {
        ui.options_mut(|options| {
            std::mem::replace(&mut options.input_options.surrender_focus_on, on)
        })
    };
    let usual = options(ui, egui::SurrenderFocusOn::Never);
    if !ui.memory(|memory| memory.has_focus(field)) {
        ui.memory_mut(|memory| memory.request_focus(field));
    }
    ui.place(rect, edit).accessible_name("Name");
    options(ui, usual);
    let typed = ending
        .is_none()
        .then(|| (ui.cumulative_pass_nr(), text.clone()));
    ui.data_mut(|data| data.insert_temp(layer().id.with("text"), typed));
    ending
}

/// The text of the field that the last pass showed, if it showed one.
#[cfg(target_family = "wasm")]
pub fn text_being_typed(context: &Context) -> Option<String> {
    let (pass, text) =
        context.data(|data| data.get_temp::<Option<(u64, String)>>(layer().id.with("text")))??;
    (pass + 1 == context.cumulative_pass_nr()).then_some(text)
}

/// Where the keyboard is, for a modal panel to keep above itself.
pub fn layer() -> LayerId {
    LayerId::new(egui::Order::Foreground, Id::unique("keyboard"))
}

/// Types into the text of the `TextEdit` with this id, at its cursor.
fn show(context: &Context, field: Id, text: &mut String) -> Option<Ending> {
    let id = layer().id;
    let area = egui::Area::new(id)
        .order(layer().order)
        .fade_in(false)
        .accessible_name("Keyboard");
    let shown = area
        .anchor(Align2::CENTER_BOTTOM, vec2(0.0, -6.0))
        .show(context, |ui| {
            let card = Theme::of(ui).panel_frame().show(ui, |ui| {
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                // As wide as the card under it, which it hides.
                let width = context.content_rect().width() - 2.0 * MARGIN - 14.0;
                ui.set_width(width);
                let spare = vec2((width - KEY_WIDTH * COLUMNS as f32).max(0.0) / 2.0, 0.0);
                let rows = [(); 3].map(|()| {
                    controls::cells(controls::row(ui).shrink2(spare), COLUMNS).collect::<Vec<_>>()
                });
                let mut face: Face = ui.data(|data| data.get_temp(id)).unwrap_or_default();
                if let Some(letters) = letter_keys(ui, &rows, &mut face) {
                    type_in(context, field, text, &letters);
                }
                ui.data_mut(|data| data.insert_temp(id, face));
                ending_keys(ui, &rows)
            });
            card.inner
        });
    shown.inner
}

/// What is typed. Nothing at all stands for the key that erases.
fn letter_keys(ui: &Ui, rows: &[Vec<Rect>; 3], face: &mut Face) -> Option<String> {
    let mut typed = None;
    for (letters, row) in (if face.signs { SIGNS } else { LETTERS })
        .into_iter()
        .zip(rows)
    {
        for (letter, cell) in letters.chars().zip(&row[1..]) {
            let letter = if face.capitals && letter != 'ß' {
                letter.to_uppercase().collect()
            } else {
                letter.to_string()
            };
            if Key::text(&letter).size(17.0).show(ui, *cell) {
                typed = Some(letter);
            }
        }
    }
    if Key::text("Space").show(ui, rows[2][8].union(rows[2][10])) {
        typed = Some(" ".into());
    }
    if Key::icon(Icon::BACKSPACE, "Erase a letter").show(ui, rows[0][11].union(rows[0][12])) {
        typed = Some(String::new());
    }
    let tone = |on| if on { Tone::Chosen } else { Tone::Tinted };
    face.capitals &= typed.is_none();
    face.signs ^= Key::text("123")
        .named("Digits and signs")
        .tone(tone(face.signs))
        .show(ui, rows[1][0]);
    face.capitals ^= Key::icon(Icon::SHIFT, "Capital")
        .tone(tone(face.capitals))
        .show(ui, rows[2][0]);
    typed
}

fn ending_keys(ui: &Ui, rows: &[Vec<Rect>; 3]) -> Option<Ending> {
    let cancel = Key::icon(Icon::CLOSE, "Cancel")
        .tone(Tone::Plain)
        .show(ui, rows[0][0]);
    let done = Key::text("Done")
        .tone(Tone::Primary)
        .show(ui, rows[1][11].union(rows[2][12]));
    done.then_some(Ending::Done)
        .or(cancel.then_some(Ending::Cancel))
}

fn type_in(context: &Context, field: Id, text: &mut String, letters: &str) {
    let mut state = TextEdit::load_state(context, field).unwrap_or_default();
    let range = state
        .cursor
        .char_range()
        .unwrap_or(CCursorRange::one(CCursor::new(text.chars().count())));
    let mut cursor = text.delete_selected(&range);
    if letters.is_empty() && range.is_empty() {
        cursor = text.delete_previous_char(cursor);
    }
    text.insert_text_at(&mut cursor, letters, LONGEST);
    state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
    state.store(context, field);
}
