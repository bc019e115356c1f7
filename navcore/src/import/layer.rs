//! A plan's layers, and the figures on them.

use glam::DVec2;

use super::error::{Result, refuse};
use super::region::Region;
use super::role::Role;
use crate::geometry::line::{self, Line};
use crate::limits::Tangle;
use crate::scene::Point;

/// Figures that mean the same thing, such as a CAD layer or all of a map's buildings.
#[derive(Clone, Debug)]
pub struct Layer {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) figures: Vec<Figure>,
}

impl Layer {
    /// Unique in its plan.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is taken for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// How many figures are on it.
    pub fn figure_count(&self) -> usize {
        self.figures.len()
    }

    /// Its lines and outlines, in the scene's metres, for a preview.
    pub fn lines(&self) -> impl Iterator<Item = Vec<Point>> + '_ {
        let lines = self.figures.iter().flat_map(Figure::lines);
        lines.map(|line| line.iter().map(DVec2::to_array).collect())
    }
}

/// One thing that is drawn, in metres.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub(super) shape: Shape,
    /// An index into the scene's levels.
    pub(super) level: usize,
    pub(super) name: Option<String>,
    pub(super) tag: Option<&'static str>,
    pub(super) height: Option<f64>,
    /// How many stand in it, if it is a crowd.
    pub(super) people: Option<u64>,
    /// Shared by the figures of one symbol, such as a block reference.
    pub(super) symbol: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// A width of 0 is a hairline. A single point marks a place.
    Line {
        points: Line,
        width: f64,
    },
    Area(Region),
}

impl Figure {
    pub(super) fn line(points: Line, width: f64) -> Self {
        Self::new(Shape::Line { points, width })
    }

    pub(super) fn area(region: Region) -> Self {
        Self::new(Shape::Area(region))
    }

    fn new(shape: Shape) -> Self {
        Self {
            shape,
            level: 0,
            name: None,
            tag: None,
            height: None,
            people: None,
            symbol: None,
        }
    }

    pub(super) fn tagged(self, tag: &'static str) -> Self {
        let tag = Some(tag);
        Self { tag, ..self }
    }

    pub(super) fn lines(&self) -> Vec<Line> {
        match &self.shape {
            Shape::Line { points, .. } => vec![points.clone()],
            Shape::Area(region) => region.rings(),
        }
    }

    /// What is left of it outside a region, but for lines that are no longer than `shortest`.
    pub(super) fn without(&self, region: &Region, shortest: f64) -> Vec<Self> {
        let shapes = match &self.shape {
            Shape::Area(area) => {
                let left = Some(area.minus(region)).filter(|it| !it.is_empty());
                Vec::from_iter(left.map(Shape::Area))
            }
            Shape::Line { points, .. } if points.len() == 1 => {
                Vec::from_iter((!region.contains(points[0])).then(|| self.shape.clone()))
            }
            &Shape::Line { ref points, width } => {
                let lines = region.outside(std::slice::from_ref(points)).into_iter();
                let long = lines.filter(|it| line::length(it) > shortest);
                long.map(|points| Shape::Line { points, width }).collect()
            }
        };
        let with_shape = |shape| Self {
            shape,
            name: self.name.clone(),
            ..*self
        };
        shapes.into_iter().map(with_shape).collect()
    }

    /// What it fills or encloses; nothing, for an open line.
    pub(super) fn inside(&self) -> Region {
        match &self.shape {
            Shape::Area(region) => region.clone(),
            Shape::Line { points, .. } if line::is_ring(points) => Region::within(points.clone()),
            Shape::Line { .. } => Region::default(),
        }
    }
}

/// The layers' names, quoted, and no more than fit in a message.
pub(super) fn names<'a>(layers: impl Iterator<Item = &'a Layer>) -> String {
    const MOST: usize = 12;
    let mut names: Vec<String> = layers.map(|layer| format!("{:?}", layer.name)).collect();
    if names.len() > MOST {
        let more = names.split_off(MOST).len();
        return format!("{} and {more} more", names.join(", "));
    }
    names.join(", ")
}

pub(super) fn ignored_note(layers: &[Layer]) -> Option<String> {
    let ignored = names(layers.iter().filter(|layer| layer.role == Role::Ignore));
    (!ignored.is_empty()).then(|| format!("These layers were left out: {ignored}."))
}

/// Refuses the layers that are in use, if their lines cross too often to be united.
pub(super) fn refuse_tangles(layers: &[Layer]) -> Result<()> {
    let mut tangle = Tangle::new();
    for layer in layers.iter().filter(|layer| layer.role != Role::Ignore) {
        for figure in &layer.figures {
            for line in figure.lines() {
                tangle.add(&line, figure.level, layer.name.as_str());
            }
        }
    }
    match tangle.past_limit() {
        Some((name, fault)) => refuse(format!("layer {name:?}: {fault} Or ignore that layer.")),
        None => Ok(()),
    }
}
