//! Buildings: plastered walls with windows, under a roof whose top is at their height.

use crowdsketch_navcore::geometry::outline::{Rings, untangled};
use crowdsketch_navcore::geometry::polyline::{sides, signed_area};
use crowdsketch_navcore::scene::Point;
use egui::Color32;
use glam::DVec2;

use super::FurnishedStorey;
use super::obstacles::{Solid, four_corners};
use crate::graphics::{Finish, Mesh};
use crate::render::light::Light;

/// Pale enough to leave strong colour to what the user does.
const PLASTER: [u32; 7] = [
    0xfaf0dc, 0xf5ddb8, 0xf3d5c4, 0xfaf6ec, 0xdde6dc, 0xf7e6b4, 0xeee2d4,
];
const TILES: [u32; 5] = [0xc98f76, 0xd3a386, 0x9aa3ae, 0xbd9582, 0xa3b0a6];
/// Metres. A broader house has no ridge.
const BROADEST: f64 = 16.0;
/// Metres from the eaves in to the flat top of a roof with no ridge. The first that fits is taken.
const SLOPES: [f64; 3] = [2.8, 1.4, 0.5];

pub fn raise(mesh: &mut Mesh, mut house: Solid, storey: &FurnishedStorey) {
    let plain = storey.theme.palette().building.fill;
    let [plaster, tiles] = [&PLASTER[..], &TILES]
        .map(|colours| Light::of(storey.theme).painted(plain, house.variety.pick(colours)));
    let small = four_corners(&house.rings).filter(|[_, b, c, _]| b.distance(*c) < BROADEST);
    let eaves = match small {
        Some(corners) => hipped_roof(mesh, corners, house.span, tiles),
        None => mansard_roof(mesh, &house, [tiles, plain.lerp_to_gamma(tiles, 0.55)]),
    };
    let walls = [house.span[0], eaves];
    mesh.sides(&house.rings, walls, plaster, Finish::Facade);
}

/// Gives the elevation of its eaves.
fn hipped_roof(mesh: &mut Mesh, corners: [DVec2; 4], [foot, top]: [f64; 2], tiles: Color32) -> f64 {
    let [a, b, c, d] = corners;
    let breadth = b.distance(c).min(a.distance(d));
    let eaves = top - (0.3 * breadth).min(0.3 * (top - foot));
    let ends = [a.midpoint(d), b.midpoint(c)];
    let hip = (0.4 * breadth).min(0.45 * ends[0].distance(ends[1]));
    let [near, far] = [0, 1].map(|end| ends[end].move_towards(ends[1 - end], hip).extend(top));
    let [a, b, c, d] = corners.map(|corner| corner.extend(eaves));
    mesh.face([a, b, far, near], tiles);
    mesh.face([c, d, near, far], tiles);
    mesh.face([b, c, far], tiles);
    mesh.face([d, a, near], tiles);
    eaves
}

/// Slopes round a flat top. Gives the elevation of its eaves.
fn mansard_roof(mesh: &mut Mesh, house: &Solid, [tiles, lead]: [Color32; 2]) -> f64 {
    let [foot, top] = house.span;
    let mut slopes = SLOPES.into_iter();
    let Some((slope, flat)) = slopes.find_map(|by| Some((by, inset(&house.rings, by)?))) else {
        mesh.top(&house.rings, top, lead, Finish::Plain, 0);
        return top;
    };
    let eaves = top - (0.9 * slope).min(0.22 * (top - foot));
    for (outer, inner) in house.rings.iter().zip(&flat) {
        for ((a, b), (d, c)) in sides(outer).zip(sides(inner)) {
            let corners = [(a, eaves), (b, eaves), (c, top), (d, top)];
            mesh.face(corners.map(|(at, z)| at.extend(z)), tiles);
        }
    }
    mesh.top(&flat, top, lead, Finish::Plain, 0);
    eaves
}

/// Gives the corners with every side moved inwards, unless sides would then cross. A polygon
/// clipper's offset would not say which corner became which.
fn inset(rings: &Rings, by: f64) -> Option<Rings> {
    let moved = |ring: &Vec<Point>| {
        let inwards: Vec<_> = sides(ring)
            .map(|(a, b)| (b - a).normalize_or_zero().perp())
            .collect();
        let before = inwards.iter().cycle().skip(ring.len() - 1);
        let corners = ring.iter().zip(before.zip(&inwards));
        let mitred = corners.map(|(at, (before, after))| {
            DVec2::from(*at) + (before + after) * by / (1.0 + before.dot(*after)).max(0.2)
        });
        mitred.map(Point::from).collect()
    };
    let inner: Rings = rings.iter().map(moved).collect();
    let area = |rings: &Rings| rings.iter().map(|ring| signed_area(ring)).sum::<f64>();
    // A very short side may turn round unseen.
    let keeps_its_way = |(outer, inner): (&Vec<Point>, &Vec<Point>)| {
        let mut pairs = sides(outer).zip(sides(inner));
        pairs.all(|((a, b), (c, d))| (b - a).normalize_or_zero().dot(d - c) > -0.1)
    };
    let fits = rings.iter().zip(&inner).all(keeps_its_way)
        && (area(&untangled(inner.clone())) - area(&inner)).abs() < 0.1;
    fits.then_some(inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_roof_slopes_in_only_as_far_as_its_narrowest_wing_allows() {
        let outline = [[0, 0], [30, 0], [30, 4], [10, 4], [10, 20], [0, 20]];
        let rings = vec![outline.map(|[x, y]| [x, y].map(f64::from)).into()];
        assert_eq!(inset(&rings, 2.8), None);
        assert_eq!(inset(&rings, 1.0).unwrap()[0][2..4], [[29., 3.], [9., 3.]]);
    }
}
