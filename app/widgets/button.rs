//! Buttons for fingers. Each has a name, which a screen reader speaks.

use egui::{
    Align2, Color32, Context, FontId, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::controls::write;
use crate::graphics::{Icon, Theme};

pub use crate::graphics::TARGET;

const ICON: f32 = 22.0;
/// Pixels before and after the words of a worded button.
const LEAD: f32 = 42.0;
const TRAIL: f32 = 14.0;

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
    let at = middle + vec2(0.0, 13.0);
    write(
        ui,
        at,
        Align2::CENTER_CENTER,
        name,
        11.0,
        colour,
        size.x + 8.0,
    );
    response
}

/// The width that a tile needs for its word.
pub fn tile_width(context: &Context, name: &str) -> f32 {
    (text_width(context, name, 11.0) + 16.0).max(TARGET)
}

/// The width that a worded button needs.
pub fn worded_width(context: &Context, name: &str) -> f32 {
    LEAD + text_width(context, name, 14.0) + TRAIL
}

pub fn text_width(context: &Context, text: &str, size: f32) -> f32 {
    let font = FontId::proportional(size);
    let line = context.fonts_mut(|it| it.layout_no_wrap(text.into(), font, Color32::PLACEHOLDER));
    line.size().x.ceil()
}

/// As `worded`, but an icon alone if there is no room for words.
pub fn worded_if(ui: &mut Ui, has_room: bool, face: Icon, name: &str, tone: Tone) -> Response {
    match has_room {
        true => worded(ui, face, name, None, tone),
        false => icon(ui, face, name, tone),
    }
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
