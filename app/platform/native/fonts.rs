//! Finds a font on this machine for the letters that egui's own fonts lack.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FallbackRequest, FontInsert};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

use crate::graphics::FONT_SOURCE;

/// Read when the first such letter is met, so that most starts do not wait for it.
static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

pub fn install() {
    _ = FONT_SOURCE.set(|context| context.set_font_providers(vec![Arc::new(installed_font)]));
}

/// The plainest installed font that can draw the letter.
fn installed_font(request: &FallbackRequest) -> Option<FontInsert> {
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
