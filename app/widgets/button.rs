//! Buttons for fingers. Each has a name, which a screen reader speaks.

use egui::{
    Align2, Color32, FontId, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo, pos2,
    vec2,
};

use crate::graphics::{Icon, Theme};

pub use crate::graphics::TARGET;

const ICON: f32 = 22.0;

/// How much a button stands out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Tinted,
    /// The chosen one of several.
    Chosen,
    /// The one that is most likely wanted.
    Primary,
}

impl Tone {
    pub fn chosen_if(is_chosen: bool) -> Self {
        if is_chosen { Self::Chosen } else { Self::Plain }
    }
}

/// An icon alone.
pub fn icon(ui: &mut Ui, icon: Icon, name: &str, tone: Tone) -> Response {
    let (response, colour) = blank(ui, Vec2::splat(TARGET), name, tone);
    icon.paint(
        ui.painter(),
        Rect::from_center_size(response.rect.center(), Vec2::splat(ICON)),
        colour,
    );
    response
}

/// An icon above a word.
pub fn tile(ui: &mut Ui, icon: Icon, name: &str, size: Vec2, tone: Tone) -> Response {
    let (response, colour) = blank(ui, size, name, tone);
    let middle = response.rect.center();
    icon.paint(
        ui.painter(),
        Rect::from_center_size(middle - vec2(0.0, 8.0), Vec2::splat(ICON)),
        colour,
    );
    ui.painter().text(
        middle + vec2(0.0, 13.0),
        Align2::CENTER_CENTER,
        name,
        FontId::proportional(11.0),
        colour,
    );
    response
}

/// A few characters, such as a speed.
pub fn short(ui: &mut Ui, text: &str, name: &str, tone: Tone) -> Response {
    let (response, colour) = blank(ui, Vec2::splat(TARGET), name, tone);
    ui.painter().text(
        response.rect.center(),
        Align2::CENTER_CENTER,
        text,
        FontId::proportional(14.0),
        colour,
    );
    response
}

/// An icon beside words. It is as wide as they need, or else `width`.
pub fn worded(ui: &mut Ui, icon: Icon, name: &str, width: Option<f32>, tone: Tone) -> Response {
    const LEAD: f32 = 42.0;
    const TRAIL: f32 = 14.0;
    let mut job = egui::text::LayoutJob::simple_singleline(
        name.into(),
        FontId::proportional(14.0),
        Color32::PLACEHOLDER,
    );
    job.wrap = egui::text::TextWrapping::truncate_at_width(
        width.map_or(f32::INFINITY, |width| width - LEAD - TRAIL),
    );
    let text = ui.painter().layout_job(job);
    let (response, colour) = blank(
        ui,
        vec2(width.unwrap_or(LEAD + text.size().x + TRAIL), TARGET),
        name,
        tone,
    );
    let left = response.rect.left_center();
    icon.paint(
        ui.painter(),
        Rect::from_center_size(left + vec2(22.0, 0.0), Vec2::splat(20.0)),
        colour,
    );
    ui.painter().galley(
        pos2(left.x + LEAD, left.y - text.size().y / 2.0),
        text,
        colour,
    );
    response
}

/// A button's ground, and the colour for what is on it.
fn blank(ui: &mut Ui, size: Vec2, name: &str, tone: Tone) -> (Response, Color32) {
    let response = ui.allocate_exact_size(size, Sense::click()).1;
    let colour = face(ui, &response, name, tone);
    (response, colour)
}

/// Names a button and paints its ground. Gives the colour for what is on it.
pub fn face(ui: &Ui, response: &Response, name: &str, tone: Tone) -> Color32 {
    let is_enabled = response.enabled() && response.sense.senses_click();
    response.widget_info(|| match tone {
        Tone::Chosen => WidgetInfo::selected(Role::Button, is_enabled, true, name),
        _ => WidgetInfo::labeled(Role::Button, is_enabled, name),
    });
    let palette = Theme::of(ui).palette();
    let tint = |colour, share| palette.panel.lerp_to_gamma(colour, share);
    let (fill, colour) = match tone {
        Tone::Plain => (Color32::TRANSPARENT, palette.text),
        Tone::Tinted => (tint(palette.text, 0.06), palette.text),
        Tone::Chosen => (tint(palette.accent, 0.15), palette.accent),
        Tone::Primary => (palette.accent, palette.on_accent),
    };
    let pressure = match (is_enabled, response.is_pointer_button_down_on()) {
        (false, _) => 0.0,
        (_, true) => 0.14,
        _ => 0.06 * f32::from(response.hovered()),
    };
    ui.painter()
        .rect_filled(response.rect, 9.0, fill.lerp_to_gamma(colour, pressure));
    if response.has_focus() {
        ui.painter()
            .rect_stroke(response.rect, 9.0, (2.0, colour), StrokeKind::Inside);
    }
    colour
}
