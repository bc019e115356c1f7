//! The scale bar, and the credit that a map's licence asks for.

use crowdsketch_analysis::words;
use egui::{FontId, Rect, Stroke, pos2, vec2};

use super::label::LabelPage;
use crate::render::picture::Picture;

/// The longest bar, in logical pixels.
const LONGEST: f64 = 110.0;
const PADDING: f32 = 8.0;

pub fn paint(page: &mut LabelPage, picture: &Picture) {
    let Some([left, bottom]) = picture.scale_bar else {
        return;
    };
    let (painter, palette) = (&page.painter, picture.theme.palette());
    if picture.camera.is_at_eye_height() {
        if let Some(credit) = picture.scene.attribution.clone() {
            let text = painter.layout_no_wrap(credit, FontId::proportional(12.0), palette.text);
            let at = pos2(
                left as f32 + PADDING,
                bottom as f32 - PADDING - text.size().y,
            );
            let card = Rect::from_min_size(at, text.size()).expand(PADDING / 2.0);
            painter.rect_filled(card, 7.0, palette.panel.gamma_multiply(0.8));
            painter.galley(at, text, palette.text);
        }
        return;
    }
    let metres = round_length(LONGEST * picture.camera.metres_per_pixel);
    let bar = (metres / picture.camera.metres_per_pixel) as f32;
    let mut text = words::length(metres);
    if let Some(credit) = &picture.scene.attribution {
        text = format!("{text}     {credit}");
    }
    // A long credit wraps before it reaches the next panel.
    let is_beside =
        |it: &&Rect| it.left() > left as f32 && it.y_range().contains(bottom as f32 - PADDING);
    let ends = picture.covered.iter().filter(is_beside).map(|it| it.left());
    let end = ends.fold(picture.camera.size[0] as f32, f32::min);
    let room = (end - left as f32 - bar - 4.0 * PADDING).max(LONGEST as f32);
    let text = painter.layout(text, FontId::proportional(12.0), palette.text, room);
    let size = vec2(bar + text.size().x + 3.0 * PADDING, text.size().y + PADDING);
    let card = Rect::from_min_size(pos2(left as f32, bottom as f32 - size.y), size);
    painter.rect_filled(card, 7.0, palette.panel.gamma_multiply(0.8));
    let start = (card.left_center() + vec2(PADDING, 2.0)).round() + vec2(0.5, 0.5);
    let (end, tick) = (start + vec2(bar, 0.0), vec2(0.0, -5.0));
    painter.line(
        vec![start + tick, start, end, end + tick],
        Stroke::new(1.0, palette.text),
    );
    painter.galley(
        pos2(end.x + PADDING, card.top() + PADDING / 2.0),
        text,
        palette.text,
    );
    page.reserve(card);
}

/// The longest of 1, 2 and 5 times a power of ten that is at most `metres`.
fn round_length(metres: f64) -> f64 {
    let power = 10f64.powf(metres.log10().floor());
    [5.0, 2.0]
        .map(|step| step * power)
        .into_iter()
        .find(|length| *length <= metres)
        .unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_is_a_round_length_that_fits() {
        assert_eq!(
            [0.22, 1.0, 19.9, 50.0, 999.0].map(round_length),
            [0.2, 1.0, 10.0, 50.0, 500.0]
        );
    }
}
