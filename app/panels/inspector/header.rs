//! The inspector's first row: the name, which a tap changes, and the button that closes it.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Color32, Context, Id, Rect, Ui, vec2};

use crate::document::Selected;
use crate::panels::controls::{self, Key, Tone};
use crate::panels::keyboard::{self, Ending};
use crate::stage::{Notice, Stage};
use crate::view::Icon;

/// The id of the text field, and of the new name while it is being typed.
fn field() -> Id {
    Id::unique("new name")
}

pub fn is_renaming(context: &Context) -> bool {
    context
        .data(|data| data.get_temp::<String>(field()))
        .is_some()
}

pub fn stop_renaming(context: &Context) {
    context.data_mut(|data| data.remove::<String>(field()));
    context.memory_mut(|memory| memory.surrender_focus(field()));
}

/// Says whether the inspector is to stay open.
pub fn show(ui: &mut Ui, stage: &mut Stage) -> bool {
    let (title, close) = controls::with_square(controls::row(ui));
    let draft: Option<String> = ui.data(|data| data.get_temp(field()));
    match (stage.selection.focus, draft) {
        (Some(thing), Some(draft)) => edit_name(ui, stage, thing, title, draft),
        (Some(thing), None) => {
            let (icon, colour, name) = describe(stage, thing);
            let key = Key::labelled(icon, &name)
                .named("Rename")
                .icon_colour(colour)
                .size(16.0)
                .tone(Tone::Plain);
            if key.trailing(Icon::Rename).show(ui, title) {
                start_renaming(ui, name);
            }
        }
        (None, _) => {
            let (at, colour) = (
                title.left_center() + vec2(6.0, 0.0),
                stage.looks.theme.palette().text,
            );
            controls::write(
                ui,
                at,
                Align2::LEFT_CENTER,
                "Scene",
                16.0,
                colour,
                title.width(),
            );
        }
    }
    !Key::icon(Icon::Close, "Close the inspector")
        .tone(Tone::Plain)
        .show(ui, close)
}

/// A thing with no name goes by its kind.
fn describe(stage: &Stage, thing: Selected) -> (Icon, Color32, String) {
    let (scene, theme) = (stage.scene(), stage.looks.theme);
    let (icon, colour, name, word) = match thing {
        Selected::Element(index) => {
            let element = &scene.elements[index];
            let word = element
                .tags
                .first()
                .map_or(element.kind.word(), String::as_str);
            (
                Icon::of(&element.kind),
                theme.element(&element.kind),
                &element.name,
                word,
            )
        }
        Selected::Storyboard(index) => (
            Icon::Storyboard,
            theme.storyboard(index),
            &scene.storyboards[index].name,
            "storyboard",
        ),
        Selected::Group(group) | Selected::Order { group, .. } => (
            Icon::Lasso,
            theme.group(group),
            &scene.groups[group].name,
            "group",
        ),
    };
    (icon, colour, name.clone().unwrap_or_else(|| word.into()))
}

/// The old name is selected, so that the first letter replaces it.
fn start_renaming(ui: &Ui, name: String) {
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(name.chars().count()),
    )));
    state.store(ui.ctx(), field());
    ui.data_mut(|data| data.insert_temp(field(), name));
    ui.memory_mut(|memory| memory.request_focus(field()));
    controls::unfold(ui, None);
}

fn edit_name(ui: &mut Ui, stage: &mut Stage, thing: Selected, rect: Rect, mut draft: String) {
    let ending = keyboard::edit(ui, field(), rect, &mut draft);
    ui.data_mut(|data| data.insert_temp(field(), draft.clone()));
    if ending == Some(Ending::Cancel)
        || ending == Some(Ending::Done) && rename(stage, thing, draft.trim())
    {
        stop_renaming(ui.ctx());
    }
}

/// Says whether the name could be given. If not, a notice says why.
fn rename(stage: &mut Stage, thing: Selected, new: &str) -> bool {
    let mut outcome = Ok(());
    stage.rewrite(|scene| {
        let mut renamed = scene.clone();
        let stand_in = renamed.unused_name("unnamed");
        let name = match thing {
            Selected::Element(index) => &mut renamed.elements[index].name,
            Selected::Storyboard(index) => &mut renamed.storyboards[index].name,
            Selected::Group(group) | Selected::Order { group, .. } => {
                &mut renamed.groups[group].name
            }
        };
        let old = name.get_or_insert(stand_in).clone();
        outcome = renamed.rename(&old, new).map(|()| *scene = renamed);
    });
    outcome
        .map_err(|error| stage.tell(Notice::new(Icon::Warning, format!("Not renamed: {error}"))))
        .is_ok()
}
