//! An element's tags, by which a story finds its counterpart in another place.

use crowdsketch_navcore::scene::Scene;
use egui::{Id, Ui};

use crate::editor::state::EditorState;
use crate::elements;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::name_field::NameField;

const MOST_SUGGESTIONS: usize = 6;
const OWN: &str = "Another word…";

fn field() -> NameField {
    NameField(Id::unique("new tag"))
}

pub fn show(ui: &mut Ui, state: &mut EditorState, index: usize) {
    let before = state.scene().elements[index].tags.clone();
    let mut tags = before.clone();
    for tag in &before {
        let (row, name) = (controls::row(ui), format!("Remove the tag {tag}"));
        let key = Key::labelled(Icon::TAG, tag).named(&name);
        if key.trailing(Icon::CLOSE).show(ui, row) {
            tags.retain(|other| other != tag);
        }
    }
    let mut add = |tag: &str| {
        let is_new = !tag.is_empty() && !tags.iter().any(|other| is_same(other, tag));
        tags.extend(is_new.then(|| tag.to_owned()));
        true
    };
    let row = controls::row(ui);
    if field().is_active(ui) {
        field().show(ui, row, add);
    } else {
        let mut options = suggestions(state.scene(), index);
        options.push(OWN.into());
        let key = Key::labelled(Icon::TAG, "Add a tag").tone(Tone::Plain);
        match controls::picker(ui, row, key, &options) {
            Some(own) if own + 1 == options.len() => field().start(ui, String::new()),
            Some(chosen) => _ = add(&options[chosen]),
            None => {}
        }
    }
    if tags != before {
        state.rewrite(|scene| scene.elements[index].tags = tags);
    }
}

fn is_same(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

/// The tags of others of its kind, and then the usual ones.
fn suggestions(scene: &Scene, index: usize) -> Vec<String> {
    let element = &scene.elements[index];
    let usual = elements::traits(&element.kind).tags;
    let alike = (scene.elements.iter()).filter(|other| other.kind.word() == element.kind.word());
    let in_use = alike.flat_map(|other| &other.tags).map(String::as_str);
    let mut offered: Vec<String> = Vec::new();
    for tag in in_use.chain(usual.iter().copied()) {
        let mut known = offered.iter().chain(&element.tags);
        if offered.len() < MOST_SUGGESTIONS && !known.any(|other| is_same(other, tag)) {
            offered.push(tag.into());
        }
    }
    offered
}
