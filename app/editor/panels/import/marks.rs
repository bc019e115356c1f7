//! What the preview writes over a plan: each exit with its width, each guess, and a person for scale.

use crowdsketch_analysis::words;
use crowdsketch_navcore::import::Opening;
use crowdsketch_navcore::scene::Point;
use egui::{Align2, FontId, Painter, Pos2, Rect, Shape, Stroke, vec2};

use crate::graphics::Theme;

/// The most labels. More would bury the plan.
const MOST_LABELS: usize = 80;
/// Pixels of the shortest inner door that is marked.
const SHORTEST_DOOR: f32 = 4.0;

pub fn openings<'a>(
    painter: &Painter,
    openings: impl Iterator<Item = &'a Opening>,
    on_screen: impl Fn(Point) -> Pos2,
    theme: Theme,
) {
    let (palette, mut labels) = (theme.palette(), Vec::new());
    for opening in openings {
        let points = Vec::from_iter(opening.line().into_iter().map(&on_screen));
        let (width, colour, text) = match (opening.is_exit(), opening.is_open(), opening.doubt()) {
            (true, true, _) => (5.0, palette.exit, Some(format!("{:.1} m", opening.width()))),
            (true, false, Some(doubt)) => (
                3.0,
                palette.gate,
                Some(format!("{}?", words::capitalised(doubt.words()))),
            ),
            (_, false, _) => (4.0, palette.danger, Some("Shut".into())),
            _ if Rect::from_points(&points).size().length() < SHORTEST_DOOR => continue,
            _ => (1.5, palette.exit.gamma_multiply(0.6), None),
        };
        painter.add(Shape::line(points, Stroke::new(width, colour)));
        labels.extend(text.map(|text| {
            (
                !opening.is_open(),
                on_screen(opening.middle()),
                text,
                colour,
            )
        }));
    }
    labels.sort_by_key(|label| label.0);
    let (room, mut taken) = (painter.clip_rect(), Vec::<Rect>::new());
    for (_, at, text, colour) in labels.into_iter().take(10 * MOST_LABELS) {
        let galley = painter.layout_no_wrap(text, FontId::proportional(11.5), palette.text);
        let size = galley.size() + vec2(10.0, 4.0);
        // Outside the building if there is room, where it hides nothing.
        let mut sides = [
            vec2(0.0, 1.0),
            vec2(0.0, -1.0),
            vec2(1.0, 0.0),
            vec2(-1.0, 0.0),
        ];
        let outwards = (at - room.center()) / room.size();
        sides.sort_by(|a, b| b.dot(outwards).total_cmp(&a.dot(outwards)));
        let places = sides
            .map(|side| Rect::from_center_size(at + side * (size / 2.0 + vec2(7.0, 7.0)), size));
        let is_free =
            |it: &Rect| room.contains_rect(*it) && taken.iter().all(|other| !other.intersects(*it));
        if let Some(pill) = places
            .into_iter()
            .find(is_free)
            .filter(|_| taken.len() < MOST_LABELS)
        {
            painter.rect(
                pill,
                8.0,
                palette.panel,
                (1.0, colour),
                egui::StrokeKind::Inside,
            );
            painter.galley(pill.center() - galley.size() / 2.0, galley, palette.text);
            taken.push(pill.expand(2.0));
        }
    }
}

/// From above and at the plan's scale, in its lower left corner.
pub fn person(painter: &Painter, preview: Rect, metres_per_pixel: f64, theme: Theme) {
    const SHOULDERS: f64 = 0.46;
    let (palette, across) = (
        theme.palette(),
        ((SHOULDERS / metres_per_pixel) as f32).clamp(1.5, 200.0),
    );
    let size = vec2(across.max(16.0) + 76.0, across.max(16.0) * 0.6 + 16.0);
    let card = Rect::from_min_size(preview.left_bottom() + vec2(8.0, -8.0 - size.y), size);
    let at = card.left_center() + vec2(8.0 + across.max(16.0) / 2.0, 0.0);
    painter.rect_filled(card, 8.0, palette.panel);
    painter.add(Shape::ellipse_filled(
        at,
        vec2(across / 2.0, across / 3.6),
        palette.accent,
    ));
    painter.circle_filled(at, across / 4.6, palette.text);
    let right = card.right_center() - vec2(8.0, 0.0);
    painter.text(
        right,
        Align2::RIGHT_CENTER,
        "A person",
        FontId::proportional(12.0),
        palette.weak_text,
    );
}
