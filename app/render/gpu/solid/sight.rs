//! The camera and the sun, as the shaders take them.

use bytemuck::{Pod, Zeroable};
use egui::Color32;
use glam::{DVec2, DVec3, Mat4, Vec3, Vec4};

use crate::graphics::Lens;
use crate::render::light::{Light, SUN};
use crate::render::model::Storeys;
use crate::render::picture::Picture;

/// Metres round a walker that have shadows.
const SHADOWS_AT_EYE_HEIGHT: f64 = 64.0;
/// Metres towards the sun from which something still casts its shadow into view.
const TALLEST: f32 = 600.0;
/// Metres from a walker's eye at which things begin to show, haze begins, and haze hides half.
const AT_EYE_HEIGHT: [f64; 3] = [0.05, 15.0, 420.0];
/// The three distances as seen from above, as shares of the way to the middle of the view.
const FROM_ABOVE: [f64; 3] = [0.01, 1.15, 3.0];

/// `Sight` in `sight.wgsl`, where each row's last number is explained.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Sight {
    /// The shadow map holds for as long as this stays the same.
    pub to_sun: [f32; 16],
    rows: [[f32; 4]; 12],
}

impl Sight {
    /// `size` and `shadow_map` are physical pixels, and `scale` is those in a logical one.
    pub fn new(
        picture: &Picture,
        lens: Lens,
        origin: [f64; 2],
        size: [u32; 2],
        scale: f32,
        shadow_map: u32,
    ) -> Self {
        let (camera, light) = (picture.camera, Light::of(picture.theme));
        let ground = picture.scene.elevation(picture.level);
        let centre = (DVec2::from(camera.centre) - DVec2::from(origin)).extend(ground);
        let outside = picture.theme.palette().outside;
        let ([near, clear, hazy], horizon, widest) = if camera.is_at_eye_height() {
            (AT_EYE_HEIGHT, light.horizon, camera.metres_per_pixel)
        } else {
            let distances = FROM_ABOVE.map(|share| share * lens.eye.length());
            (distances, outside.lerp_to_gamma(light.horizon, 0.4), 1e9)
        };
        let radius = shadowed_radius(picture);
        let row = |vector: Vec3, last: f64| vector.extend(last as f32).to_array();
        let colour = |colour: Color32| Vec4::from(colour.to_normalized_gamma_f32()).truncate();
        let (texel, scale) = (2.0 * radius / f64::from(shadow_map), f64::from(scale));
        Self {
            to_sun: to_sun(centre, radius, texel).to_cols_array(),
            rows: [
                row((centre + lens.eye).as_vec3(), lens.focal * scale),
                row(lens.right.as_vec3(), near),
                row(lens.up.as_vec3(), scale),
                row(lens.forward.as_vec3(), widest),
                row(SUN, texel),
                row(light.shade, ground),
                row(light.sunlight, Storeys::of(picture).land()),
                row(colour(horizon), clear),
                row(colour(light.zenith), hazy),
                row(colour(outside), camera.metres_per_pixel),
                row(colour(light.egui_host), light.lamps.into()),
                [size[0] as f32, size[1] as f32, 0.0, 0.0],
            ],
        }
    }
}

/// Metres round the camera's centre that the shadow map covers. It changes in steps.
fn shadowed_radius(picture: &Picture) -> f64 {
    let camera = picture.camera;
    if camera.is_at_eye_height() {
        return SHADOWS_AT_EYE_HEIGHT;
    }
    let across = DVec2::from(camera.size).length() * camera.metres_per_pixel;
    let farthest = DVec2::from(camera.to_scene([0.0; 2])).distance(camera.centre.into());
    ((2.0 * (1.25 * farthest.min(1.5 * across)).log2()).ceil() / 2.0).exp2()
}

/// The map's middle moves by many whole texels at a time, so that shadows neither crawl nor need
/// drawing again with every move of the camera.
fn to_sun(centre: DVec3, radius: f64, texel: f64) -> Mat4 {
    let away = -SUN.as_dvec3().normalize();
    let right = away.cross(DVec3::Z).normalize();
    let depth = 2.0 * (f64::from(TALLEST) + radius);
    let row = |axis: DVec3, reach: f64, middle: f64| {
        let stride = 128.0 * texel;
        let along = (centre.dot(axis) / stride).round() * stride;
        (axis / reach).extend(middle - along / reach).as_vec4()
    };
    let rows = [
        row(right, radius, 0.0),
        row(right.cross(away), radius, 0.0),
        row(away, depth, 0.5),
    ];
    Mat4::from_cols(rows[0], rows[1], rows[2], Vec4::W).transpose()
}
