//! The page that lists the symbols and the kept examples, beside a practice pad.

use std::sync::LazyLock;

use crowdsketch_recognizer::{ARROW, CLOCK, Drawing, Stroke};
use egui::{Align, Label, Layout, RichText, Ui, Vec2, vec2};

use super::lesson::Lesson;
use super::pad::{Practice, thumbnail};
use crate::editor::state::EditorState;
use crate::editor::symbols::{Book, Symbols, describe};
use crate::graphics::{Icon, Palette};
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::controls::scrolling;
use crate::widgets::place::Screen;

static TEMPLATES: LazyLock<Vec<Drawing>> = LazyLock::new(|| {
    let lines = include_str!("../../../../templates/built-in.jsonl").lines();
    lines.filter_map(|line| line.parse().ok()).collect()
});

#[derive(Default)]
pub struct List {
    practice: Practice,
    /// The book as it was before and after the last removal.
    removal: Option<[Book; 2]>,
}

impl List {
    /// Scrolls if it would go below `floor`. Gives the lesson that was asked for.
    pub fn body(&mut self, ui: &mut Ui, state: &mut EditorState, floor: f32) -> Option<Lesson> {
        ui.add_space(4.0);
        let width = ui.available_width();
        let height = floor - ui.cursor().top();
        if Screen::of(ui) == Screen::Narrow {
            let side = (0.35 * height).min(width).floor();
            let lesson = self.rows(ui, state, vec2(width, height - side - TARGET - 18.0));
            ui.add_space(6.0);
            ui.vertical_centered(|ui| self.practise(ui, state, side));
            return lesson;
        }
        let side = (0.36 * width).min(height - TARGET - 6.0).floor();
        let columns = ui.horizontal_top(|ui| {
            let lesson = self.rows(ui, state, vec2(width - side - 24.0, height));
            ui.add_space(12.0);
            ui.vertical(|ui| self.practise(ui, state, side));
            lesson
        });
        columns.inner
    }

    fn rows(&mut self, ui: &mut Ui, state: &mut EditorState, room: Vec2) -> Option<Lesson> {
        let (palette, mut lesson) = (state.options.theme.palette(), None);
        ui.vertical(|ui| {
            ui.set_width(room.x);
            scrolling(ui, room.y.max(TARGET), |ui| {
                lesson = self.symbols(ui, &mut state.symbols, palette);
                self.hand(ui, &mut state.symbols, palette);
            });
        });
        lesson
    }

    fn practise(&mut self, ui: &mut Ui, state: &EditorState, side: f32) {
        let palette = state.options.theme.palette();
        (self.practice).show(ui, side, state.symbols.recognizer(), state.now, palette);
    }

    fn symbols(&mut self, ui: &mut Ui, symbols: &mut Symbols, palette: &Palette) -> Option<Lesson> {
        let mut lesson = None;
        for (label, name, orders) in [(CLOCK, "Clock", "wait in it"), (ARROW, "Arrow", "evacuate")]
        {
            if let Some(template) = TEMPLATES
                .iter()
                .find(|template| template.label.as_deref() == Some(label))
            {
                row(
                    ui,
                    &template.strokes,
                    [name, &format!("Built in: {orders}")],
                    palette,
                    |_| {},
                );
            }
        }
        for symbol in &symbols.book().clone().symbols {
            let (name, orders) = (&symbol.name, format!("They {}", describe(&symbol.orders)));
            row(ui, &symbol.examples[0], [name, &orders], palette, |ui| {
                if button::icon(ui, Icon::TRASH, &format!("Delete “{name}”"), Tone::Plain).clicked()
                {
                    self.remove(symbols, |book| book.remove(name));
                }
                if button::icon(ui, Icon::RENAME, &format!("Change “{name}”"), Tone::Plain)
                    .clicked()
                {
                    lesson = Some(Lesson::new(symbols, Some(symbol)));
                }
            });
        }
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            if button::worded(ui, Icon::PLUS, "Teach a symbol", None, Tone::Primary).clicked() {
                lesson = Some(Lesson::new(symbols, None));
            }
            self.removal
                .take_if(|[_, after]| after != &**symbols.book());
            if self.removal.is_some()
                && button::worded(ui, Icon::UNDO, "Bring it back", None, Tone::Tinted).clicked()
                && let Some([before, _]) = self.removal.take()
            {
                self.change(symbols, |book| *book = before);
            }
        });
        lesson
    }

    fn hand(&mut self, ui: &mut Ui, symbols: &mut Symbols, palette: &Palette) {
        let book = symbols.book().clone();
        if !book.hand.is_empty() {
            ui.add_space(8.0);
            ui.label(RichText::new("Examples of your hand").weak());
        }
        for (index, kept) in book.hand.iter().enumerate() {
            let name = kept
                .label
                .as_ref()
                .map_or("No symbol".into(), |label| format!("Reads as “{label}”"));
            row(
                ui,
                &kept.strokes,
                [&name, "Kept from a correction"],
                palette,
                |ui| {
                    if button::icon(
                        ui,
                        Icon::TRASH,
                        &format!("Forget example {}", index + 1),
                        Tone::Plain,
                    )
                    .clicked()
                    {
                        self.remove(symbols, |book| drop(book.hand.remove(index)));
                    }
                },
            );
        }
    }

    fn remove(&mut self, symbols: &mut Symbols, remove: impl FnOnce(&mut Book)) {
        let before = Book::clone(symbols.book());
        self.change(symbols, remove);
        self.removal = Some([before, Book::clone(symbols.book())]);
    }

    fn change(&mut self, symbols: &mut Symbols, change: impl FnOnce(&mut Book)) {
        if symbols.change(change).is_ok() {
            self.practice.read_again(symbols.recognizer());
        }
    }
}

/// A picture, two lines of words, and buttons from the right.
fn row(
    ui: &mut Ui,
    strokes: &[Stroke],
    [name, detail]: [&str; 2],
    palette: &Palette,
    buttons: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        thumbnail(ui, strokes, palette);
        ui.add_space(4.0);
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - 2.0 * TARGET - 14.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.add_space(5.0);
            ui.add(Label::new(name).truncate());
            ui.add(Label::new(RichText::new(detail).size(12.5).weak()).truncate());
        });
        ui.with_layout(Layout::right_to_left(Align::Center), buttons);
    });
}
