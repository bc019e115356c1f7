//! Finds the scene's counter that a cell stands for.

use std::collections::HashMap;

use crowdsketch_navcore::scene::{Kind, Scene};

use super::rows::plain;

/// What rows and columns of sums are called.
const TOTALS: [&str; 13] = [
    "total", "totals", "subtotal", "totaal", "totale", "totalt", "sum", "sums", "summe", "summa",
    "suma", "somme", "gesamt",
];
/// These name sums too, but only where they stand nearly alone. "All Saints door" is a name.
const SUMMARIES: [&str; 4] = ["all", "overall", "average", "mean"];
/// What a sensor calls the two ways through it.
const DIRECTIONS: &str = "in out ins outs inbound outbound entries exits entering leaving enter \
    forward backward ein aus rein raus entrées sorties entrée sortie entradas salidas";

pub struct Names<'a> {
    scene: &'a Scene,
    /// The counters, by the [`outline`] of their names.
    counters: HashMap<String, Vec<&'a str>>,
}

impl<'a> Names<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut counters: HashMap<String, Vec<&str>> = HashMap::new();
        for element in &scene.elements {
            if let (Kind::Counter(_), Some(name)) = (&element.kind, &element.name) {
                counters
                    .entry(outline(&folded(name)))
                    .or_default()
                    .push(name);
            }
        }
        Self { scene, counters }
    }

    /// Case, spacing and quotation marks matter only where they tell two counters apart.
    pub fn find(&self, cell: &str) -> Option<&'a str> {
        let wanted = folded(cell);
        let alike = self.counters.get(&outline(&wanted))?;
        let only = |fits: &dyn Fn(&str) -> bool| {
            let mut fitting = alike.iter().copied().filter(|name| fits(name));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        only(&|name| folded(name) == wanted)
            .or_else(|| only(&|name| plain(name) == cell))
            .or_else(|| only(&|name| name.contains(is_mark) != cell.contains(is_mark)))
    }

    /// The counter of a cell such as "north door" or "north door (in)", and the direction if it has one.
    pub fn find_directed(&self, cell: &str) -> Option<(&'a str, String)> {
        let whole = self.find(cell).map(|name| (name, String::new()));
        whole.or_else(|| directed(cell).and_then(|(name, way)| Some((self.find(name)?, way))))
    }

    /// What to say of a cell that names no counter.
    pub fn complaint(&self, cell: &str) -> String {
        if let Some(element) = self.scene.element(cell) {
            let kind = element.kind.word();
            return format!(
                "the scene's {kind} {cell:?} is no counter. Draw a counter on it, and use that name."
            );
        }
        let likeness = |name: &str| strsim::jaro_winkler(&folded(name), &folded(cell));
        let nearest = (self.counters.values().flatten())
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)).then(b.cmp(a)));
        let advice = match nearest {
            Some(name) if likeness(name) > 0.75 => format!("Did you mean {name:?}?"),
            _ => "Add one with that name, or remove these counts.".into(),
        };
        format!("the scene has no counter called {cell:?}. {advice}")
    }
}

pub fn words(cell: &str) -> Vec<String> {
    let words = cell.split(|it: char| !it.is_alphanumeric());
    words
        .filter(|it| !it.is_empty())
        .map(str::to_lowercase)
        .collect()
}

pub fn is_total(cell: &str) -> bool {
    let words = words(cell);
    let is_summary = match &words[..] {
        [word] => SUMMARIES.contains(&&**word),
        [word, things] => SUMMARIES.contains(&&**word) && things.ends_with('s'),
        [word, per, _] => SUMMARIES.contains(&&**word) && per == "per",
        _ => false,
    };
    is_summary || words.iter().any(|word| TOTALS.contains(&&**word))
}

/// A heading without the direction that it ends in, and that direction.
pub fn directed(cell: &str) -> Option<(&str, String)> {
    let cell = cell.trim_end_matches([')', ']']);
    let rest = cell.trim_end_matches(char::is_alphabetic);
    let word = cell[rest.len()..].to_lowercase();
    let is_direction = DIRECTIONS.split_whitespace().any(|it| it == word);
    is_direction.then(|| (rest.trim_end_matches([' ', '_', '-', ':', '(', '[']), word))
}

fn folded(name: &str) -> String {
    let name = plain(name).to_lowercase();
    name.trim_matches(['\'', '"', ' ']).into()
}

/// Some systems store `ü` as `u` and a combining mark.
fn is_mark(letter: char) -> bool {
    ('\u{300}'..'\u{370}').contains(&letter)
}

/// With one stand-in for every accented letter, however that is stored.
fn outline(name: &str) -> String {
    let mut letters = String::new();
    for letter in name.chars() {
        if is_mark(letter) {
            letters.pop();
        }
        let is_accented = is_mark(letter) || ('à'..='ɏ').contains(&letter);
        letters.push(if is_accented { 'é' } else { letter });
    }
    letters
}
