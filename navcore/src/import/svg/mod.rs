//! SVG. Dark fills and heavy dark strokes are walls, as they look to the eye.

mod copies;
mod marks;
mod weight;

use glam::DVec3;

use super::bounds::Bounds;
use super::error::{Result, refuse};
use super::layer::{Figure, Shape};
use super::line::{self, Line};
use super::progress::Progress;
use super::reading::{Reading, sound};
use super::region::Region;
use super::role::Role;
use crate::nearby::Nearby;
use marks::{Mark, Page, Style};

/// Metres across a usual wall, from which a missing scale is guessed.
const USUAL_WALL: f64 = 0.2;

/// A figure, with the name and role of its layer.
type Sorted = (String, Role, Figure);

pub(super) fn read(text: &str, scale: Option<f64>, progress: &Progress) -> Result<Reading> {
    let mut page = Page::read(text, progress)?;
    if page.marks.is_empty() && page.pictures > 0 {
        return refuse(
            "this SVG only wraps a picture, with no walls to read. Open the picture itself to trace it.",
        );
    }
    weight::make_light_theme(&mut page);
    forget_names_of_the_whole(&mut page);
    let wall = weight::of_walls(&page);
    let (stated, size) = (scale.or(page.scale), page.bounds.size().max_element());
    let scale = stated.unwrap_or_else(|| (size * USUAL_WALL / wall).clamp(10.0, 100.0) / size);
    let mut reading = Reading::at_scale(scale);
    if stated.is_none() {
        reading.note(format!(
            "An SVG file has no scale. From the weight of its walls, the page was guessed to be \
             {:.0} m across, or {scale:.4} m a unit. Set the scale.",
            size * scale
        ));
    }
    let frame = weight::frame(&page);
    let (mut sorted, mut covers): (Vec<Sorted>, _) = (Vec::new(), Vec::new());
    for (index, mark) in page.marks.iter().enumerate() {
        progress.read(index, page.marks.len())?;
        let (layer, role) = match frame == Some(index) {
            true => ("page frame".into(), Role::Ignore),
            false => layer(mark, wall * scale, scale, page.scale.is_some()),
        };
        for figure in figures(mark, scale)? {
            if role == Role::Ignore {
                covers.extend(cover(mark, &figure).map(|cover| (sorted.len(), cover)));
            }
            sorted.push((layer.clone(), role, figure));
        }
    }
    paint_over(&mut sorted, &covers, progress)?;
    (sorted.into_iter()).for_each(|(layer, role, figure)| reading.add(&layer, role, figure));
    Ok(reading)
}

/// A group round nearly everything is named for the drawing, not for what is in it.
fn forget_names_of_the_whole(page: &mut Page) {
    let count = page.marks.len();
    let labels = page.marks.get(count / 2).map(|mark| mark.labels.clone());
    for label in labels.unwrap_or_default() {
        let under = page.marks.iter().filter(|it| it.labels.contains(&label));
        if 10 * under.count() >= 9 * count && page.scale.is_none() {
            (page.marks.iter_mut()).for_each(|mark| mark.labels.retain(|it| *it != label));
        }
    }
}

/// By its name if that tells, and else by its paint. `wall` is the metres across the drawing's walls.
fn layer(mark: &Mark, wall: f64, scale: f64, is_ours: bool) -> (String, Role) {
    let is_white = mark.colour.cmpgt(DVec3::splat(0.93)).all();
    for label in mark.labels.iter().rev() {
        match Role::suggested_by(label) {
            Some(role) if is_ours => return (label.clone(), role),
            // Floors are named for storeys as often as for ground, and white is a gap.
            Some(Role::Floor | Role::Crowd) | None => {}
            Some(Role::Wall) if is_white || mark.opacity < weight::OPAQUE => {}
            Some(role) => return (label.clone(), role),
        }
    }
    let (name, role) = match (mark.style, weight::is_dark(mark)) {
        (Style::Fill { .. }, true) => ("dark fills", Role::Wall),
        (Style::Fill { .. }, false) => ("pale and coloured fills", Role::Ignore),
        (Style::Stroke { dashed: true, .. }, _) => ("dashed lines", Role::Ignore),
        (Style::Stroke { .. }, false) => ("pale and coloured lines", Role::Ignore),
        (Style::Stroke { width, .. }, true) => match weight::is_heavy(width * scale, wall) {
            true => ("heavy lines", Role::Wall),
            false => ("thin lines", Role::Detail),
        },
    };
    (name.into(), role)
}

fn figures(mark: &Mark, scale: f64) -> Result<Vec<Figure>> {
    let scaled = |line: &Line| line.iter().map(|&point| sound(point * scale)).collect();
    let lines: Vec<Line> = mark.lines.iter().map(scaled).collect::<Result<_>>()?;
    Ok(match mark.style {
        Style::Fill { even_odd: true, .. } => vec![Figure::area(Region::even_odd(&lines))],
        Style::Fill { .. } => vec![Figure::area(Region::non_zero(&lines))],
        Style::Stroke { width, .. } => (lines.into_iter().filter(|it| line::length(it) > 0.0))
            .map(|line| Figure::line(line, width * scale))
            .collect(),
    })
}

/// What a pale shape hides of the walls under it: a room on a dark slab, or a door that is a white
/// patch. A small shape with a tint or an outline is a window, and leaves the wall whole.
fn cover(mark: &Mark, figure: &Figure) -> Option<Region> {
    if mark.opacity < 0.95 || weight::lightness(mark) < 0.7 {
        return None;
    }
    let cover = super::building::solid(&[figure]);
    let is_bare = matches!(
        mark.style,
        Style::Fill {
            outlined: false,
            ..
        } | Style::Stroke { dashed: false, .. }
    );
    let is_patch = is_bare && weight::tint(mark) < 0.08 && cover.thickness() > 0.04;
    (is_patch || cover.thickness() > 0.5).then_some(cover)
}

/// Takes each of the `covers` from the walls that were painted before it. With it is how many figures were.
fn paint_over(
    sorted: &mut [Sorted],
    covers: &[(usize, Region)],
    progress: &Progress,
) -> Result<()> {
    let walls = (0..sorted.len()).filter(|&index| sorted[index].1 == Role::Wall);
    let walls = Nearby::new(walls, |&index| match &sorted[index].2.shape {
        Shape::Area(region) => region.bounds(),
        Shape::Line { points, width } => {
            Bounds::of(points.iter().copied()).map(|it| it.grown(*width))
        }
    });
    for (earlier, cover) in covers {
        progress.go_on()?;
        let near = cover.bounds().into_iter().flat_map(|it| walls.meeting(it));
        for &index in near.filter(|&index| index < earlier) {
            let wall = &mut sorted[index].2;
            let solid = super::building::solid(&[wall]);
            if !solid.and(cover).is_empty() {
                // The spare keeps a patch as wide as its wall from leaving a hair of it.
                let left = solid.minus(&cover.grown(0.002));
                let is_outline =
                    |part: &Region| part.thickness() < solid.thickness().min(0.1) / 3.0;
                wall.shape = Shape::Area(left.only(|part| !is_outline(part)));
            }
        }
    }
    Ok(())
}
