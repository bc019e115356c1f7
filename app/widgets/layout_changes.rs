//! Where the panels differ from those that logs of version 1 pressed by pixel.

use egui::{Context, Id, LayerId, Pos2, Rect, Ui};

use super::place::Screen;

/// The pass in which each place was noted, its layer, and the place.
type Places = Vec<(u64, LayerId, Rect)>;

/// Notes that the controls in a place are new or have moved.
pub fn note(ui: &Ui, place: Rect) {
    let pass = ui.cumulative_pass_nr();
    ui.data_mut(|data| {
        let places = data.get_temp_mut_or_default::<Places>(Id::unique("layout changes"));
        places.retain(|it| it.0 == pass);
        places.push((pass, ui.layer_id(), place));
    });
}

/// Notes that all which follows in a panel has moved.
pub fn note_below(ui: &Ui, top: f32) {
    note(ui, Rect::everything_below(top));
}

/// Whether the last pass noted a change at a point. On a small screen, every panel has changed.
pub fn holds(context: &Context, at: Pos2) -> bool {
    let places = context.data(|data| data.get_temp::<Places>(Id::unique("layout changes")));
    let (pass, top) = (context.cumulative_pass_nr(), context.layer_id_at(at));
    let is_here =
        |it: &(u64, LayerId, Rect)| it.0 + 1 == pass && Some(it.1) == top && it.2.contains(at);
    Screen::of(context).is_small() || places.iter().flatten().any(is_here)
}
