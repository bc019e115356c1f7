//! SVG. Dark fills and heavy dark strokes are walls, as they look to the eye.

mod copies;
mod marks;
mod prepare;
mod weight;

use glam::DVec3;

use super::error::{Result, refuse};
use super::layer::{Figure, Shape};
use super::options::Scale;
use super::reading::{Reading, scaled};
use super::region::Region;
use super::role::Role;
use super::sizing::Doors;
use crate::geometry::{Rect, line};
use crate::nearby::Nearby;
use crate::progress::Progress;
pub(super) use marks::{Page, PaintedPath, Style};

/// Metres across a usual wall, from which a missing scale is guessed.
const USUAL_WALL: f64 = 0.2;
/// Metres across the heaviest lines, below which they are the faces of walls and not the walls themselves.
const PEN: f64 = 0.075;

/// A figure, with the name and role of its layer.
type Sorted = (String, Role, Figure);

pub(super) fn read(text: &str, scale: Option<Scale>, progress: &Progress) -> Result<Reading> {
    let page = Page::read(text, progress)?;
    if page.marks.is_empty() && page.pictures > 0 {
        return refuse(
            "this SVG only wraps a picture, with no walls to read. Open the picture itself to trace it.",
        );
    }
    sort(page, scale, progress)
}

/// Sorts the marks of an SVG file, or of a PDF's page, into layers.
pub(super) fn sort(mut page: Page, scale: Option<Scale>, progress: &Progress) -> Result<Reading> {
    let scale = scale.map(|it| it.metres(page.paper)).transpose()?;
    weight::make_light_theme(&mut page);
    weight::pale_the_colours(&mut page);
    forget_names_of_the_whole(&mut page);
    let wall = weight::of_walls(&page);
    let (stated, size) = (scale.or(page.scale), page.bounds.size().max_element());
    let by_doors = stated.is_none().then(|| scale_by_doors(&page)).flatten();
    let scale = (stated.or(by_doors))
        .unwrap_or_else(|| (size * USUAL_WALL / wall).clamp(10.0, 100.0) / size);
    let mut reading = Reading::at_scale(scale);
    reading.is_ours = page.scale.is_some();
    if stated.is_none() {
        reading.note(format!(
            "The drawing has no scale. From the {}, the page was guessed to be \
             {:.0} m across, or {scale:.4} m a unit. Set the scale.",
            if by_doors.is_some() {
                "width of its doors"
            } else {
                "weight of its walls"
            },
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
    if wall * scale < PEN {
        find_hollow_walls(&mut sorted);
    }
    paint_over(&mut sorted, &covers, progress)?;
    (sorted.into_iter()).for_each(|(layer, role, figure)| reading.add(&layer, role, figure));
    Ok(reading)
}

fn scale_by_doors(page: &Page) -> Option<f64> {
    let strokes = page.marks.iter().filter(|it| {
        weight::is_dark(it) && matches!(it.style, Style::Stroke { dashed: false, .. })
    });
    let size = page.bounds.size().max_element();
    let doors = Doors::among(&[], &Vec::from_iter(strokes.flat_map(|it| &it.lines)), size);
    doors
        .scale()
        .filter(|scale| (4.0..300.0).contains(&(size * scale)))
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

/// Chooses a layer by the path's name if that tells, and else by its paint. `wall` is the metres across the drawing's walls.
fn layer(mark: &PaintedPath, wall: f64, scale: f64, is_ours: bool) -> (String, Role) {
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

fn figures(mark: &PaintedPath, scale: f64) -> Result<Vec<Figure>> {
    let lines = scaled(&mark.lines, scale)?;
    Ok(match mark.style {
        Style::Fill { .. } => Vec::from_iter(mark.style.region(&lines).map(Figure::area)),
        Style::Stroke { width, .. } => (lines.into_iter().filter(|it| line::length(it) > 0.0))
            .map(|line| Figure::line(line, width * scale))
            .collect(),
    })
}

/// Where walls are drawn hollow, two thin lines side by side are one too, such as a glass partition.
fn find_hollow_walls(sorted: &mut [Sorted]) {
    const SHORTEST: f64 = 0.7;
    const APART: std::ops::Range<f64> = 0.045..0.2;
    let long = |figure: &Figure| {
        let segments = figure
            .lines()
            .into_iter()
            .flat_map(|it| Vec::from_iter(line::segments(&it)));
        Vec::from_iter(segments.filter(|[a, b]| a.distance(*b) > SHORTEST))
    };
    let thin = sorted
        .iter()
        .filter(|it| it.1 == Role::Detail)
        .flat_map(|it| long(&it.2));
    let thin = Nearby::new(thin, |&it| Rect::of(it));
    let has_twin = |[a, b]: [glam::DVec2; 2]| {
        let (middle, along) = (a.midpoint(b), (b - a).normalize());
        thin.meeting(Rect::round(middle, APART.end)).any(|it| {
            (it[1] - it[0]).normalize().dot(along).abs() > 0.999
                && APART.contains(&line::distance(it, middle))
        })
    };
    for (layer, role, figure) in sorted.iter_mut().filter(|it| it.1 == Role::Detail) {
        if long(figure).into_iter().any(has_twin) {
            (*layer, *role) = ("double thin lines".into(), Role::Wall);
        }
    }
}

/// What a pale shape hides of the walls under it: a room on a dark slab, or a door that is a white
/// patch. A small shape with a tint or an outline is a window, and leaves the wall whole.
fn cover(mark: &PaintedPath, figure: &Figure) -> Option<Region> {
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
            Rect::of(points.iter().copied()).map(|it| it.grown(*width))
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
