//! Every fill and stroke of an SVG file, in the order of painting, in `viewBox` units with y up.

use std::collections::{HashMap, HashSet};

use glam::{DAffine2, DVec2, DVec3};
use kurbo::{BezPath, PathEl};
use usvg::tiny_skia_path::PathSegment;
use usvg::{Group, Node, Paint};

use super::prepare::prepare;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::error::{ImportError, Result, refuse};
use crate::import::reading::{refuse_tangled, sound};
use crate::import::region::Region;
use crate::limits::MOST_POINTS;
use crate::progress::Progress;

pub(in crate::import) struct Page {
    pub(in crate::import) bounds: Rect,
    pub(in crate::import) marks: Vec<PaintedPath>,
    /// What a plan that we exported says of its own scale.
    pub(in crate::import) scale: Option<f64>,
    pub(in crate::import) pictures: usize,
    /// Metres that a unit measures on paper.
    pub(in crate::import) paper: Option<f64>,
}

struct Painter {
    page: Page,
    /// The points of all marks so far.
    points: usize,
    /// What elements are called, by their ids.
    labels: HashMap<String, String>,
    /// The ids of those whose stroke keeps its width on the screen, and the units in a pixel there.
    unscaled: (HashSet<String>, f64),
    flip: DAffine2,
}

pub(in crate::import) struct PaintedPath {
    pub(in crate::import) lines: Vec<Line>,
    pub(in crate::import) style: Style,
    /// Red, green and blue, from 0 to 1.
    pub(in crate::import) colour: DVec3,
    pub(in crate::import) opacity: f64,
    /// What it and the groups round it are called, if that suggests a role. The outermost is first.
    pub(in crate::import) labels: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::import) enum Style {
    Fill { even_odd: bool, outlined: bool },
    Stroke { width: f64, dashed: bool },
}

impl Style {
    /// Returns what some rings fill in this style. A stroke fills nothing.
    pub(in crate::import) fn region(self, rings: &[Line]) -> Option<Region> {
        match self {
            Self::Fill { even_odd: true, .. } => Some(Region::even_odd(rings)),
            Self::Fill { .. } => Some(Region::non_zero(rings)),
            Self::Stroke { .. } => None,
        }
    }
}

impl Page {
    pub(in crate::import) fn blank(size: DVec2, paper: Option<f64>) -> Self {
        let (min, max) = (DVec2::ZERO, size);
        Self {
            bounds: Rect { min, max },
            marks: Vec::new(),
            scale: None,
            pictures: 0,
            paper,
        }
    }

    pub(in crate::import) fn read(text: &str, progress: &Progress) -> Result<Self> {
        let prepared = prepare(text)?;
        let text = &prepared.text;
        let mut resolvers = usvg::Resolvers::default();
        resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
        resolvers.image_href.resolve_data = Box::new(|_, _, _, _| None);
        let tree = usvg::Tree::from_str(text, &usvg::Options::default(), &resolvers);
        let tree = tree.map_err(|error| {
            ImportError::new(format!(
                "this SVG cannot be read ({error}). Export it again."
            ))
        })?;
        let size = DVec2::new(tree.size().width().into(), tree.size().height().into());
        let pixel = prepared.pixels.map(|it| size.x / it);
        let page = Self {
            scale: prepared.scale,
            pictures: text.matches("<image").count(),
            ..Self::blank(size, pixel.map(|units| 0.0254 / 96.0 / units))
        };
        let mut painter = Painter {
            page,
            points: 0,
            labels: prepared.labels,
            unscaled: (prepared.unscaled, pixel.unwrap_or(1.0)),
            flip: DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, size.with_x(0.0)),
        };
        painter.add_group(tree.root(), 1.0, &[], progress)?;
        Ok(painter.page)
    }
}

impl Painter {
    fn add_group(
        &mut self,
        group: &Group,
        opacity: f64,
        outer: &[String],
        progress: &Progress,
    ) -> Result<()> {
        let opacity = opacity * f64::from(group.opacity().get());
        for node in group.children() {
            progress.go_on()?;
            let labels = outer.iter().chain(self.labels.get(node.id()));
            let labels: Vec<String> = labels.cloned().collect();
            match node {
                Node::Group(group) => self.add_group(group, opacity, &labels, progress)?,
                Node::Path(path) if path.is_visible() => self.add_path(path, opacity, labels)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add_path(&mut self, path: &usvg::Path, opacity: f64, labels: Vec<String>) -> Result<()> {
        let at = path.abs_transform();
        let matrix = [at.sx, at.ky, at.kx, at.sy, at.tx, at.ty].map(f64::from);
        let place = self.flip * DAffine2::from_cols_array(&matrix);
        let lines = flatten(path, place, self.page.bounds.size().max_element() * 2e-5)?;
        self.points += lines.iter().map(Vec::len).sum::<usize>();
        if self.points > MOST_POINTS {
            return refuse(format!(
                "the path {:?} takes it past the limit of {MOST_POINTS} points. Export fewer layers.",
                path.id()
            ));
        }
        if path.fill().is_some() {
            refuse_tangled(&lines)?;
        }
        let fill = path.fill().map(|fill| {
            let even_odd = fill.rule() == usvg::FillRule::EvenOdd;
            let outlined = path.stroke().is_some();
            (
                Style::Fill { even_odd, outlined },
                fill.paint(),
                fill.opacity(),
            )
        });
        let stroke = path.stroke().map(|stroke| {
            let width = f64::from(stroke.width().get())
                * match self.unscaled.0.contains(path.id()) {
                    true => self.unscaled.1,
                    false => place.matrix2.determinant().abs().sqrt(),
                };
            let dashed = stroke.dasharray().is_some();
            (
                Style::Stroke { width, dashed },
                stroke.paint(),
                stroke.opacity(),
            )
        });
        for (style, paint, own) in fill.into_iter().chain(stroke) {
            let (colour, cover) = average(paint);
            let opacity = opacity * f64::from(own.get()) * cover;
            if opacity > 0.01 {
                let (lines, labels) = (lines.clone(), labels.clone());
                self.page.marks.push(PaintedPath {
                    lines,
                    style,
                    colour,
                    opacity,
                    labels,
                });
            }
        }
        Ok(())
    }
}

/// A paint's mean colour and opacity. A pattern is taken for a pale tint.
fn average(paint: &Paint) -> (DVec3, f64) {
    let rgb = |it: usvg::Color| DVec3::new(it.red.into(), it.green.into(), it.blue.into()) / 255.0;
    let stops = match paint {
        Paint::Color(colour) => return (rgb(*colour), 1.0),
        Paint::LinearGradient(gradient) => gradient.stops(),
        Paint::RadialGradient(gradient) => gradient.stops(),
        Paint::Pattern(_) => return (DVec3::splat(0.8), 0.5),
    };
    let count = stops.len().max(1) as f64;
    let colour: DVec3 = stops.iter().map(|stop| rgb(stop.color())).sum();
    let opacity: f64 = stops
        .iter()
        .map(|stop| f64::from(stop.opacity().get()))
        .sum();
    (colour / count, opacity / count)
}

fn flatten(path: &usvg::Path, place: DAffine2, tolerance: f64) -> Result<Vec<Line>> {
    let point = |at: usvg::tiny_skia_path::Point| {
        let at = sound(place.transform_point2(DVec2::new(at.x.into(), at.y.into())))?;
        Ok(kurbo::Point::new(at.x, at.y))
    };
    let mut curve = BezPath::new();
    for segment in path.data().segments() {
        curve.push(match segment {
            PathSegment::MoveTo(a) => PathEl::MoveTo(point(a)?),
            PathSegment::LineTo(a) => PathEl::LineTo(point(a)?),
            PathSegment::QuadTo(a, b) => PathEl::QuadTo(point(a)?, point(b)?),
            PathSegment::CubicTo(a, b, c) => PathEl::CurveTo(point(a)?, point(b)?, point(c)?),
            PathSegment::Close => PathEl::ClosePath,
        });
    }
    // A curve that is far larger than the page would take millions of points.
    let size = curve.control_box().size().max_side();
    Ok(line::flattened(&curve, tolerance.max(size * 1e-6)))
}
