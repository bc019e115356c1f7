//! How dark and how heavy the marks of a drawing are, each against the others.

use glam::DVec3;

use super::marks::{Page, PaintedPath, Style};
use crate::geometry::{Rect, line};
use crate::import::region::Region;

/// The least opacity of what is not see-through.
pub(super) const OPAQUE: f64 = 0.7;

pub(super) fn lightness(mark: &PaintedPath) -> f64 {
    mark.colour.dot(DVec3::new(0.299, 0.587, 0.114))
}

/// From 0 for a grey to 1 for a pure colour.
pub(super) fn tint(mark: &PaintedPath) -> f64 {
    mark.colour.max_element() - mark.colour.min_element()
}

pub(super) fn is_dark(mark: &PaintedPath) -> bool {
    let darkest = if tint(mark) < 0.35 { 0.51 } else { 0.2 };
    mark.opacity >= OPAQUE && lightness(mark) <= darkest
}

/// Whether a line is a wall, given the metres across it and across the drawing's main walls.
pub(super) fn is_heavy(width: f64, wall: f64) -> bool {
    width >= 0.4 * wall.min(0.3) || width >= 0.075 && width >= 0.2 * wall
}

fn bounds(mark: &PaintedPath) -> Option<Rect> {
    Rect::of(mark.lines.iter().flatten().copied())
}

fn area(mark: &PaintedPath) -> f64 {
    match mark.style {
        Style::Fill { .. } => Region::even_odd(&mark.lines).area(),
        Style::Stroke { .. } => 0.0,
    }
}

/// Units across the heaviest kind of dark line or strip that there is much of.
pub(super) fn of_walls(page: &Page) -> f64 {
    let dark = page.marks.iter().filter(|mark| is_dark(mark));
    let extent = Rect::of(dark.clone().filter_map(bounds).flat_map(Rect::ring));
    let extent = extent.unwrap_or(page.bounds).size().max_element();
    let mut strips: Vec<(f64, f64)> = dark
        .filter_map(|mark| {
            let length: f64 = mark.lines.iter().map(|it| line::length(it)).sum();
            match mark.style {
                Style::Stroke { width, dashed } => (!dashed).then_some((width, length)),
                Style::Fill { .. } => {
                    let width = 2.0 * area(mark) / length;
                    (width > 0.0 && length > 12.0 * width).then_some((width, length / 2.0))
                }
            }
        })
        .collect();
    strips.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut total = 0.0;
    let much = strips.iter().find(|(_, length)| {
        total += length;
        total >= extent
    });
    much.or(strips.first())
        .map_or(extent / 100.0, |strip| strip.0)
}

/// Turns a drawing of light lines on a dark page into its negative.
pub(super) fn make_light_theme(page: &mut Page) {
    let Some((first, rest)) = page.marks.split_first() else {
        return;
    };
    let pale = rest.iter().filter(|mark| lightness(mark) > 0.7);
    // Pale rooms on a dark slab also cover the page, and are no negative.
    if is_dark(first)
        && area(first) > 0.97 * page.bounds.area()
        && pale.map(area).sum::<f64>() < 0.4 * page.bounds.area()
    {
        (page.marks.iter_mut()).for_each(|mark| mark.colour = 1.0 - mark.colour);
    }
}

/// The mark that is a border round the page, with a building standing free inside it.
pub(super) fn frame(page: &Page) -> Option<usize> {
    let size = page.bounds.size();
    let (index, border) = page.marks.iter().enumerate().find_map(|(index, mark)| {
        let is_box = matches!(&mark.lines[..], [ring] if ring.len() == 5 && line::is_ring(ring));
        let is_line = matches!(mark.style, Style::Stroke { .. }) && is_dark(mark);
        let border = bounds(mark).filter(|it| it.size().cmpge(size * 0.9).all())?;
        (is_box && is_line).then_some((index, border))
    })?;
    let inner = border.grown(-0.02 * size.min_element());
    let is_building = |it: Rect| {
        inner.contains(it.min) && inner.contains(it.max) && it.size().cmpge(size * 0.4).all()
    };
    let is_outline = |mark: &&PaintedPath| {
        is_dark(mark) && area(mark) < 0.4 * bounds(mark).map_or(0.0, Rect::area)
    };
    let mut outlines = page.marks.iter().filter(is_outline).filter_map(bounds);
    outlines.any(is_building).then_some(index)
}

/// Where walls are black or grey, a strong colour is a marker, however dark it is.
pub(super) fn pale_the_colours(page: &mut Page) {
    let is_strong = |mark: &PaintedPath| tint(mark) > 0.45;
    if page
        .marks
        .iter()
        .any(|mark| is_dark(mark) && !is_strong(mark))
    {
        let strong = page
            .marks
            .iter_mut()
            .filter(|mark| is_strong(mark) && is_dark(mark));
        strong.for_each(|mark| mark.colour = mark.colour.lerp(DVec3::ONE, 0.5));
    }
}
