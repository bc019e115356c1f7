//! Keeps the sketch as a variant, and goes back to one.

use crowdsketch_navcore::scene::{Scene, Variant};

use crate::editor::document::Selection;
use crate::editor::playback::ComparisonSource;
use crate::editor::state::{EditorState, Notice};
use crate::graphics::Icon;

/// Keeps the sketch as it is under a new name, rewinds, and lets it play over whatever is sketched next.
pub fn keep_variant(state: &mut EditorState) {
    let variant = Variant::new(unused_variant_name(state.scene()), state.scene());
    state.rewrite(|scene| scene.variants.push(variant.clone()));
    state.playback.player.playing = false;
    state.seek(0.0);
    state
        .playback
        .play_over(&variant.name, ComparisonSource::Variant(variant.scene));
    let text = format!(
        "Kept as “{}”. Sketch another, and play to see both.",
        variant.name
    );
    state.tell(Notice::new(Icon::COMPARE, text));
}

/// Makes a variant the sketch that is drawn on. The present one is kept, unless it already is.
pub fn resume_variant(state: &mut EditorState, index: usize) {
    let mut variants = state.scene().variants.clone();
    if variant_of_sketch(state).is_none() {
        variants.push(Variant::new(
            unused_variant_name(state.scene()),
            state.scene(),
        ));
    }
    state.seek(0.0);
    state.rewrite(|scene| {
        *scene = Scene::clone(&variants[index].scene);
        scene.variants = variants;
    });
    state.selection = Selection::default();
}

/// The index of a variant that is just like the present sketch.
pub fn variant_of_sketch(state: &EditorState) -> Option<usize> {
    let sketch = state.scene().without_variants();
    state
        .scene()
        .variants
        .iter()
        .position(|variant| *variant.scene == sketch)
}

fn unused_variant_name(scene: &Scene) -> String {
    let mut names = (1..).map(|number| format!("variant {number}"));
    names
        .find(|name| scene.variants.iter().all(|variant| variant.name != *name))
        .unwrap_or_default()
}
