//! Floors as slabs, with wells for the stairs, and a low wall wherever their edge is all that stops people.

use crowdsketch_analysis::outline::{Rings, combined, flight, united, untangled};
use crowdsketch_navcore::scene::{Kind, Point};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::StrokeStyle;

use super::{SLAB, Storey};
use crate::graphics::{Finish, Mesh};
use crate::render::light::Light;

/// Out of doors, and within a building's walls.
const PAVING: [u32; 2] = [0xf1efe9, 0xf4e4cc];
/// Metres thick and high. It is thinner than the room that people keep from the edge.
const PARAPET: [f64; 2] = [0.1, 1.0];
/// Metres across the line of a door or of stairs that are kept clear.
const DOORWAY: f64 = 0.8;

pub fn raise(mesh: &mut Mesh, storey: &Storey) {
    let palette = storey.theme.palette();
    let floor = united(storey.kinds().filter(|it| matches!(it, Kind::Floor(_))));
    let leads_down = |stairs: &&&_| {
        storey
            .other_end(stairs)
            .is_some_and(|it| it < storey.elevation)
    };
    let wells = storey.stairs.iter().filter(leads_down).flat_map(|stairs| {
        let corners = flight(&stairs.kind).map(|corners| corners.map(Point::from).into());
        untangled(Vec::from_iter(corners))
    });
    let slab = combined(&floor, &wells.collect(), OverlayRule::Difference);
    let span = [storey.elevation - SLAB, storey.elevation];
    let paving =
        Light::of(storey.theme).painted(palette.floor, PAVING[usize::from(storey.has_walls)]);
    mesh.top(&slab, span[1], paving, Finish::Paving, 0);
    mesh.sides(&slab, span, palette.block.fill, Finish::Plain);
    if storey.scene.level_below(storey.level).is_some() {
        mesh.underside(&slab, span[0], palette.floor);
    }

    // A map's edge is no wall, and a building's plan brings its own.
    if storey.scene.origin.is_none() && !storey.has_walls {
        let parapet = parapet(&floor, storey);
        mesh.prism(&parapet, storey.up_to(PARAPET[1]), palette.block.fill);
    }
}

fn parapet(floor: &Rings, storey: &Storey) -> Rings {
    let along_edge = floor
        .iter()
        .flat_map(|ring| band(ring, 2.0 * PARAPET[0], true));
    let inside = combined(&along_edge.collect(), floor, OverlayRule::Intersect);
    let is_door = |kind: &&Kind| matches!(kind, Kind::Entrance(_) | Kind::Exit(_));
    let is_in_the_way = |kind: &&Kind| is_door(kind) || matches!(kind, Kind::Obstacle(_));
    let mut gaps = united(storey.kinds().filter(is_in_the_way));
    for door in storey.kinds().filter(is_door) {
        gaps.extend(band(door.line(), DOORWAY, false));
    }
    for [a, b, c, d] in storey.stairs.iter().filter_map(|it| flight(&it.kind)) {
        for end in [[a, b], [c, d]] {
            gaps.extend(band(&end.map(Point::from), DOORWAY, false));
        }
    }
    combined(&inside, &gaps, OverlayRule::Difference)
}

/// The ground within half a width of a line.
pub fn band(line: &[Point], width: f64, is_closed: bool) -> Rings {
    if line.len() < 2 {
        return Rings::new();
    }
    line.stroke(StrokeStyle::new(width), is_closed).concat()
}
