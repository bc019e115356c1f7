//! Lines that may change with every frame: orders, storyboards, the selection, and tools' overlays.

mod orders;

use crowdsketch_navcore::geometry::outline::rings_of;
use crowdsketch_navcore::scene::{Kind, Point};
use egui::Color32;
use glam::DVec2;

use super::picture::{Overlay, Picture};
use super::plan::{PlanSheets, ShownStoryboard};
use crate::elements;
use crate::graphics::{Drawing, Pen, arc};

/// Seconds over which a crowd's outline fades, once its people have appeared.
const CROWD_FADE: f64 = 3.0;

pub struct Marks {
    /// On the ground, where people walk over it.
    pub under: Drawing,
    pub over: Drawing,
}

impl Marks {
    pub fn new(picture: &Picture, plan: &PlanSheets) -> Self {
        let (mut under, mut over) = (Drawing::new(plan.origin), Drawing::new(plan.origin));
        draw_trails(&mut under, picture);
        draw_crowds(&mut under, picture, plan);
        for (index, story) in plan.stories(picture) {
            draw_storyboard(&mut under, index, story, picture);
        }
        draw_selection(&mut under, picture, plan);
        for order in &picture.orders {
            orders::draw(&mut under, &mut over, order, picture);
        }
        for overlay in &picture.overlays {
            draw_overlay(&mut under, &mut over, overlay, picture);
        }
        Self { under, over }
    }
}

/// Each fades away behind its person.
fn draw_trails(drawing: &mut Drawing, picture: &Picture) {
    let colour = picture.theme.palette().flow;
    for (_, trail) in picture
        .trails
        .iter()
        .filter(|(level, _)| *level == picture.level)
    {
        for (age, piece) in trail
            .windows(2)
            .enumerate()
            .filter(|(_, piece)| piece[0] != piece[1])
        {
            let strength = 0.5 / (1.0 + 0.4 * age as f32);
            drawing.line(
                piece,
                Pen::new(1.25, colour.gamma_multiply(strength)).or_metres(0.05),
            );
        }
    }
}

fn draw_crowds(drawing: &mut Drawing, picture: &Picture, plan: &PlanSheets) {
    for (_, shown) in plan.features().filter(|(_, it)| it.present && it.on_level) {
        let kind = &shown.element.kind;
        let strength = 1.0 - (picture.time - shown.since) / CROWD_FADE;
        if matches!(kind, Kind::Crowd(_)) && strength > 0.0 {
            let colour = elements::colour(kind, picture.theme)
                .gamma_multiply(0.4 * strength.min(1.0) as f32);
            drawing.rings(&[kind.outline()], Pen::new(1.25, colour).dashed(8.0));
        }
    }
}

fn draw_storyboard(
    drawing: &mut Drawing,
    index: usize,
    story: &ShownStoryboard,
    picture: &Picture,
) {
    let floor = picture.theme.palette().floor;
    let line = &story.line;
    let colour = picture.theme.storyboard(index);
    let pen = if picture.selected_storyboard == Some(index) {
        drawing.line(line, Pen::new(11.0, floor.lerp_to_gamma(colour, 0.25)));
        Pen::new(3.0, colour)
    } else {
        Pen::new(1.75, floor.lerp_to_gamma(colour, 0.6))
    };
    drawing.line(line, if story.present { pen } else { pen.dashed(9.0) });
    orders::draw_chevrons(drawing, line, 150.0, pen, picture.camera);
}

fn draw_selection(drawing: &mut Drawing, picture: &Picture, plan: &PlanSheets) {
    let palette = picture.theme.palette();
    let glow = Pen::new(11.0, palette.floor.lerp_to_gamma(palette.accent, 0.3));
    let selected = picture
        .selected_elements
        .iter()
        .filter_map(|index| plan.elements.get(*index));
    for shown in selected.filter(|shown| shown.on_level) {
        let kind = &shown.element.kind;
        let rings = rings_of(kind);
        drawing.fill(&rings, palette.accent.gamma_multiply(0.07));
        for pen in [glow, Pen::new(3.0, palette.accent)] {
            drawing.rings(&rings, pen);
            drawing.line(kind.line(), pen);
        }
        if let Kind::Crowd(crowd) = kind {
            for &person in &crowd.example {
                drawing.dot(person, Pen::new(15.0, palette.accent).or_metres(0.8));
                drawing.dot(person, Pen::new(11.0, palette.floor).or_metres(0.62));
            }
        }
        if rings.is_empty() && kind.line().is_empty() {
            kind.points()
                .for_each(|position| drawing.dot(position, glow.or_metres(0.9)));
        }
    }
}

fn draw_overlay(under: &mut Drawing, drawing: &mut Drawing, overlay: &Overlay, picture: &Picture) {
    let palette = picture.theme.palette();
    match *overlay {
        Overlay::Line {
            ref points,
            width,
            colour,
            dashed,
        } => {
            drawing.line(
                points,
                Pen::new(width, colour).dashed(if dashed { 6.0 + 2.5 * width } else { 0.0 }),
            );
        }
        Overlay::Arrow { tail, tip, colour } => {
            let (shaft, pen) = (DVec2::from(tip) - DVec2::from(tail), Pen::new(1.5, colour));
            under.line(&[tail, tip], pen);
            under.chevron(
                tip.into(),
                shaft.normalize_or_zero(),
                shaft.length() / 4.0,
                pen,
            );
        }
        Overlay::Region {
            ref outline,
            colour,
        } => {
            drawing.fill(&[outline], colour.gamma_multiply(0.12));
            drawing.rings(&[outline], Pen::new(2.0, colour));
        }
        Overlay::Ring {
            centre,
            radius,
            colour,
        } => {
            let radius = f64::from(radius) * picture.camera.metres_per_pixel;
            drawing.line(&arc(centre, radius, 1.0), Pen::new(2.0, colour));
        }
        Overlay::Handle { at, active } => {
            draw_handle(
                drawing,
                at,
                palette.accent,
                if active {
                    palette.accent
                } else {
                    palette.panel
                },
            );
        }
        Overlay::Label { .. } => {}
    }
}

fn draw_handle(drawing: &mut Drawing, at: Point, rim: Color32, middle: Color32) {
    drawing.dot(at, Pen::new(15.0, rim));
    drawing.dot(at, Pen::new(10.5, middle));
}
