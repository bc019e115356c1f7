//! An element's tags, by which a story finds its counterpart in another place.

use crowdsketch_navcore::scene::{Kind, Scene};
use egui::{Id, Ui};

use crate::editor::state::EditorState;
use crate::graphics::Icon;
use crate::widgets::controls::{self, Key, Tone};
use crate::widgets::name_field::NameField;

const MOST_SUGGESTIONS: usize = 6;
const OWN: &str = "Another word…";

pub fn field() -> NameField {
    NameField(Id::unique("new tag"))
}

pub fn show(ui: &mut Ui, state: &mut EditorState, index: usize) {
    let before = state.scene().elements[index].tags.clone();
    let mut tags = before.clone();
    for tag in &before {
        let (row, name) = (controls::row(ui), format!("Remove the tag {tag}"));
        let key = Key::labelled(Icon::Tag, tag).named(&name);
        if key.trailing(Icon::Close).show(ui, row) {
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
        let key = Key::labelled(Icon::Tag, "Add a tag").tone(Tone::Plain);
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
    let usual: &[&str] = match element.kind {
        Kind::Entrance(_) => &["way in", "platform", "staff"],
        Kind::Exit(_) => &["way out", "emergency exit", "platform"],
        Kind::Area(_) => &["food", "drink", "toilets", "tickets", "stage"],
        Kind::Crowd(_) => &["audience", "queue"],
        Kind::Gate(_) => &["tickets", "security"],
        Kind::Barrier(_) => &["door", "fence"],
        Kind::Obstacle(_) => &["stage", "stall", "building"],
        _ => &["landmark"],
    };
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
