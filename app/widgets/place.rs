//! Where panels float.

use egui::{Align2, Area, Context, Id, Pos2, Vec2};

/// Pixels between a panel and the window's edge, or another panel.
pub const MARGIN: f32 = 12.0;

/// An area that keeps to a side or a corner of the window. `name` is what a screen reader calls it.
pub fn at_edge(name: &str, edge: Align2) -> Area {
    Area::new(Id::unique(name))
        .accessible_name(name)
        .anchor(edge, -edge.to_sign() * MARGIN)
        .fade_in(false)
}

/// An area whose top left corner is known.
pub fn at(name: &str, corner: Pos2) -> Area {
    Area::new(Id::unique(name))
        .accessible_name(name)
        .fixed_pos(corner)
        .constrain(false)
        .fade_in(false)
}

/// The most that a panel may take from one side, and from the top or the bottom.
pub fn fifth(context: &Context) -> Vec2 {
    context.content_rect().size() / 5.0 - Vec2::splat(MARGIN)
}
