//! Barriers, doors, gates and stairs, raised.

use crowdsketch_analysis::outline::flight;
use crowdsketch_analysis::polyline::{along, length};
use crowdsketch_navcore::scene::{Barrier, Kind, Point};
use egui::Color32;
use glam::DVec2;

use super::floors::band;
use super::{Storey, has_tag};
use crate::graphics::Mesh;
use crate::render::plan::Shown;

/// Metres high.
const FENCE: f64 = 1.1;
const DOOR: f64 = 2.3;
const STEP: f64 = 0.175;
/// Metres. A barrier that is thicker is a wall, and a door that is wider has no lintel.
const THICKEST_FENCE: f64 = 0.18;
const WIDEST_LINTEL: f64 = 9.0;
/// The most stripes on one closure, and steps in one flight.
const MOST_PIECES: f64 = 400.0;

pub fn raise(mesh: &mut Mesh, storey: &Storey) {
    for shown in &storey.elements {
        let kind = &shown.element.kind;
        let colour = storey.theme.element(kind);
        match kind {
            Kind::Barrier(barrier) => raise_barrier(mesh, barrier, shown, storey),
            Kind::Entrance(_) | Kind::Exit(_) => raise_door(mesh, kind.line(), colour, storey),
            Kind::Gate(gate) => {
                for end in ends(&gate.line).into_iter().flatten() {
                    mesh.post(end, 0.2, storey.up_to(FENCE), colour);
                }
                if gate.rate <= 0.0 {
                    raise_tape(mesh, &gate.line, 0.06, storey);
                }
            }
            _ => {}
        }
    }
    for stairs in &storey.stairs {
        let top = storey
            .other_end(stairs)
            .filter(|top| *top > storey.elevation);
        if let (Some(top), Some(mut corners)) = (top, flight(&stairs.kind)) {
            // Stairs may be written from the top down.
            if storey.scene.level_index(stairs.level.as_deref()) != Some(storey.level) {
                corners.reverse();
            }
            raise_flight(mesh, corners, top, storey);
        }
    }
}

fn ends(line: &[Point]) -> Option<[DVec2; 2]> {
    Some([*line.first()?, *line.last()?].map(DVec2::from))
}

fn raise_barrier(mesh: &mut Mesh, barrier: &Barrier, shown: &Shown, storey: &Storey) {
    let (palette, width) = (storey.theme.palette(), barrier.width.max(0.04));
    if shown.timed {
        return raise_tape(mesh, &barrier.line, width, storey);
    }
    let is_wall = has_tag(&shown.element, "wall") || width > THICKEST_FENCE;
    let (height, colour) = if has_tag(&shown.element, "fence") {
        (FENCE, palette.wall)
    } else if is_wall {
        (storey.wall, palette.block.fill)
    } else {
        (FENCE, palette.wall.lerp_to_gamma(palette.barrier, 0.45))
    };
    mesh.prism(
        &band(&barrier.line, width, false),
        storey.up_to(height),
        colour,
    );
}

/// Two red and white boards on posts.
fn raise_tape(mesh: &mut Mesh, line: &[Point], width: f64, storey: &Storey) {
    let (palette, length) = (storey.theme.palette(), length(line));
    let colours = [palette.danger, Color32::from_gray(235)];
    let stripes = (length / 0.6).ceil().clamp(1.0, MOST_PIECES);
    let joints = (0..=stripes as usize).filter_map(|it| along(line, length * it as f64 / stripes));
    let joints: Vec<DVec2> = joints.map(|(joint, _)| joint).collect();
    for (stripe, &ends) in joints.array_windows().enumerate() {
        for [low, high] in [[0.3, 0.55], [0.8, 1.05]] {
            let span = [low, high].map(|height| storey.elevation + height);
            mesh.beam(ends, width, span, colours[stripe % 2]);
        }
    }
    for post in joints.iter().step_by(4).chain(joints.last()) {
        mesh.post(*post, 0.14, storey.up_to(FENCE), palette.barrier);
    }
}

/// A frame. Two doors that meet each keep their posts within their own ends.
fn raise_door(mesh: &mut Mesh, line: &[Point], colour: Color32, storey: &Storey) {
    const POST: f64 = 0.1;
    let Some([a, b]) = ends(line) else { return };
    let [foot, top] = storey.up_to(DOOR.min(storey.wall - 0.1));
    for [end, other] in [[a, b], [b, a]] {
        mesh.beam(
            [end, end.move_towards(other, POST)],
            POST,
            [foot, top],
            colour,
        );
    }
    if line.len() == 2 && a.distance(b) <= WIDEST_LINTEL {
        mesh.beam([a, b], 1.4 * POST, [top, top + 0.2], colour);
    }
}

/// From the first two corners up to the last two. The slope that people walk runs through the
/// middle of each tread.
fn raise_flight(mesh: &mut Mesh, [a, b, c, d]: [DVec2; 4], top: f64, storey: &Storey) {
    let (palette, rise) = (storey.theme.palette(), top - storey.elevation);
    let steps = (rise / STEP).round().clamp(1.0, MOST_PIECES);
    for step in 0..steps as usize {
        let [near, middle, far] = [0.0, 0.5, 1.0].map(|part| (step as f64 + part) / steps);
        let corners = [
            a.lerp(d, near),
            b.lerp(c, near),
            b.lerp(c, far),
            a.lerp(d, far),
        ];
        let tread = storey.elevation + rise * middle;
        let under = (tread - 2.0 * rise / steps).max(storey.elevation);
        mesh.block(corners, [under, tread], palette.furniture.fill);
    }
    for (foot, head) in [(a, d), (b, c)] {
        let [foot, head] = [foot.extend(storey.elevation), head.extend(top)];
        let rail = [(foot, 0.9), (head, 0.9), (head, 0.96), (foot, 0.96)];
        let mut rail = rail.map(|(end, height)| end + glam::DVec3::Z * height);
        mesh.face(rail, palette.barrier);
        rail.reverse();
        mesh.face(rail, palette.barrier);
        for post in [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| foot.lerp(head, share)) {
            mesh.post(
                post.truncate(),
                0.04,
                [post.z, post.z + 0.95],
                palette.barrier,
            );
        }
    }
}
