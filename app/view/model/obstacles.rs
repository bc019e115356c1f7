//! Obstacles, raised to their height and shaped as their tags say.

use crowdsketch_navcore::scene::{Kind, Point};
use egui::Color32;
use glam::{DVec2, DVec3};

use super::{Finish, Mesh, Storey};
use crate::outline::{Rings, rings_of, untangled};
use crate::view::light::Light;
use crate::view::places::{corners, edges};
use crate::view::plan::Material;
use crate::view::theme::rgb;
use crate::view::variety::Variety;

/// Plaster and tiles, pale enough to leave strong colour to what the user does.
const PLASTER: [u32; 7] = [
    0xf3ebdb, 0xecdcc0, 0xe9d3c4, 0xf2eee6, 0xdadfd8, 0xeee2b9, 0xdfdad3,
];
const TILES: [u32; 5] = [0xcba08a, 0xd4b29a, 0xa9adb3, 0xc4aa98, 0xb9b4ad];
const BARK: u32 = 0x8a7660;
/// Metres. A broader house has a flat roof, and a broader tree is a wood.
const BROADEST: f64 = 16.0;

/// An obstacle's ground, and the elevations that it stands between.
struct Solid {
    rings: Rings,
    span: [f64; 2],
    variety: Variety,
}

pub fn raise(mesh: &mut Mesh, storey: &Storey) {
    let palette = storey.theme.palette();
    for element in storey.elements.iter().map(|shown| &shown.element) {
        let Kind::Obstacle(obstacle) = &element.kind else {
            continue;
        };
        let material = Material::of(element);
        let usual = match material {
            Material::Block => storey.wall,
            _ => material.height(),
        };
        let [x, y] = obstacle.outline.first().copied().unwrap_or_default();
        let solid = Solid {
            rings: untangled(rings_of(&element.kind)),
            span: storey.up_to(obstacle.height.unwrap_or(usual)),
            variety: Variety::of(x.to_bits() ^ y.to_bits().rotate_left(23)),
        };
        let surface = material.surface(palette);
        match material {
            // Water lies over a lawn, and both over the floor.
            Material::Green | Material::Water => {
                let layer = 1 + i8::from(material == Material::Water);
                mesh.top(
                    &solid.rings,
                    storey.elevation,
                    surface.fill,
                    Finish::Plain,
                    layer,
                );
            }
            _ if solid.span[1] - solid.span[0] < 0.02 => {
                mesh.top(
                    &solid.rings,
                    storey.elevation,
                    surface.fill,
                    Finish::Plain,
                    3,
                );
            }
            Material::Building => raise_house(mesh, solid, storey),
            Material::Tree => raise_tree(mesh, solid, storey),
            Material::Stall => raise_stall(mesh, solid, storey),
            Material::Block => {
                // A wall's top is drawn as an architect draws a cut through it.
                let face = surface.fill.lerp_to_gamma(palette.building.fill, 0.7);
                let cut = surface.fill.lerp_to_gamma(surface.edge, 0.5);
                mesh.sides(&solid.rings, solid.span, face, Finish::Plain);
                mesh.top(&solid.rings, solid.span[1], cut, Finish::Plain, 0);
            }
            Material::Furniture | Material::Stage => {
                mesh.prism(&solid.rings, solid.span, surface.fill);
            }
        }
    }
}

/// The corners of a convex shape with four, beginning with one of its longer sides.
fn four_corners(rings: &Rings) -> Option<[DVec2; 4]> {
    let [ring] = &rings[..] else { return None };
    let mut corners = <[Point; 4]>::try_from(&ring[..]).ok()?.map(DVec2::from);
    if corners[0].distance(corners[1]) < corners[1].distance(corners[2]) {
        corners.rotate_left(1);
    }
    let turns_left = |at: usize| {
        let [a, b, c] = [0, 1, 2].map(|next| corners[(at + next) % 4]);
        (b - a).perp_dot(c - b) > 0.0
    };
    (0..4).all(turns_left).then_some(corners)
}

/// A small house of four walls has a hipped roof, whose ridge is at its height.
fn raise_house(mesh: &mut Mesh, mut house: Solid, storey: &Storey) {
    let (plain, paint) = (
        storey.theme.palette().building.fill,
        Light::of(storey.theme).paint,
    );
    let plaster = plain.lerp_to_gamma(rgb(house.variety.pick(&PLASTER)), paint);
    let tiles = plain.lerp_to_gamma(rgb(house.variety.pick(&TILES)), paint);
    let [foot, top] = house.span;
    let small = four_corners(&house.rings).filter(|[_, b, c, _]| b.distance(*c) < BROADEST);
    let Some([a, b, c, d]) = small else {
        mesh.sides(&house.rings, house.span, plaster, Finish::Facade);
        let roof = plain.lerp_to_gamma(tiles, 0.55);
        return mesh.top(&house.rings, top, roof, Finish::Plain, 0);
    };
    let breadth = b.distance(c).min(a.distance(d));
    let eaves = top - (0.3 * breadth).min(0.3 * (top - foot));
    mesh.sides(&house.rings, [foot, eaves], plaster, Finish::Facade);
    let ends = [a.midpoint(d), b.midpoint(c)];
    let hip = (0.4 * breadth).min(0.45 * ends[0].distance(ends[1]));
    let [near, far] = [0, 1].map(|end| ends[end].move_towards(ends[1 - end], hip).extend(top));
    let [a, b, c, d] = [a, b, c, d].map(|corner| corner.extend(eaves));
    mesh.face([a, b, far, near], tiles);
    mesh.face([c, d, near, far], tiles);
    mesh.face([b, c, far], tiles);
    mesh.face([d, a, near], tiles);
}

/// A trunk and a crown, in a bed as large as the ground that people keep off.
fn raise_tree(mesh: &mut Mesh, mut tree: Solid, storey: &Storey) {
    let palette = storey.theme.palette();
    let Some([low, high]) = corners(tree.rings.iter().flatten().copied()) else {
        return;
    };
    let (middle, [foot, top]) = (low.midpoint(high), tree.span);
    let sides = tree.rings.iter().flat_map(|ring| edges(ring));
    let radius = sides
        .map(|(a, b)| a.midpoint(b).distance(middle))
        .fold(f64::MAX, f64::min);
    let breadth = (high - low).max_element();
    if breadth > BROADEST || radius < 0.3 * breadth {
        return mesh.prism(&tree.rings, tree.span, palette.tree.fill);
    }
    let height = top - foot;
    mesh.prism(
        &tree.rings,
        [foot, foot + (0.05 * height).min(0.15)],
        palette.green.edge,
    );
    let bark = palette
        .furniture
        .edge
        .lerp_to_gamma(rgb(BARK), Light::of(storey.theme).paint);
    mesh.post(middle, 0.04 * height, [foot, foot + 0.6 * height], bark);
    let reach = radius.max(0.22 * height);
    let radii = DVec3::new(reach, reach, 0.3 * height);
    let mut leaves = || {
        palette
            .tree
            .fill
            .lerp_to_gamma(palette.tree.edge, tree.variety.share())
    };
    mesh.ball(middle.extend(top - radii.z), radii, leaves());
    for bough in 0..3 {
        let out = DVec2::from_angle(middle.x + 2.1 * f64::from(bough)) * 0.6 * reach;
        let up = height * (0.53 + 0.05 * f64::from(bough));
        mesh.ball(
            (middle + out).extend(foot + up),
            radii * DVec3::new(0.72, 0.72, 0.55),
            leaves(),
        );
    }
}

/// A counter under a striped awning.
fn raise_stall(mesh: &mut Mesh, stall: Solid, storey: &Storey) {
    let palette = storey.theme.palette();
    let Some(corners @ [a, b, c, d]) = four_corners(&stall.rings) else {
        return mesh.prism(&stall.rings, stall.span, palette.stall.fill);
    };
    let [foot, top] = stall.span;
    let at = |share: f64| foot + (top - foot) * share;
    mesh.block(corners, [foot, at(0.36)], palette.furniture.fill);
    for corner in corners {
        let post = corner.move_towards(a.midpoint(c), 0.1);
        mesh.post(post, 0.07, [foot, at(0.82)], palette.furniture.edge);
    }
    let colours: [Color32; 2] = [palette.stall.edge, palette.stall.fill];
    let stripes = (a.distance(b) / 0.45).round().clamp(1.0, 80.0);
    for stripe in 0..stripes as usize {
        let [[a, d], [b, c]] = [0.0, 1.0].map(|side| {
            let share = (stripe as f64 + side) / stripes;
            [a.lerp(b, share), d.lerp(c, share)]
        });
        let colour = colours[stripe % 2];
        mesh.block([a, b, c, d], [at(0.78), at(0.85)], colour);
        let [near, far] = [a.midpoint(d), b.midpoint(c)].map(|ridge| ridge.extend(top));
        let [a, b, c, d] = [a, b, c, d].map(|corner| corner.extend(at(0.85)));
        mesh.face([a, b, far, near], colour);
        mesh.face([c, d, near, far], colour);
        mesh.face([b, c, far], colour);
        mesh.face([d, a, near], colour);
    }
}
