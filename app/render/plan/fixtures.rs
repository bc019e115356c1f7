//! The look of all that is neither floor nor obstacle. Each kind differs in shape as well as colour.

use crowdsketch_analysis::outline::{flight, rings_of};
use crowdsketch_analysis::polyline::{along, length};
use crowdsketch_navcore::scene::{Barrier, Flow, Kind, Point};
use egui::Color32;
use glam::DVec2;

use super::shown::Shown;
use crate::graphics::{Drawing, Palette, Pen, Theme};

/// The most arrowheads on one flow, however long and thin it is.
const MOST_CHEVRONS: f64 = 400.0;
/// Metres from one tread to the next, as they are drawn.
const TREAD: f64 = 0.3;

pub fn draw(drawing: &mut Drawing, elements: &[&Shown], theme: Theme) {
    let palette = theme.palette();
    let mut elements = elements.to_vec();
    elements.sort_by_key(|shown| match shown.element.kind {
        Kind::Flow(_) | Kind::Barrier(_) => 0,
        Kind::Paint(_) | Kind::Counter(_) => 1,
        _ => 2,
    });
    for shown in elements {
        let kind = &shown.element.kind;
        let colour = theme.element(kind);
        let soft = |share| palette.floor.lerp_to_gamma(colour, share);
        match kind {
            Kind::Barrier(barrier) => draw_barrier(drawing, barrier, shown, palette),
            Kind::Flow(flow) => draw_flow(drawing, flow, soft),
            Kind::Paint(paint) => {
                let strength = (paint.cost.ln().abs() as f32 / 2.0).min(1.0);
                // Repelling paint has a broken edge, for those who cannot go by its colour.
                let edge =
                    Pen::new(1.25, soft(0.5)).dashed(if paint.cost < 1.0 { 0.0 } else { 7.0 });
                draw_region(
                    drawing,
                    kind,
                    colour.gamma_multiply(0.1 + 0.16 * strength),
                    edge,
                );
            }
            Kind::Area(_) => draw_region(
                drawing,
                kind,
                colour.gamma_multiply(0.11),
                Pen::new(1.5, soft(0.65)),
            ),
            Kind::Trigger(_) => draw_region(
                drawing,
                kind,
                colour.gamma_multiply(0.07),
                Pen::new(2.0, soft(0.8)).dashed(14.0),
            ),
            // Its outline fades as its people walk off, so it is one of the marks.
            Kind::Crowd(_) => {}
            Kind::Stairs(_) => draw_stairs(drawing, kind, palette),
            Kind::Counter(_) => {
                let dotted = Pen::new(2.5, colour).dashed(6.0);
                draw_region(drawing, kind, colour.gamma_multiply(0.05), dotted);
                drawing.line(kind.line(), dotted);
                draw_posts(drawing, kind.line(), Pen::new(6.0, colour));
            }
            Kind::Gate(gate) => {
                drawing.line(&gate.line, Pen::new(7.0, soft(0.25)));
                drawing.line(
                    &gate.line,
                    Pen::new(3.0, colour).dashed(if gate.rate > 0.0 { 11.0 } else { 0.0 }),
                );
                draw_posts(drawing, &gate.line, Pen::new(9.0, colour).or_metres(0.2));
            }
            _ => {
                draw_region(
                    drawing,
                    kind,
                    colour.gamma_multiply(0.18),
                    Pen::new(2.5, colour),
                );
                drawing.line(kind.line(), Pen::new(10.0, soft(0.25)).or_metres(0.4));
                drawing.line(kind.line(), Pen::new(4.5, colour).or_metres(0.16));
            }
        }
    }
}

/// Elements that exist only later.
pub fn draw_ghosts(drawing: &mut Drawing, elements: &[&Shown], theme: Theme) {
    for kind in elements.iter().map(|shown| &shown.element.kind) {
        let pen = Pen::new(
            1.5,
            theme
                .palette()
                .floor
                .lerp_to_gamma(theme.element(kind), 0.42),
        )
        .dashed(9.0);
        drawing.line(kind.line(), pen);
        drawing.rings(&rings_of(kind), pen);
    }
}

fn draw_region(drawing: &mut Drawing, kind: &Kind, tint: Color32, edge: Pen) {
    let rings = rings_of(kind);
    if !rings.is_empty() {
        drawing.fill(&rings, tint);
        drawing.rings(&rings, edge);
    }
}

fn draw_posts(drawing: &mut Drawing, line: &[Point], pen: Pen) {
    for end in line.first().into_iter().chain(line.last()) {
        drawing.dot(*end, pen);
    }
}

/// A map's fence is faint, a wall is firm, and a closure that comes or goes is warning tape.
fn draw_barrier(drawing: &mut Drawing, barrier: &Barrier, shown: &Shown, palette: &Palette) {
    let Barrier { line, width, .. } = barrier;
    if shown.timed {
        drawing.line(line, Pen::new(5.5, palette.danger).or_metres(*width));
        drawing.line(
            line,
            Pen::new(2.5, palette.floor)
                .or_metres(width * 0.45)
                .dashed(15.0),
        );
        draw_posts(
            drawing,
            line,
            Pen::new(9.0, palette.danger).or_metres(*width),
        );
    } else if shown.element.tags.iter().any(|tag| tag == "fence") {
        drawing.line(line, Pen::new(1.0, palette.wall).or_metres(*width));
    } else {
        drawing.line(line, Pen::new(2.5, palette.barrier).or_metres(*width));
    }
}

/// A lane with arrowheads, which are bolder where it draws people more.
fn draw_flow(drawing: &mut Drawing, flow: &Flow, soft: impl Fn(f32) -> Color32) {
    drawing.line(&flow.line, Pen::new(4.0, soft(0.13)).or_metres(flow.width));
    let boldness = 0.4 + 0.15 * flow.strength.clamp(0.0, 3.0) as f32;
    let pen = Pen::new(1.25, soft(boldness)).or_metres(flow.width * 0.07);
    let length = length(&flow.line);
    let count = (length / flow.width.max(0.5))
        .round()
        .clamp(1.0, MOST_CHEVRONS);
    let size = flow.width * 0.26;
    for chevron in 0..count as usize {
        if let Some((place, direction)) = along(&flow.line, length * (chevron as f64 + 0.5) / count)
        {
            drawing.chevron(place + direction * size / 2.0, direction, size, pen);
        }
    }
}

/// Treads from the foot to the top, with an arrowhead that points up them.
fn draw_stairs(drawing: &mut Drawing, stairs: &Kind, palette: &Palette) {
    let Some([a, b, d, c]) = flight(stairs) else {
        return;
    };
    let flight = [[a, b, d, c].map(Point::from)];
    drawing.fill(&flight, palette.building.fill);
    let rise = c.midpoint(d) - a.midpoint(b);
    let treads = (rise.length() / TREAD).round().clamp(1.0, 60.0);
    for share in (1..treads as usize).map(|tread| tread as f64 / treads) {
        let tread = [a.lerp(c, share), b.lerp(d, share)].map(Point::from);
        drawing.line(&tread, Pen::new(0.0, palette.wall).or_metres(0.03));
    }
    drawing.rings(&flight, Pen::new(1.5, palette.wall));
    let size = (a.distance(b) / 4.0).min(rise.length() / 3.0);
    drawing.chevron(
        c.midpoint(d) - rise * 0.2,
        rise.normalize_or(DVec2::Y),
        size,
        Pen::new(2.0, palette.barrier),
    );
}
