//! Finds a plan's doors, and the gaps that they need in its walls.

use std::collections::BTreeMap;

use glam::DVec2;

use super::faces::Faces;
use super::strokes;
use super::swing::{self, Swing};
use super::walls::HAIRLINE;
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::layer::{Figure, Shape};
use crate::import::reading::DOOR_WIDTH;
use crate::import::region::Region;
use crate::nearby::Nearby;

/// From one jamb to the other.
pub(super) type Doorway = [DVec2; 2];

/// Metres from a door within which a wall is the one that it stands in.
const BESIDE: f64 = 0.2;
/// Metres through the thickest wall that a door opens.
const DEEPEST: f64 = 1.2;
/// Metres across what is too small to be a door.
const NARROWEST: f64 = 0.3;
/// Radians below which an arc is a door only if it has a leaf, or is on a layer of doors.
const AJAR: f64 = 0.43;

#[derive(Default)]
pub(super) struct Doors {
    swings: Vec<Swing>,
    /// Arcs among other things than doors, which may be furniture.
    doubtful: Vec<Swing>,
    /// Doors of two strokes, whose first end is the open one.
    angular: Vec<Swing>,
    /// Straight lines that may be the leaves of the swings.
    leaves: Vec<[DVec2; 2]>,
    /// Doors that are drawn as a line or a rectangle in the wall, or as a point.
    plain: Vec<Line>,
    /// The doors that are points, each with its width.
    points: Vec<(DVec2, f64)>,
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
        let lines: Vec<Line> = details.iter().flat_map(|figure| figure.lines()).collect();
        found.leaves.extend(lines.iter().flat_map(straights));
        // Some programs write a curve as many short lines.
        let (chips, whole): (Vec<Line>, Vec<Line>) =
            (lines.into_iter()).partition(|it| line::length(it) < 0.3);
        let curves = line::join(chips).into_iter().chain(whole);
        found.doubtful = curves.flat_map(|curve| swing::in_line(&curve)).collect();
        found.doubtful.retain(|it| it.angle() > AJAR);
        let walls = found.take_from(walls);
        let walls = strokes::take(doors, walls, details, &mut found.angular);
        let is_stroke = |line: &Line| found.angular.iter().any(|it| line.contains(&it.ends[0]));
        found.plain.retain(|line| !is_stroke(line));
        found.glazing.retain(|line| !is_stroke(line));
        (found, walls)
    }

    fn add_symbols(&mut self, figures: &[&Figure]) {
        let mut symbols: BTreeMap<_, Vec<&Figure>> = BTreeMap::new();
        for (index, figure) in figures.iter().enumerate() {
            match figure.shape {
                Shape::Line { ref points, width }
                    if points.len() == 1 && figure.symbol.is_none() =>
                {
                    self.points
                        .push((points[0], if width > 0.0 { width } else { DOOR_WIDTH }));
                }
                _ => symbols
                    .entry(figure.symbol.ok_or(index))
                    .or_default()
                    .push(figure),
            }
        }
        // Some programs write a swing as several lines.
        let loose = figures
            .iter()
            .filter(|it| it.symbol.is_none())
            .flat_map(|it| it.lines());
        let chains = line::join(loose.filter(|it| it.len() == 2).collect());
        let chains = Vec::from_iter(
            chains
                .into_iter()
                .filter(|it| !swing::in_line(it).is_empty()),
        );
        self.swings.extend(chains.iter().flat_map(swing::in_line));
        let chains = Nearby::new(chains, |it| {
            Rect::of(it.iter().copied()).map(|it| it.grown(0.01))
        });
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
                let mut swings = swings.meeting(Rect::round(segment[0], 0.0));
                swings.any(|it| it.ends.iter().any(|&end| it.is_leaf(end, segment)))
            };
            let is_in_chain = |at: &DVec2| {
                chains
                    .meeting(Rect::round(*at, 0.0))
                    .any(|it| line::distance(it, *at) < 0.01)
            };
            if lines.iter().flat_map(straights).any(is_leaf)
                || lines.iter().flatten().all(is_in_chain)
            {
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
        let nearby = Nearby::new(&short, |(_, line)| Rect::of(line.iter().copied()));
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
        self.swings
            .iter()
            .chain(&self.angular)
            .map(|swing| swing.swept())
            .collect()
    }

    /// Each leaf, open and shut. They join the walls on their two sides.
    pub(super) fn leaves(&self) -> Vec<Figure> {
        let leaf = |it: &Swing| Figure::line(vec![it.ends[0], it.hinge, it.ends[1]], 0.0);
        self.swings.iter().chain(&self.angular).map(leaf).collect()
    }

    pub(super) fn glazing(&self) -> &[Line] {
        &self.glazing
    }

    pub(super) fn doorways(&self, walls: &Region) -> Vec<Doorway> {
        let hinges = self.swings.iter().chain(&self.doubtful).map(|it| it.hinge);
        let hinges = Nearby::new(hinges, |&hinge| Rect::of([hinge]));
        let leaves = Nearby::new(self.leaves.iter().copied(), |&leaf| Rect::of(leaf));
        let walls = Faces::of(walls);
        // A leaf shuts against a wall, or against the other leaf of a double door.
        let shuts_at = |swing: &Swing, end: DVec2| {
            let opposite = end + (end - swing.hinge);
            walls.are_within(BESIDE, end)
                || hinges
                    .meeting(Rect::round(opposite, 0.4))
                    .any(|it| it.distance(opposite) < 0.4)
        };
        let mut doorways = Vec::new();
        for swing in &self.swings {
            let has_leaf = |end| {
                leaves
                    .meeting(swing.bounds())
                    .any(|&leaf| swing.is_leaf(end, leaf))
            };
            let [a, b] = swing.ends.map(|end| {
                (
                    shuts_at(swing, end),
                    !has_leaf(end),
                    !walls.are_within(0.05, end.midpoint(swing.hinge)),
                )
            });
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
        doorways.extend(self.angular.iter().map(|it| [it.hinge, it.ends[1]]));
        doorways.extend(self.plain.iter().filter_map(|it| plain_doorway(it, &walls)));
        doorways.extend(
            self.points
                .iter()
                .filter_map(|&(at, width)| at_point(at, width, &walls)),
        );
        doorways.retain(|[a, b]| a.distance(*b) > NARROWEST);
        doorways
    }

    /// What must go from the walls that run on through doorways.
    pub(super) fn cuts(&self, doorways: &[Doorway], walls: &Region) -> Region {
        let probe = |&[a, b]: &Doorway| {
            let across = (b - a).normalize_or_zero().perp() * DEEPEST;
            vec![a.midpoint(b) - across, a.midpoint(b) + across]
        };
        let probes: Vec<Line> = doorways.iter().map(probe).collect();
        let hits = Nearby::new(walls.inside(&probes), |hit| Rect::of(hit.iter().copied()));
        let cut = |(&[a, b], probe): (&Doorway, &Line)| {
            let left = (b - a).normalize_or_zero().perp();
            let own = hits
                .meeting(Rect::round(a.midpoint(b), BESIDE))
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
            let band = line::band([a, b], most + spare, spare - least);
            // Edges that all but coincide take very long to unite.
            Some(band.iter().map(|at| (*at * 1e3).round() / 1e3).collect())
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
        return at_point(first, DOOR_WIDTH, walls);
    }
    let hull = line::hull(points.iter().copied());
    let rectangles = line::segments(&hull).filter_map(|[a, b]| {
        let along = (b - a).try_normalize()?;
        let turned = hull
            .iter()
            .map(|at| DVec2::new(at.dot(along), at.dot(along.perp())));
        Some((along, Rect::of(turned)?))
    });
    let (along, bounds) = rectangles.min_by(|a, b| a.1.size().y.total_cmp(&b.1.size().y))?;
    let middle = along.perp() * bounds.centre().y;
    let doorway = [bounds.min.x, bounds.max.x].map(|x| middle + along * x);
    Some(strokes::shut(doorway, walls).unwrap_or(doorway))
}

fn at_point(at: DVec2, width: f64, walls: &Faces) -> Option<Doorway> {
    let [a, b] = walls
        .nearest(at, 0.3)
        .filter(|face| line::distance(face, at) < DEEPEST)?;
    let half = (b - a).normalize() * width / 2.0;
    Some([at - half, at + half])
}
