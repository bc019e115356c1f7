//! Orders as clean shapes: the path, the clock and the arrow.

use crowdsketch_navcore::geometry::polyline::{along, length};
use crowdsketch_navcore::scene::Point;
use glam::DVec2;

use crate::graphics::{Camera, Drawing, Pen, arc};
use crate::render::picture::{OrderMark, OrderProgress, OrderShape, Picture};

/// The most arrowheads on one line, however close the zoom.
const MOST_CHEVRONS: f64 = 200.0;

pub fn draw(under: &mut Drawing, over: &mut Drawing, order: &OrderMark, picture: &Picture) {
    let floor = picture.theme.palette().floor;
    let pixel = picture.camera.metres_per_pixel;
    let strength = if order.progress == OrderProgress::Done {
        0.35
    } else {
        1.0
    };
    let colour = order.colour;
    let soft = |share: f32| floor.lerp_to_gamma(colour, share * strength);
    let band = Pen::new(
        if order.selected { 16.0 } else { 9.0 },
        soft(if order.selected { 0.3 } else { 0.16 }),
    );
    let solid = Pen::new(3.0, soft(1.0));
    match order.shape {
        OrderShape::Path { ref line } => {
            under.line(line, band);
            // A thick crowd would hide a path that lay under it.
            let drawing = if order.progress == OrderProgress::Done {
                under
            } else {
                over
            };
            drawing.line(
                line,
                if order.progress == OrderProgress::Coming {
                    solid.dashed(12.0)
                } else {
                    solid
                },
            );
            let length = length(line);
            // The head follows the last stretch as a whole, not the flick that ends a stroke.
            if let (Some((neck, _)), Some((tip, _))) =
                (along(line, length - 14.0 * pixel), along(line, length))
            {
                drawing.chevron(
                    tip,
                    (tip - neck).normalize_or(DVec2::X),
                    10.0 * pixel,
                    solid,
                );
            }
        }
        OrderShape::Clock {
            centre,
            radius,
            seconds,
            seconds_left,
        } => {
            let face = arc(centre, radius, 1.0);
            under.fill(&[&face], colour.gamma_multiply(0.09 * strength));
            if order.selected {
                under.line(&face, band);
            }
            for hour in 0..12 {
                let outward = DVec2::from_angle(f64::from(hour) * std::f64::consts::TAU / 12.0);
                let tick = [radius, (radius - 7.0 * pixel).max(radius * 0.8)];
                under.line(
                    &tick.map(|reach| (DVec2::from(centre) + outward * reach).into()),
                    Pen::new(1.75, soft(0.7)),
                );
            }
            over.line(
                &face,
                Pen::new(2.0, soft(if seconds_left.is_some() { 0.5 } else { 1.0 })),
            );
            if let (Some(seconds), Some(left)) = (seconds, seconds_left) {
                over.line(
                    &arc(centre, radius, (left / seconds).clamp(0.0, 1.0)),
                    Pen::new(4.5, soft(1.0)),
                );
            }
        }
        OrderShape::Arrow {
            tail,
            tip,
            ref route,
        } => {
            if order.progress != OrderProgress::Done {
                under.line(route, Pen::new(9.0, soft(0.13)));
                draw_chevrons(under, route, 22.0, Pen::new(2.0, soft(0.9)), picture.camera);
            }
            let shaft = DVec2::from(tip) - DVec2::from(tail);
            let head = (shaft.length() * 0.35).min(17.0 * pixel);
            let casing = if order.selected {
                band
            } else {
                Pen::new(8.5, floor)
            };
            let drawing = if order.progress == OrderProgress::Done {
                under
            } else {
                over
            };
            for pen in [casing, Pen::new(5.0, soft(1.0))] {
                drawing.line(&[tail, tip], pen);
                drawing.chevron(tip.into(), shaft.normalize_or(DVec2::X), head, pen);
            }
        }
    }
}

/// Small arrowheads every `spacing` logical pixels. They are counted from the line's end, so that
/// they stand still while a route shortens behind a group.
pub fn draw_chevrons(
    drawing: &mut Drawing,
    line: &[Point],
    spacing: f64,
    pen: Pen,
    camera: Camera,
) {
    let length = length(line);
    let spacing = (spacing * camera.metres_per_pixel).max(length / MOST_CHEVRONS);
    for chevron in 0..(length / spacing).round() as usize {
        if let Some((place, direction)) = along(line, length - spacing * (chevron as f64 + 0.5)) {
            drawing.chevron(place, direction, 5.0 * camera.metres_per_pixel, pen);
        }
    }
}
