//! The page on which a symbol is taught or changed.

use crowdsketch_navcore::scene::Kind;
use crowdsketch_recognizer::{Clash, Recognizer, Stroke};
use egui::{Align, Id, Layout, Sense, Ui, vec2};

use super::orders;
use super::pad::{Pad, Practice};
use crate::editor::panels::notice;
use crate::editor::state::EditorState;
use crate::editor::symbols::{Book, Step, Symbol, Symbols, describe, fitted};
use crate::graphics::{Icon, Palette};
use crate::widgets::button::{self, TARGET, Tone};
use crate::widgets::controls::{self, scrolling};
use crate::widgets::keyboard::{self, Ending};
use crate::widgets::place::Screen;

const EXAMPLES: usize = 3;

pub struct Lesson {
    /// The name of the symbol that is being changed.
    old: Option<String>,
    /// Until one is typed, the symbol is named for its orders.
    name: Option<String>,
    /// The name while it is being typed.
    typing: Option<String>,
    orders: Vec<Step>,
    pads: [Pad; EXAMPLES],
    /// Examples of a mended file that there is no pad for.
    more: Vec<Vec<Stroke>>,
    /// What is wrong with each pad's drawing.
    warnings: [Option<String>; EXAMPLES],
    /// Every symbol but this one.
    others: Symbols,
    /// A recognizer that knows the other symbols and this one.
    trial: Recognizer,
    practice: Practice,
    /// A small screen shows either the pads or the orders.
    shows_orders: bool,
}

impl Lesson {
    pub fn new(symbols: &Symbols, old: Option<&Symbol>) -> Self {
        let mut others = symbols.clone();
        if let Some(old) = old {
            // A sound book stays sound without one of its symbols.
            others.change(|book| book.remove(&old.name)).ok();
        }
        let examples = old.map_or(&[][..], |old| &old.examples);
        let mut lesson = Self {
            old: old.map(|old| old.name.clone()),
            name: None,
            typing: None,
            orders: old.map_or(vec![orders::USUAL], |old| old.orders.clone()),
            pads: std::array::from_fn(|index| {
                examples
                    .get(index)
                    .map(|example| Pad::holding(example))
                    .unwrap_or_default()
            }),
            more: examples.iter().skip(EXAMPLES).cloned().collect(),
            warnings: Default::default(),
            others,
            trial: Recognizer::new(),
            practice: Practice::default(),
            shows_orders: false,
        };
        lesson.name = lesson.old.clone().filter(|old| *old != lesson.name());
        lesson.learn();
        lesson
    }

    fn name(&self) -> String {
        let for_orders = || {
            let mut name = describe(&self.orders).replace(['“', '”'], "");
            name[..1].make_ascii_uppercase();
            self.others.book().unused_name(&name)
        };
        self.name.clone().unwrap_or_else(for_orders)
    }

    /// Tries the examples against the other symbols, and teaches them to the practice pad.
    fn learn(&mut self) {
        let (name, others) = (self.name(), self.others.recognizer());
        self.trial = Recognizer::clone(others);
        for (pad, warning) in self.pads.iter().zip(&mut self.warnings) {
            *warning = match self.trial.teach(&name, &pad.strokes) {
                _ if pad.strokes.is_empty() => None,
                Err(error) => Some(format!("cannot be taught: {error}")),
                Ok(()) => others.clash(&name, &pad.strokes).map(warning_of),
            };
        }
        self.practice.read_again(&self.trial);
    }

    /// The book with this symbol in it, if it has an example and all can be taught.
    fn outcome(&self, book: &Book) -> Book {
        let drawn = self.pads.iter().filter(|pad| !pad.strokes.is_empty());
        let examples = drawn
            .map(|pad| fitted(&pad.strokes))
            .chain(self.more.clone())
            .collect();
        let mut book = book.clone();
        // Another window may have taken the name since it was typed.
        let name = self.name();
        let name = if self.old.as_ref() == Some(&name) {
            name
        } else {
            book.unused_name(&name)
        };
        book.put(
            Symbol {
                name,
                orders: self.orders.clone(),
                examples,
            },
            self.old.as_deref(),
        );
        book
    }

    /// Says whether the lesson goes on.
    pub fn header(&mut self, ui: &mut Ui, state: &mut EditorState) -> bool {
        if self.typing.is_some() {
            self.type_name(ui);
            return true;
        }
        let mut goes_on = true;
        let has_room = Screen::of(ui) != Screen::Narrow;
        if has_room {
            ui.heading(if self.old.is_some() {
                "Change"
            } else {
                "Teach"
            });
        }
        let width = ui.available_width() - if has_room { 230.0 } else { 146.0 };
        let name = button::worded(ui, Icon::RENAME, &self.name(), Some(width), Tone::Tinted);
        if name.clicked() {
            self.typing = Some(self.name.clone().unwrap_or_default());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let can_save = self.pads.iter().any(|pad| !pad.strokes.is_empty());
            let save = |ui: &mut Ui| button::worded(ui, Icon::CHECK, "Save", None, Tone::Primary);
            // If an example cannot be taught, its warning is on show already.
            if ui.add_enabled(can_save, save).clicked()
                && let Ok(symbols) = Symbols::of(self.outcome(state.symbols.book()))
            {
                (state.symbols, goes_on) = (symbols, false);
            }
            goes_on &=
                !button::worded_if(ui, has_room, Icon::CLOSE, "Cancel", Tone::Tinted).clicked();
        });
        goes_on
    }

    fn type_name(&mut self, ui: &mut Ui) {
        let Some(mut typed) = self.typing.take() else {
            return;
        };
        let field = Id::unique("symbol's name");
        ui.heading("Name");
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), TARGET), Sense::hover());
        let ending = keyboard::edit(ui, field, rect, &mut typed);
        ui.ctx().set_sublayer(ui.layer_id(), keyboard::layer());
        let name = typed.trim();
        match ending {
            None => return self.typing = Some(typed),
            Some(Ending::Done) => {
                self.name = (!name.is_empty()).then(|| self.others.book().unused_name(name))
            }
            Some(Ending::Cancel) => {}
        }
        ui.memory_mut(|memory| memory.surrender_focus(field));
        self.learn();
    }

    /// The orders scroll if they would go below `floor`.
    pub fn body(&mut self, ui: &mut Ui, state: &EditorState, floor: f32) {
        if self.typing.is_some() {
            return;
        }
        ui.add_space(4.0);
        let mut is_changed = false;
        if Screen::of(ui).is_small() {
            let pages = ["Its drawing", "Its orders"];
            if let Some(page) = controls::choice(ui, &pages, self.shows_orders.into()) {
                self.shows_orders = page == 1;
            }
            is_changed |= match self.shows_orders {
                true => self.choose_orders(ui, state, floor),
                false => self.draw(ui, state, floor),
            };
        } else {
            is_changed |= self.draw(ui, state, floor);
            ui.separator();
            is_changed |= self.choose_orders(ui, state, floor);
        }
        if is_changed {
            self.learn();
        }
    }

    /// The pads, and a word on what they hold. Says whether an example has changed.
    fn draw(&mut self, ui: &mut Ui, state: &EditorState, floor: f32) -> bool {
        let (palette, screen) = (state.options.theme.palette(), Screen::of(ui));
        let (width, height) = (ui.available_width(), floor - ui.cursor().top());
        // Under each pad is a row, and under them all the word.
        let side = match screen {
            Screen::Large => (width - 30.0) / 4.0,
            Screen::Short => ((width - 30.0) / 4.0).min(height - 2.0 * (TARGET + 6.0)),
            Screen::Narrow => ((width - 6.0) / 2.0).min((height - 72.0) / 2.0 - TARGET - 12.0),
        };
        let (side, mut is_changed) = (side.floor().max(TARGET), false);
        let abreast = if screen == Screen::Narrow {
            2
        } else {
            EXAMPLES + 1
        };
        for first in (0..=EXAMPLES).step_by(abreast) {
            ui.horizontal_top(|ui| {
                for index in first..first + abreast {
                    if index == EXAMPLES && screen != Screen::Narrow {
                        ui.add_space(10.0);
                    }
                    ui.vertical(|ui| match index {
                        EXAMPLES => (self.practice).show(ui, side, &self.trial, state.now, palette),
                        _ => is_changed |= self.example(ui, index, side, palette),
                    });
                }
            });
        }
        let warning = (1..)
            .zip(&self.warnings)
            .find_map(|(number, warning)| Some((number, warning.as_ref()?)));
        let (icon, colour, text) = match warning {
            Some((number, warning)) => (Icon::WARNING, palette.danger, format!("Example {number} {warning}")),
            None if self.pads.iter().all(|pad| pad.strokes.is_empty()) => {
                (Icon::HELP, palette.accent, "Draw the symbol once, or up to three times. Its size and the order of its strokes do not matter.".into())
            }
            None => (Icon::CHECK, palette.exit, "It is like no other symbol, lasso or path.".into()),
        };
        ui.horizontal(|ui| notice::line(ui, icon, colour, &text, width));
        is_changed
    }

    /// Says whether they have changed.
    fn choose_orders(&mut self, ui: &mut Ui, state: &EditorState, floor: f32) -> bool {
        let exits = state
            .scene()
            .elements
            .iter()
            .filter(|element| matches!(element.kind, Kind::Exit(_)));
        let exits: Vec<String> = exits.filter_map(|exit| exit.name.clone()).collect();
        let before = self.orders.clone();
        let height = (floor - ui.cursor().top()).max(TARGET);
        ui.vertical(|ui| scrolling(ui, height, |ui| orders::show(ui, &mut self.orders, &exits)));
        before != self.orders
    }

    /// Says whether the example has changed.
    fn example(&mut self, ui: &mut Ui, index: usize, side: f32, palette: &Palette) -> bool {
        let name = format!("Example {}", index + 1);
        let hint = if index == 0 {
            "Draw it here"
        } else {
            "Again, if you like"
        };
        let edge = if self.warnings[index].is_some() {
            palette.danger
        } else {
            palette.outline
        };
        let pad = &mut self.pads[index];
        let is_drawn = pad.show(ui, side, [&name, hint], edge, palette);
        let clear = |ui: &mut Ui| {
            button::worded(
                ui,
                Icon::ERASE,
                &format!("Clear {}", index + 1),
                Some(side),
                Tone::Plain,
            )
        };
        let is_cleared = ui.add_enabled(!pad.strokes.is_empty(), clear).clicked();
        if is_cleared {
            pad.strokes.clear();
        }
        is_drawn || is_cleared
    }
}

fn warning_of(clash: Clash) -> String {
    match clash {
        Clash::Symbol(other) => {
            format!("is too like “{other}”, so one may be read as the other. Change its shape.")
        }
        Clash::Loop => {
            "is too like a lasso, so circling people may give its orders. Add a mark to it.".into()
        }
        _ => "is too like a path, so drawing a path may give its orders. Add a mark to it.".into(),
    }
}
