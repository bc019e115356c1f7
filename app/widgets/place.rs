//! Where panels float.

use egui::{Align2, Area, Context, Id, Pos2, Rect, Vec2, pos2, vec2};

use crate::graphics::TARGET;

/// Pixels between a panel and the window's edge, or another panel.
pub const MARGIN: f32 = 12.0;

/// Pixels between two panels that belong together.
pub const BESIDE: f32 = MARGIN / 2.0;
/// What a card adds to its contents, both ways.
pub const FRAME: f32 = 14.0;

/// The shape of the window, which decides how the panels are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    /// At least 640 by 480. The panels leave the middle three fifths free.
    Large,
    /// As a phone that is held upright.
    Narrow,
    /// As a phone on its side.
    Short,
}

impl Screen {
    pub fn of(context: &Context) -> Self {
        let size = context.content_rect().size();
        Self::sized([size.x, size.y].map(f64::from))
    }

    pub fn sized([width, height]: [f64; 2]) -> Self {
        if width >= 640.0 && height >= 480.0 {
            Self::Large
        } else if width >= 560.0 && height < 480.0 {
            Self::Short
        } else {
            Self::Narrow
        }
    }

    pub fn is_small(self) -> bool {
        self != Self::Large
    }
}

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

/// The part of the window that panels may take.
pub fn within_margins(context: &Context) -> Rect {
    context.content_rect().shrink(MARGIN)
}

/// The size of a small screen's buttons. Six of them, on two cards, fit across it.
pub fn small_tile(context: &Context) -> Vec2 {
    let room = within_margins(context).width() - 2.0 * FRAME - BESIDE;
    vec2((room / 6.0).floor().clamp(TARGET, 56.0), 50.0)
}

/// The room for a sheet that the toolbar opens, above `floor`.
pub fn for_sheet(context: &Context, toolbar: Rect, floor: f32) -> Rect {
    let corner = match Screen::of(context) {
        Screen::Narrow => toolbar.left_bottom() + vec2(0.0, BESIDE),
        Screen::Large | Screen::Short => toolbar.right_top() + vec2(BESIDE, 0.0),
    };
    Rect::from_min_max(
        corner,
        pos2(within_margins(context).right(), floor - BESIDE),
    )
}
