//! Finds a font on this machine for the letters that egui's own fonts lack.

use std::sync::LazyLock;

use egui::epaint::text::{FallbackRequest, FontInsert};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// Read when the first such letter is met, so that most starts do not wait for it.
static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// The plainest installed font that can draw the letter.
pub fn installed_font(request: &FallbackRequest) -> Option<FontInsert> {
    let letter = request.cluster.chars().next()?;
    let mut faces: Vec<&FaceInfo> = INSTALLED.faces().collect();
    faces.sort_by_key(|face| {
        let name = &face.post_script_name;
        let boldness = face.weight.0.abs_diff(Weight::NORMAL.0);
        let fancy = (face.style != Style::Normal, face.monospaced);
        (fancy, boldness, !name.contains("Sans"), name.len(), name)
    });
    faces.into_iter().find_map(|face| {
        let load = |bytes: &[u8], index| {
            let font = FontRef::from_index(bytes, index).ok()?;
            // A font of coloured bitmaps has the letter, but no outline that egui could draw.
            font.outline_glyphs().get(font.charmap().map(letter)?)?;
            let mut data = egui::FontData::from_owned(bytes.to_vec());
            data.index = index;
            Some(FontInsert::new(&face.post_script_name, data, Vec::new()))
        };
        INSTALLED.with_face_data(face.id, load)?
    })
}

#[cfg(test)]
#[test]
#[ignore = "needs the fonts that scripts/setup.sh installs"]
fn names_in_other_scripts_show_as_letters_and_not_as_boxes() {
    use crate::desk::tests::rig::{Rig, floor_with};

    let mut screen = super::Offscreen::new().unwrap();
    let mut pixels = |name: &str| {
        let exit =
            serde_json::json!([{"kind": "exit", "name": name, "line": [[40, 23], [40, 27]]}]);
        let mut rig = Rig::sized(floor_with(exit), [640.0, 480.0]);
        let frame = rig.desk.last_frame();
        screen.draw(&frame.picture, frame.panels).unwrap().pixels
    };
    // One box looks like another.
    for [one, other] in [
        ["東口", "西門"],
        ["きた", "にし"],
        ["Юг", "Вя"],
        ["باب", "شرق"],
        ["שער", "ימי"],
    ] {
        assert!(pixels(one) != pixels(other), "{one}");
    }
}
