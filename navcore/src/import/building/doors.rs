//! Finds a plan's doors, and the gaps that they need in its walls.

use std::collections::BTreeMap;

use glam::DVec2;

use super::faces::Faces;
use super::swing::{self, Swing};
use super::walls::HAIRLINE;
use crate::import::bounds::Bounds;
use crate::import::layer::{Figure, Shape};
use crate::import::line::{self, Line};
use crate::import::region::Region;
use crate::nearby::Nearby;

/// From one jamb to the other.
pub(super) type Doorway = [DVec2; 2];

/// Metres from a door within which a wall is the one that it stands in.
const BESIDE: f64 = 0.2;
/// Metres through the thickest wall that a door opens.
const DEEPEST: f64 = 1.2;
/// Metres across a door that is only a point.
const USUAL_WIDTH: f64 = 0.9;

#[derive(Default)]
pub(super) struct Doors {
    swings: Vec<Swing>,
    /// Arcs among other things than doors, which may be furniture.
    doubtful: Vec<Swing>,
    /// Straight lines that may be the leaves of the swings.
    leaves: Vec<[DVec2; 2]>,
    /// Doors that are drawn as a line or a rectangle in the wall, or as a point.
    plain: Vec<Line>,
    /// What else is on door layers. Windows often are.
    glazing: Vec<Line>,
}

impl Doors {
    /// The doors, and those of the `walls` that are no part of one.
    pub(super) fn find<'a>(
        doors: &[&Figure],
        walls: &[&'a Figure],
        details: &[&Figure],
    ) -> (Self, Vec<&'a Figure>) {
        let mut found = Self::default();
        found.add_symbols(doors);
        let details: Vec<Line> = details.iter().flat_map(|figure| figure.lines()).collect();
        found.leaves.extend(details.iter().flat_map(straights));
        // Some programs write a curve as many short lines.
        let (chips, whole): (Vec<Line>, Vec<Line>) =
            (details.into_iter()).partition(|it| line::length(it) < 0.3);
        let curves = line::join(chips).into_iter().chain(whole);
        found.doubtful = curves.flat_map(|curve| swing::in_line(&curve)).collect();
        let walls = found.take_from(walls);
        (found, walls)
    }

    fn add_symbols(&mut self, figures: &[&Figure]) {
        let mut symbols: BTreeMap<_, Vec<&Figure>> = BTreeMap::new();
        for (index, figure) in figures.iter().enumerate() {
            let key = figure.symbol.ok_or(index);
            symbols.entry(key).or_default().push(figure);
        }
        let mut swingless = Vec::new();
        for figures in symbols.values() {
            let lines: Vec<Line> = figures.iter().flat_map(|figure| figure.lines()).collect();
            let swings: Vec<Swing> = lines.iter().flat_map(swing::in_line).collect();
            self.leaves.extend(lines.iter().flat_map(straights));
            if swings.is_empty() {
                swingless.push((figures[0].name.is_some(), lines));
            }
            self.swings.extend(swings);
        }
        let swings = Nearby::new(&self.swings, |swing| Some(swing.bounds()));
        for (is_named_a_door, lines) in swingless {
            let is_leaf = |segment: [DVec2; 2]| {
                let mut swings = swings.meeting(Bounds::round(segment[0], 0.0));
                swings.any(|it| it.ends.iter().any(|&end| it.is_leaf(end, segment)))
            };
            if lines.iter().flat_map(straights).any(is_leaf) {
                continue;
            } else if is_named_a_door || self.swings.is_empty() {
                self.plain.push(lines.concat());
            } else {
                self.glazing.extend(lines);
            }
        }
    }

    /// Where all is on one layer, an arc with a leaf is a door and neither is a wall.
    fn take_from<'a>(&mut self, walls: &[&'a Figure]) -> Vec<&'a Figure> {
        let points = |figure: &'a Figure| match &figure.shape {
            Shape::Line { points, .. } if line::length(points) < 6.0 => Some(points),
            _ => None,
        };
        let short: Vec<(usize, &Line)> = (walls.iter().enumerate())
            .filter_map(|(index, figure)| Some((index, points(figure)?)))
            .collect();
        let nearby = Nearby::new(&short, |(_, line)| Bounds::of(line.iter().copied()));
        let mut is_door = vec![false; walls.len()];
        for &(arc, line) in &short {
            for swing in swing::in_line(line) {
                let within = |at: &DVec2| {
                    at.distance(swing.hinge) < 1.1 * swing.ends[0].distance(swing.hinge)
                };
                let leaves = nearby.meeting(swing.bounds());
                for &&(leaf, line) in leaves.filter(|(_, line)| line.iter().all(within)) {
                    let fits =
                        |&it: &[DVec2; 2]| swing.ends.iter().any(|&end| swing.is_leaf(end, it));
                    if let Some(segment) = straights(line).find(fits) {
                        (is_door[arc], is_door[leaf]) = (true, true);
                        self.leaves.push(segment);
                        self.swings.push(swing);
                    }
                }
            }
        }
        let kept = walls.iter().zip(is_door).filter(|(_, is_door)| !is_door);
        kept.map(|(figure, _)| *figure).collect()
    }

    pub(super) fn swept(&self) -> Vec<DVec2> {
        self.swings.iter().map(|swing| swing.swept()).collect()
    }

    pub(super) fn glazing(&self) -> &[Line] {
        &self.glazing
    }

    pub(super) fn doorways(&self, walls: &Region) -> Vec<Doorway> {
        let hinges = self.swings.iter().chain(&self.doubtful).map(|it| it.hinge);
        let hinges = Nearby::new(hinges, |&hinge| Bounds::of([hinge]));
        let leaves = Nearby::new(self.leaves.iter().copied(), |&leaf| Bounds::of(leaf));
        let walls = Faces::of(walls);
        // A leaf shuts against a wall, or against the other leaf of a double door.
        let shuts_at = |swing: &Swing, end: DVec2| {
            let opposite = end + (end - swing.hinge);
            walls.are_within(BESIDE, end)
                || hinges
                    .meeting(Bounds::round(opposite, 0.4))
                    .any(|it| it.distance(opposite) < 0.4)
        };
        let mut doorways = Vec::new();
        for swing in &self.swings {
            let has_leaf = |end| {
                leaves
                    .meeting(swing.bounds())
                    .any(|&leaf| swing.is_leaf(end, leaf))
            };
            let [a, b] = swing.ends.map(|end| (shuts_at(swing, end), !has_leaf(end)));
            doorways.push([swing.hinge, swing.ends[usize::from(b > a)]]);
        }
        for swing in &self.doubtful {
            let [a, b] = swing.ends.map(|end| shuts_at(swing, end));
            // With a wall at both ends it may be a corner shower, so it must open no wall.
            let is_gap = |end: DVec2| !walls.are_within(BESIDE, end.midpoint(swing.hinge));
            for (end, shuts, other) in [(swing.ends[0], a, b), (swing.ends[1], b, a)] {
                if shuts && (!other || is_gap(end)) && walls.are_within(BESIDE, swing.hinge) {
                    doorways.push([swing.hinge, end]);
                }
            }
        }
        doorways.extend(self.plain.iter().filter_map(|it| plain_doorway(it, &walls)));
        doorways
    }

    /// What must go from the walls that run on through doorways.
    pub(super) fn cuts(&self, doorways: &[Doorway], walls: &Region) -> Region {
        let probe = |&[a, b]: &Doorway| {
            let across = (b - a).normalize_or_zero().perp() * DEEPEST;
            vec![a.midpoint(b) - across, a.midpoint(b) + across]
        };
        let probes: Vec<Line> = doorways.iter().map(probe).collect();
        let hits = Nearby::new(walls.inside(&probes), |hit| Bounds::of(hit.iter().copied()));
        let cut = |(&[a, b], probe): (&Doorway, &Line)| {
            let left = (b - a).normalize_or_zero().perp();
            let own = hits
                .meeting(Bounds::round(a.midpoint(b), BESIDE))
                .filter(|hit| {
                    line::distance(hit, a.midpoint(b)) <= BESIDE
                        && hit.iter().any(|&at| line::distance(probe, at) < 1e-3)
                });
            let depths = own
                .flatten()
                .map(|&at| (at - a).dot(left).clamp(-DEEPEST, DEEPEST));
            let (least, most) = (depths.clone().reduce(f64::min)?, depths.reduce(f64::max)?);
            // The spare takes in a wall that curves, or lies a little askew.
            let spare = 0.03 + 0.03 * a.distance(b);
            Some(line::band([a, b], most + spare, spare - least))
        };
        let cuts: Vec<Line> = doorways.iter().zip(&probes).filter_map(cut).collect();
        Region::non_zero(&cuts)
    }

    /// Thin walls across all doors and glazing, which close the building's outline.
    pub(super) fn seals(&self, doorways: &[Doorway]) -> Region {
        let lines = doorways.iter().map(|doorway| doorway.to_vec());
        let lines: Vec<Line> = lines.chain(self.glazing.iter().cloned()).collect();
        Region::trace(lines, HAIRLINE)
    }
}

/// The segments that are long enough to be a leaf.
fn straights(line: &Line) -> impl Iterator<Item = [DVec2; 2]> + '_ {
    line::segments(line).filter(|[a, b]| (0.35..2.0).contains(&a.distance(*b)))
}

/// Along the middle of the narrowest rectangle round a door, or along the wall at a point.
fn plain_doorway(points: &Line, walls: &Faces) -> Option<Doorway> {
    let first = *points.first()?;
    if points.iter().all(|point| point.distance(first) < 0.1) {
        let [a, b] = walls.nearest(first, 0.3)?;
        let half = (b - a).normalize() * USUAL_WIDTH / 2.0;
        return Some([first - half, first + half]);
    }
    let hull = line::hull(points.iter().copied());
    let rectangles = line::segments(&hull).filter_map(|[a, b]| {
        let along = (b - a).try_normalize()?;
        let turned = hull
            .iter()
            .map(|at| DVec2::new(at.dot(along), at.dot(along.perp())));
        Some((along, Bounds::of(turned)?))
    });
    let (along, bounds) = rectangles.min_by(|a, b| a.1.size().y.total_cmp(&b.1.size().y))?;
    let middle = along.perp() * bounds.centre().y;
    Some([bounds.min.x, bounds.max.x].map(|x| middle + along * x))
}
