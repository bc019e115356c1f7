//! The part of the density map that is in view.

use std::sync::Arc;

use crowdsketch_analysis::measure::{Blocks, CELL, DensityMap};
use crowdsketch_navcore::scene::Point;
use glam::DVec2;

use super::picture::Picture;
use crate::graphics::Camera;

/// The least logical pixels along a texel. From further off, a texel is the densest of several cells.
const FINEST: f64 = 2.0;

pub struct Texels {
    /// The south-west corner from the drawings' origin, the width and the height, in metres.
    pub place: [f32; 4],
    pub size: [u32; 2],
    /// The shade and whether it was measured, by rows from the south.
    pub values: Vec<[u8; 2]>,
}

/// What the last texels were made from, with the level and the drawings' origin.
#[derive(Default)]
pub struct HeatInView(Option<(Arc<DensityMap>, (Blocks, usize, Point))>);

impl HeatInView {
    /// Nothing if the last ones still hold, or there is no map.
    pub fn update(&mut self, picture: &Picture, origin: Point) -> Option<Texels> {
        let (last, map) = (self.0.take(), picture.density?);
        let blocks = covering(picture.camera.overhead());
        let view = (blocks, picture.level, origin);
        self.0 = Some((map.clone(), view));
        if last.is_some_and(|last| Arc::ptr_eq(&last.0, map) && last.1 == view) {
            return None;
        }
        let side = CELL * f64::from(blocks.coarseness).exp2();
        let corner = (blocks.first.as_dvec2() * side - DVec2::from(origin)).as_vec2();
        let [width, height] = blocks.size.map(|texels| texels as f32 * side as f32);
        let texel = |shade| [shade, if shade > 0 { u8::MAX } else { 0 }];
        let shades = map.shades(picture.level, blocks);
        Some(Texels {
            place: [corner.x, corner.y, width, height],
            size: blocks.size,
            values: shades.into_iter().map(texel).collect(),
        })
    }
}

fn covering(camera: Camera) -> Blocks {
    let coarseness = (FINEST * camera.metres_per_pixel / CELL).log2().ceil();
    let coarseness = coarseness.clamp(0.0, 32.0);
    let side = CELL * coarseness.exp2();
    let low = (DVec2::from(camera.to_scene([0.0, camera.size[1]])) / side).floor() - 1.0;
    let high = (DVec2::from(camera.to_scene([camera.size[0], 0.0])) / side).ceil() + 1.0;
    Blocks {
        coarseness: coarseness as u32,
        first: low.as_i64vec2(),
        size: (high - low).as_uvec2().max(glam::UVec2::ONE).into(),
    }
}
