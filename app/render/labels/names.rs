//! The names of a map's streets, squares and landmarks, in the room that all other labels leave.

use std::collections::HashMap;

use crowdsketch_navcore::scene::{Feature, FeatureKind};
use egui::epaint::TextShape;
use egui::{FontId, Pos2, Rect, Vec2};

use super::label::LabelPage;
use crate::render::picture::Picture;
use crate::render::plan::PlanSheets;

const MOST: usize = 70;
const SIZE: f32 = 11.5;
/// Logical pixels: between two labels of one name, and of the shortest street or smallest park that has one.
const REPEAT: f32 = 450.0;
const SMALLEST: f32 = 24.0;
/// Metres to a logical pixel below which landmarks are named.
const CLOSE: f64 = 1.0;

/// Where a name would go.
struct Spot<'a> {
    name: &'a str,
    at: Pos2,
    /// From left to right.
    along: Vec2,
    /// Names with more weight are placed first.
    weight: f32,
}

pub fn paint(page: &mut LabelPage, picture: &Picture, plan: &PlanSheets) {
    if picture.camera.slant.is_some() {
        return;
    }
    let mut spots = Vec::from_iter(plan.map.iter().filter_map(|it| spot(it, page, picture)));
    spots.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let (colour, mut placed) = (
        picture.theme.palette().weak_text,
        HashMap::<_, Vec<Pos2>>::new(),
    );
    let mut count = 0;
    for Spot {
        name, at, along, ..
    } in spots.into_iter().take(8 * MOST)
    {
        let same = placed.entry(name).or_default();
        if count == MOST || same.iter().any(|other| other.distance(at) < REPEAT) {
            continue;
        }
        let galley = page
            .painter
            .layout_no_wrap(name.into(), FontId::proportional(SIZE), colour);
        let (half, down) = (galley.size() / 2.0, -along.rot90());
        let reach = along.abs() * half.x + down.abs() * half.y;
        if page.claim(Rect::from_center_size(at, 2.0 * reach + Vec2::splat(6.0))) {
            let corner = at - along * half.x - down * half.y;
            page.painter
                .add(TextShape::new(corner, galley, colour).with_angle(along.angle()));
            same.push(at);
            count += 1;
        }
    }
}

fn spot<'a>(feature: &'a Feature, page: &LabelPage, picture: &Picture) -> Option<Spot<'a>> {
    let name = feature.name.as_deref()?;
    let points = feature.points.iter().map(|&at| picture.camera.position(at));
    let (at, along, weight) = match feature.kind {
        FeatureKind::Rail => return None,
        FeatureKind::Landmark if picture.camera.metres_per_pixel > CLOSE => return None,
        FeatureKind::Landmark => (
            page.locate(*feature.points.first()?)?,
            Vec2::X,
            SMALLEST * 8.0,
        ),
        FeatureKind::Park | FeatureKind::Square => {
            let frame =
                Rect::from_points(&Vec::from_iter(points)).intersect(page.painter.clip_rect());
            let size = Some(frame.size().min_elem()).filter(|&it| it > SMALLEST)?;
            (frame.center(), Vec2::X, size * 30.0)
        }
        FeatureKind::Street => {
            let sides = points.clone().zip(points.skip(1));
            let seen = sides.filter(|(a, b)| page.painter.clip_rect().contains(a.lerp(*b, 0.5)));
            let (a, b) = seen.max_by(|a, b| a.0.distance(a.1).total_cmp(&b.0.distance(b.1)))?;
            let length = Some(a.distance(b)).filter(|&it| it > SMALLEST)?;
            let along = (b - a) / length * (b.x - a.x).signum();
            (a.lerp(b, 0.5), along, length * feature.width as f32)
        }
    };
    Some(Spot {
        name,
        at,
        along,
        weight,
    })
}
